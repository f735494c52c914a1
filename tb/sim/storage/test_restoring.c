/* What the key makes of the flash that it finds: full, foreign, damaged or half erased. */
#include "tb/sim/storage/restoring.h"
#include "tb/sim/suites.h"

START_TEST(a_full_journal_is_restored_within_100_ms) {
    /* The newest record is last, first or in the middle, and seven damaged ones follow it. */
    const size_t newest = (const size_t[]){FULL_SLOTS - 1, 0, 1023}[_i];
    stored_key *key = key_with_a_quick_flash();
    key->full_size = true;
    records_fill(key, FULL_SLOTS, newest + 7, 150000007);
    for (size_t torn = 1; torn <= 7; torn++) {
        stored_key_slot(key, (newest + torn) % FULL_SLOTS)[9] ^= 1;
    }
    const uint8_t *changed = change(key, stored_key_slot(key, newest));
    sim_note("restored in %.1f ms", (double)key->restore_cycles / (double)CYCLES_PER_MS);
    ck_assert_uint_le(key->restore_cycles, 90 * (uint64_t)CYCLES_PER_MS); /* 100 if 10% slow */
    key->model_only = true;
    expect_and_cut(key, changed);
}
END_TEST

static void load_fixture(const char *path, uint8_t *bytes, size_t size) {
    FILE *file = fopen(path, "rb");
    ck_assert(file && fread(bytes, 1, size, file) == size);
    fclose(file);
}

START_TEST(a_version_1_record_is_restored) {
    stored_key *key = key_with_a_quick_flash();
    uint8_t *record = stored_key_slot(key, 5);
    load_fixture("tb/program/fixtures/record-v1.bin", record, RECORD_BYTES);
    expect_and_change(key, record);
}
END_TEST

START_TEST(a_journal_that_release_1_0_wrote_is_restored) {
    stored_key *key = key_with_a_quick_flash();
    key->full_size = key->model_only = _i;
    load_fixture("tb/sim/storage/fixtures/journal-v1.bin", stored_key_slot(key, 0),
                 (size_t)SMALL_SLOTS * SLOT_SIZE);
    uint8_t memory[IZKEY_MEMORY_SIZE];
    memcpy(memory, key->first_contents, sizeof memory);
    memset(&memory[SCRATCHPAD], 0x00, 42); /* see the README beside it */
    expect_and_cut(key, memory);
    ck_assert_uint_eq(key->flash.programs + key->flash.erases, 0);
    expect_and_change(key, memory);
}
END_TEST

START_TEST(every_bit_of_the_sequence_number_counts) {
    stored_key *key = key_with_a_quick_flash();
    for (unsigned bit = (unsigned)_i + 1; bit < 32; bit += 4) {
        /* The next record's number carries into `bit`, and must win from a lower slot. */
        memset(stored_key_slot(key, 0), 0xFF, (size_t)SMALL_SLOTS * SLOT_SIZE);
        expect_and_change(key, record_put(key, SMALL_SLOTS - 1, (1U << bit) - 1));
    }
}
END_TEST

START_TEST(a_damaged_record_gives_way_to_the_one_before) {
    /* One flipped bit in each part; then a good CRC with another magic, or a later version. */
    const unsigned places[] = {0, 255, 256, 257, 258, 262, 282, 284, 287, 256, 257};
    stored_key *key = key_with_a_quick_flash();
    const uint8_t *older = record_put(key, 2, 7);
    uint8_t *newer = record_put(key, 3, 8);
    newer[places[_i]] ^= 2;
    if (_i >= 9) {
        record_mend_crc(newer);
    }
    expect_and_change(key, older);
}
END_TEST

START_TEST(foreign_flash_gives_the_first_contents_and_is_taken_over) {
    stored_key *key = key_with_a_quick_flash();
    memset(key->flash.cells.bytes, 0x00, FLASH_SIZE);
    if (_i) {
        sim_random_bytes(key->flash.cells.bytes, FLASH_SIZE);
    }
    expect_and_change(key, key->first_contents);
    ck_assert_uint_eq(key->flash.erases, 1);
}
END_TEST

START_TEST(another_keys_journal_is_never_revived) {
    stored_key *key = key_with_a_quick_flash();
    /* Nor is this key's own, once another has written: it may have been partly erased. */
    record_put(key, 20, 999);
    uint8_t *others = record_put(key, 21, 1000);
    others[AT_FINGERPRINT + _i] ^= (uint8_t)(1U << _i);
    record_mend_crc(others);
    expect_and_change(key, key->first_contents);
}
END_TEST

START_TEST(the_key_sends_every_bit_of_its_rom_id) {
    stored_key *key = key_with_a_quick_flash();
    key->rom_id =
        _i ? 0x5E4D3C2B1A0902 : 0xA1B2C3D4E5F6FD; /* each bit is 0 in one, 1 in the other */
    rig *bench = stored_key_power_up(key);
    uint8_t code[8];
    rig_write_byte(bench, ROM_READ);
    rig_read(bench, code, sizeof code);
    for (unsigned at = 0; at < 7; at++) {
        ck_assert_uint_eq(code[at], key->rom_id >> 8 * at & 0xFF);
    }
    stored_key_cut_power(key);
}
END_TEST

START_TEST(a_new_tag_id_keeps_the_keys_data) {
    stored_key *key = key_with_a_quick_flash();
    uint8_t *record = record_put(key, 2, 7);
    record[_i ? AT_TAG : AT_FINGERPRINT + 8] ^= 0xFF;
    record_mend_crc(record);
    expect_and_change(key, record);
}
END_TEST

