/* A key with its flash, on the test rig: the twin, with or without the RTL beside it. */
#ifndef IZKEY_STORED_KEY_H
#define IZKEY_STORED_KEY_H

#include "cmodel/storage/iz1991_stored.h"
#include "tb/harness/rig/transaction.h"
#include "tb/harness/storage/flash_model.h"

enum { SLOT_SIZE = 512, SMALL_SLOTS = 32, FULL_SLOTS = 2048 };

/* Bytes 262-283 of the key's records. The version 1 fixtures have the same stamp. */
extern const uint8_t stored_key_stamp[JOURNAL_STAMP_SIZE];

typedef struct stored_key stored_key;

struct stored_key {
    key_lockstep lockstep; /* first, so that its `run` can find the rest */
    iz1991_stored twin;
    flash_model flash;
    bool miso;

    /* A test may set these before a power-up. */
    bool full_size; /* else the journal has SMALL_SLOTS */
    bool model_only;
    uint64_t rom_id;
    /* The test fails if the power stays on for longer. That bounds every loop that waits for the
     * key. */
    uint32_t patience_ms;
    void (*watch)(stored_key *key); /* called after every cycle */

    uint8_t first_contents[IZKEY_MEMORY_SIZE];
    uint8_t restored[IZKEY_MEMORY_SIZE]; /* the memory that the last power-up ended with */
    uint64_t restore_cycles;
};

/* A process can have only one. It starts unpowered, with a blank flash. */
stored_key *stored_key_new(void);

/* Configures the FPGA and waits for the first presence pulse. The rig's scoreboard starts from
 * `restored`, which is the caller's to check. */
rig *stored_key_power_up(stored_key *key);
rig *stored_key_restart(stored_key *key); /* the same through rst alone */
void stored_key_cut_power(stored_key *key);

/* Runs `life`, which powers up. Cuts the power when it returns, or as soon as `watch` calls
 * stored_key_pull_plug. */
void stored_key_live(stored_key *key, void (*life)(stored_key *key));
_Noreturn void stored_key_pull_plug(void);

/* Powers up, and checks that the key holds `memory`. */
rig *stored_key_expect_at_power_up(stored_key *key, const uint8_t *memory);

/* Idles until the change is reported saved. Returns the cycles that took. */
uint64_t stored_key_await_save(stored_key *key, rig *bench);
/* Idles until the flash is at rest too. */
void stored_key_await_rest(stored_key *key, rig *bench);

/* Idles until a fault is shown. Returns the milliseconds that took. */
unsigned stored_key_await_fault(stored_key *key, rig *bench);

/* The shortest transaction that writes anything: the scratchpad's last byte. */
void rig_write_last_byte(rig *bench, uint8_t byte);
void rig_change_one_byte(rig *bench);

static inline size_t stored_key_slots(const stored_key *key) {
    return key->full_size ? FULL_SLOTS : SMALL_SLOTS;
}

static inline uint8_t *stored_key_slot(stored_key *key, size_t slot) {
    return &key->flash.cells.bytes[FLASH_JOURNAL + slot * SLOT_SIZE];
}

#endif
