#include "tools/formats/key_file.h"

#include "tools/base/bytes.h"
#include "tools/base/text.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/identity/tag_id.h"

#include <ini.h>
#include <inttypes.h>
#include <stdlib.h>

#define COMMENT_MARKS ";#"
enum { FORMAT_VERSION = 1 };

typedef enum { VERSION_FIELD, ROM_FIELD, TAG_FIELD, RATE_FIELD, MEMORY_FIELD } field_kind;

typedef struct {
    const char *section, *name;
    field_kind kind;
    unsigned offset, size; /* of a row of memory */
} field;

/* clang-format off */
#define DATA_ROWS(section, bank)                                \
    {section, "data_10", MEMORY_FIELD, (bank) + 0x10, 16},      \
    {section, "data_20", MEMORY_FIELD, (bank) + 0x20, 16},      \
    {section, "data_30", MEMORY_FIELD, (bank) + 0x30, 16}
#define SUBKEY_ROWS(section, bank)                              \
    {section, "id", MEMORY_FIELD, bank, 8},                     \
    {section, "password", MEMORY_FIELD, (bank) + 0x08, 8}, DATA_ROWS(section, bank)
/* clang-format on */

/* Every field is required, so that a file cut short is never taken for a whole one. */
static const field fields[] = {
    {"izkey", "version", VERSION_FIELD, 0, 0},
    {"key", "rom", ROM_FIELD, 0, 0},
    {"tag", "id", TAG_FIELD, 0, 0},
    {"tag", "clocks_per_bit", RATE_FIELD, 0, 0},
    SUBKEY_ROWS("subkey0", 0x00),
    SUBKEY_ROWS("subkey1", 0x40),
    SUBKEY_ROWS("subkey2", 0x80),
    {"scratchpad", "data_00", MEMORY_FIELD, 0xC0, 16},
    DATA_ROWS("scratchpad", 0xC0),
};

typedef struct {
    text_lines lines;
    key_data *key;
    unsigned found_on[COUNT_OF(fields)]; /* each field's line, or 0 */
    uint64_t version;
    /* For an update: the key to print, and how much of the text has been printed. */
    FILE *out;
    const key_data *new_key;
    const char *printed_to;
} parser;

/* inih's source of lines. They are clean already, so its build options make no difference. */
static char *next_line(char *line, int capacity, void *context) {
    text_lines *lines = &((parser *)context)->lines;
    if (!text_lines_next(lines)) {
        return NULL;
    }
    if (snprintf(line, (size_t)capacity, "%s\n", lines->code) >= capacity - 1) {
        lines->failed = !report_error(&lines->at, "too long; a row holds at most 16 bytes");
        return NULL;
    }
    return line;
}

static const field *find_field(const char *section, const char *name) {
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (text_same_name(section, fields[i].section) &&
            (!name || text_same_name(name, fields[i].name))) {
            return &fields[i];
        }
    }
    return NULL;
}

/* The value may be a password, so no message repeats it. */
static bool read_row(const field *row, const char *value, key_data *key, const report *at) {
    size_t count = 0;
    if (!bytes_parse(value, key->memory + row->offset, row->size, &count)) {
        return report_error(at, "%s is not hex bytes; write two digits for each, like 55 0A FF",
                            row->name);
    }
    return count == row->size ||
           report_error(at, "%s has %zu bytes; give exactly %u", row->name, count, row->size);
}

static bool read_value(const field *which, const char *value, key_data *key, const report *at) {
    uint64_t number = 0;
    switch (which->kind) {
    case VERSION_FIELD:
        return (decimal_parse(value, FORMAT_VERSION, &number) && number == FORMAT_VERSION) ||
               report_error(at, "'%.20s' is not a format version; write version = 1", value);
    case ROM_FIELD: return rom_parse_stored(value, &key->rom, at);
    case TAG_FIELD: return tag_parse(value, &key->tag, at);
    case RATE_FIELD: return tag_rate_parse(value, &key->clocks_per_bit, at);
    default: return read_row(which, value, key, at);
    }
}

static void print_value(FILE *out, const field *which, const key_data *key) {
    switch (which->kind) {
    case VERSION_FIELD: fprintf(out, "%d", FORMAT_VERSION); break;
    case ROM_FIELD: fputs(rom_to_name(key->rom).text, out); break;
    case TAG_FIELD: fputs(tag_to_name(key->tag).text, out); break;
    case RATE_FIELD: fprintf(out, "%u", key->clocks_per_bit); break;
    default: bytes_print(out, key->memory + which->offset, which->size);
    }
}

/* If this field's value has changed, prints the text up to it and then the new value. */
static void update_field(parser *state, const field *which) {
    const key_data *old = state->key;
    const key_data *new = state->new_key;
    if ((which->kind == ROM_FIELD && old->rom != new->rom) ||
        (which->kind == TAG_FIELD && old->tag != new->tag) ||
        (which->kind == RATE_FIELD && old->clocks_per_bit != new->clocks_per_bit) ||
        memcmp(old->memory + which->offset, new->memory + which->offset, which->size) != 0) {
        const char *value = state->lines.start + strcspn(state->lines.start, "=:") + 1;
        value += strspn(value, " \t");
        fwrite(state->printed_to, 1, (size_t)(value - state->printed_to), state->out);
        print_value(state->out, which, new);
        state->printed_to = state->lines.code_end;
    }
}

