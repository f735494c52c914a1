/* izkey-cosim is the izkey program linked with this file, which runs the RTL in lockstep with every
 * virtual key. */
#include "tools/onewire/virtual/lockstep_hook.h"

#include "tb/harness/lockstep/key_lockstep.h"

#include <inttypes.h>
#include <stdlib.h>

bool lockstep_attach(onewire_bus *bus) {
    key_lockstep *keys = calloc(bus->key_count, sizeof *keys);
    if (!keys) {
        perror("lockstep");
        return false;
    }
    for (size_t i = 0; i < bus->key_count; i++) {
        key_lockstep_open(&keys[i], &bus->keys[i]);
    }
    bus->advance = key_lockstep_hook;
    bus->advance_context = keys;
    return true;
}

void lockstep_detach(onewire_bus *bus) {
    key_lockstep *keys = bus->advance_context;
    for (size_t i = 0; i < bus->key_count; i++) {
        key_lockstep_close(&keys[i]);
    }
    free(keys);
    bus->advance = NULL;
    fprintf(stderr, "lockstep: %" PRIu64 " cycles compared\n", rtl_this_session.cycles_compared);
}
