/* A key's memory as Verilog's $readmemh reads it and $writememh writes it. */
#include "tools/formats/formats.h"

#include "tools/base/bytes.h"
#include "tools/base/text.h"

#include <ctype.h>
#include <stdlib.h>

#define UNKNOWN_DIGITS "xXzZ"
enum { ROW_SIZE = 16 };

static void memh_print(FILE *out, const key_data *key) {
    fputs("// An izkey key's memory, for $readmemh. It holds passwords in the clear.\n", out);
    for (size_t address = 0; address < IZKEY_MEMORY_SIZE; address += ROW_SIZE) {
        bytes_print(out, key->memory + address, ROW_SIZE);
        fputc('\n', out);
    }
}

/* It starts with a comment, an @address or a byte. */
static bool memh_detect(const char *text) {
    text += strspn(text, " \t\n");
    size_t digits = strspn(text, HEX_DIGITS UNKNOWN_DIGITS);
    return *text == '@' || *text == '/' ||
           (digits > 0 && digits <= 2 && !isgraph((uint8_t)text[digits]));
}

/* Turns both of Verilog's kinds of comment into spaces, and keeps the lines. */
static void blank_comments(char *text) {
    while ((text = strchr(text, '/'))) {
        const char *close = text[1] == '*' ? strstr(text + 2, "*/") : NULL;
        const char *end = close ? close + 2 : text[1] == '/' ? text + strcspn(text, "\n") : NULL;
        if (!end) {
            return; /* a stray slash, which is then refused */
        }
        for (; text < end; text++) {
            *text = *text == '\n' ? '\n' : ' ';
        }
    }
}

typedef struct {
    uint8_t *memory;
    bool is_given[IZKEY_MEMORY_SIZE];
    unsigned long address;
} loader;

/* The word may be part of a password, so no message repeats it. */
static bool load_word(loader *state, const char *word, const report *at) {
    const char *digits = word + (*word == '@');
    size_t length = strlen(digits);
    if (length == 0 || strspn(digits, HEX_DIGITS UNKNOWN_DIGITS) != length ||
        (digits == word ? length > 2 : strspn(digits, HEX_DIGITS) != length)) {
        return report_error(at, "this is text, but not memh, which has only hex bytes like 5A, "
                                "addresses like @C0, and comments");
    }
    if (digits != word) {
        state->address = strtoul(digits, NULL, 16);
        return true;
    }
    if (state->address >= IZKEY_MEMORY_SIZE) {
        return report_error(at, "a key's memory ends at address FFh; give just its 256 bytes");
    }
    if (strpbrk(digits, UNKNOWN_DIGITS)) {
        return report_error(at,
                            "the byte at address %02lXh is unknown (x or z); was the memory "
                            "loaded before it was saved?",
                            state->address);
    }
    state->memory[state->address] = (uint8_t)hex_value(digits, length);
    state->is_given[state->address++] = true;
    return true;
}

/* As $readmemh reads it, but every byte must be given and known. */
static bool memh_parse(const char *text, key_data *key, const report *to) {
    char *code = strdup(text);
    if (!code) {
        return report_errno(to, "read");
    }
    blank_comments(code);
    loader state = {.memory = key->memory};
    text_lines lines = text_lines_start(code, "", to);
    while (text_lines_next(&lines)) {
        for (char *word, *rest = lines.code;
             !lines.failed && (word = strtok_r(rest, " ", &rest));) {
            lines.failed = !load_word(&state, word, &lines.at);
        }
    }
    free(code);
    const bool *missing = memchr(state.is_given, false, sizeof state.is_given);
    return !lines.failed &&
           (!missing || report_error(to,
                                     "this is text, with no byte for address %02tXh; as memh it "
                                     "must give all 256, and a dump holds raw bytes",
                                     missing - state.is_given));
}

const file_format memh_format = {"memh", PART_MEMORY, memh_print, memh_detect, memh_parse};
