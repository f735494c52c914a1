/* A flash that fails for longer than a moment, and erases that go wrong: what the key shows, and
 * how it recovers. */
#include "tb/harness/storage/history.h"
#include "tb/harness/storage/records.h"
#include "tb/sim/suites.h"

enum { SECOND_MS = 1024, SAVED_SLOT = 9 };

static stored_key *key_with_a_record(bool model_only) {
    stored_key *key = stored_key_new();
    key->model_only = model_only;
    key->flash.erase_cycles = CYCLES_PER_MS / 2;
    key->watch = history_watch;
    history_start(record_put(key, SAVED_SLOT, 7));
    return key;
}

static void expect_no_loss(stored_key *key) {
    stored_key_cut_power(key);
    history_power_up(key);
    stored_key_cut_power(key);
}

static void watch_a_silent_start(stored_key *key) {
    const uint64_t now = key->flash.power_on.now;
    const uint64_t ms = now / CYCLES_PER_MS;
    if (now < key->flash.power_on.trouble.cycles &&
        (key->twin.control.ready || key->flash.power_on.write_enabled ||
         (ms != SECOND_MS && iz1991_stored_fault(&key->twin) != (ms > SECOND_MS)))) {
        rtl_chip_fail(&key->lockstep.chip, "the key did not just wait, and then show a fault");
    }
}

START_TEST(until_the_flash_answers_the_key_is_off_the_bus_and_after_a_second_shows_it) {
    stored_key *key = key_with_a_record(_i > 0);
    key->flash.power_on.trouble =
        (disturbance){(disturbance_kind)_i, 0, (SECOND_MS + 5) * (uint64_t)CYCLES_PER_MS, 2};
    key->patience_ms = SECOND_MS + 15;
    key->watch = watch_a_silent_start;
    history_power_up(key);
    ck_assert(!iz1991_stored_fault(&key->twin));
    stored_key_cut_power(key);
}
END_TEST

static void time_the_attempts(stored_key *key) {
    static uint64_t last;
    const uint64_t now = key->flash.power_on.now;
    if (key->flash.power_on.opcode == FLASH_READ_ID && now > last + CYCLES_PER_MS / 10) {
        if (now < key->flash.power_on.trouble.cycles && last && now - last != CYCLES_PER_MS) {
            rtl_chip_fail(&key->lockstep.chip, "the attempts are not a millisecond apart");
        }
        last = now;
    }
}

START_TEST(a_silent_flash_is_asked_once_in_each_millisecond) {
    stored_key *key = key_with_a_record(false);
    key->flash.power_on.trouble = (disturbance){MISO_LOW, 0, 19 * CYCLES_PER_MS / 2, 0};
    key->watch = time_the_attempts;
    history_power_up(key);
    ck_assert_uint_le(key->restore_cycles, 13 * (uint64_t)CYCLES_PER_MS);
    stored_key_cut_power(key);
}
END_TEST

enum { ALWAYS_BUSY, WRITE_PROTECTED, WORN_OUT, GONE, NOISY, BREAKDOWN_COUNT };

static void break_down(flash_model *flash, int breakdown, bool broken) {
    flash->never_finishes = broken && breakdown == ALWAYS_BUSY;
    flash->write_protected = broken && breakdown == WRITE_PROTECTED;
    flash->cells.dead_to = broken && breakdown == WORN_OUT ? FLASH_SIZE : 0;
    if (breakdown >= GONE) {
        flash->power_on.trouble =
            (disturbance){breakdown == GONE ? ASLEEP : MISO_NOISY, 0, broken ? FOR_GOOD : 1, 2};
    }
}

