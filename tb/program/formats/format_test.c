#include "tb/program/support.h"
#include "tools/formats/formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static unsigned read_any(const void *bytes, size_t size, key_data *key) {
    return format_read(NULL, bytes, size, key, listen_afresh());
}

enum { TEXT_FIXTURES = 5 };
static const struct {
    const char *path, *format; /* NULL: izkey reads this layout, but writes another */
    unsigned parts;
} fixtures[] = {
    {FIXTURES "version1.key", "key", ALL_PARTS},
    {FIXTURES "version1.ibtn", NULL, PART_ROM},
    {FIXTURES "version2.ibtn", "ibtn", PART_ROM},
    {FIXTURES "tag.rfid", "rfid", PART_TAG | PART_RATE},
    {FIXTURES "memory.memh", NULL, PART_MEMORY},
    {FIXTURES "memory.bin", "memory", PART_MEMORY},
    {FIXTURES "keyflasher.bin", "keyflasher", PART_ROM | PART_SUBKEYS | PART_SCRATCHPAD},
    {FIXTURES "firebeat.bin", "firebeat", PART_ROM | PART_SUBKEYS},
    {FIXTURES "ds1205.bin", "ds1205", PART_SUBKEYS},
};

START_TEST(each_fixture_is_recognised_read_and_written_back) {
    buffer file = contents_of(fixtures[_i].path);
    key_data key = {0};
    ck_assert_uint_eq(read_any(file.bytes, file.size, &key), fixtures[_i].parts);
    assert_said("");
    assert_fixture_key(&key, fixtures[_i].parts);
    if (fixtures[_i].format) {
        buffer written;
        ck_assert(
            format_encode(format_named(fixtures[_i].format), &key, &written, listen_afresh()));
        ck_assert_uint_eq(written.size, file.size);
        ck_assert_mem_eq(written.bytes, file.bytes, file.size);
        free(written.bytes);
    }
}
END_TEST

/* One way of saving a text, picked by the digits of `style`. */
static buffer saved_in_style(const char *text, unsigned style) {
    static const char *const line_ends[] = {"\n", "\r\n", "\r", " \t\n\n  ", " # Caf\xE9 \x80\r\n"};
    static const char *const spaces[] = {" ", " \t ", "\xA0"};
    static const struct {
        unsigned width, low_byte_at;
        bool marked;
    } encodings[] = {{1, 0, false}, {1, 0, true},  {2, 0, true}, {2, 1, true},
                     {2, 0, false}, {2, 1, false}, {4, 0, true}, {4, 3, true}};
    const char *line_end =
        style % 5 == 4 && *text == '/' ? " // Caf\xE9 \x80\r\n" : line_ends[style % 5];
    const char *space = spaces[style / 5 % 3];
    unsigned letter_case = style / 15 % 3;
    bool final_newline = style / 45 % 2;
    unsigned width = encodings[style / 90].width;
    bool big_endian = encodings[style / 90].low_byte_at > 0;

    buffer file;
    FILE *out = buffer_open(&file);
    uint8_t unit[4];
    if (encodings[style / 90].marked) {
        (big_endian ? bytes_put_be : bytes_put_le)(unit, width, 0xFEFF);
        fwrite(width == 1 ? (const uint8_t *)"\xEF\xBB\xBF" : unit, 1, width == 1 ? 3 : width, out);
    }
    for (; *text && (final_newline || text[1]); text++) {
        char letter[2] = {(char)(letter_case == 1   ? toupper(*text)
                                 : letter_case == 2 ? tolower(*text)
                                                    : *text)};
        for (const char *c = *text == '\n' ? line_end : *text == ' ' ? space : letter; *c; c++) {
            (big_endian ? bytes_put_be : bytes_put_le)(unit, width, (uint8_t)*c);
            fwrite(unit, 1, width, out);
        }
    }
    fclose(out);
    return file;
}

START_TEST(text_gives_the_same_key_however_it_was_saved) {
    const char *text = contents_of(fixtures[_i].path).bytes;
    for (unsigned style = 0; style < 90 * 8; style += is_long_run() ? 1 : 13) {
        buffer file = saved_in_style(text, style);
        key_data key = {0};
        unsigned parts = read_any(file.bytes, file.size, &key);
        assert_said("");
        ck_assert_uint_eq(parts, fixtures[_i].parts);
        assert_fixture_key(&key, parts);
        free(file.bytes);
    }
}
END_TEST

