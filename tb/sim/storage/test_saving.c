/* The journal on a healthy flash: what is saved, and how soon. */
#include "tb/harness/rig/random_traffic.h"
#include "tb/harness/storage/records.h"
#include "tb/sim/suites.h"
#include "tools/formats/journal_image.h"

enum { PROGRAMS_PER_RECORD = 3 };

static double in_ms(uint64_t cycles) {
    return (double)cycles / (double)CYCLES_PER_MS;
}

/* Cuts the power, and checks that the key comes back as it is now. */
static rig *expect_kept(stored_key *key, const rig *bench) {
    uint8_t memory[IZKEY_MEMORY_SIZE];
    memcpy(memory, rig_memory(bench), sizeof memory);
    stored_key_cut_power(key);
    return stored_key_expect_at_power_up(key, memory);
}

/* Powers up and saves once, which is the only save that must wait for an erase. */
static rig *power_up_and_save(stored_key *key) {
    const uint32_t erase_cycles = key->flash.erase_cycles;
    const uint32_t program_cycles = key->flash.program_cycles;
    key->flash.erase_cycles = key->flash.program_cycles = CYCLES_PER_MS / 20;
    rig *bench = stored_key_power_up(key);
    rig_change_one_byte(bench);
    stored_key_await_rest(key, bench);
    key->flash.erase_cycles = erase_cycles;
    key->flash.program_cycles = program_cycles;
    key->flash.programs = key->flash.erases = 0;
    return bench;
}

START_TEST(a_change_is_safe_within_10_ms_with_or_without_a_reset) {
    const uint8_t function =
        (const uint8_t[]){DO_WRITE_SCRATCHPAD, DO_WRITE_SUBKEY, DO_COPY, DO_WRITE_PASSWORD}[_i / 2];
    stored_key *key = stored_key_new();
    rig *bench = power_up_and_save(key);
    transaction write =
        transaction_for(rig_memory(bench), function, transaction_address(function, 1, AT_DATA));
    rig_select(bench, ROM_SKIP, 0);
    rig_play(bench, &write);
    const uint64_t end = key->lockstep.chip.cycle;
    if (_i % 2) {
        rig_reset(bench);
    }
    ck_assert(iz1991_stored_unsaved(&key->twin));
    stored_key_await_save(key, bench);
    const uint64_t cycles = key->lockstep.chip.cycle - end;
    sim_note("saved %.1f ms after the last slot", in_ms(cycles));
    ck_assert_uint_le(cycles, 9 * (uint64_t)CYCLES_PER_MS); /* 10 with the clock 10% slow */
    ck_assert_uint_eq(key->flash.programs, PROGRAMS_PER_RECORD);
    expect_kept(key, bench);
    stored_key_cut_power(key);
}
END_TEST

START_TEST(the_first_change_after_power_up_waits_for_one_erase) {
    stored_key *key = stored_key_new();
    rig *bench = stored_key_power_up(key);
    rig_change_one_byte(bench);
    const uint64_t cycles = stored_key_await_save(key, bench);
    sim_note("saved %.1f ms after the reset", in_ms(cycles));
    ck_assert_uint_le(cycles, (45 + 4) * (uint64_t)CYCLES_PER_MS);
    ck_assert(key->flash.programs == PROGRAMS_PER_RECORD && key->flash.erases == 1);
    expect_kept(key, bench);
    stored_key_cut_power(key);
}
END_TEST

START_TEST(a_record_is_as_the_format_says_and_the_izkey_program_reads_it) {
    stored_key *key = stored_key_new();
    rig *bench = power_up_and_save(key);
    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
    key_data read;
    ck_assert(journal_image_read(key->flash.cells.bytes, FLASH_SIZE, &read, &(report){0}));
    ck_assert_mem_eq(read.memory, rig_memory(bench), IZKEY_MEMORY_SIZE);
    ck_assert(read.rom == EXAMPLE_ROM_ID && read.tag == 0x330092A6D7 && read.clocks_per_bit == 32);

    uint8_t *expected = record_put(key, 2, 3); /* the first record after power-up skips a number */
    memcpy(expected, rig_memory(bench), IZKEY_MEMORY_SIZE);
    record_mend_crc(expected);
    ck_assert_mem_eq(stored_key_slot(key, 1), expected, SLOT_SIZE);
    stored_key_cut_power(key);
}
END_TEST

static void check_the_seal_comes_last(stored_key *key) {
    if (key->flash.programs < PROGRAMS_PER_RECORD && stored_key_slot(key, 0)[AT_SEAL] != 0xFF) {
        rtl_chip_fail(&key->lockstep.chip, "the seal was programmed with the rest of the record");
    }
}