START_TEST(a_save_that_fails_shows_after_a_second_and_is_tried_again) {
    stored_key *key = key_with_a_record(_i != WRITE_PROTECTED);
    rig *bench = history_power_up(key);
    /* A flash that comes back asleep takes one more attempt. */
    key->patience_ms = (_i == GONE ? 3 : 2) * SECOND_MS + 30;
    break_down(&key->flash, _i, true);
    rig_change_one_byte(bench);
    const unsigned waited = stored_key_await_fault(key, bench);
    ck_assert(waited >= SECOND_MS - 2 && waited <= SECOND_MS + 1);
    ck_assert_uint_eq(
        key->flash.sector_erases[(FLASH_JOURNAL + SAVED_SLOT * SLOT_SIZE) / FLASH_SECTOR], 0);
    ck_assert(_i == WORN_OUT || key->flash.erases <= 1);

    /* The key works on meanwhile, and waits before it wears the flash again. */
    rig_change_one_byte(bench);
    rig_high(bench, 5000 * (uint64_t)US);
    const unsigned work = key->flash.programs + key->flash.erases;
    rig_high(bench, 20000 * (uint64_t)US);
    ck_assert_uint_eq(key->flash.programs + key->flash.erases, work);
    ck_assert(iz1991_stored_fault(&key->twin) && iz1991_stored_unsaved(&key->twin));

    break_down(&key->flash, _i, false);
    const uint64_t ms = stored_key_await_save(key, bench) / CYCLES_PER_MS;
    ck_assert(_i == ALWAYS_BUSY ? ms < 10 : ms > SECOND_MS - 30);
    ck_assert(!iz1991_stored_fault(&key->twin));
    expect_no_loss(key);
}
END_TEST

START_TEST(rst_ends_a_fault_and_starts_the_second_again) {
    /* A whole second is slow with the RTL, so there the count is only begun. */
    const bool waits_for_the_fault = _i;
    stored_key *key = key_with_a_record(waits_for_the_fault);
    key->patience_ms = SECOND_MS + 30;
    rig *bench = history_power_up(key);
    break_down(&key->flash, GONE, true);
    rig_change_one_byte(bench);
    rig_high(bench, (uint64_t)(waits_for_the_fault ? SECOND_MS + 3 : 3) * 1000 * US);
    ck_assert(iz1991_stored_fault(&key->twin) == waits_for_the_fault);
    ck_assert_uint_gt(key->twin.watchdog.busy_ms, 0);
    key->watch = NULL;
    key_lockstep_advance(&key->lockstep, PIN_RST | PIN_DQ_IN, 1);
    ck_assert(!iz1991_stored_fault(&key->twin));
    ck_assert_uint_eq(key->twin.watchdog.busy_ms, 0);
    stored_key_cut_power(key);
}
END_TEST

START_TEST(a_worn_out_slot_or_sector_is_skipped) {
    stored_key *key = key_with_a_record(false);
    key->flash.program_cycles = CYCLES_PER_MS / 20;
    key->flash.cells.dead_from = FLASH_JOURNAL + 16 * SLOT_SIZE;
    key->flash.cells.dead_to = key->flash.cells.dead_from + (_i ? FLASH_SECTOR : SLOT_SIZE);
    /* It is blank, or all zeros, or keeps a good record that is not the one being written. */
    memset(stored_key_slot(key, 16), _i == 2 ? 0x00 : 0xFF, FLASH_SECTOR);
    if (_i == 3) {
        record_put(key, 16, 1);
    }
    rig *bench = history_power_up(key);
    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
    expect_no_loss(key);
}
END_TEST

static uint64_t first_id_at, last_id_at;

static void time_the_ids_after_a_failure(stored_key *key) {
    if (key->flash.programs && key->flash.power_on.opcode == FLASH_READ_ID) {
        last_id_at = key->flash.power_on.now;
        first_id_at = first_id_at ? first_id_at : last_id_at;
    }
}

START_TEST(a_failed_save_is_not_repeated_until_the_flash_has_answered_for_a_millisecond) {
    /* Noise passes for one ID too often, and each attempt would use up a slot. */
    stored_key *key = key_with_a_record(false);
    key->flash.program_cycles = CYCLES_PER_MS / 20;
    key->flash.cells.dead_from = FLASH_JOURNAL + 16 * SLOT_SIZE;
    key->flash.cells.dead_to = key->flash.cells.dead_from + SLOT_SIZE;
    key->watch = time_the_ids_after_a_failure;
    rig *bench = history_power_up(key);
    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
    ck_assert_uint_ge(last_id_at - first_id_at, CYCLES_PER_MS * 99 / 100);
    stored_key_cut_power(key);
}
END_TEST

