/* A timed 1-Wire master: resets, bits, bytes and the ROM search, on a onewire_bus. */
#ifndef IZKEY_ONEWIRE_MASTER_H
#define IZKEY_ONEWIRE_MASTER_H

#include "cmodel/bench/onewire_bus.h"

/* In nanoseconds. The presence sample is timed from the reset's end, and the read sample from the
 * slot's falling edge. */
typedef struct {
    uint32_t reset_low, presence_sample, reset_high;
    uint32_t write_1_low, write_0_low, read_low, read_sample;
    uint32_t write_slot, read_slot;
} onewire_timing;

/* Maxim's recommended timing (application note 126), with 490 us of reset high. */
extern const onewire_timing onewire_standard_timing;

typedef struct {
    onewire_bus *bus;
    onewire_timing timing;
} onewire_master;

/* Returns whether a key answered with a presence pulse. */
bool onewire_reset(onewire_master *master);
void onewire_write_bit(onewire_master *master, bool bit);
bool onewire_read_bit(onewire_master *master);
void onewire_write(onewire_master *master, const uint8_t *bytes, size_t count);
void onewire_read(onewire_master *master, uint8_t *bytes, size_t count);

/* Where a search stands. Start it as {0}. */
typedef struct {
    uint64_t rom;  /* the last code found, family in the low byte and CRC in the high one */
    uint8_t fork;  /* 1 + the last bit where the 0 branch was taken at a conflict */
    bool finished; /* the last code has been found */
} onewire_search;

/* One pass of Search ROM. Returns true with the next key in search->rom, and that key selected. */
bool onewire_search_next(onewire_master *master, onewire_search *search);

#endif
