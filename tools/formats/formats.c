#include "tools/formats/formats.h"

#include "tools/base/bytes.h"
#include "tools/base/text.h"
#include "tools/formats/journal_image.h"
#include "tools/formats/key_file.h"

#include <ctype.h>
#include <stdlib.h>

enum { KEYFLASHER_PLAIN_TEXT_SIZE = 232 };

/* In the order in which they are tried. A dump may start as memh does, but is too short for one. */
static const file_format *const formats[] = {
    &(file_format){"key", ALL_PARTS, key_file_print, key_file_detect, key_file_parse},
    &rfid_format,
    &ibtn_format,
    &(file_format){"keyflasher", .parts = PART_ROM | PART_MEMORY},
    &(file_format){"firebeat", .parts = PART_ROM | PART_SUBKEYS},
    &(file_format){"ds1205", .parts = PART_SUBKEYS},
    &(file_format){"memory", .parts = PART_MEMORY},
    &memh_format,
    &verilog_format,
    &vhdl_format,
    &c_format,
};

const file_format *format_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (text_same_name(name, formats[i]->name)) {
            return formats[i];
        }
    }
    return NULL;
}

/* `text` is NULL if the bytes do not decode. */
static const file_format *detect(const uint8_t *bytes, size_t size, const char *text) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i]->print ? text && formats[i]->detect && formats[i]->detect(text)
                              : chip_dump_detect(bytes, size, text, formats[i]->parts)) {
            return formats[i];
        }
    }
    return NULL;
}

/* Whether the file is meant as one of our text formats, though something in it is not text. */
static bool is_damaged_text(const uint8_t *bytes, size_t size) {
    char head[256] = "";
    for (size_t i = 0, length = 0; i < size && i < sizeof head - 1; i++) {
        if (isprint(bytes[i]) || isspace(bytes[i])) {
            head[length++] = (char)bytes[i];
        }
    }
    return key_file_detect(head) || ibtn_format.detect(head) || memh_format.detect(head);
}

/* A Flipper's raw file has a magic number. A Proxmark's trace has a signed sample on each line. */
static bool is_recording(const uint8_t *bytes, size_t size, const char *text) {
    return text ? !text[strspn(text, DECIMAL_DIGITS "- \t\n")] && strstr(text, "\n-")
                : size > 4 && memcmp(bytes, "RIFL", 4) == 0;
}

static void explain_refusal(const uint8_t *bytes, size_t size, const char *text, const report *to) {
    if (size == 0) {
        report_print(to, "", "is empty; is this the right file?");
    } else if (is_recording(bytes, size, text)) {
        report_print(to, "",
                     "this is a recording of a tag, which izkey does not decode. The Proxmark or "
                     "Flipper that made it can show the ID; give that to `izkey new --tag`");
    } else if (!text && is_damaged_text(bytes, size)) {
        free(text_decode(bytes, size, to)); /* fails again, and says why */
    } else if (size == KEYFLASHER_PLAIN_TEXT_SIZE) {
        report_print(to, "",
                     "232 bytes is keyflasher's plain text for one game, not an image "
                     "of the chip; give the 264-byte dump");
    } else {
        report_print(to, "",
                     "%zu bytes of %s in no format that izkey reads; give a key file, an .ibtn, "
                     ".rfid or memh file, a raw dump of 192, 200, 256 or 264 bytes (with --from if "
                     "it looks like text), or a flash image of 1 to 16 whole MiB. " TAG_FILE_HINT,
                     size, text ? "text" : "data");
    }
}

unsigned format_read(const file_format *format, const uint8_t *bytes, size_t size, key_data *key,
                     const report *to) {
    char *text = text_decode(bytes, size, format && format->parse ? to : &(report){0});
    format = format ? format : detect(bytes, size, text);
    bool done = false;
    if (!format && journal_image_has_size(size)) {
        done = journal_image_read(bytes, size, key, to);
    } else if (!format || (format == &memh_format && text && is_recording(bytes, size, text))) {
        explain_refusal(bytes, size, text, to);
    } else if (!format->print) {
        done = chip_dump_read(bytes, size, format->parts, key, to);
    } else if (format->parse) {
        done = text && format->parse(text, key, to);
    } else {
        report_print(to, "", "izkey writes %s, but does not read it", format->name);
    }
    free(text);
    return !done ? 0 : format ? format->parts : ALL_PARTS;
}

bool format_encode(const file_format *format, const key_data *key, buffer *contents,
                   const report *to) {
    FILE *out = buffer_open(contents);
    if (out && format->print) {
        format->print(out, key);
    } else if (out) {
        chip_dump_write(out, format->parts, key);
    }
    return buffer_close(out, to);
}
