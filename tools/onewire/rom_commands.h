/* The ROM commands, which every 1-Wire chip knows. Each must follow a reset, unless it says
 * otherwise, and returns false if the transaction is spoiled (see master.h). */
#ifndef IZKEY_ROM_COMMANDS_H
#define IZKEY_ROM_COMMANDS_H

#include "tools/base/rom.h"
#include "tools/onewire/master.h"

bool rom_skip(bus_master *master);
bool rom_match(bus_master *master, uint64_t code);
bool rom_read(bus_master *master, uint64_t *code);

/* One pass of Search ROM, bit by bit. Where chips differ, it takes the bit that `preferred` has.
 * Where none answers, the code gets 1s. */
bool rom_search(bus_master *master, uint64_t preferred, uint64_t *code);

/* Resets, and sends Match ROM if there is a presence pulse. No chip acknowledges a Match ROM. */
bool rom_select(bus_master *master, uint64_t code);

/* Searches along a known path, all at once. Returns whether a chip answered at every bit. */
bool rom_follow(bus_master *master, uint64_t code, uint64_t *forks);

/* Resets, and returns whether this very chip answers a search. That selects it, too. */
bool rom_is_present(bus_master *master, uint64_t code);

enum { CHIP_LIMIT = 64 };

typedef struct {
    uint64_t codes[CHIP_LIMIT];
    size_t count;
    bool has_more; /* than CHIP_LIMIT */
} chip_list;

/* Resets, and finds each chip. Returns what the bus answered. After a fault the list is empty. */
bus_answer rom_list(bus_master *master, chip_list *chips);

#endif
