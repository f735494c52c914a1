/* A backup of the owner's scratchpad, kept in a file while izkey writes its own bytes there.
 *
 * A run that is cut short leaves its file. The next run may meet another key with the same ROM
 * code, or one that equipment has written to since. So the file also records what izkey was going
 * to write, and the backup is put back only over those very bytes. Otherwise the file stays, and
 * the new run uses one of its own.
 */
#ifndef IZKEY_KEPT_SCRATCHPAD_H
#define IZKEY_KEPT_SCRATCHPAD_H

#include "tools/onewire/key_link.h"

enum { PLANNED_IMAGES = 3 };

/* A file is the line "izkey scratchpad 2", and then this. Version 1 has the same layout. Its
 * planned images are whole subkeys, with a 16-bit digest in place of each password. */
typedef struct {
    uint8_t planned[PLANNED_IMAGES][BANK_SIZE]; /* what izkey may write to the scratchpad */
    uint8_t bytes[BANK_SIZE];                   /* the owner's */
} kept_scratchpad;

/* Reads the scratchpad, and undoes in `bytes` what an unfinished run left there. If `repairs` is
 * set, it does so on the key too. It warns of each backup that it cannot safely use. */
bool scratchpad_read(const key_link *link, bool repairs, uint8_t bytes[BANK_SIZE]);

/* Returns the new file's number, for scratchpad_give_back. If it cannot write one, it warns. */
unsigned scratchpad_keep(const key_link *link, const kept_scratchpad *kept);

/* Puts the owner's bytes back, even after Ctrl-C, and removes the file. Or else it says why not. */
bool scratchpad_give_back(const key_link *link, const uint8_t bytes[BANK_SIZE], unsigned file);

/* Removes this key's files, once the owner has had the scratchpad replaced. */
void scratchpad_forget(const key_link *link);

/* Warns if the scratchpad holds a password, or a block of data, from these subkeys. */
void scratchpad_warn_of_secrets(const uint8_t bytes[BANK_SIZE], const uint8_t subkeys[SUBKEYS_SIZE],
                                const report *to);

#endif
