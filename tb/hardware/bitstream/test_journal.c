/* A bitstream must restore release 1.0's records, even if the flash reads wrong or stops answering.
 */
#include "cmodel/storage/journal_crc32.h"
#include "tb/hardware/bitstream/steps.h"

enum { SLOT_SIZE = 512, AT_CRC = 284, USB_ENUMERATION_CYCLES = 27 * CYCLES_PER_MS / 10 };

/* Each record has another password and other data in subkey 1. */
static void put_records(unsigned count) {
    /* The mark, a number, and the stamp that commit 2af9362 gives distinct.key. */
    uint8_t trailer[] = "\xA9\x01\0\0\0\0\xDD\xCC\x2D\x0F\x18\x5D\x7F\x1A"
                        "\x02\xA1\xB2\xC3\xD4\xE5\xF6\x9D\x3C\x5A\x71\xE8\x20";
    for (unsigned number = 1; number <= count; number++) {
        uint8_t *record = &bench.flash.cells.bytes[FLASH_JOURNAL + (number - 1) * SLOT_SIZE];
        memory[BANK_SIZE + AT_PASSWORD] = trailer[4] = (uint8_t)(number >> 8);
        memory[BANK_SIZE + AT_DATA + 7] = trailer[5] = (uint8_t)number;
        memcpy(record, memory, sizeof memory);
        memcpy(record + sizeof memory, trailer, sizeof trailer);
        const uint32_t crc = journal_crc32_of(record, AT_CRC);
        for (size_t i = 0; i < 4; i++) {
            record[AT_CRC + i] = (uint8_t)(crc >> 8 * (3 - i));
        }
    }
}

static void disturb_now(disturbance_kind kind, uint64_t cycles) {
    bench.flash.power_on.trouble = (disturbance){kind, bench.flash.power_on.now, cycles, 0};
}

/* Runs until the flash has taken that opcode and, unless it is 0, that address. */
static void await_command(uint8_t opcode, uint32_t address) {
    for (unsigned cycles = 0; bench.flash.power_on.opcode != opcode ||
                              (address && bench.flash.power_on.address != address);
         cycles++) {
        if (cycles > RESTORE_US * CYCLES_PER_US) {
            ck_abort_msg("the command %02Xh did not come", opcode);
        }
        board_run(&bench, 1);
    }
}

static void expect_the_newest_record(void) {
    await_presence();
    expect_subkey_1();
    ck_assert_uint_eq(bench.flash.programs + bench.flash.erases, 0);
}

static void hide_the_newest_record(unsigned count) {
    put_records(count);
    await_command(FLASH_READ, FLASH_JOURNAL + (count - 1) * SLOT_SIZE + IZKEY_MEMORY_SIZE);
    disturb_now(LINES_HIGH, USB_ENUMERATION_CYCLES);
    expect_the_newest_record();
}

START_TEST(usb_enumeration_over_all_three_records_loses_none) {
    plug_in(_i);
    hide_the_newest_record(3);
}
END_TEST

START_TEST(usb_enumeration_over_the_newest_of_500_records_and_a_deaf_save_lose_nothing) {
    plug_in(_i);
    hide_the_newest_record(500);
    change_subkey_1();
    await_command(FLASH_PAGE_PROGRAM, 0);
    disturb_now(DEAF_LOW, USB_ENUMERATION_CYCLES);
    await(&bench.led_unsaved, false, 20000, "dark LED");
    board_cycle_power(&bench);
    await_presence();
    expect_subkey_1();
}
END_TEST

START_TEST(a_lost_makers_code_is_asked_for_again) {
    plug_in(_i);
    put_records(3);
    await_command(FLASH_READ_ID, 0);
    disturb_now(MISO_HIGH, 40);
    expect_the_newest_record();
}
END_TEST

/* Waits until the LED is lit, or dark, and returns the milliseconds. The key must stay off the bus.
 */
static unsigned await_led_off_the_bus(bool lit) {
    unsigned us = 0;
    for (; bench.led_unsaved != lit && bench.dq && us < 1200000; us += 50) {
        wait_us(50);
    }
    ck_assert(bench.dq);
    return us / 1000;
}

START_TEST(with_no_flash_the_key_stays_off_the_bus_and_after_a_second_the_led_blinks) {
    plug_in(_i);
    put_records(3);
    disturb_now(DEAF_HIGH, FOR_GOOD);
    ck_assert(!onewire_reset(&bench.master));
    const unsigned dark_ms = await_led_off_the_bus(true);
    ck_assert(dark_ms >= 900 && dark_ms <= 1100);
    ck_assert_uint_le(await_led_off_the_bus(false), 200);
    const unsigned gap_ms = await_led_off_the_bus(true);
    ck_assert(gap_ms >= 150 && gap_ms <= 200);

    disturb_now(DEAF_HIGH, 1);
    expect_the_newest_record();
    ck_assert(!bench.led_unsaved);
}
END_TEST

void add_journal_tests(void) {
    add_on(ONE_BOARD, usb_enumeration_over_all_three_records_loses_none);
    add_on(ONE_BOARD | SLOW,
           usb_enumeration_over_the_newest_of_500_records_and_a_deaf_save_lose_nothing);
    add_on(ONE_BOARD, a_lost_makers_code_is_asked_for_again);
    add_on(ONE_BOARD | SLOW,
           with_no_flash_the_key_stays_off_the_bus_and_after_a_second_the_led_blinks);
}