static const struct {
    const char *path, *old, *new;
    unsigned parts;
    const char *message;
} flipper_edits[] = {
    {FIXTURES "version2.ibtn", "DSGeneric", "DS1990", PART_ROM, ""},
    {FIXTURES "version2.ibtn", "DSGeneric", "(non-specific)", PART_ROM, ""},
    {FIXTURES "version2.ibtn", "DSGeneric", "Raw Data", PART_ROM, ""},
    {FIXTURES "version2.ibtn", "DSGeneric", "DS1420", PART_ROM, ""},
    {FIXTURES "version2.ibtn", "00 21", "00 A1", PART_ROM, "wrong CRC A1; the key will send 21"},
    {FIXTURES "version2.ibtn", "DSGeneric", "DS1992", 0, "in:3: 'DS1992' is another chip"},
    {FIXTURES "version1.ibtn", "Dallas", "Cyfral", 0, "in:4: 'Cyfral' is another chip"},
    {FIXTURES "version2.ibtn", "Version: 2", "Version: 3\n?", 0, "in:2: version 3 is newer"},
    {FIXTURES "version2.ibtn", " 21", "", 0, "in:4: '02 2B C5 FB 00 00 00' is not 8 hex bytes"},
    {FIXTURES "version2.ibtn", "iButton key", "NFC device", 0, "in:1: 'Flipper NFC device' is"},
    {FIXTURES "tag.rfid", "Flipper RFID key\nVersion:", "Bruce RFID 125kHz File\nVersion", 0,
     "give the ID in it to `izkey new --tag`"},
    {FIXTURES "tag.rfid", "EM4100/32", "H10301", 0, "in:3: 'H10301' is another chip"},
    {FIXTURES "tag.rfid", "Version: 1", "Version: 2", 0, "in:2: version 2 is newer"},
    {FIXTURES "tag.rfid", "Filetype", "# Filetype", 0, "the Filetype line is missing"},
    {FIXTURES "tag.rfid", "RFID",
     "R\xC3\x89"
     "ID",
     0, "in:1: the character at column 20 is not ASCII"},
    {FIXTURES "tag.rfid", "Version: 1", "", 0, "the Version line is missing"},
    {FIXTURES "tag.rfid", "Data:", "# Data:", 0, "the Data line is missing"},
    {FIXTURES "tag.rfid", "Data:", "Data", 0, "in:4: expected Name: value"},
    {FIXTURES "tag.rfid", "D7", "D7\nData: 00 00 00 00 00", 0, "in:5: Data repeats line 4"},
    {FIXTURES "tag.rfid", "D7", "D7\x07", 0, "in:4: byte 07h is not text"},
};

START_TEST(a_flipper_file_is_taken_or_refused_by_name) {
    const char *text = replaced(contents_of(flipper_edits[_i].path).bytes, flipper_edits[_i].old,
                                flipper_edits[_i].new);
    key_data key = {0};
    ck_assert_uint_eq(read_any(text, strlen(text), &key), flipper_edits[_i].parts);
    assert_said(flipper_edits[_i].message);
    assert_fixture_key(&key, flipper_edits[_i].parts);
}
END_TEST

START_TEST(a_flipper_file_in_reverse_gets_a_note_with_the_likely_key) {
    const char *text = replaced(contents_of(FIXTURES "version2.ibtn").bytes,
                                "02 2B C5 FB 00 00 00 21", "21 00 00 00 FB C5 2B 02");
    key_data key = {0};
    ck_assert_uint_eq(read_any(text, strlen(text), &key), PART_ROM);
    assert_said("add --rom 02.2BC5FB000000");
}
END_TEST

START_TEST(an_rfid_file_keeps_each_rate) {
    static const char *const types[] = {"EM4100/16\n", "EM4100/32\n", "EM4100\n"};
    const char *text = replaced(contents_of(FIXTURES "tag.rfid").bytes, "EM4100/32\n", types[_i]);
    key_data key = {0};
    ck_assert_uint_eq(read_any(text, strlen(text), &key), PART_TAG | PART_RATE);
    ck_assert_uint_eq(key.clocks_per_bit, 16U << _i);
    format_named("rfid")->print(listen_afresh()->stream, &key);
    assert_said(text);
}
END_TEST

static const struct {
    uint64_t stored, rom;
    const char *message;
} dumped_roms[] = {
    {0x022BC5FB00000021, FIXTURE_ROM, ""},
    {0xA1000000FBC52B02, FIXTURE_ROM, "wrong CRC A1; the key will send 21"},
    {0x022BC5FB000000A1, FIXTURE_ROM, "wrong CRC A1; the key will send 21"},
    {0x0807060504030201, 0x07060504030201, "for the other order, add --rom 08.070605040302"},
    {0x5E00000000000F02, 0x0F02, "which byte order is right; took 02.0F0000000000"},
    {0x020F00000000005E, 0x0F02, "took 02.0F0000000000"},
};