START_TEST(failures_all_round_the_ring_never_erase_the_newest_record) {
    stored_key *key = key_with_a_record(false);
    key->flash.program_cycles = CYCLES_PER_MS / 20;
    rig *bench = history_power_up(key);
    rig_change_one_byte(bench);
    stored_key_await_rest(key, bench);
    key->flash.cells.dead_to = FLASH_SIZE;
    rig_change_one_byte(bench);
    const unsigned *erases = &key->flash.sector_erases[FLASH_JOURNAL / FLASH_SECTOR];
    while (erases[3] < 2 && !iz1991_stored_fault(&key->twin)) {
        rig_high(bench, 1000 * (uint64_t)US);
    }
    ck_assert(erases[0] == 1 && erases[1] == 1 && erases[2] == 1 && erases[3] == 2);
    expect_no_loss(key);
}
END_TEST

static void ignore_the_first_erase(stored_key *key) {
    history_watch(key);
    if (key->flash.power_on.opcode == FLASH_SECTOR_ERASE && !key->flash.power_on.trouble.cycles) {
        key->flash.power_on.trouble.from = key->flash.power_on.now;
        key->flash.power_on.trouble.cycles = CYCLES_PER_MS / 10;
    }
}

START_TEST(an_erase_that_was_ignored_does_not_count) {
    /* A cut erase has left the next sector reading blank, so a record there would verify. */
    stored_key *key = key_with_a_record(false);
    sim_random_bytes(&key->flash.cells.marginal[FLASH_JOURNAL + 2 * FLASH_SECTOR], FLASH_SECTOR);
    key->flash.cells.reading = MARGINAL_READS_1;
    key->flash.power_on.trouble.kind = _i ? DEAF_LOW : DEAF_HIGH;
    key->watch = ignore_the_first_erase;
    rig *bench = history_power_up(key);
    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
    ck_assert_uint_gt(key->flash.power_on.trouble.cycles, 0);
    stored_key_cut_power(key);
    key->flash.cells.reading = MARGINAL_READS_0;
    history_power_up(key);
    stored_key_cut_power(key);
}
END_TEST

static void fall_silent_in_the_first_erase(stored_key *key) {
    history_watch(key);
    if (key->flash.power_on.work == FLASH_ERASING && !key->flash.power_on.trouble.cycles) {
        key->flash.power_on.trouble = (disturbance){
            MISO_HIGH, key->flash.power_on.now + CYCLES_PER_MS / 10, CYCLES_PER_MS, 0};
    }
}

START_TEST(an_erase_whose_end_was_not_seen_is_done_again) {
    stored_key *key = key_with_a_record(false);
    key->watch = fall_silent_in_the_first_erase;
    rig *bench = history_power_up(key);
    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
    ck_assert_uint_eq(key->flash.erases, 2);
    expect_no_loss(key);
}
END_TEST

static bool ends_unnoticed;

/* Holds MOSI high while an erase of the ring's first sector sends the sector's number, so that the
 * flash erases the last sector instead. If the lines stay high, the key sees that in the status. */
static void misdirect_the_erase_at_the_wrap(stored_key *key) {
    enum { SECTOR_NUMBER_ENDS = 8 + 12 };
    history_watch(key);
    disturbance *trouble = &key->flash.power_on.trouble;
    const uint64_t now = key->flash.power_on.now;
    if (key->flash.power_on.opcode != FLASH_SECTOR_ERASE || key->flash.erases != 1) {
        return;
    }
    if (key->flash.power_on.bits == SECTOR_NUMBER_ENDS - (key->full_size ? 8 : 2) &&
        !trouble->cycles) {
        *trouble = (disturbance){LINES_HIGH, now + 1, 27 * CYCLES_PER_MS / 10, 0};
    } else if (key->flash.power_on.bits == SECTOR_NUMBER_ENDS && ends_unnoticed) {
        trouble->cycles = now - trouble->from;
    }
}

