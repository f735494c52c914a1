/* Runs `izkey check`: tests a key against the datasheet and the rulings of docs/iz1991.md. */
#ifndef IZKEY_KEY_CHECKING_H
#define IZKEY_KEY_CHECKING_H

#include "tools/onewire/key_link.h"

typedef struct {
    key_link link; /* from key_link_on */
    bool shares_bus;
    bool may_erase;
    unsigned spare; /* the subkey that may be erased */
} check_plan;

/* Prints a line for each behaviour, then the totals. However it ends, it puts the scratchpad back,
 * and leaves a subkey that it has erased as on a new key; or else says that it could not. Without
 * may_erase the only memory commands are Read Subkey and Read and Write Scratchpad.
 * Returns whether it finished and nothing differs. */
bool key_check(const check_plan *plan, FILE *out);

#endif
