#include "tb/program/formats/journal_builder.h"
#include "tb/program/support.h"
#include "tools/formats/formats.h"

#include <stdlib.h>
#include <string.h>

enum { REFUSED = -1 };

typedef enum {
    NONE,
    GOOD,
    NO_SEAL,
    BAD_CRC,
    TORN_EARLY,
    VERSION_2,
    VERSION_2_BAD_CRC,
    BAD_RATE
} condition;

/* A record's first byte of memory tells which one was taken. */
static void put_record(uint8_t *slot, condition state, uint32_t sequence, uint8_t mark) {
    memcpy(slot, contents_of(FIXTURES "record-v1.bin").bytes, RECORD_SIZE);
    slot[0] = mark;
    slot[257] = state == VERSION_2 || state == VERSION_2_BAD_CRC ? 2 : 1;
    bytes_put_be(slot + 258, 4, sequence);
    slot[282] = state == BAD_RATE ? 48 : 32;
    mend_crc(slot);
    slot[283] = state == NO_SEAL ? 0xFF : 0x00;
    slot[100] ^= state == BAD_CRC || state == VERSION_2_BAD_CRC;
    memset(slot + 100, 0xFF, state == TORN_EARLY ? RECORD_SIZE - 100 : 0);
}

static const struct {
    struct {
        condition state;
        size_t slot;
        uint32_t sequence;
    } records[3];
    int taken;
    const char *message;
} journals[] = {
    {{{GOOD, 0, 1}, {GOOD, 1, 2}, {GOOD, 2, 3}}, 2, ""},
    {{{GOOD, 2047, 2048}, {GOOD, 0, 2049}, {GOOD, 8, 9}}, 1, ""},
    {{{GOOD, 0, 0x80000000}, {GOOD, 1, 0x7FFFFFFF}}, 0, ""},
    {{{GOOD, 900, 5}, {GOOD, 3, 5}}, 0, ""},
    {{{BAD_CRC, 0, 1}, {GOOD, 1, 2}}, 1, ""},
    {{{GOOD, 0, 1}, {NO_SEAL, 1, 2}}, 1, ""},
    {{{GOOD, 7, 2056}, {BAD_CRC, 8, 9}, {BAD_CRC, 15, 16}}, 0, ""}, /* a half-erased sector */
    {{{GOOD, 0, 1}, {BAD_CRC, 1, 2}}, 0, "skipped 1 newer damaged record ("},
    {{{GOOD, 0, 1}, {TORN_EARLY, 1, 2}, {BAD_CRC, 40, 3}}, 0, "2 newer damaged records"},
    {{{GOOD, 2047, 2048}, {TORN_EARLY, 0, 2049}}, 0, "1 newer damaged record"},
    {{{VERSION_2, 0, 1}, {GOOD, 1, 2}}, 1, ""},
    {{{NONE, 0, 0}}, REFUSED, "the journal is blank"},
    {{{BAD_CRC, 0, 1}, {TORN_EARLY, 1, 2}},
     REFUSED,
     "no good record, only damaged or foreign data in 2"},
    {{{VERSION_2, 0, 1}}, REFUSED, "format version 2, which is newer"},
    {{{VERSION_2_BAD_CRC, 0, 1}, {VERSION_2_BAD_CRC, 1, 2}}, REFUSED, "format version 2"},
    {{{GOOD, 0, 1}, {VERSION_2, 1, 2}}, REFUSED, "format version 2"},
    {{{BAD_RATE, 0, 1}}, REFUSED, "48 clocks a bit"},
};

static uint8_t *blank_flash(size_t size) {
    uint8_t *flash = malloc(size);
    ck_assert_ptr_nonnull(flash);
    return memset(flash, 0xFF, size);
}

START_TEST(the_newest_good_record_is_taken_or_its_lack_explained) {
    uint8_t *image = blank_flash(JOURNAL_IMAGE_SIZE);
    for (uint8_t i = 0; i < 3 && journals[_i].records[i].state != NONE; i++) {
        put_record(image + journals[_i].records[i].slot * SLOT_SIZE, journals[_i].records[i].state,
                   journals[_i].records[i].sequence, i);
    }
    key_data key;
    unsigned parts = format_read(NULL, image, JOURNAL_IMAGE_SIZE, &key, listen_afresh());
    assert_said(journals[_i].message);
    ck_assert_int_eq(parts ? key.memory[0] : REFUSED, journals[_i].taken);
    free(image);
}
END_TEST

START_TEST(a_whole_flash_is_read_at_its_second_megabyte) {
    size_t size = (size_t)JOURNAL_IMAGE_SIZE << _i;
    uint8_t *flash = blank_flash(size);
    put_record(flash, GOOD, 99, 1);
    put_record(flash + size - SLOT_SIZE, size > 0x200000 ? GOOD : BAD_CRC, 99, 1);
    memcpy(flash + 0x100000, contents_of(FIXTURES "record-v1.bin").bytes, RECORD_SIZE);
    key_data key;
    ck_assert_uint_eq(format_read(NULL, flash, size, &key, listen_afresh()), ALL_PARTS);
    assert_fixture_key(&key, ALL_PARTS);
    ck_assert_uint_eq(format_read(NULL, flash, size - 1, &key, listen_afresh()), 0);
    assert_said("1 to 16 whole MiB");
    free(flash);
}
END_TEST

START_TEST(a_journal_that_release_1_0_wrote_is_read) {
    uint8_t *image = blank_flash(JOURNAL_IMAGE_SIZE);
    const buffer ring = contents_of("tb/sim/storage/fixtures/journal-v1.bin");
    memcpy(image, ring.bytes, ring.size);
    key_data key;
    ck_assert_uint_eq(format_read(NULL, image, JOURNAL_IMAGE_SIZE, &key, listen_afresh()),
                      ALL_PARTS);
    assert_said("1 newer damaged record");
    for (unsigned at = 0; at < IZKEY_MEMORY_SIZE; at++) {
        ck_assert_uint_eq(key.memory[at], at >= 0xC0 && at < 0xC0 + 42 ? 0 : at ^ 0xA5);
    }
    free(image);
}
END_TEST

START_TEST(noise_is_not_taken_for_a_newer_version) {
    uint8_t *image = blank_flash(JOURNAL_IMAGE_SIZE);
    unsigned short seed[3] = {4, 5, 6};
    for (size_t i = 0; i < JOURNAL_IMAGE_SIZE; i++) {
        image[i] = (uint8_t)(nrand48(seed) >> 8);
    }
    key_data key;
    ck_assert_uint_eq(format_read(NULL, image, JOURNAL_IMAGE_SIZE, &key, listen_afresh()), 0);
    assert_said("no good record");
    free(image);
}
END_TEST

START_TEST(the_tests_crc_has_the_catalogued_check_value) {
    ck_assert_uint_eq(mpeg2_remainder((const uint8_t *)"123456789", 9), 0x0376E6E7);
}
END_TEST

void add_journal_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, the_newest_good_record_is_taken_or_its_lack_explained, journals);
    tcase_add_loop_test(tests, a_whole_flash_is_read_at_its_second_megabyte, 1, 5);
    tcase_add_test(tests, a_journal_that_release_1_0_wrote_is_read);
    tcase_add_test(tests, noise_is_not_taken_for_a_newer_version);
    tcase_add_test(tests, the_tests_crc_has_the_catalogued_check_value);
}
