/* Every file format that izkey reads or writes, and how to tell them apart. */
#ifndef IZKEY_FORMATS_H
#define IZKEY_FORMATS_H

#include "tools/base/files.h"
#include "tools/base/key_data.h"

/* A raw dump has no functions here: the three below serve every dump, given its parts. */
typedef struct {
    const char *name;
    unsigned parts; /* what it holds */
    void (*print)(FILE *out, const key_data *key);
    bool (*detect)(const char *text); /* these two are NULL if it is only written */
    bool (*parse)(const char *text, key_data *key, const report *to);
} file_format;

/* `text` is what the bytes decode to, or NULL. */
bool chip_dump_detect(const uint8_t *bytes, size_t size, const char *text, unsigned parts);
bool chip_dump_read(const uint8_t *bytes, size_t size, unsigned parts, key_data *key,
                    const report *to);
void chip_dump_write(FILE *out, unsigned parts, const key_data *key);

extern const file_format ibtn_format, rfid_format, memh_format, verilog_format, vhdl_format,
    c_format;
#define FORMAT_NAMES                                                                               \
    "key, keyflasher, firebeat, ds1205, ibtn, rfid, memory, memh, verilog, vhdl or c"
#define TAG_FILE_HINT "If it describes a tag, give the ID in it to `izkey new --tag`"

/* Returns NULL for an unknown name. */
const file_format *format_named(const char *name);

/* Fills the parts of `key` that the file holds, and returns them, or 0 after an error. If `format`
 * is NULL the content tells it, and a flash image is read too. */
unsigned format_read(const file_format *format, const uint8_t *bytes, size_t size, key_data *key,
                     const report *to);

/* Makes a file's contents, for the caller to free. */
bool format_encode(const file_format *format, const key_data *key, buffer *contents,
                   const report *to);

#endif
