/* What `izkey read`, `write` and `verify` do, in the test's world. */
#ifndef IZKEY_TEST_JOBS_H
#define IZKEY_TEST_JOBS_H

#include "tb/program/onewire/real/helpers/state_folder.h"
#include "tb/program/onewire/real/world/world.h"
#include "tools/onewire/key_writing.h"
#include "tools/tasks/key_verifying.h"
#include "tools/tasks/real_key.h"

/* Two memories that differ in every ID, password and row. No bank ends in FFh. */
extern uint8_t old_memory[IZKEY_MEMORY_SIZE], new_memory[IZKEY_MEMORY_SIZE];
void make_memories(void);

bool key_holds(const uint8_t *memory);

/* By the world's adapter. Either text may be NULL. */
bool find_key(real_key *key, const char *adapter, const char *rom, const report *to);

/* With the passwords in `memory`. */
bool read_whole_key(const uint8_t *memory, key_data *result, const report *to);

/* `stop` may be NULL. The test ends if a failure reports a state that the key is not in. */
bool write_whole_key(const uint8_t *memory, const volatile sig_atomic_t *stop, const report *to);

/* Against a file with WORLD_ROM and this memory. The lines and the messages go to `to`. */
bool verify_key(const uint8_t *memory, unsigned subkeys, const volatile sig_atomic_t *stop,
                const report *to);

FILE *nowhere(void);

#define KEPT_NAME "02.2BC5FB000000.scratchpad"

/* Whether the bytes hold four in a row from a password or the data in `memory`. */
bool holds_a_secret(const uint8_t *bytes, size_t size, const uint8_t *memory);

/* Whether the state folder has a script that writes these 64 bytes to the scratchpad. */
bool script_restores(const uint8_t *scratchpad);

#endif
