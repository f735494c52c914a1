/* The only functions in which izkey-cosim differs from izkey. Its version runs the RTL beside each
 * key. izkey links lockstep_none.c. */
#ifndef IZKEY_LOCKSTEP_HOOK_H
#define IZKEY_LOCKSTEP_HOOK_H

#include "cmodel/bench/onewire_bus.h"

/* Called once, after onewire_bus_init and before any time passes. On failure it has said why. */
bool lockstep_attach(onewire_bus *bus);

void lockstep_detach(onewire_bus *bus);

#endif
