#include "tools/formats/script.h"

#include "tools/base/bytes.h"
#include "tools/base/protocol.h"
#include "tools/formats/identity/rom_code.h"

#include <string.h>
#include <strings.h>

/* A memory command's arguments. All but the subkey's number follow their keyword, in any order. */
enum { AT = 1, BLOCK = 2, ID = 4, PASSWORD = 8, DATA = 16, COUNT = 32, SUBKEY = 64 };
static const char *const keywords[] = {"at", "block", "id", "password", "data", "count"};

typedef struct {
    const char *name;
    step_kind kind;
    uint8_t code;
    unsigned required, optional;
    const char *usage;
} verb;

static const verb verbs[] = {
    {"reset", STEP_RESET, 0, 0, 0, ""},
    {"select", STEP_ROM_COMMAND, MATCH_ROM, 0, 0, " [ROM]"},
    {"skip-rom", STEP_ROM_COMMAND, SKIP_ROM, 0, 0, ""},
    {"read-rom", STEP_ROM_COMMAND, READ_ROM, 0, 0, ""},
    {"search-rom", STEP_ROM_COMMAND, SEARCH_ROM, 0, 0, ""},
    {"write-scratchpad", STEP_MEMORY_COMMAND, WRITE_SCRATCHPAD, DATA, AT,
     " [at ADDRESS] data BYTES"},
    {"read-scratchpad", STEP_MEMORY_COMMAND, READ_SCRATCHPAD, 0, AT | COUNT,
     " [at ADDRESS] [count N]"},
    {"copy-scratchpad", STEP_MEMORY_COMMAND, COPY_SCRATCHPAD, SUBKEY | PASSWORD, BLOCK,
     " SUBKEY [block all|id|password|0-7] password BYTES"},
    {"write-password", STEP_MEMORY_COMMAND, WRITE_PASSWORD, SUBKEY | ID | PASSWORD, 0,
     " SUBKEY id BYTES password BYTES"},
    {"write-subkey", STEP_MEMORY_COMMAND, WRITE_SUBKEY, SUBKEY | PASSWORD | DATA, AT,
     " SUBKEY [at ADDRESS] password BYTES data BYTES"},
    {"read-subkey", STEP_MEMORY_COMMAND, READ_SUBKEY, SUBKEY | PASSWORD, AT | COUNT,
     " SUBKEY [at ADDRESS] password BYTES [count N]"},
    {"write", STEP_WRITE, 0, 0, 0, " BYTES"},
    {"read", STEP_READ, 0, 0, 0, " N"},
    {"expect", STEP_EXPECT, 0, 0, 0, " [not] BYTES, [not] id BYTES or [not] presence"},
};

/* One line's words. "Quoted text" is one word, with its quotes. */
typedef struct {
    char word[TEXT_LINE_LIMIT + 1]; /* the current one; empty at the end of the line */
    const char *start, *rest;       /* of the current word, and after it */
    const verb *verb;
    const report *at;
} words;

static void advance(words *line) {
    const char *start = line->start = line->rest + (*line->rest == ' ');
    size_t length = strcspn(start, " \"");
    if (*start == '"') {
        length = 1 + strcspn(start + 1, "\"");
        length += start[length] == '"';
    }
    memcpy(line->word, start, length);
    line->word[length] = '\0';
    line->rest = start + length;
}

static bool take_word(words *line, const char *word) {
    bool found = strcasecmp(line->word, word) == 0;
    if (found) {
        advance(line);
    }
    return found;
}

static bool misuse(const words *line, const char *expected) {
    if (!line->word[0]) {
        return report_error(line->at, "%s is missing; write: %s%s", expected, line->verb->name,
                            line->verb->usage);
    }
    return report_error(line->at, "expected %s, not '%.40s'; write: %s%s", expected, line->word,
                        line->verb->name, line->verb->usage);
}

static bool take_number(words *line, uint64_t least, uint64_t most, const char *expected,
                        uint64_t *value) {
    if (!decimal_parse(line->word, most, value) || *value < least) {
        return misuse(line, expected);
    }
    advance(line);
    return true;
}

static bool take_count(words *line, size_t *count) {
    uint64_t value = 0;
    bool taken = take_number(line, 1, STEP_BYTES_LIMIT, "a decimal count from 1 to 256", &value);
    *count = (size_t)value;
    return taken;
}