START_TEST(a_dumps_rom_code_is_found_in_either_order) {
    uint8_t dump[200] = {0};
    bytes_put_be(dump + 192, 8, dumped_roms[_i].stored);
    key_data key = {0};
    ck_assert(read_any(dump, sizeof dump, &key));
    ck_assert_uint_eq(key.rom, dumped_roms[_i].rom);
    assert_said(dumped_roms[_i].message);
}
END_TEST

/* Each is `head`, then `body` over and over, then `tail`. */
typedef struct {
    const char *head, *body, *tail;
} pattern;

static const char *filled(pattern parts, size_t size) {
    static char bytes[512];
    for (size_t i = 0; i < size; i++) {
        bytes[i] = parts.body[i % strlen(parts.body)];
    }
    memcpy(bytes, parts.head, strlen(parts.head));
    memcpy(bytes + size - strlen(parts.tail), parts.tail, strlen(parts.tail));
    return bytes;
}

static const size_t dump_sizes[] = {192, 200, 256, 264};
static const char *const dump_names[] = {"ds1205", "firebeat", "memory", "keyflasher"};
static const pattern texts[] = {
    {"{\"name\":\"", "x", "\"}"},
    {"<key>", "x", "</key>"},
    {"", "The key of the back door is in the drawer. ", ""},
    {"", "Notes\r\n", ""},
    {"", "x", "\n"},
    {"", "45 78 61 6D 70 6C 65 30\n", ""},
    {"", "4578616D706C6530:", "00"},
    {"\xEF\xBB\xBF", "Caf\xC3\xA9\n", ""},
};

START_TEST(text_of_a_dumps_size_is_refused_as_text_unless_it_is_named_a_dump) {
    for (size_t i = 0; i < COUNT_OF(dump_sizes); i++) {
        key_data key = {0};
        const uint8_t *bytes = (const uint8_t *)filled(texts[_i], dump_sizes[i]);
        ck_assert_uint_eq(read_any(bytes, dump_sizes[i], &key), 0);
        assert_said(" text");
        const file_format *named = format_named(dump_names[i]);
        ck_assert(format_read(named, bytes, dump_sizes[i], &key, listen_afresh()));
        ck_assert_mem_eq(key.memory, bytes, SUBKEYS_SIZE);
        ck_assert(!format_read(named, bytes, dump_sizes[i] - 1, &key, listen_afresh()));
        assert_said("but such a dump has");
    }
}
END_TEST

/* A ROM code of family 82h, CRC first, in which no byte is a control character. */
#define PRINTABLE_ROM                                                                              \
    "\xFD"                                                                                         \
    "FEDCBA\x82"
static const struct {
    pattern parts;
    size_t size;
} printable_dumps[] = {
    {{"", "U", ""}, 192},
    {{"", "U", ""}, 200},
    {{"", "U", ""}, 256},
    {{"", "\xFF", ""}, 264},
    {{"A key.  sesame42Two\nlines\n", "U", ""}, 192},
    {{"{Door}  sesame42", "U", "}"}, 256},
    {{"", "Subkey 0sesame42All of its data is a sentence, written in words.", ""}, 192},
    {{"", "A", ""}, 256},
    {{"", "x", PRINTABLE_ROM}, 200},
    {{"Two\nlines", "U", PRINTABLE_ROM}, 264},
};

START_TEST(a_dump_of_printable_bytes_is_still_a_dump) {
    key_data key = {0};
    const char *bytes = filled(printable_dumps[_i].parts, printable_dumps[_i].size);
    ck_assert(read_any(bytes, printable_dumps[_i].size, &key) & PART_SUBKEYS);
    ck_assert_mem_eq(key.memory, bytes, SUBKEYS_SIZE);
}
END_TEST

START_TEST(a_file_in_no_format_is_told_what_it_is) {
    key_data key = {0};
    const char *bytes = filled((pattern){"UUUUUUUUU\n", "U", ""}, 232);
    ck_assert_uint_eq(read_any(bytes, 232, &key), 0);
    assert_said("plain text for one game");
    ck_assert_uint_eq(read_any(bytes, 0, &key), 0);
    assert_said("in: is empty");
    ck_assert_uint_eq(read_any(bytes, 200, &key), 0);
    assert_said("200 bytes of text in no format");
    ck_assert_uint_eq(read_any(contents_of(FIXTURES "version1.key").bytes, 192, &key), 0);
    assert_said("in:14: ");
    ck_assert_uint_eq(read_any(filled((pattern){"00148040\n", "00000000\n", ""}, 72), 72, &key), 0);
    assert_said("give the ID in it to `izkey new --tag`");
}
END_TEST

