/* Plays a script on a bus, as its master. */
#ifndef IZKEY_SCRIPT_PLAYER_H
#define IZKEY_SCRIPT_PLAYER_H

#include "tools/base/report.h"
#include "tools/onewire/virtual_master.h"

#include <signal.h>

/* Runs `text`, which must have passed script_check, and prints the traffic to `out` by setting the
 * master's observer. A `select` with no ROM code uses `rom`, and a search prefers it. Returns false
 * if an expectation or the bus fails, or if *stop is set before a step. */
bool script_play_on(const char *text, bus_master *master, uint64_t rom,
                    const volatile sig_atomic_t *stop, FILE *out, const report *to);

/* The same on a simulated bus. */
bool script_play(const char *text, onewire_bus *bus, uint64_t rom, FILE *out, const report *to);

#endif