/* Takes words for as long as they are hex or text. *count may exceed `capacity`. */
static bool take_bytes(words *line, uint8_t *bytes, size_t capacity, size_t *count) {
    for (*count = 0; line->word[0]; advance(line)) {
        size_t stored = *count < capacity ? *count : capacity;
        size_t room = capacity - stored;
        size_t length = strlen(line->word);
        if (line->word[0] == '"') {
            if (length < 2 || line->word[length - 1] != '"') {
                return report_error(line->at, "the text has no closing quote; add one");
            }
            length -= 2;
            memcpy(bytes + stored, line->word + 1, length < room ? length : room);
        } else if (!bytes_parse(line->word, NULL, 0, &length)) {
            break;
        } else {
            bytes_parse(line->word, bytes + stored, room, &length);
        }
        *count += length;
    }
    return *count > 0 || misuse(line, "hex in pairs of digits or \"text\"");
}

static bool take_data(words *line, script_step *step) {
    return take_bytes(line, step->data, STEP_BYTES_LIMIT, &step->count) &&
           (step->count <= STEP_BYTES_LIMIT ||
            report_error(line->at, "%zu bytes are too many for a step; give at most %d",
                         step->count, STEP_BYTES_LIMIT));
}

static bool take_eight(words *line, const char *name, uint8_t bytes[ID_SIZE]) {
    size_t count = 0;
    return take_bytes(line, bytes, ID_SIZE, &count) &&
           (count == ID_SIZE ||
            report_error(line->at, "the %s has %zu bytes; give exactly 8", name, count));
}

static bool take_address(words *line, script_step *step) {
    unsigned first = command_layout_of(step->code)->first_address;
    const char *digits = skip_hex_prefix(line->word);
    size_t length = strspn(digits, HEX_DIGITS);
    uint64_t address = hex_value(digits, length);
    if (length < 1 || length > 2 || (digits[length] && strcasecmp(digits + length, "h") != 0) ||
        address < first || address >= BANK_SIZE) {
        return misuse(line, first ? "a hex address from 10 to 3F" : "a hex address from 00 to 3F");
    }
    step->address = (uint8_t)address;
    advance(line);
    return true;
}

static bool take_block(words *line, script_step *step) {
    uint64_t block = 0;
    if (take_word(line, "all")) {
        block = ALL_BLOCKS;
    } else if (take_word(line, "password")) {
        block = 1;
    } else if (!take_word(line, "id") && !take_number(line, 0, 7, "a block", &block)) {
        return false;
    }
    step->block = (uint8_t)block;
    return true;
}

static bool take_argument(words *line, unsigned argument, script_step *step) {
    switch (argument) {
    case AT: return take_address(line, step);
    case BLOCK: return take_block(line, step);
    case ID: return take_eight(line, "ID", step->id);
    case PASSWORD: return take_eight(line, "password", step->password);
    case DATA: return take_data(line, step);
    default: return take_count(line, &step->count);
    }
}

/* Returns the one of the `allowed` arguments whose keyword it took, or 0. */
static unsigned take_keyword(words *line, unsigned allowed) {
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (allowed & 1U << i && take_word(line, keywords[i])) {
            return 1U << i;
        }
    }
    return 0;
}

static bool take_keyword_arguments(words *line, script_step *step) {
    unsigned allowed = line->verb->required | line->verb->optional;
    for (unsigned argument; (argument = take_keyword(line, allowed)); allowed &= ~argument) {
        if (!take_argument(line, argument, step)) {
            return false;
        }
    }
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (allowed & line->verb->required & 1U << i) {
            return misuse(line, keywords[i]);
        }
    }
    return true;
}

static bool take_memory_command(words *line, script_step *step) {
    uint64_t bank = SCRATCHPAD_BANK;
    if (line->verb->required & SUBKEY &&
        !take_number(line, 0, SUBKEY_COUNT - 1, "a subkey from 0 to 2", &bank)) {
        return false;
    }
    step->bank = (uint8_t)bank;
    step->address = (uint8_t)command_layout_of(step->code)->first_address;
    step->block = ALL_BLOCKS;
    if (!take_keyword_arguments(line, step)) {
        return false;
    }
    size_t room = (size_t)(BANK_SIZE - step->address);
    if (line->verb->optional & COUNT && step->count == 0) {
        step->count = room;
    }
    return step->count <= room ||
           report_error(line->at,
                        "%zu bytes from address %02X run past 3F; give at most %zu. To go past "
                        "3F on purpose, add a `read` or `write` step",
                        step->count, step->address, room);
}