START_TEST(a_record_is_sealed_by_a_program_of_its_own) {
    stored_key *key = stored_key_new();
    key->watch = check_the_seal_comes_last;
    key->flash.erase_cycles = key->flash.program_cycles = CYCLES_PER_MS / 20;
    rig *bench = stored_key_power_up(key);
    rig_change_one_byte(bench);
    stored_key_await_rest(key, bench);
    ck_assert_uint_eq(stored_key_slot(key, 0)[AT_SEAL], 0x00);
    ck_assert_msg(!key->flash.power_on.selected, "the flash stays selected while the key rests");
    stored_key_cut_power(key);
}
END_TEST

START_TEST(a_sector_is_erased_in_advance_except_at_the_wrap) {
    /* The saves fill the ring's last sector but one, and then its last. */
    stored_key *key = stored_key_new();
    key->flash.erase_cycles = key->flash.program_cycles = CYCLES_PER_MS / 20;
    record_put(key, SMALL_SLOTS - 2 * SECTOR_SLOTS - 1, 7);
    rig *bench = stored_key_power_up(key);
    for (unsigned saves = 1; saves <= 2 * SECTOR_SLOTS + 1; saves++) {
        rig_change_one_byte(bench);
        stored_key_await_rest(key, bench);
        ck_assert_uint_eq(key->flash.erases,
                          1U + (saves >= SECTOR_SLOTS) + (saves > 2 * SECTOR_SLOTS));
    }
    stored_key_cut_power(key);
}
END_TEST

START_TEST(power_ups_and_traffic_that_changes_nothing_wear_nothing) {
    stored_key *key = stored_key_new();
    rig *bench = power_up_and_save(key);
    rig_write_last_byte(bench, rig_memory(bench)[0xFF]);
    for (unsigned lives = 0; lives < 3; lives++) {
        stored_key_await_rest(key, bench);
        transaction read = transaction_for(rig_memory(bench), DO_READ_SUBKEY, 0x3F);
        transaction refused = transaction_for(rig_memory(bench), DO_COPY, 0x00);
        refused.offer[0] ^= 1;
        rig_run(bench, &read);
        rig_run(bench, &refused);
        ck_assert(!iz1991_stored_unsaved(&key->twin));
        bench = expect_kept(key, bench);
    }
    ck_assert(key->flash.programs == 0 && key->flash.erases == 0);
    stored_key_cut_power(key);
}
END_TEST

START_TEST(a_slow_masters_long_write_takes_one_record) {
    stored_key *key = stored_key_new();
    rig *bench = power_up_and_save(key);
    rig_write(bench, (const uint8_t[]){ROM_SKIP, DO_WRITE_SCRATCHPAD, 0xC0, 0x3F}, 4);
    for (uint8_t byte = 0; byte < 8; byte++) {
        rig_write_byte(bench, byte);
        rig_high(bench, 4500 * (uint64_t)US);
    }
    rig_reset(bench);
    stored_key_await_rest(key, bench);
    ck_assert_uint_eq(key->flash.programs, PROGRAMS_PER_RECORD);
    stored_key_cut_power(key);
}
END_TEST

START_TEST(with_no_reset_a_save_starts_5_to_5_5_ms_after_the_last_write) {
    stored_key *key = stored_key_new();
    rig *bench = power_up_and_save(key);
    for (uint8_t phase = 0; phase < 7; phase++) {
        rig_high(bench, 63 * (uint64_t)US * phase);
        rig_write(bench, (const uint8_t[]){ROM_SKIP, DO_WRITE_SCRATCHPAD, 0xC0, 0x3F, phase}, 5);
        rig_high(bench, 4990 * (uint64_t)US);
        ck_assert(!key->flash.power_on.write_enabled);
        rig_high(bench, 570 * (uint64_t)US); /* the capture takes 43 us */
        ck_assert(key->flash.power_on.write_enabled);
        rig_reset(bench);
        stored_key_await_save(key, bench);
    }
    stored_key_cut_power(key);
}
END_TEST

static bool overlapped, holds_seal;

static void notice_overlap(stored_key *key) {
    overlapped |= key->twin.control.state == JOURNAL_CAPTURE && key->twin.buffer.step > 0 &&
                  iz1991_of(&key->twin.key)->core.functions.in_sweep;
}

/* A change falls due during a save, whose seal is let finish `lead_us` before a copy's last slot.
 */
static void hold_the_seal(stored_key *key) {
    notice_overlap(key);
    key->flash.never_finishes = holds_seal && key->flash.programs == PROGRAMS_PER_RECORD;
}