/* Flips a bit of each full reading of slot 3, at another place each time, until the fifth. */
static void garble_four_readings(stored_key *key) {
    static unsigned readings;
    if (key->flash.power_on.address == FLASH_JOURNAL + 3 * SLOT_SIZE && readings < 4 &&
        key->flash.power_on.bits == 100 && key->flash.power_on.sck) {
        key->flash.power_on.trouble =
            (disturbance){MISO_NOISY, key->flash.power_on.now + 19 * (uint64_t)++readings, 2, 0};
    }
}

START_TEST(a_record_is_not_given_up_while_it_reads_differently_each_time) {
    stored_key *key = key_with_a_quick_flash();
    record_put(key, 2, 7);
    key->watch = garble_four_readings;
    expect_and_cut(key, record_put(key, 3, 8));
    ck_assert_uint_gt(key->restore_cycles, (uint64_t)7 * 19 * RECORD_BYTES); /* seven readings */
}
END_TEST

START_TEST(a_misreading_of_every_bit_is_not_taken_for_a_foreign_flash) {
    /* A maker's code keeps its parity, and each record reads bad in the same way each time. */
    stored_key *key = key_with_a_quick_flash();
    key->flash.power_on.trouble = (disturbance){MISO_NOISY, 1, 5 * (uint64_t)CYCLES_PER_MS, 0};
    expect_and_change(key, record_put(key, (const size_t[]){0, 3, SMALL_SLOTS - 1}[_i], 7));
}
END_TEST

static unsigned misreadings;

/* Turns on the top bit of slot 2's number, in each scan. */
static void raise_an_old_number(stored_key *key) {
    if (key->flash.power_on.address == FLASH_JOURNAL + 2 * SLOT_SIZE + AT_MAGIC &&
        key->flash.power_on.bits == 8 * (4 + 2) + 1 && key->flash.power_on.sck) {
        key->flash.power_on.trouble = (disturbance){MISO_HIGH, key->flash.power_on.now + 2, 2, 0};
        misreadings++;
    }
}

START_TEST(a_misread_number_does_not_bring_an_older_record_back) {
    stored_key *key = key_with_a_quick_flash();
    record_put(key, 2, 7);
    key->watch = raise_an_old_number;
    expect_and_change(key, record_put(key, 3, 8));
    ck_assert_uint_ge(misreadings, 2);
}
END_TEST

/* The reading that would be restored gets slot 2's record, as after a slip in the address. */
static void slip_to_an_older_record(stored_key *key) {
    static unsigned readings;
    if (key->flash.power_on.address == FLASH_JOURNAL + 3 * SLOT_SIZE &&
        key->flash.power_on.bits == 32 && key->flash.power_on.sck && ++readings == 2) {
        key->flash.power_on.address -= SLOT_SIZE;
        misreadings++;
    }
}

START_TEST(nor_does_a_good_record_from_the_wrong_slot) {
    stored_key *key = key_with_a_quick_flash();
    const uint8_t *older = record_put(key, 2, 7);
    uint8_t *newest = record_put(key, 3, 8);
    newest[0] = older[0]; /* the first byte is already on its way */
    record_mend_crc(newest);
    key->watch = slip_to_an_older_record;
    expect_and_change(key, newest);
    ck_assert_uint_eq(misreadings, 1);
}
END_TEST

START_TEST(rst_in_the_middle_of_a_transfer_starts_the_restore_again) {
    stored_key *key = key_with_a_quick_flash();
    const uint8_t *record = record_put(key, 2, 7);
    rig *bench = stored_key_expect_at_power_up(key, record);
    key->flash.power_on.trouble.cycles = 1; /* so that the flash forgives the cut commands */
    for (unsigned cycles = 4; cycles < 8; cycles++) {
        rig_rst(bench, 1);
        rig_high(bench, 1000 * cycles / 12);
    }
    stored_key_restart(key);
    ck_assert_mem_eq(key->restored, record, IZKEY_MEMORY_SIZE);
    stored_key_cut_power(key);
}
END_TEST

START_TEST(a_sector_that_reads_blank_after_a_cut_erase_is_erased_again) {
    /* Whether the cut came before any record, or after the last one of a sector. */
    stored_key *key = key_with_a_quick_flash();
    const uint8_t *saved = _i ? record_put(key, 7, 7) : key->first_contents;
    sim_random_bytes(&key->flash.cells.marginal[FLASH_JOURNAL + _i * FLASH_SECTOR], FLASH_SECTOR);
    key->flash.cells.reading = MARGINAL_READS_1;
    expect_always(key, change(key, saved));
}
END_TEST

void add_restoring_tests(void) {
    add_scanning_tests();
    add_torn_record_tests();
    sim_add(a_full_journal_is_restored_within_100_ms, 3);
    sim_add(a_version_1_record_is_restored, 1);
    sim_add(a_journal_that_release_1_0_wrote_is_restored, 2);
    sim_add(every_bit_of_the_sequence_number_counts, 4);
    sim_add(a_damaged_record_gives_way_to_the_one_before, 11);
    sim_add(foreign_flash_gives_the_first_contents_and_is_taken_over, 2);
    sim_add(another_keys_journal_is_never_revived, 8);
    sim_add(the_key_sends_every_bit_of_its_rom_id, 2);
    sim_add(a_new_tag_id_keeps_the_keys_data, 2);
    sim_add(a_record_is_not_given_up_while_it_reads_differently_each_time, 1);
    sim_add(a_misreading_of_every_bit_is_not_taken_for_a_foreign_flash, 3);
    sim_add(a_misread_number_does_not_bring_an_older_record_back, 1);
    sim_add(nor_does_a_good_record_from_the_wrong_slot, 1);
    sim_add(rst_in_the_middle_of_a_transfer_starts_the_restore_again, 1);
    sim_add(a_sector_that_reads_blank_after_a_cut_erase_is_erased_again, 2);
}
