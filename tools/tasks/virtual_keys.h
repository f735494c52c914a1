/* Simulates a key for each key file, all on one bus, and saves their changes to those files. */
#ifndef IZKEY_VIRTUAL_KEYS_H
#define IZKEY_VIRTUAL_KEYS_H

#include "cmodel/bench/onewire_bus.h"
#include "tools/formats/key_file.h"

/* It must stay at one address from open to close. */
typedef struct {
    onewire_bus bus;
    key_source *sources; /* one for each of bus.keys */
} virtual_keys;

/* Loads the files and powers the keys up. Saving needs `hold`, which locks the files. */
bool virtual_keys_open(virtual_keys *keys, char *const *paths, size_t count, bool hold,
                       const report *to);

/* Lets the keys finish a copy or an erase. Returns whether any now differs from its file. */
bool virtual_keys_settle(virtual_keys *keys);

/* Settles, and saves each key that has changed. It will not overwrite someone else's edit.
 * `quickly` does not wait for the disk: call virtual_keys_sync when there is time, and before the
 * close. That costs nothing if nothing waits. */
bool virtual_keys_save(virtual_keys *keys, bool quickly, const report *to);
bool virtual_keys_sync(virtual_keys *keys, const report *to);

void virtual_keys_close(virtual_keys *keys);

#endif
