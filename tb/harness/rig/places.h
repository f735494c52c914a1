/* Functional coverage: logs which command and which field each reset interrupted. */
#ifndef IZKEY_PLACES_H
#define IZKEY_PLACES_H

#include "tb/harness/scoreboard/scoreboard.h"

/* If the environment's IZKEY_PLACES names a file, appends "function bank outcome field" to it, in
 * the scoreboard's numbers; the bank is - until the address is complete. */
void places_note_reset(const scoreboard *board);

#endif
