/* Records that a power cut left half programmed, and that read good at some power-ups only. */
#include "tb/sim/storage/restoring.h"

/* Record 7 is saved. Record 8 is torn: in the same sector, the next, or round the wrap. */
static stored_key *key_with_a_torn_record(int place, const uint8_t **saved, const uint8_t **torn) {
    static uint8_t torn_memory[IZKEY_MEMORY_SIZE];
    const size_t slot = (const size_t[]){SMALL_SLOTS - 3, 7, SMALL_SLOTS - 1}[place];
    stored_key *key = key_with_a_quick_flash();
    *saved = record_put(key, slot, 7);
    *torn = memcpy(torn_memory, record_put(key, (slot + 1) % SMALL_SLOTS, 8), sizeof torn_memory);
    record_tear(key, (slot + 1) % SMALL_SLOTS,
                (const size_t[]){AT_NUMBER + 3, AT_CRC + 3, AT_MAGIC}[place]);
    return key;
}

START_TEST(a_torn_record_that_read_bad_never_beats_a_later_write) {
    const uint8_t *saved;
    const uint8_t *torn;
    stored_key *key = key_with_a_torn_record(_i, &saved, &torn);
    key->flash.cells.reading = MARGINAL_READS_1;
    expect_always(key, change(key, saved));
}
END_TEST

START_TEST(nor_a_later_write_that_changed_nothing) {
    const uint8_t *saved;
    const uint8_t *torn;
    stored_key *key = key_with_a_torn_record(_i, &saved, &torn);
    key->flash.cells.reading = MARGINAL_READS_1;
    rig *bench = stored_key_expect_at_power_up(key, saved);
    rig_write_last_byte(bench, saved[0xFF]);
    stored_key_await_save(key, bench);
    stored_key_cut_power(key);
    expect_always(key, saved);
}
END_TEST

START_TEST(a_torn_record_that_read_good_is_made_whole_once) {
    const uint8_t *saved;
    const uint8_t *torn;
    stored_key *key = key_with_a_torn_record(_i, &saved, &torn);
    key->flash.cells.reading = MARGINAL_READS_0;
    rig *bench = stored_key_expect_at_power_up(key, torn);
    ck_assert(iz1991_stored_unsaved(&key->twin));
    stored_key_await_rest(key, bench);
    stored_key_cut_power(key);
    const unsigned programs = key->flash.programs;
    expect_always(key, torn);
    ck_assert(key->flash.programs == programs && key->flash.erases == 0);
}
END_TEST

START_TEST(a_write_repeated_over_release_1_0s_torn_record_is_programmed) {
    const uint8_t *saved;
    const uint8_t *torn;
    stored_key *key = key_with_a_torn_record(1, &saved, &torn);
    stored_key_slot(key, 8)[AT_SEAL] = 0x00; /* it wrote this byte with the rest */
    key->flash.cells.reading = MARGINAL_READS_0;
    rig *bench = stored_key_expect_at_power_up(key, torn);
    rig_write_last_byte(bench, torn[0xFF]);
    stored_key_await_save(key, bench);
    stored_key_cut_power(key);
    expect_always(key, torn);
}
END_TEST

static void fade_after_one_reading(stored_key *key) {
    if (key->flash.power_on.bits == 8 * (4 + RECORD_BYTES) &&
        key->flash.power_on.address == FLASH_JOURNAL + 8 * SLOT_SIZE) {
        key->flash.cells.reading = MARGINAL_READS_1;
    }
}

START_TEST(a_record_that_reads_good_only_once_gives_way_to_the_one_before) {
    const uint8_t *saved;
    const uint8_t *torn;
    stored_key *key = key_with_a_torn_record(1, &saved, &torn);
    key->flash.cells.reading = MARGINAL_READS_0;
    key->watch = fade_after_one_reading;
    expect_always(key, change(key, saved));
}
END_TEST

START_TEST(a_record_that_is_torn_and_flickers_does_not_delay_the_restore) {
    stored_key *key = key_with_a_quick_flash();
    const uint8_t *saved = record_put(key, 2, 7);
    uint8_t *torn = record_put(key, 3, 8);
    torn[AT_SEAL] = 0xFF;
    for (size_t at = AT_FINGERPRINT; at < AT_SEAL; at++) {
        key->flash.cells.marginal[FLASH_JOURNAL + 3 * SLOT_SIZE + at] = (uint8_t)~torn[at];
    }
    key->flash.cells.reading = MARGINAL_FLICKERS;
    expect_and_cut(key, saved);
    ck_assert_uint_le(key->restore_cycles, 5 * (uint64_t)CYCLES_PER_MS);
}
END_TEST

