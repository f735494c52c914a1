/* The rules by which a restore reads the flash, as they show at its pins: the manufacturer ID, the
 * two scans, and how often a bad record is read.
 */
#include "tb/sim/storage/restoring.h"

enum { NEWEST_SLOT = 3 };

START_TEST(any_makers_flash_will_do) {
    /* Winbond, Micron, Macronix, ISSI, GigaDevice, and two codes of even parity. Some have a quad
     * enable in the status. */
    stored_key *key = stored_key_new();
    key->flash.maker = (const uint8_t[]){0xEF, 0x20, 0xC2, 0x9D, 0xC8, MAKER_EVEN, 0x03}[_i];
    key->flash.other_status_bits = (const uint8_t[]){0x7C, 0xBC, 0x40, 0xDC, 0xE4, 0x00, 0x80}[_i];
    key->flash.erase_cycles = key->flash.program_cycles = CYCLES_PER_MS / 10;
    /* The first save fails, so the code is asked for again. */
    key->flash.cells.dead_from = FLASH_JOURNAL + 8 * SLOT_SIZE;
    key->flash.cells.dead_to = key->flash.cells.dead_from + SLOT_SIZE;
    rig *bench = stored_key_expect_at_power_up(key, record_put(key, 2, 7));
    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
    stored_key_cut_power(key);
    ck_assert_mem_eq(stored_key_slot(key, 9), rig_memory(bench), IZKEY_MEMORY_SIZE);
    expect_and_cut(key, stored_key_slot(key, 9));
}
END_TEST

START_TEST(every_makers_code_is_accepted_and_even_parity_adds_a_millisecond) {
    stored_key *key = stored_key_new();
    key->model_only = true;
    const uint8_t *record = record_put(key, 2, 7);
    expect_and_cut(key, record);
    const uint64_t usual = key->restore_cycles;
    for (unsigned code = 0x01; code < 0xFF; code++) {
        key->flash.maker = (uint8_t)code;
        expect_and_cut(key, record);
        ck_assert_uint_eq(key->restore_cycles,
                          usual + (__builtin_parity(code) ? 0 : CYCLES_PER_MS));
    }
}
END_TEST

static void answer_after_6_ms(stored_key *key) {
    if (key->flash.power_on.now == 6 * (uint64_t)CYCLES_PER_MS) {
        key->flash.maker = MAKER_EVEN;
    }
    if (key->flash.maker != MAKER_EVEN && key->flash.power_on.opcode == FLASH_READ) {
        rtl_chip_fail(&key->lockstep.chip, "%02Xh was taken for a maker's code", key->flash.maker);
    }
}

START_TEST(any_code_but_a_stuck_lines_00h_or_ffh) {
    stored_key *key = stored_key_new();
    key->flash.maker = _i ? 0xFF : 0x00;
    key->watch = answer_after_6_ms;
    expect_and_cut(key, record_put(key, 2, 7));
}
END_TEST

/* Whether the flash has just taken the address of a read. */
static bool starts_read(const stored_key *key) {
    return key->flash.power_on.opcode == FLASH_READ && key->flash.power_on.bits == 32 &&
           key->flash.power_on.sck;
}

static unsigned trailer_readings[FULL_SLOTS];

static void count_trailer_readings(stored_key *key) {
    const uint32_t at = key->flash.power_on.address - FLASH_JOURNAL;
    if (starts_read(key) && at % SLOT_SIZE == AT_MAGIC) {
        ck_assert_uint_lt(at / SLOT_SIZE, stored_key_slots(key));
        trailer_readings[at / SLOT_SIZE]++;
    }
}

START_TEST(every_slot_is_scanned_twice) {
    stored_key *key = stored_key_new();
    key->full_size = _i;
    key->watch = count_trailer_readings;
    expect_and_cut(key, record_put(key, 2, 7));
    for (size_t slot = 0; slot < stored_key_slots(key); slot++) {
        ck_assert_msg(trailer_readings[slot] == 2, "slot %zu was scanned %u times", slot,
                      trailer_readings[slot]);
    }
}
END_TEST

/* The key tells two bad readings apart by the top byte of what their CRC leaves. This spoils a
 * record so that it leaves `remainder`. Byte 0 stays, as it leaves the flash with the address. */
static void spoil(uint8_t *record, unsigned remainder) {
    uint32_t left = 0;
    for (unsigned tries = 0; left == 0 || left >> 24 != remainder; tries++) {
        ck_assert_uint_le(tries, UINT16_MAX);
        record[1]++;
        record[2] = (uint8_t)(record[2] + (record[1] == 0));
        left = journal_crc32_of(record, RECORD_BYTES);
    }
}

/* Not random, since a first reading counts as steady once in 256 times. */
static uint8_t *put_plain_record(stored_key *key, size_t slot, uint32_t number) {
    uint8_t *record = record_put(key, slot, number);
    memset(record, (int)number, IZKEY_MEMORY_SIZE);
    record_mend_crc(record);
    return record;
}

/* What the newest slot holds for its first, second and later whole readings in each scan. */
static uint8_t versions[3][RECORD_BYTES];
static unsigned readings_in_scan, readings;

static void show_versions(stored_key *key) {
    const uint32_t newest = FLASH_JOURNAL + NEWEST_SLOT * SLOT_SIZE;
    if (starts_read(key) && key->flash.power_on.address == newest + AT_MAGIC) {
        readings_in_scan = 0;
    } else if (starts_read(key) && key->flash.power_on.address == newest) {
        memcpy(stored_key_slot(key, NEWEST_SLOT),
               versions[readings_in_scan < 2 ? readings_in_scan : 2], RECORD_BYTES);
        readings_in_scan++;
        readings++;
    }
}

static stored_key *key_with_versions(void) {
    stored_key *key = stored_key_new();
    put_plain_record(key, NEWEST_SLOT - 1, 7);
    const uint8_t *newest = put_plain_record(key, NEWEST_SLOT, 8);
    for (int i = 0; i < COUNT_OF(versions); i++) {
        memcpy(versions[i], newest, RECORD_BYTES);
    }
    key->watch = show_versions;
    return key;
}

START_TEST(a_record_that_reads_bad_twice_in_the_same_way_is_not_read_again_in_that_scan) {
    stored_key *key = key_with_versions();
    for (int i = 0; i < COUNT_OF(versions); i++) {
        spoil(versions[i], _i ? 0xFF : 0x00);
    }
    expect_and_cut(key, stored_key_slot(key, NEWEST_SLOT - 1));
    ck_assert_uint_eq(readings, 4);
}
END_TEST

START_TEST(a_record_whose_bad_readings_differ_in_any_one_bit_is_read_again) {
    stored_key *key = key_with_versions();
    spoil(versions[0], 0x5A);
    spoil(versions[1], 0x5AU ^ 1U << _i);
    expect_and_cut(key, versions[2]);
    ck_assert_uint_eq(readings, 6); /* three to accept it, and three to load it */
}
END_TEST

void add_scanning_tests(void) {
    sim_add(any_makers_flash_will_do, 7);
    sim_add(every_makers_code_is_accepted_and_even_parity_adds_a_millisecond, 1);
    sim_add(any_code_but_a_stuck_lines_00h_or_ffh, 2);
    sim_add(every_slot_is_scanned_twice, 2);
    sim_add(a_record_that_reads_bad_twice_in_the_same_way_is_not_read_again_in_that_scan, 2);
    sim_add(a_record_whose_bad_readings_differ_in_any_one_bit_is_read_again, 8);
}