static bool read_field(parser *state, const char *section, const char *name, const char *value) {
    const report *at = &state->lines.at;
    if (!*section) {
        return report_error(at, "this comes before any [section]; a key file starts with [izkey], "
                                "and `izkey convert` reads other formats");
    }
    if (!find_field(section, NULL)) {
        return report_error(at,
                            "this is in the unknown section [%s]; the sections are izkey, key, "
                            "tag, subkey0 to subkey2 and scratchpad",
                            section);
    }
    const field *which = find_field(section, name);
    if (!which) {
        return report_error(at,
                            "[%s] has no field '%.20s'; compare it with a file from `izkey new`",
                            section, name);
    }
    unsigned *line = &state->found_on[which - fields];
    if (*line) {
        return report_error(at, "[%s] already has %s, on line %u; remove one", section, name,
                            *line);
    }
    *line = at->line;
    if (*value == '"' || *value == '\'') {
        return report_error(
            at, "a key file's values have no quotes; remove them, and give text as hex bytes");
    }
    return read_value(which, value, state->key, at);
}

static int on_field(void *context, const char *section, const char *name, const char *value) {
    parser *state = context;
    state->lines.failed = !read_field(state, section, name, value ? value : "");
    if (state->out && !state->lines.failed) {
        update_field(state, find_field(section, name));
    }
    return 1;
}

static int on_version(void *context, const char *section, const char *name, const char *value) {
    parser *state = context;
    if (value && find_field(section, name) == &fields[0] &&
        decimal_parse(value, UINT64_MAX, &state->version)) {
        state->found_on[0] = state->lines.at.line;
    }
    return 1;
}

/* A first, quiet pass. It refuses a newer file as such, whatever else in it would be an error,
 * and finds a line that is not INI before its effects on later ones are reported. */
static bool check_version_and_syntax(const char *text, const report *to) {
    parser state = {.lines = text_lines_start(text, COMMENT_MARKS, &(report){0})};
    int bad_line = ini_parse_stream(next_line, &state, on_version, &state);
    if (state.version > FORMAT_VERSION) {
        report at = {to->stream, to->source, state.found_on[0]};
        return report_error(&at,
                            "format version %" PRIu64 " is newer than this izkey; upgrade izkey",
                            state.version);
    }
    if (bad_line == 0) {
        return true;
    }
    /* inih counts only the lines that it was given. */
    text_lines lines = text_lines_start(text, COMMENT_MARKS, to);
    while (bad_line-- > 0 && text_lines_next(&lines)) {
    }
    return report_error(&lines.at, "expected [section] or name = value; start a comment with ;");
}

static bool parse(parser *state, const char *text, const report *to) {
    state->lines = text_lines_start(text, COMMENT_MARKS, to);
    if (!*text) {
        return report_error(to, "is empty; is this the right file?");
    }
    if (!check_version_and_syntax(text, to)) {
        return false;
    }
    ini_parse_stream(next_line, state, on_field, state);
    for (size_t i = 0; i < COUNT_OF(fields) && !state->lines.failed; i++) {
        if (!state->found_on[i]) {
            return report_error(&state->lines.at,
                                "the file ends with no %s in [%s]; add it, as in a file from "
                                "`izkey new`",
                                fields[i].name, fields[i].section);
        }
    }
    return !state->lines.failed;
}

bool key_file_parse(const char *text, key_data *key, const report *to) {
    return parse(&(parser){.key = key}, text, to);
}

bool key_source_open(key_source *source, const char *path, const report *to) {
    const report at = report_about(to, path);
    source->text = file_read_text(path, to);
    return source->text && key_file_parse(source->text, &source->saved, &at);
}

void key_source_close(key_source *source) {
    file_release(&source->file);
    free(source->text);
}

bool key_file_load(const char *path, key_data *key, const report *to) {
    key_source source = {0};
    bool loaded = key_source_open(&source, path, to);
    *key = source.saved;
    key_source_close(&source);
    return loaded;
}

static bool is_our_heading(char *line) {
    line[strcspn(line, "]")] = '\0';
    return line[0] == '[' && find_field(line + 1, NULL);
}

bool key_file_detect(const char *text) {
    return text_has_line(text, COMMENT_MARKS, is_our_heading);
}

void key_file_print(FILE *out, const key_data *key) {
    fputs("; An izkey key file. It holds passwords in the clear.\n", out);
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (find_field(fields[i].section, NULL) == &fields[i]) {
            fprintf(out, "\n[%s]\n", fields[i].section);
        }
        fprintf(out, "%-*s = ", fields[i].kind == MEMORY_FIELD ? 8 : 0, fields[i].name);
        print_value(out, &fields[i], key);
        fputc('\n', out);
    }
}

bool key_file_update(const char *text, const key_data *key, buffer *contents, const report *to) {
    key_data old = {0};
    parser state = {.key = &old, .out = buffer_open(contents), .new_key = key, .printed_to = text};
    if (state.out) {
        parse(&state, text, &(report){0}); /* any notes were given when the file was loaded */
        fputs(state.printed_to, state.out);
    }
    return buffer_close(state.out, to);
}

bool key_source_save(key_source *source, const key_data *key, bool quickly, const report *to) {
    const report at = report_about(to, source->file.name);
    char *now = file_read_text(source->file.path, &at);
    bool is_as_we_left_it = now && strcmp(now, source->text) == 0;
    const char *cause = now ? "was changed by another program, so " : "";
    free(now);
    if (!is_as_we_left_it) {
        return report_error(&at, "%sthe key's last write was not saved; start izkey again", cause);
    }
    buffer contents;
    if (!key_file_update(source->text, key, &contents, &at) ||
        !(quickly ? file_replace_quickly : file_replace)(&source->file, &contents, to)) {
        free(contents.bytes);
        return false;
    }
    free(source->text);
    source->text = contents.bytes;
    source->saved = *key;
    return true;
}