static bool take_expectation(words *line, script_step *step) {
    step->negated = take_word(line, "not");
    if (take_word(line, "presence")) {
        step->subject = EXPECT_PRESENCE;
        return true;
    }
    if (take_word(line, "id")) {
        step->subject = EXPECT_ID;
        step->count = ID_SIZE;
        return take_eight(line, "ID", step->data);
    }
    step->subject = EXPECT_DATA;
    return take_data(line, step);
}

static bool take_arguments(words *line, script_step *step) {
    switch (step->kind) {
    case STEP_MEMORY_COMMAND: return take_memory_command(line, step);
    case STEP_WRITE: return take_data(line, step);
    case STEP_READ: return take_count(line, &step->count);
    case STEP_EXPECT: return take_expectation(line, step);
    default: break;
    }
    if (step->code != MATCH_ROM || !line->word[0]) {
        return true;
    }
    step->has_rom = true;
    line->word[0] = '\0'; /* a ROM code may have spaces, so it takes the rest of the line */
    return rom_parse_stored(line->start, &step->rom, line->at);
}

static bool parse_step(const text_lines *lines, script_step *step) {
    words line = {.rest = lines->code, .at = &lines->at};
    advance(&line);
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (text_same_name(line.word, verbs[i].name)) {
            line.verb = &verbs[i];
            *step = (script_step){.kind = verbs[i].kind, .code = verbs[i].code};
            advance(&line);
            return take_arguments(&line, step) &&
                   (!line.word[0] || misuse(&line, "the end of the line"));
        }
    }
    return report_error(line.at, "there is no step '%.40s'; `izkey run --help` lists them",
                        line.word);
}

/* How many bytes a step leaves for `expect`. */
static size_t bytes_read_by(const script_step *step) {
    if (step->code == READ_ROM || step->code == SEARCH_ROM) {
        return ROM_SIZE;
    }
    bool reads =
        step->kind == STEP_READ || step->code == READ_SCRATCHPAD || step->code == READ_SUBKEY;
    return reads ? step->count : 0;
}

static bool check_expectation(const script_reader *reader, const script_step *step) {
    const script_step *before = &reader->previous;
    const report *at = &reader->lines.at;
    if (step->subject == EXPECT_PRESENCE) {
        return before->kind == STEP_RESET || before->needs_reset ||
               report_error(at, "no reset was just sent; put this line right after `reset`");
    }
    if (step->subject == EXPECT_ID) {
        const command_layout *layout = command_layout_of(before->code);
        return (layout && layout->fields[0]->kind == FIELD_ID) ||
               report_error(at, "no ID was just read; put `expect id` right after read-subkey, "
                                "write-subkey or write-password");
    }
    return step->count == bytes_read_by(before) ||
           report_error(at,
                        "the step before reads %zu bytes and this expects %zu; make them the same",
                        bytes_read_by(before), step->count);
}

/* Checks that a step may follow the last one. The key would just ignore a misplaced command. */
static bool fit_in(script_reader *reader, script_step *step) {
    if (step->kind == STEP_EXPECT) {
        return check_expectation(reader, step);
    }
    step_kind before = reader->previous.kind;
    if (step->kind == STEP_MEMORY_COMMAND &&
        (before == STEP_NONE || before == STEP_RESET || before == STEP_MEMORY_COMMAND)) {
        return report_error(&reader->lines.at,
                            "no key is selected; put select before each memory command");
    }
    step->needs_reset = step->kind == STEP_ROM_COMMAND && before != STEP_RESET;
    reader->previous = *step;
    return true;
}

script_reader script_start(const char *text, const report *to) {
    return (script_reader){.lines = text_lines_start(text, "#", to)};
}

bool script_next(script_reader *reader, script_step *step) {
    if (!text_lines_next(&reader->lines)) {
        return false;
    }
    reader->lines.failed = !parse_step(&reader->lines, step) || !fit_in(reader, step);
    return !reader->lines.failed;
}

bool script_check(const char *text, const report *to) {
    script_reader reader = script_start(text, to);
    script_step step;
    while (script_next(&reader, &step)) {
    }
    return !reader.lines.failed &&
           (reader.previous.kind != STEP_NONE ||
            report_error(to, "the script has no steps; `izkey run --help` lists them"));
}
