/* Properties of every identity in every spelling. The spellings are made here, from patterns. */
#include "tb/program/support.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/identity/tag_id.h"

#include <inttypes.h>
#include <stdlib.h>

/* The long run is enough for each chance of 1 in 256 to come up several times in each spelling. */
#define ROUNDS (is_long_run() ? 2000U : 200U)
enum { LABEL_WIDTH = 18 };

typedef struct {
    char text[96];
} spelled;

static unsigned short seed[3] = {1, 2, 3};

/* Plain random bits, or with the zero bytes and the decimal digits that make readings collide. */
static uint64_t random_bits(unsigned count) {
    uint64_t bits = (uint64_t)nrand48(seed) << 31 ^ (uint64_t)nrand48(seed);
    unsigned zeros = 8 * ((unsigned)nrand48(seed) % 4);
    bits &= (UINT64_C(1) << count) - 1;
    switch (nrand48(seed) % 4) {
    case 0: return bits >> zeros;
    case 1: return bits >> zeros << zeros;
    case 2: return bits & UINT64_C(0x777777777777);
    default: return bits;
    }
}

/* In a pattern, $0 to $7 are the bytes from the low one up; ~0 to ~7 the same with no padding. */
static spelled spell(const char *pattern, uint64_t value) {
    spelled out = {""};
    for (char *end = out.text; *pattern; pattern++) {
        if (*pattern == '$' || *pattern == '~') {
            int width = *pattern++ == '$' ? 2 : 1;
            end += sprintf(end, "%0*X", width, (unsigned)(value >> 8 * (*pattern - '0') & 0xFF));
        } else {
            *end++ = *pattern;
        }
    }
    return out;
}

static spelled in_decimal(const char *prefix, int width, uint64_t value) {
    spelled out;
    snprintf(out.text, sizeof out.text, "%s%0*" PRIu64, prefix, width, value);
    return out;
}

#define OWFS_NAME "$0.$1$2$3$4$5$6"
#define TAG_NAME "0x$4$3$2$1$0"

typedef bool parser(const char *text, uint64_t *value, const report *to);

/* Returns whether it was taken. Check records each assertion, so only a failure makes one. */
static bool gives_or_shows(parser *parse, const char *text, uint64_t wanted) {
    uint64_t value = 0;
    if (parse(text, &value, listen_afresh()) && value == wanted) {
        return true;
    }
    spelled name = spell(parse == tag_parse ? TAG_NAME : OWFS_NAME, wanted);
    if (!strstr(messages_so_far(), name.text) || !parse(name.text, &value, &(report){0}) ||
        value != wanted) {
        ck_abort_msg("'%s' is %s, but the messages were '%s'", text, name.text, messages_so_far());
    }
    return false;
}

static const struct {
    const char *pattern;
    bool is_settled; /* by a CRC or by its form, so that few are refused */
} rom_patterns[] = {
    {"$0 $1 $2 $3 $4 $5 $6 $7", true},
    {"{0x$0, 0x~1, 0x~2, 0x~3, 0x~4, 0x~5, 0x~6, 0x~7}", true},
    {OWFS_NAME, true},
    {OWFS_NAME ".$7", true},
    {"$0$1$2$3$4$5$6$7", true},
    {"0x$0$1$2$3$4$5$6$7", true},
    {"~0$1$2$3$4$5$6$7", true},
    {"$0$1$2$3$4$5$6.$7", true},
    {"$7$6$5$4$3$2$1$0", true},
    {"0x$7$6$5$4$3$2$1$0", true},
    {"0x~7$6$5$4$3$2$1$0", true},
    {"$7 $6 $5 $4 $3 $2 $1 $0", true},
    {"$7 $6$5$4$3$2$1 $0", true},
    {"$7 $0 $6$5$4$3$2$1", true},
    {"/uncached/" OWFS_NAME, true},
    {"/sys/bus/w1/devices/$0-$6$5$4$3$2$1/", true},
    {"$0-$6$5$4$3$2$1", false},
    {"$0-$1$2$3$4$5$6", false},
    {"$0$1$2$3$4$5$6", false},
    {"$0$6$5$4$3$2$1", false},
    {"$6$5$4$3$2$1", false},
    {"$1$2$3$4$5$6", false},
    {"$6 $5 $4 $3 $2 $1", false},
};

static uint64_t random_rom(bool of_any_family) {
    return random_bits(48) << 8 | (of_any_family ? (uint8_t)nrand48(seed) : ROM_FAMILY_DS1991);
}

START_TEST(any_rom_code_in_any_spelling_gives_that_code_or_a_message_that_has_it) {
    const char *pattern = rom_patterns[_i].pattern;
    unsigned taken = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        bool is_foreign = round % 2 && strstr(pattern, "$0");
        uint64_t rom = random_rom(is_foreign);
        taken += gives_or_shows(rom_parse, spell(pattern, rom_with_crc(rom)).text, rom);
    }
    ck_assert_uint_ge(taken, rom_patterns[_i].is_settled ? ROUNDS * 9 / 10 : 0);
}
END_TEST

