#include "tb/program/support.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/identity/tag_id.h"

#include <stdlib.h>

#define REFUSED UINT64_MAX

typedef struct {
    const char *text;
    uint64_t value;
    const char *message;
} spelling;

static const spelling roms[] = {
    {"02 2B C5 FB 00 00 00 21", FIXTURE_ROM, ""},
    {"02:2b:c5:fb:00:00:00:21", FIXTURE_ROM, ""},
    {"{0x02, 0x2B, 0xC5, 0xFB, 0x0, 0x0, 0x0, 0x21}", FIXTURE_ROM, ""},
    {"{ 0x2,0x2b,0xc5,0xfb,0x00,0x00,0x00,0x21 };", FIXTURE_ROM, ""},
    {"2 2B C5 FB 0 0 0 21", FIXTURE_ROM, ""},
    {"02.2BC5FB000000", FIXTURE_ROM, ""},
    {"/02.2bc5fb000000.21", FIXTURE_ROM, ""},
    {"022BC5FB00000021", FIXTURE_ROM, ""},
    {"02-000000fbc52b", FIXTURE_ROM, "could be 02.000000FBC52B"},
    {"0x21000000fbc52b02", FIXTURE_ROM, ""},
    {"21000000FBC52B02", FIXTURE_ROM, ""},
    {" \t000000FBC52B\xC2\xA0\r\n", FIXTURE_ROM, "could be 02.000000FBC52B"},
    {"000000FBC52B", FIXTURE_ROM, "assumed 02h (some equipment takes only 82h)"},
    {"82.2BC5FB000000", 0x000000FBC52B82, ""},
    {"02.000000FBC52B", 0x2BC5FB00000002, ""},
    /* The CRC settles the order, whatever the punctuation suggests. */
    {"0x022BC5FB00000021", FIXTURE_ROM, ""},
    {"21 00 00 00 FB C5 2B 02", FIXTURE_ROM, ""},
    {"21 000000FBC52B 02", FIXTURE_ROM, ""},
    {"21.000000FBC52B.02", FIXTURE_ROM, ""},
    {"21 02 000000FBC52B", FIXTURE_ROM, ""},
    {"22BC5FB00000021", FIXTURE_ROM, ""},
    {"156436293901877281", FIXTURE_ROM, ""},
    {"2377900607475624706", FIXTURE_ROM, ""},
    {"022BC5FB000000.21", FIXTURE_ROM, ""},
    {"/uncached/02.2BC5FB000000", FIXTURE_ROM, ""},
    {"/sys/bus/w1/devices/02-000000fbc52b/", FIXTURE_ROM, ""},
    /* Several readings. */
    {"022BC5FB000000", REFUSED,
     "be 02.2BC5FB000000 (serial low byte first, as in OWFS) or 02.000000FBC52B"},
    {"02000000FBC52B", REFUSED,
     "be 02.2BC5FB000000 (serial high byte first, as in Linux) or 02.000000FBC52B"},
    {"00 00 00 FB C5 2B", REFUSED,
     "be 02.2BC5FB000000 (high byte first, as on the can) or 02.000000FBC52B"},
    {"2BC5FB000000", REFUSED,
     "be 02.2BC5FB000000 (low byte first, as in OWFS's id file) or 02.000000FBC52B"},
    {"02-2BC5FB000000", REFUSED,
     "be 02.2BC5FB000000 (serial low byte first, as in OWFS) or 02.000000FBC52B"},
    {"0x0256C5FB000000F3", REFUSED, "be 02.56C5FB000000 (family first) or F3.000000FBC556"},
    {"F3 00 00 00 FB C5 56 02", REFUSED, "be 02.56C5FB000000 (CRC first) or F3.000000FBC556"},
    {"020F00000000005E", REFUSED, "02.0F0000000000 (family first) or 5E.00000000000F"},
    {"02 0F 00 00 00 00 00 5E", 0x0F02, "could be 5E.00000000000F"},
    {"002BC5FB0000", 0x002BC5FB000002, "could be 02.002BC5FB0000"},
    {"2BC5FB000100", 0x2BC5FB00010002, "could be 02.2BC5FB000100"},
    {"01 02 03 03 02 01", 0x01020303020102, "assumed 02h"},
    /* A slip, the last two of which pass the CRC as a key of another family. */
    {"02 2B C5 FB 00 00 00 A1", REFUSED, "CRC is A1, but 21 was expected"},
    {"02.2BC5FB000000.A1", REFUSED, "CRC is A1, but 21 was expected"},
    {"0xA1000000fbc52b02", REFUSED, "CRC is A1, but 21 was expected (CRC first)"},
    {"022BC5FB000000A1", REFUSED, "CRC is A1, but 21 was expected (family first)"},
    {"A1000000FBC52B02", REFUSED, "CRC is A1, but 21 was expected (CRC first)"},
    {"02 2B C5 FB 00 00 00 FF", REFUSED, "may be mistyped"},
    {"022BC5FB000000FF", 0x2BC5FB000000FF, "may be mistyped"},
    {"02.2BC5FB00000", REFUSED, "not a ROM code"},
    {"02 2B C5 FB 00 00 00 21 00", REFUSED, "not a ROM code"},
    {"", REFUSED, "not a ROM code"},
};

