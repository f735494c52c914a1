/* A key's memory as Verilog's $readmemh reads it and $writememh writes it. */
#include "tools/formats/formats.h"

#include "tools/base/bytes.h"
#include "tools/base/text.h"

#include <ctype.h>
#include <stdlib.h>

#define WORD_CHARACTERS HEX_DIGITS "xXzZ_"
enum { UNKNOWN_BYTE = -1, NOT_A_BYTE = -2 };

/* Vivado asks for one word a line and no comments, and every other tool takes that too. */
static void memh_print(FILE *out, const key_data *key) {
    for (size_t address = 0; address < IZKEY_MEMORY_SIZE; address++) {
        fprintf(out, "%02X\n", key->memory[address]);
    }
}

/* Skips spaces and comments: both of Verilog's kinds, and the # lines of Lattice's tools. */
static const char *next_word(const char *text) {
    for (const char *next = text; *text; text = next) {
        char character = text_take_character(&next, false);
        if (character == '#' || (character == '/' && *next == '/')) {
            next += strcspn(next, "\n");
        } else if (character == '/' && *next == '*') {
            const char *close = strstr(next + 1, "*/");
            next = close ? close + 2 : next + strlen(next);
        } else if (character && character != ' ') {
            break;
        }
    }
    return text;
}

/* The byte is the last two digits. Simulators drop the rest, so they must add nothing to it. */
static int byte_of(const char *word) {
    const char *end = word + strspn(word, WORD_CHARACTERS);
    bool is_word = word + strspn(word, "_") < end && (!*end || *end == '@' || next_word(end) > end);
    unsigned value = 0;
    uint8_t unknown_bits = 0;
    for (; word < end && value <= UINT8_MAX; word++) {
        if (*word != '_') {
            value = value << 4 | (isxdigit(*word) ? (unsigned)hex_value(word, 1) : 0);
            unknown_bits = (uint8_t)(unknown_bits << 4 | !isxdigit(*word));
        }
    }
    return !is_word || value > UINT8_MAX ? NOT_A_BYTE : unknown_bits ? UNKNOWN_BYTE : (int)value;
}

static bool memh_detect(const char *text) {
    text = next_word(text);
    return *text == '@' || byte_of(text) != NOT_A_BYTE;
}

/* The word may be part of a password, so the message gives only its line. */
static bool refuse(const char *text, const char *word, const report *to, const char *reason) {
    report at = {to->stream, to->source, 1};
    for (; text < word; text++) {
        at.line += *text == '\n';
    }
    return report_error(&at, "%s", reason);
}

/* As $readmemh reads it, but in the end every byte must be given and known. */
static bool memh_parse(const char *text, key_data *key, const report *to) {
    const char *words[IZKEY_MEMORY_SIZE] = {0}; /* the last for each address */
    unsigned long address = 0;
    for (const char *word = text; *(word = next_word(word));) {
        size_t address_digits = *word == '@' ? strspn(word + 1, HEX_DIGITS) : 0;
        if (address_digits && address_digits == strspn(word + 1, WORD_CHARACTERS)) {
            address = strtoul(word + 1, NULL, 16);
            word += 1 + address_digits;
        } else if (byte_of(word) == NOT_A_BYTE) {
            return refuse(text, word, to,
                          "this is text, but not memh, which has only hex bytes like 5A, "
                          "addresses like @C0, and comments");
        } else if (address >= IZKEY_MEMORY_SIZE) {
            return refuse(text, word, to,
                          "a key's memory ends at address FFh; give just its 256 bytes");
        } else {
            words[address++] = word;
            word += strspn(word, WORD_CHARACTERS);
        }
    }
    for (address = 0; address < IZKEY_MEMORY_SIZE; address++) {
        if (!words[address] || byte_of(words[address]) == UNKNOWN_BYTE) {
            const char *fault = words[address]
                                    ? "unknown (x or z); was the memory loaded before it was saved?"
                                    : "missing; give all 256 bytes";
            return report_error(to, "read as memh text, the byte at address %02lXh is %s", address,
                                fault);
        }
        key->memory[address] = (uint8_t)byte_of(words[address]);
    }
    return true;
}

const file_format memh_format = {"memh", PART_MEMORY, memh_print, memh_detect, memh_parse};