static const struct {
    const char *old, *new;
    const char *message; /* empty: the memory is the same */
} memh_edits[] = {
    {"\n10 ", "\n// 0x00000010\n@00000010 10 ", ""},
    {" 41 ", "/* 77\n// 78 */41//* 79\n", ""},
    {"\n00 01 02", "\n@2 2 @0 0 1 @3", ""},
    {" FF", " 00 @ff ff", ""},
    {" 41 ", " 4_1_ ", ""},
    {" 41 ", " 0041 ", ""},
    {" 41 ", " 0x41 ", ""},
    {" 41 ", " 41//x\n", ""},
    {" 41 ", " xx@41 41 ", ""},
    {"// An", "#Format=Hex\n#Depth=256 \"", ""},
    {" FF", " FF /* open", ""},
    {" 0A ", " xx ", "the byte at address 0Ah is unknown (x or z)"},
    {" 4B ", " 4Z ", "the byte at address 4Bh is unknown"},
    {" FF", "", "address FFh is missing"},
    {" 41 ", " @42 ", "address 41h is missing"},
    {" FF", " FF 00", "in:17: a key's memory ends at address FFh"},
    {" FF", " FF @10000000000000000 00", "ends at address FFh"},
    {"08 09 ", "0809 ", "in:2: this is text, but not memh"},
    {" 41 ", " 41, ", "in:6: this is text, but not memh"},
    {" 41 ", " _ ", "not memh"},
    {" 41 ", " @4_1 41 ", "not memh"}, /* simulators disagree on it */
    {" 41 ", " @ 41 ", "not memh"},
    {" 41 ", " @4x 41 ", "not memh"},
    {" 41 ", " 41\x1B ", "in:6: byte 1Bh is not text"},
};

START_TEST(memh_is_read_as_verilog_reads_it_but_must_be_whole_and_known) {
    const char *text =
        replaced(contents_of(FIXTURES "memory.memh").bytes, memh_edits[_i].old, memh_edits[_i].new);
    key_data key = {0};
    unsigned parts = read_any(text, strlen(text), &key);
    assert_said(memh_edits[_i].message);
    assert_not_said("0809"); /* of the password */
    ck_assert_uint_eq(parts, *memh_edits[_i].message ? 0 : PART_MEMORY);
    assert_fixture_key(&key, parts);
}
END_TEST

START_TEST(a_recording_of_a_tag_is_called_so) {
    static const char flipper[] = "RIFL\1\0\0\0\0\x24\xF4\x47\0\0\0\x3F";
    static const char *const proxmark[] = {"0\n12\n-120\n", "-3\r\n-97\r\n120\r\n"};
    key_data key = {0};
    ck_assert_uint_eq(_i == 2 ? read_any(flipper, sizeof flipper, &key)
                              : read_any(proxmark[_i], strlen(proxmark[_i]), &key),
                      0);
    assert_said("a recording of a tag");
    assert_said("can show the ID");
}
END_TEST

START_TEST(a_dump_whose_memory_reads_like_a_key_file_is_still_a_dump) {
    buffer dump = contents_of(FIXTURES "firebeat.bin");
    snprintf(dump.bytes, dump.size, "[tag]\nFiletype: Flipper");
    key_data key = {0};
    ck_assert_uint_eq(read_any(dump.bytes, dump.size, &key), PART_ROM | PART_SUBKEYS);
}
END_TEST

void add_format_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, each_fixture_is_recognised_read_and_written_back, fixtures);
    tcase_add_loop_test(tests, text_gives_the_same_key_however_it_was_saved, 0, TEXT_FIXTURES);
    ADD_TABLE_TEST(tests, a_flipper_file_is_taken_or_refused_by_name, flipper_edits);
    tcase_add_test(tests, a_flipper_file_in_reverse_gets_a_note_with_the_likely_key);
    tcase_add_loop_test(tests, an_rfid_file_keeps_each_rate, 0, 3);
    ADD_TABLE_TEST(tests, a_dumps_rom_code_is_found_in_either_order, dumped_roms);
    ADD_TABLE_TEST(tests, text_of_a_dumps_size_is_refused_as_text_unless_it_is_named_a_dump, texts);
    ADD_TABLE_TEST(tests, a_dump_of_printable_bytes_is_still_a_dump, printable_dumps);
    tcase_add_test(tests, a_file_in_no_format_is_told_what_it_is);
    ADD_TABLE_TEST(tests, memh_is_read_as_verilog_reads_it_but_must_be_whole_and_known, memh_edits);
    tcase_add_loop_test(tests, a_recording_of_a_tag_is_called_so, 0, 3);
    tcase_add_test(tests, a_dump_whose_memory_reads_like_a_key_file_is_still_a_dump);
}
