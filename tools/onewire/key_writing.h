/* Puts subkeys on a DS1991 whose passwords are not known.
 *
 * A subkey goes to the scratchpad, is read back, and is then copied whole. If the key does not have
 * the new password already, Write Password sets it first, which erases the subkey. That command
 * also sets the ID to "(erased)", so a subkey that was left half done never looks like a good one.
 */
#ifndef IZKEY_KEY_WRITING_H
#define IZKEY_KEY_WRITING_H

#include "tools/onewire/key_link.h"

typedef enum { SUBKEY_UNCHANGED, SUBKEY_IN_DOUBT, SUBKEY_WRITTEN, SUBKEY_CHANGED } subkey_state;

/* Unless the subkey is written, it has said why. The link must be from key_link_on. */
subkey_state key_write_subkey(const key_link *link, unsigned subkey,
                              const uint8_t image[BANK_SIZE]);

/* Writes each subkey until the link's `stop` is set, then the scratchpad, and reads the subkeys
 * once more. It prints each step to `out`. After a failure it reports each bank's state. */
bool key_write(const key_link *link, const uint8_t memory[IZKEY_MEMORY_SIZE], FILE *out);

#endif
