/* izkey's own format, an INI file. docs/key-files.md describes it. */
#ifndef IZKEY_KEY_FILE_H
#define IZKEY_KEY_FILE_H

#include "tools/base/files.h"
#include "tools/base/key_data.h"

/* Reads the key file at `path`. On failure it has said why, and `key` is of no use. */
bool key_file_load(const char *path, key_data *key, const report *to);

/* The same for text from text_decode. */
bool key_file_parse(const char *text, key_data *key, const report *to);

/* Whether the text has one of a key file's section headings. */
bool key_file_detect(const char *text);

void key_file_print(FILE *out, const key_data *key);

/* Makes a copy of `text` that holds `key`, for the caller to free. key_file_parse must have
 * accepted the text. Only the values that differ are rewritten, so the owner's comments and layout
 * stay. */
bool key_file_update(const char *text, const key_data *key, buffer *contents, const report *to);

/* A key file that may be changed. Start it zeroed, and close it even if it did not open. */
typedef struct {
    key_data saved; /* what the file holds */
    char *text;     /* the file, as last read or written */
    held_file file; /* call file_hold on it before saving */
} key_source;

bool key_source_open(key_source *source, const char *path, const report *to);
void key_source_close(key_source *source);

/* Saves through key_file_update, but not over someone else's edit. files.h explains `quickly`. */
bool key_source_save(key_source *source, const key_data *key, bool quickly, const report *to);

#endif
