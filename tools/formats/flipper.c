/* The Flipper Zero's .ibtn (a ROM code) and .rfid (a tag) files. Both are "Name: value" lines in
 * any order, with the same four fields. */
#include "tools/formats/formats.h"

#include "tools/base/bytes.h"
#include "tools/base/text.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/identity/tag_id.h"

typedef enum { FILETYPE, VERSION, CHIP, DATA, FIELD_COUNT } field;

/* Version 2 of .ibtn renamed two fields. */
static const char *const names[][FIELD_COUNT] = {{"Filetype", "Version", "Key type", "Data"},
                                                 {"Filetype", "Version", "Protocol", "Rom Data"}};

typedef struct {
    const char *filetype;
    unsigned version; /* the newest */
    size_t size;
    const char *chips[7], *chips_in_words;
} file_kind;

static const file_kind ibtn = {
    "Flipper iButton key",
    2,
    ROM_SIZE,
    {"DSGeneric", "Dallas", "DS1990", "DS1420", "(non-specific)", "Raw Data"},
    "Dallas, DSGeneric, DS1990, DS1420 and Raw Data keys"};

/* Chip n has 64 >> n clocks a bit. */
static const file_kind rfid = {"Flipper RFID key",
                               1,
                               TAG_SIZE,
                               {"EM4100", "EM4100/32", "EM4100/16"},
                               "EM4100, EM4100/32 and EM4100/16 tags"};

typedef struct {
    unsigned lines[FIELD_COUNT]; /* 0 until the field is found */
    size_t chip;
    uint8_t data[ROM_SIZE];
} contents;

/* Cuts "Name: value" at the colon. Returns the value, or NULL. */
static const char *split(char *line) {
    strsep(&line, ":");
    return line ? line + (*line == ' ') : NULL;
}

static bool is_telling_line(char *line) {
    return split(line) && (text_same_name(line, "Filetype") || text_same_name(line, "Key type") ||
                           text_same_name(line, "Rom Data"));
}

static bool is_rfid_line(char *line) {
    return text_same_name(line, "Filetype: Flipper RFID key");
}

static bool detect_either(const char *text) {
    return text_has_line(text, "#", is_telling_line);
}

static bool detect_rfid(const char *text) {
    return text_has_line(text, "#", is_rfid_line);
}

static bool read_value(const file_kind *kind, field which, const char *value, contents *found,
                       const report *at) {
    uint64_t version = 0;
    size_t count = 0;
    switch (which) {
    case FILETYPE:
        return text_same_name(value, kind->filetype) ||
               report_error(at, "'%.40s' is not a Flipper's .ibtn or .rfid file. " TAG_FILE_HINT,
                            value);
    case VERSION:
        if (!decimal_parse(value, UINT64_MAX, &version) || version == 0) {
            return report_error(at, "'%.20s' is not a version; write Version: %u", value,
                                kind->version);
        }
        return version <= kind->version ||
               report_error(at,
                            "version %.20s is newer than this izkey; upgrade izkey, or give the "
                            "code to `izkey new`",
                            value);
    case CHIP:
        while (kind->chips[found->chip] && !text_same_name(value, kind->chips[found->chip])) {
            found->chip++;
        }
        return kind->chips[found->chip] ||
               report_error(at, "'%.40s' is another chip; izkey takes %s", value,
                            kind->chips_in_words);
    default:
        return (bytes_parse(value, found->data, kind->size, &count) && count == kind->size) ||
               report_error(at, "'%.40s' is not %zu hex bytes; write two digits for each", value,
                            kind->size);
    }
}

/* Each field gets a pass of its own, since it says whether the next can be understood. */
static bool parse(const file_kind *kind, const char *text, contents *found, const report *to) {
    for (field which = 0; which < FIELD_COUNT; which++) {
        text_lines lines = text_lines_start(text, "#", to);
        while (text_lines_next(&lines)) {
            const char *value = split(lines.code);
            if (!value && which == DATA) {
                return report_error(&lines.at, "expected Name: value; start a comment with #");
            }
            if (!value || (!text_same_name(lines.code, names[0][which]) &&
                           !text_same_name(lines.code, names[1][which]))) {
                continue;
            }
            if (found->lines[which]) {
                return report_error(&lines.at, "%s repeats line %u; keep one key to a file",
                                    lines.code, found->lines[which]);
            }
            found->lines[which] = lines.at.line;
            lines.failed = !read_value(kind, which, value, found, &lines.at);
        }
        if (lines.failed || !found->lines[which]) {
            return !lines.failed &&
                   report_error(to, "the %s line is missing; save the key on the Flipper again",
                                names[0][which]);
        }
    }
    return true;
}

static bool parse_ibtn(const char *text, key_data *key, const report *to) {
    contents found = {0};
    if (!parse(&ibtn, text, &found, to)) {
        return false;
    }
    report at = {to->stream, to->source, found.lines[DATA]};
    key->rom = rom_from_dump(bytes_get_le(found.data, ROM_SIZE), &at);
    return true;
}

static bool parse_rfid(const char *text, key_data *key, const report *to) {
    contents found = {0};
    if (!parse(&rfid, text, &found, to)) {
        return false;
    }
    key->tag = bytes_get_be(found.data, TAG_SIZE);
    key->clocks_per_bit = 64U >> found.chip;
    return true;
}

static void print(FILE *out, const file_kind *kind, size_t chip, const uint8_t *data) {
    const char *const *name = names[kind->version - 1];
    fprintf(out, "Filetype: %s\nVersion: %u\n%s: %s\n%s: ", kind->filetype, kind->version,
            name[CHIP], kind->chips[chip], name[DATA]);
    bytes_print(out, data, kind->size);
    fputc('\n', out);
}

static void print_ibtn(FILE *out, const key_data *key) {
    uint8_t wire[ROM_SIZE];
    bytes_put_le(wire, ROM_SIZE, rom_with_crc(key->rom));
    print(out, &ibtn, 0, wire);
}

static void print_rfid(FILE *out, const key_data *key) {
    uint8_t id[TAG_SIZE];
    bytes_put_be(id, TAG_SIZE, key->tag);
    print(out, &rfid, key->clocks_per_bit == 16 ? 2 : key->clocks_per_bit == 32, id);
}

const file_format rfid_format = {"rfid", PART_TAG | PART_RATE, print_rfid, detect_rfid, parse_rfid};
const file_format ibtn_format = {"ibtn", PART_ROM, print_ibtn, detect_either, parse_ibtn};