/* The same record 8, as a board finds it after it was flashed with another key file or tag ID. */
static stored_key *key_with_a_torn_record_of_another_stamp(size_t differs_at, uint8_t *whole) {
    stored_key *key = key_with_a_quick_flash();
    for (uint32_t number = 7; number <= 8; number++) {
        uint8_t *record = record_put(key, number, number);
        record[differs_at] ^= 0xFF;
        record_mend_crc(record);
    }
    memcpy(whole, stored_key_slot(key, 8), RECORD_BYTES);
    record_tear(key, 8, AT_MAGIC);
    key->flash.cells.reading = MARGINAL_READS_0;
    return key;
}

static const size_t stamp_places[] = {AT_FINGERPRINT, AT_TAG, AT_FINGERPRINT + 8, AT_SEAL - 1};

static void cut_before_the_seal(stored_key *key) {
    if (key->twin.control.state == JOURNAL_SEAL) {
        stored_key_pull_plug();
    }
}

static void write_until_the_seal(stored_key *key) {
    rig *bench = stored_key_power_up(key);
    stored_key_await_rest(key, bench);
    key->watch = cut_before_the_seal;
    rig_write_last_byte(bench, 0xAA);
    stored_key_await_save(key, bench);
    ck_abort_msg("the record was never sealed");
}

START_TEST(a_torn_record_from_before_a_reflash_and_a_second_one_lose_no_saved_write) {
    uint8_t memory[RECORD_BYTES];
    stored_key *key = key_with_a_torn_record_of_another_stamp(stamp_places[_i], memory);
    stored_key_live(key, write_until_the_seal);
    key->watch = NULL;
    ck_assert_uint_eq(stored_key_slot(key, 16)[0xFF], 0xAA);
    record_tear(key, 16, AT_MAGIC);

    key->flash.cells.reading = MARGINAL_READS_1;
    rig *bench = stored_key_power_up(key);
    rig_write_last_byte(bench, 0xBB);
    stored_key_await_save(key, bench);
    memcpy(memory, rig_memory(bench), IZKEY_MEMORY_SIZE);
    stored_key_cut_power(key);
    expect_always(key, memory);
}
END_TEST

START_TEST(a_torn_record_is_made_whole_with_the_stamp_that_it_has) {
    uint8_t whole[RECORD_BYTES];
    stored_key *key = key_with_a_torn_record_of_another_stamp(stamp_places[_i], whole);
    const uint8_t *memory = stamp_places[_i] == AT_FINGERPRINT ? key->first_contents : whole;
    rig *bench = stored_key_expect_at_power_up(key, memory);
    stored_key_await_rest(key, bench);
    ck_assert_mem_eq(stored_key_slot(key, 8), whole, RECORD_BYTES);
    ck_assert_uint_eq(key->flash.cells.marginal[FLASH_JOURNAL + 8 * SLOT_SIZE + AT_MAGIC], 0);

    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
    ck_assert_mem_eq(&stored_key_slot(key, 16)[AT_FINGERPRINT], stored_key_stamp,
                     sizeof stored_key_stamp);
    stored_key_cut_power(key);
}
END_TEST

void add_torn_record_tests(void) {
    sim_add(a_torn_record_that_read_bad_never_beats_a_later_write, 3);
    sim_add(nor_a_later_write_that_changed_nothing, 3);
    sim_add(a_torn_record_that_read_good_is_made_whole_once, 3);
    sim_add(a_write_repeated_over_release_1_0s_torn_record_is_programmed, 1);
    sim_add(a_record_that_reads_good_only_once_gives_way_to_the_one_before, 1);
    sim_add(a_record_that_is_torn_and_flickers_does_not_delay_the_restore, 1);
    sim_add(a_torn_record_from_before_a_reflash_and_a_second_one_lose_no_saved_write, 2);
    sim_add(a_torn_record_is_made_whole_with_the_stamp_that_it_has, COUNT_OF(stamp_places));
}
