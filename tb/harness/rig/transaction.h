/* A memory command as the master plays it. Tests start from a valid one and change a field. */
#ifndef IZKEY_TRANSACTION_H
#define IZKEY_TRANSACTION_H

#include "tb/harness/rig/rig.h"
#include "tools/base/key_data.h"

/* The datasheet's codes. They are repeated here so that a wrong code in the twin fails a test. */
enum { ROM_READ = 0x33, ROM_MATCH = 0x55, ROM_SKIP = 0xCC, ROM_SEARCH = 0xF0 };
enum {
    DO_WRITE_SCRATCHPAD = 0x96,
    DO_READ_SCRATCHPAD = 0x69,
    DO_COPY = 0x3C,
    DO_WRITE_SUBKEY = 0x99,
    DO_READ_SUBKEY = 0x66,
    DO_WRITE_PASSWORD = 0x5A
};
enum { AT_PASSWORD = 0x08, AT_DATA = 0x10, SCRATCHPAD = 0xC0, WHOLE_SUBKEY = 8 };
enum { FUNCTION_COUNT = 6 };

extern const uint8_t memory_functions[FUNCTION_COUNT];

typedef struct {
    uint8_t function; /* decides which fields follow the command */
    uint8_t command[3];
    uint8_t selector[8];
    uint8_t id[8]; /* as read */
    uint8_t offer[8];
    uint8_t data[BANK_SIZE + 2]; /* to write, or as read */
    size_t count;
} transaction;

/* A command with the right password or ID for `memory`, the whole-subkey selector, and random data
 * to the command's end. */
transaction transaction_for(const uint8_t *memory, uint8_t function, uint8_t address);

/* A valid address for the function. `start` is ignored if the function has no start address. */
uint8_t transaction_address(uint8_t function, unsigned subkey, unsigned start);

/* Selects key number `key` with a ROM command, on a line that has been reset. */
void rig_select(rig *bench, uint8_t rom_command, size_t key);

/* Plays the memory command to a key that is already selected. */
void rig_play(rig *bench, transaction *played);

/* Plays Skip ROM, the command, and a reset. */
void rig_run(rig *bench, transaction *played);

/* Runs a command that the key must refuse: it may send its ID, but no data, and no memory changes.
 */
void rig_run_in_vain(rig *bench, transaction *played);

static inline void flip_bit(uint8_t *bytes, unsigned bit) {
    bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
}

#endif
