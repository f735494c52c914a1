/* Finds out whether a key file is a true copy of a real key, passwords included.
 *
 * A wrong password reads decoy data with no error, so only Copy Scratchpad can confirm one: with
 * the right password it erases the block that it has copied, and with a wrong one it does nothing.
 * The block is the subkey's ID, which is public, as just read from the key. So the copy changes
 * nothing in the subkey, and a run that is cut short leaves no secret in the scratchpad.
 */
#ifndef IZKEY_KEY_VERIFYING_H
#define IZKEY_KEY_VERIFYING_H

#include "tools/onewire/key_link.h"

enum { ALL_SUBKEYS = (1 << SUBKEY_COUNT) - 1 };

/* Prints a line for the ROM code, and three for each subkey whose bit is set in `subkeys`. Returns
 * whether all match, each password is confirmed and the scratchpad is back; if not, it says why.
 * If the user has named the key with --rom, the file may have another ROM code. */
bool key_verify(const key_link *link, const key_data *file, unsigned subkeys, bool is_named,
                FILE *out);

#endif
