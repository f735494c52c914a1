/* What `new`, `convert` and `read` share: making up a key, and writing it to a file. */
#ifndef IZKEY_NEW_KEY_H
#define IZKEY_NEW_KEY_H

#include "tools/formats/formats.h"

/* A random identity, and the memory of a key as it leaves the factory. */
bool new_key_make(key_data *key, const report *to);

/* Applies the values of --rom, --tag and --rate. Each may be NULL. */
bool new_key_set_identity(const char *rom, const char *tag, const char *rate, key_data *key,
                          const report *to);

/* Fails if a key file is at `path`. The message offers `advice` first, and then says that --force
 * would lose all of that file but the `given` parts. */
bool new_key_spares(const char *path, unsigned given, const char *advice, const report *to);

/* Writes the file, and says on standard output which identity it holds. */
bool new_key_save(const file_format *format, const key_data *key, const char *path, bool force,
                  const report *to);
void new_key_announce(const key_data *key, unsigned parts, const char *path);

#endif