static const spelling tags[] = {
    {"330092A6D7", FIXTURE_TAG, ""},
    {"0x330092a6d7", FIXTURE_TAG, ""},
    {" 33 00 92 A6 D7 ", FIXTURE_TAG, ""},
    {"330092A6D7D0", FIXTURE_TAG, ""},
    {"FF98C0048B466DFA", FIXTURE_TAG, ""},
    {"FF98C004 8B466DFA", FIXTURE_TAG, ""},
    {"0xff98c004, 0x8b466dfa", FIXTURE_TAG, ""},
    {"8B466DFA FF98C004", REFUSED, "not an EM4100 frame"},
    {"0000921775 14,4271", 0x0E10AF, "lacks the top 8 bits"}, /* also eight bytes of hex */
    {"dec:0009610967", 0x0092A6D7, "lacks the top 8 bits"},
    {"DEC: 4294967295", 0xFFFFFFFF, "lacks the top 8 bits"},
    {"146,42711", 0x92A6D7, "lacks the top 16 bits"},
    {"146 , 42711", 0x92A6D7, "lacks the top 16 bits"},
    {"0009610967 146,42711", 0x92A6D7, "lacks the top 8 bits"},
    {"0x0009610967", 0x0009610967, ""},
    {"0000000000", 0, ""},
    {"dec:00219052943063", FIXTURE_TAG, "the ID is 0x330092A6D7"},
    {"219052943063", FIXTURE_TAG, "the ID is 0x330092A6D7"},
    {"146.42711", 0x92A6D7, "lacks the top 16 bits"},
    {"00658.42711", 0x0292A6D7, "lacks the top 8 bits"},
    {"00658,42711", 0x0292A6D7, "a reader may refuse this copy. To get all 40, read the tag"},
    {"658,42711", REFUSED, "five digits in each half"},
    {"65536,42711", REFUSED, "five digits in each half"},
    {"0043165399 00658,42711", 0x0292A6D7, "lacks the top 8 bits"},
    {"0009610967 00658,42711", REFUSED, "does not match the pair"},
    {"146 42711", 0x92A6D7, "lacks the top 16 bits"},
    {"0009610967 146 42711", 0x92A6D7, "lacks the top 8 bits"},
    {"0009610967 147 42711", REFUSED, "does not match the pair"},
    {"51 - 9610967", FIXTURE_TAG, "top byte and the low 32 bits"},
    {"051 / 0009610967", FIXTURE_TAG, "top byte and the low 32 bits"},
    {"256 / 0009610967", REFUSED, "not a tag ID"},
    {"051 / 4294967296", REFUSED, "not a tag ID"},
    {"146-42711", REFUSED,
     "could be 0x920000A6D7 (the top byte, then the low 32 bits) or 0x000092A6D7"},
    {"51-96109670", 0x5196109670, "could be 0x3305BA8466"}, /* hex, as in every release */
    {"0146,042711", 0x92A6D7, "lacks the top 16 bits"},     /* never hex */
    {"051.42711", 0x33A6D7, "DEZ 3.5C, not 3.5A"},
    {"09610967", REFUSED, "could be 0x000092A6D7"},
    {"14642711", REFUSED, "or 0x000092A6D7"},
    {"219052943146", 0x2190529431, "could be 0x330092A72A (decimal)"},
    {"4294967296", 0x4294967296, "could be 0x0100000000 (decimal)"},
    {"0009610967", REFUSED, "could be 0x0009610967 (hex) or 0x000092A6D7"},
    {"4294967295", REFUSED, "could be 0x4294967295 (hex) or 0x00FFFFFFFF"},
    {"010012345678", REFUSED, "may be mistyped"},
    {"0x10872E77C", REFUSED, "if it is 0x010872E77C"},
    {"330092A6D7D1", REFUSED, "D0 was expected"},
    {"dec:1099511627776", REFUSED, "0 to 1099511627775"},
    {"dec:-1", REFUSED, "0 to 1099511627775"},
    {"256,1", REFUSED, "0 to 255"},
    {"1,65536", REFUSED, "0 to 65535"},
    {"0009610967 146,42712", REFUSED, "does not match the pair"},
    {"9610967", REFUSED, "if it is 0x000092A6D7"},
    {"92A6D7", REFUSED, "not a tag ID"},
};