START_TEST(so_does_any_rom_code_in_decimal) {
    for (unsigned round = 0; round < ROUNDS; round++) {
        uint64_t rom = random_rom(round % 2);
        uint8_t wire[ROM_SIZE];
        bytes_put_le(wire, ROM_SIZE, rom_with_crc(rom));
        gives_or_shows(rom_parse, in_decimal("", 0, bytes_get_le(wire, ROM_SIZE)).text, rom);
        gives_or_shows(rom_parse, in_decimal("", 0, bytes_get_be(wire, ROM_SIZE)).text, rom);
    }
}
END_TEST

START_TEST(so_does_each_spelling_that_show_prints) {
    for (unsigned round = 0; round < ROUNDS / 4; round++) {
        uint64_t rom = random_rom(false);
        buffer shown;
        FILE *out = buffer_open(&shown);
        rom_print_spellings(out, rom);
        fclose(out);
        for (char *line = strtok(shown.bytes, "\n"); line; line = strtok(NULL, "\n")) {
            gives_or_shows(rom_parse, line + LABEL_WIDTH, rom);
        }
        free(shown.bytes);
    }
}
END_TEST

/* A printed number stands for the ID's low bits alone. */
START_TEST(so_does_any_tag_id) {
    for (unsigned round = 0; round < ROUNDS; round++) {
        uint64_t id = random_bits(40);
        uint64_t check = (id ^ id >> 8 ^ id >> 16 ^ id >> 24 ^ id >> 32) & 0xFF;
        gives_or_shows(tag_parse, spell("$4$3$2$1$0", id).text, id);
        gives_or_shows(tag_parse, spell("$4 $3 $2 $1 $0", id).text, id);
        gives_or_shows(tag_parse, spell("$4$3$2$1$0$5", check << 40 | id).text, id);
        gives_or_shows(tag_parse, in_decimal("dec:", 14, id).text, id);
        gives_or_shows(tag_parse, in_decimal("", 14, id).text, id);
        gives_or_shows(tag_parse, in_decimal("", 0, id).text, id);
        gives_or_shows(tag_parse, in_decimal("dec:", 10, (uint32_t)id).text, (uint32_t)id);
        gives_or_shows(tag_parse, in_decimal("", 10, (uint32_t)id).text, (uint32_t)id);
        gives_or_shows(tag_parse, in_decimal("", 8, id & 0xFFFFFF).text, id & 0xFFFFFF);
        spelled two;
        snprintf(two.text, sizeof two.text, "%05u.%05u", (uint16_t)(id >> 16), (uint16_t)id);
        gives_or_shows(tag_parse, two.text, (uint32_t)id);
        snprintf(two.text, sizeof two.text, "%u - %u", (uint8_t)(id >> 32), (uint32_t)id);
        gives_or_shows(tag_parse, two.text, id);
        snprintf(two.text, sizeof two.text, "%03u / %010u", (uint8_t)(id >> 32), (uint32_t)id);
        gives_or_shows(tag_parse, two.text, id);
        for (const char *const *mark = (const char *[]){",", ".", " ", "-", "", NULL}; *mark;
             mark++) {
            spelled pair;
            snprintf(pair.text, sizeof pair.text, "%03u%s%05u", (uint8_t)(id >> 16), *mark,
                     (uint16_t)id);
            gives_or_shows(tag_parse, pair.text, id & 0xFFFFFF);
        }
    }
}
END_TEST

START_TEST(a_wrong_digit_never_gives_another_key_in_silence_nor_advice_that_would) {
    static const char *const patterns[] = {OWFS_NAME ".$7", "$0 $1 $2 $3 $4 $5 $6 $7",
                                           "$0$1$2$3$4$5$6$7", "0x$7$6$5$4$3$2$1$0"};
    for (unsigned round = 0; round < 2 * ROUNDS; round++) {
        uint64_t code = rom_with_crc(random_rom(false));
        uint64_t slip = (uint64_t)(1 + nrand48(seed) % 15) << 4 * (2 + nrand48(seed) % 14);
        spelled typed = spell(patterns[round % COUNT_OF(patterns)], code ^ slip);
        uint64_t rom = 0;
        bool taken = rom_parse(typed.text, &rom, listen_afresh());
        const char *said = messages_so_far();
        bool names_a_key = taken || strchr(said, '.');
        /* With 02 for its second byte or its CRC, the text is also a DS1991's in another order. */
        bool is_two_faced = strstr(spell("$1 $6 $7", code ^ slip).text, "02");
        if (names_a_key && !strstr(said, "mistyped") && !is_two_faced) {
            ck_abort_msg("'%s' gave '%s'", typed.text, said);
        }
    }
}
END_TEST

void add_spelling_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, any_rom_code_in_any_spelling_gives_that_code_or_a_message_that_has_it,
                   rom_patterns);
    tcase_add_test(tests, so_does_any_rom_code_in_decimal);
    tcase_add_test(tests, so_does_each_spelling_that_show_prints);
    tcase_add_test(tests, so_does_any_tag_id);
    tcase_add_test(tests, a_wrong_digit_never_gives_another_key_in_silence_nor_advice_that_would);
}
