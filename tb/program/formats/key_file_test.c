#include "tb/program/support.h"
#include "tools/base/text.h"
#include "tools/formats/key_file.h"

#include <stdlib.h>
#include <string.h>

static const char *edited_fixture(const char *old, const char *new) {
    return replaced(contents_of(FIXTURES "version1.key").bytes, old, new);
}

static bool parse(const char *bytes, size_t size, key_data *key) {
    const report *to = listen_afresh();
    char *text = text_decode((const uint8_t *)bytes, size, to);
    bool parsed = text && key_file_parse(text, key, to);
    free(text);
    return parsed;
}

static const struct {
    const char *old, *new;
    const char *message; /* empty: the key is the same */
} edits[] = {
    {"[key]", "# either comment mark\n[ KEY ] ; a remark", ""},
    {"data_", "DATA-", ""},
    {" = ", ":", ""},
    {"rom = 02.2BC5FB000000", "rom = 02 2b c5 fb 00 00 00 21 # wire order", ""},
    {"02.2BC5FB000000", "\"02.2BC5FB000000\"", "in:7: a key file's values have no quotes"},
    {"08 09 0A 0B 0C 0D 0E 0F", "08090a0b0c0d0e0f", ""},
    {"version = 1", "colour = red\n]\nversion = 2", "in:6: format version 2 is newer"},
    {"version = 1", "version = 0", "in:4: '0' is not a format version"},
    {"version = 1", "", "no version in [izkey]"},
    {"[izkey]", "", "in:4: this comes before any [section]"},
    {"[subkey2]", "[subkey3]", "in:28: this is in the unknown section [subkey3]"},
    {"[subkey2]", "[subkey1]", "in:28: [subkey1] already has id, on line 21"},
    {"[subkey2]", "[subkey2", "in:27: expected [section] or name = value"},
    {"rom =", "rom", "in:7: expected [section] or name = value"},
    {"rom =", "serial =", "in:7: [key] has no field 'serial'"},
    {"FB000000", "FB000000.A1", "in:7: the ROM code's CRC is A1, but 21 was expected"},
    {"0x330092A6D7", "0009610967", "in:10: '0009610967' could be 0x0009610967 (hex) or"},
    {"= 32", "= 48", "in:11: '48' is not a tag's clocks per bit; write 64, 32 or 16"},
    {"0E 0F", "0E", "in:15: password has 7 bytes; give exactly 8"},
    {"0E 0F", "0E 0F 10", "in:15: password has 9 bytes"},
    {"0E 0F", "0E F", "in:15: password is not hex bytes"},
    {"0E 0F", "0E 0\xD0\x90", "in:15: the character at column 34 is not ASCII"},
    {"0E 0F", "0E 0F\x01", "in:15: byte 01h is not text"},
};

START_TEST(an_edit_is_taken_or_refused_with_its_line_and_cause) {
    const char *text = edited_fixture(edits[_i].old, edits[_i].new);
    key_data key = {0};
    bool parsed = parse(text, strlen(text), &key);
    assert_said(edits[_i].message);
    assert_not_said("0A 0B"); /* of the password */
    ck_assert(parsed == !*edits[_i].message);
    assert_fixture_key(&key, parsed ? ALL_PARTS : 0);
}
END_TEST

START_TEST(a_file_cut_short_is_never_taken_for_a_whole_one) {
    buffer file = contents_of(FIXTURES "version1.key");
    for (size_t size = 0; size < file.size; size++) {
        key_data key;
        ck_assert(parse(file.bytes, size, &key) == (size == file.size - 1));
    }
}
END_TEST

START_TEST(only_a_comment_may_be_of_any_length) {
    char filler[3000] = "";
    memset(filler, '1', sizeof filler - 1);
    key_data key;
    const char *text = edited_fixture("An izkey", filler);
    ck_assert(parse(text, strlen(text), &key));
    for (size_t start = 0; start < sizeof filler - 200; start += 1300) {
        text = edited_fixture("0E 0F", filler + start);
        ck_assert(!parse(text, strlen(text), &key));
        assert_said("in:15: too long");
    }
}
END_TEST

START_TEST(an_update_changes_only_the_rows_that_differ) {
    const char *text = edited_fixture("password = 08 09 0A 0B 0C 0D 0E 0F",
                                      "; Caf\xE9\n  Password:08090a0b0c0d0e0f  ; the door");
    key_data key;
    ck_assert(parse(text, strlen(text), &key));
    key.memory[0x08] = key.memory[0xFF] = 0xAA;
    buffer updated;
    ck_assert(key_file_update(text, &key, &updated, listen_afresh()));
    ck_assert_str_eq(
        updated.bytes,
        replaced(replaced(text, "08090a0b0c0d0e0f", "AA 09 0A 0B 0C 0D 0E 0F"), "FE FF", "FE AA"));
    free(updated.bytes);
}
END_TEST

START_TEST(an_update_changes_each_part_of_the_identity_alone) {
    static const char *const values[][2] = {{"02 2b c5 fb 00 00 00 21", "82.2BC5FB000000"},
                                            {"330092a6d7", "0x330092A657"},
                                            {"032", "16"}};
    const char *text =
        replaced(replaced(edited_fixture("02.2BC5FB000000", "02 2b c5 fb 00 00 00 21"),
                          "0x330092A6D7", "330092a6d7 ; the gate"),
                 "= 32", "= 032");
    key_data key;
    ck_assert(parse(text, strlen(text), &key));
    key.rom ^= _i == 0 ? 0x80 : 0;
    key.tag ^= _i == 1 ? 0x80 : 0;
    key.clocks_per_bit = _i == 2 ? 16 : 32;
    buffer updated;
    ck_assert(key_file_update(text, &key, &updated, listen_afresh()));
    ck_assert_str_eq(updated.bytes, replaced(text, values[_i][0], values[_i][1]));
    free(updated.bytes);
}
END_TEST

void add_key_file_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, an_edit_is_taken_or_refused_with_its_line_and_cause, edits);
    tcase_add_test(tests, a_file_cut_short_is_never_taken_for_a_whole_one);
    tcase_add_test(tests, only_a_comment_may_be_of_any_length);
    tcase_add_test(tests, an_update_changes_only_the_rows_that_differ);
    tcase_add_loop_test(tests, an_update_changes_each_part_of_the_identity_alone, 0, 3);
}