typedef bool identity_parser(const char *text, uint64_t *value, const report *to);

static void assert_reads(identity_parser *parse, const spelling *row) {
    uint64_t value = REFUSED;
    ck_assert_msg(parse(row->text, &value, listen_afresh()) == (row->value != REFUSED), "%s",
                  row->text);
    ck_assert_uint_eq(value, row->value);
    assert_said(row->message);
}

START_TEST(a_rom_code_is_read_or_refused_with_the_reason) {
    assert_reads(rom_parse, &roms[_i]);
}
END_TEST

/* What the first release made of these, and so what a file that has them means. */
static const spelling stored_roms[] = {
    {"2BC5FB000000", 0x2BC5FB00000002, "note: took '2BC5FB000000' as 02.000000FBC52B"},
    {"02-2BC5FB000000", 0x2BC5FB00000002, "could be 02.2BC5FB000000"},
    {"0x0256C5FB000000F3", 0x56C5FB000000F3, "could be 02.56C5FB000000"},
    {"F3 00 00 00 FB C5 56 02", 0x56C5FB000000F3, "could be 02.56C5FB000000"},
    {"022BC5FB000000", REFUSED, "could be 02.2BC5FB000000"},
};

START_TEST(a_stored_rom_code_keeps_its_meaning_though_it_is_backward) {
    assert_reads(rom_parse_stored, &stored_roms[_i]);
}
END_TEST

START_TEST(a_tag_id_is_read_or_refused_with_the_reason) {
    assert_reads(tag_parse, &tags[_i]);
}
END_TEST

/* From real tags, then two computed extremes. */
static const struct {
    uint64_t id;
    const char *frame;
} frames[] = {{0x010784F221, "FF80607C53E29468"},
              {0x8400043916, "FFC5200012690D8A"},
              {0x12ED825C29, "FF8CBDDC4AAC1650"},
              {0xFFFFFFFFFF, "FFFBDEF7BDEF7BC0"},
              {0x4000000000, "FFA4000000000008"}};

START_TEST(the_frame_shown_is_the_one_that_a_tag_sends) {
    tag_print_spellings(listen_afresh()->stream, frames[_i].id);
    assert_said(frames[_i].frame);
}
END_TEST

START_TEST(a_frame_gives_its_id_but_not_with_any_one_bit_wrong) {
    assert_reads(tag_parse, &(spelling){frames[_i].frame, frames[_i].id, ""});
    for (unsigned bit = 0; bit < 64; bit++) {
        char text[17];
        snprintf(text, sizeof text, "%016llX", strtoull(frames[_i].frame, NULL, 16) ^ 1ULL << bit);
        assert_reads(tag_parse, &(spelling){text, REFUSED, "header or parity is wrong"});
    }
}
END_TEST

void add_identity_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, a_rom_code_is_read_or_refused_with_the_reason, roms);
    ADD_TABLE_TEST(tests, a_tag_id_is_read_or_refused_with_the_reason, tags);
    ADD_TABLE_TEST(tests, the_frame_shown_is_the_one_that_a_tag_sends, frames);
    ADD_TABLE_TEST(tests, a_frame_gives_its_id_but_not_with_any_one_bit_wrong, frames);
    ADD_TABLE_TEST(tests, a_stored_rom_code_keeps_its_meaning_though_it_is_backward, stored_roms);
    add_spelling_tests(tests);
}