START_TEST(an_erase_that_strays_at_the_wrap_loses_nothing_once_the_led_is_dark) {
    /* The saves fill the last sector, and in the odd cases one more follows. */
    const int saves = SECTOR_SLOTS + _i % 2;
    stored_key *key = key_with_a_record(false);
    ends_unnoticed = _i / 2 != 0;
    key->full_size = _i / 2 == 2;
    key->patience_ms = 300;
    key->flash.program_cycles = CYCLES_PER_MS / 20;
    const size_t slots = stored_key_slots(key);
    history_start(records_fill(key, slots, slots - SECTOR_SLOTS - 1, 5000));
    key->watch = misdirect_the_erase_at_the_wrap;
    rig *bench = history_power_up(key);
    for (int save = 0; save < saves; save++) {
        rig_change_one_byte(bench);
        stored_key_await_rest(key, bench);
    }
    key->watch = history_watch;
    expect_no_loss(key);
    const unsigned *erases = &key->flash.sector_erases[FLASH_JOURNAL / FLASH_SECTOR];
    ck_assert_uint_eq(erases[slots / SECTOR_SLOTS - 1], saves > SECTOR_SLOTS ? 2 : 1);
}
END_TEST

static unsigned address_bits_sent;

static void raise_the_lines_in_the_first_erase(stored_key *key) {
    history_watch(key);
    if (key->flash.power_on.opcode == FLASH_SECTOR_ERASE && !key->flash.power_on.trouble.cycles &&
        key->flash.power_on.bits == 8 + address_bits_sent) {
        key->flash.power_on.trouble =
            (disturbance){LINES_HIGH, key->flash.power_on.now + 1, 27 * CYCLES_PER_MS / 10, 0};
    }
}

START_TEST(an_erase_that_strays_from_the_journal_reaches_only_the_sector_below_4_8_or_16_mb) {
    /* The megabyte that it ends, by the flash's size and by how much of 0001b was sent. */
    static const unsigned ends[FLASH_SIZE_COUNT][4] = {
        {2, 2, 2, 2}, {4, 4, 4, 2}, {8, 8, 4, 2}, {16, 8, 4, 2}};
    for (address_bits_sent = 0; address_bits_sent < 4; address_bits_sent++) {
        stored_key *key = key_with_a_record(true);
        key->flash.size = (uint32_t)FLASH_SIZE << _i;
        key->watch = raise_the_lines_in_the_first_erase;
        rig *bench = history_power_up(key);
        rig_change_one_byte(bench);
        stored_key_await_save(key, bench);
        const unsigned end = ends[_i][address_bits_sent] << 20;
        ck_assert_uint_eq(key->flash.sector_erases[end / FLASH_SECTOR - 1], 1);
        ck_assert_uint_eq(key->flash.erases, 2);
        expect_no_loss(key);
    }
}
END_TEST

void add_fault_tests(void) {
    sim_add(a_save_that_fails_shows_after_a_second_and_is_tried_again, BREAKDOWN_COUNT);
    sim_add(until_the_flash_answers_the_key_is_off_the_bus_and_after_a_second_shows_it, 3);
    sim_add(a_silent_flash_is_asked_once_in_each_millisecond, 1);
    sim_add(rst_ends_a_fault_and_starts_the_second_again, 2);
    sim_add(an_erase_whose_end_was_not_seen_is_done_again, 1);
    sim_add(a_worn_out_slot_or_sector_is_skipped, 4);
    sim_add(a_failed_save_is_not_repeated_until_the_flash_has_answered_for_a_millisecond, 1);
    sim_add(failures_all_round_the_ring_never_erase_the_newest_record, 1);
    sim_add(an_erase_that_was_ignored_does_not_count, 2);
    sim_add(an_erase_that_strays_at_the_wrap_loses_nothing_once_the_led_is_dark, 6);
    sim_add(an_erase_that_strays_from_the_journal_reaches_only_the_sector_below_4_8_or_16_mb,
            FLASH_SIZE_COUNT);
}