static void copy_as_a_save_ends(uint64_t lead_us) {
    stored_key *key = stored_key_new();
    key->flash.erase_cycles = key->flash.program_cycles = CYCLES_PER_MS / 20;
    key->watch = hold_the_seal;
    holds_seal = true;
    rig *bench = stored_key_power_up(key);
    rig_change_one_byte(bench);
    rig_change_one_byte(bench);
    uint8_t before[IZKEY_MEMORY_SIZE];
    memcpy(before, rig_memory(bench), sizeof before);
    transaction copy = transaction_for(before, DO_COPY, 0x00);
    rig_select(bench, ROM_SKIP, 0);
    bench->slots_left = 24 + 127;
    rig_play(bench, &copy);

    holds_seal = false;
    rig_high(bench, lead_us * US);
    bench->slots_left = 1;
    rig_write_bit(bench, copy.offer[7] >> 7);
    stored_key_await_rest(key, bench);
    const uint8_t *second = stored_key_slot(key, 1);
    ck_assert(memcmp(second, before, sizeof before) == 0 ||
              memcmp(second, rig_memory(bench), sizeof before) == 0);
    expect_kept(key, bench);
    stored_key_cut_power(key);
}

START_TEST(a_capture_never_sees_half_a_copy) {
    /* The capture comes a read back (464 us) after the seal. Move it across the copy. */
    for (uint64_t lead_us = 400; lead_us < 490; lead_us += 12) {
        copy_as_a_save_ends(lead_us);
    }
    ck_assert(overlapped);
}
END_TEST

static uint64_t last_record_cycle, longest_gap;
static unsigned programs_seen;

static void time_records(stored_key *key) {
    if (key->flash.programs >= programs_seen + PROGRAMS_PER_RECORD &&
        key->flash.power_on.work == FLASH_FREE) {
        const uint64_t gap = key->lockstep.chip.cycle - last_record_cycle;
        longest_gap = gap > longest_gap ? gap : longest_gap;
        last_record_cycle = key->lockstep.chip.cycle;
        programs_seen = key->flash.programs;
    }
}

START_TEST(unbroken_writes_keep_reaching_the_flash_and_wear_it_evenly) {
    stored_key *key = stored_key_new();
    rig *bench = power_up_and_save(key);
    key->watch = time_records;
    key->patience_ms = 500;
    last_record_cycle = key->lockstep.chip.cycle;
    while (key->flash.erases < 5) {
        rig_change_one_byte(bench);
        /* One erase of the usual length shows the gap. */
        key->flash.erase_cycles = (key->flash.erases ? 5 : 45) * CYCLES_PER_MS;
    }
    sim_note("at most %.1f ms between records", in_ms(longest_gap));
    ck_assert_uint_le(longest_gap, (45 + 5) * (uint64_t)CYCLES_PER_MS);
    ck_assert_uint_eq(key->flash.programs, (uintmax_t)PROGRAMS_PER_RECORD * (SMALL_SLOTS + 7));
    const unsigned *erases = &key->flash.sector_erases[FLASH_JOURNAL / FLASH_SECTOR];
    ck_assert(erases[0] == 2 && erases[1] == 2 && erases[2] == 1 && erases[3] == 1);
    stored_key_await_save(key, bench);
    expect_kept(key, bench);
    stored_key_cut_power(key);
}
END_TEST

START_TEST(the_bus_keeps_its_timing_through_the_slowest_erase) {
    stored_key *key = stored_key_new();
    key->patience_ms = 1200;
    key->flash.erase_cycles = 880 * CYCLES_PER_MS; /* 800 ms with our clock 10% fast */
    key->flash.program_cycles = 55 * CYCLES_PER_MS / 10;
    rig *bench = stored_key_power_up(key);
    bench->master.timing = masters[MASTER_DATASHEET_FASTEST];
    bench->jitters = true;
    rig_change_one_byte(bench);
    ck_assert_int_eq(key->flash.power_on.work, FLASH_ERASING);
    while (key->flash.programs == 0) {
        rig_play_random(bench);
        rig_reset(bench);
        ck_assert(!iz1991_stored_fault(&key->twin));
    }
    stored_key_await_save(key, bench);
    expect_kept(key, bench);
    stored_key_cut_power(key);
}
END_TEST

void add_saving_tests(void) {
    sim_add(the_bus_keeps_its_timing_through_the_slowest_erase, 1);
    sim_add(unbroken_writes_keep_reaching_the_flash_and_wear_it_evenly, 1);
    sim_add(a_change_is_safe_within_10_ms_with_or_without_a_reset, 8);
    sim_add(the_first_change_after_power_up_waits_for_one_erase, 1);
    sim_add(a_record_is_as_the_format_says_and_the_izkey_program_reads_it, 1);
    sim_add(a_record_is_sealed_by_a_program_of_its_own, 1);
    sim_add(a_sector_is_erased_in_advance_except_at_the_wrap, 1);
    sim_add(power_ups_and_traffic_that_changes_nothing_wear_nothing, 1);
    sim_add(a_slow_masters_long_write_takes_one_record, 1);
    sim_add(with_no_reset_a_save_starts_5_to_5_5_ms_after_the_last_write, 1);
    sim_add(a_capture_never_sees_half_a_copy, 1);
}
