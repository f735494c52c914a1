/* Copies a real key into a key file. */
#ifndef IZKEY_KEY_READING_H
#define IZKEY_KEY_READING_H

#include "tools/formats/password_lines.h"
#include "tools/tasks/real_key.h"

/* Takes three lines from standard input, for when that is not a terminal. */
bool key_reading_take_passwords(given_password passwords[SUBKEY_COUNT], const report *to);

/* Asks at the terminal, and shows each subkey's ID. */
bool key_reading_ask_passwords(real_key *key, given_password passwords[SUBKEY_COUNT],
                               const report *to);

/* Sets the ROM code and the memory that can be reached, and leaves the rest of `key` alone. */
bool key_reading_fill(const key_link *link, const given_password passwords[SUBKEY_COUNT],
                      key_data *key);

/* Writes a key file, and says there and in notes what did not come from the key. */
bool key_reading_save(const key_link *link, const given_password passwords[SUBKEY_COUNT],
                      const key_data *key, const char *path, bool replace, const report *to);

#endif
