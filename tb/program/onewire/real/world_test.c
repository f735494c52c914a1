/* The drivers, reading and writing, in the cases that the sweep of faults does not reach. */
#include "tb/program/onewire/real/world_test.h"

#include "tools/base/bytes.h"
#include "tools/base/files.h"
#include "tools/base/protocol.h"
#include "tools/tasks/key_reading.h"

#include <stdlib.h>

enum { FEW_SECONDS_US = 5000000 };

static buffer messages;
report listener;

void listen_afresh(void) {
    if (listener.stream) {
        fclose(listener.stream);
        free(messages.bytes);
    }
    listener.stream = buffer_open(&messages);
}

bool was_said(const char *text) {
    fflush(listener.stream);
    return strstr(messages.bytes, text);
}

const char *all_said(void) {
    return messages.bytes;
}

bool verifies(const uint8_t *file, unsigned subkeys) {
    listen_afresh();
    return verify_key(file, subkeys, NULL, &listener);
}

static void set_up(void) {
    make_memories();
    state_folder_clear();
    listen_afresh();
}

static void assert_refused(const char *adapter, const char *rom, const char *message) {
    real_key key;
    const uint64_t start_us = world.now_us;
    ck_assert(!find_key(&key, adapter, rom, &listener));
    assert_said(message);
    ck_assert_uint_lt(world.now_us - start_us, FEW_SECONDS_US);
}

static void assert_reads_right(const uint8_t *memory) {
    key_data key;
    ck_assert(read_whole_key(memory, &key, &listener));
    ck_assert_mem_eq(key.memory, memory, IZKEY_MEMORY_SIZE);
}

/* Leaves the key `bits` into the first byte of a Write Scratchpad. */
static void abandon_a_write(unsigned bits) {
    static const uint8_t sent[] = {SKIP_ROM, WRITE_SCRATCHPAD, 0xC0, 0x3F, 0xA5};
    for (size_t i = 0; i < 8 * (sizeof sent - 1) + bits; i++) {
        scoreboard_slot(&world.chips[0], bit_at(sent, i));
    }
}

START_TEST(opening_changes_no_key_that_a_dead_host_left_in_a_write) {
    static const char *const names[] = {NULL, "ds9097", "ds2480b"};
    for (unsigned bits = 0; bits < 8; bits++) {
        for (ds2480b_mode mode = DS2480B_UNCALIBRATED; mode <= DS2480B_ESCAPED; mode++) {
            for (size_t name = 0; name < COUNT_OF(names); name++) {
                world_start((cable_end)_i, old_memory);
                abandon_a_write(bits);
                world.ds2480b.mode = mode;
                real_key key;
                ck_assert_int_eq(find_key(&key, names[name], NULL, &listener),
                                 name == 0 || name == 1 + (size_t)_i);
                ck_assert(key_holds(old_memory));
            }
        }
    }
}
END_TEST

START_TEST(the_adapter_is_found_at_any_latency_and_behind_stale_input) {
    static const unsigned latencies[] = {1, 16, 64, 255};
    for (size_t i = 0; i < COUNT_OF(latencies); i++) {
        for (unsigned stale = 0; stale < 7; stale++) {
            world_start((cable_end)_i, old_memory);
            world.latency_ms = latencies[i];
            for (unsigned count = 0; count < stale; count++) {
                cable_queue(count % 2 ? 0x00 : 0xFF);
            }
            real_key key;
            ck_assert_msg(find_key(&key, NULL, NULL, &listener), "%u ms, %u bytes", latencies[i],
                          stale);
            ck_assert_str_eq(key.master.driver->name, _i == PASSIVE ? "DS9097" : "DS2480B");
        }
        assert_reads_right(old_memory);
    }
}
END_TEST

START_TEST(each_fault_of_the_port_has_its_own_message_within_seconds) {
    world_start((cable_end)_i, old_memory);
    assert_refused(_i == PASSIVE ? "ds2480b" : "ds9097", NULL, "leave --adapter out");
    world_start(DEAD_PORT, old_memory);
    assert_refused(NULL, NULL, "no 1-Wire adapter answers; check the port");
    world_start(OTHER_DEVICE, old_memory);
    assert_refused(NULL, NULL, "some other device");
}
END_TEST

START_TEST(each_fault_of_the_bus_has_its_own_message_within_seconds) {
    world_start((cable_end)_i, old_memory);
    assert_refused(NULL, "02.0F0000000000",
                   "02.0F0000000000 is not on the bus, which has 02.2BC5FB000000");
    assert_refused(NULL, "28.0F0000000000", "is of another family, 28h");
    world_add_chip(0x0F02);
    assert_refused(NULL, NULL,
                   "several keys: 02.2BC5FB000000, 02.0F0000000000; pick one with --rom");
    world.chip_count = 0;
    assert_refused(NULL, NULL, "no key answers");
    world_add_chip(0x0F01);
    assert_refused(NULL, NULL, "found no DS1991 (family 02h), only 01.0F0000000000");
    world.chip_count = 0;
    world_add_chip(0x0F09);
    assert_refused(NULL, NULL, "may be the adapter's own chip");
    world.shorted = true;
    assert_refused(NULL, NULL, "shorted to ground");
    world_start((cable_end)_i, old_memory);
    world.fault = (fault){LIFTED, AT_SLOT_AFTER_RESET, 100, UINT32_MAX};
    assert_refused(NULL, NULL, "no ROM code can be read reliably");
    world_start((cable_end)_i, old_memory);
    world.fault = (fault){FALLS_SILENT, AT_PULSE, 100, 1};
    key_data key;
    ck_assert(!read_whole_key(old_memory, &key, &listener));
    assert_said("has stopped answering");
}
END_TEST

START_TEST(a_search_finds_every_chip_up_to_its_limit) {
    world_start((cable_end)_i, old_memory);
    for (uint64_t serial = 1; world.chip_count < CHIP_LIMIT; serial++) {
        world_add_chip((serial * UINT64_C(0x9E3779B97F4B) & ~(serial % 2 * 0xFFFFFFFFFF)) << 16 >>
                           8 |
                       (serial % 3 ? 0x28 : 0x02));
    }
    const key_route route = {_i == W1 ? NULL : "port", .only_lists = true};
    real_key bus;
    ck_assert(real_key_find(&bus, route, &listener));
    ck_assert_uint_eq(bus.chips.count, CHIP_LIMIT);
    for (size_t chip = 0; chip < CHIP_LIMIT; chip++) {
        unsigned found = 0;
        for (size_t i = 0; i < CHIP_LIMIT; i++) {
            found += bus.chips.codes[i] == bytes_get_le(world.chips[chip].rom, 8);
        }
        ck_assert_uint_eq(found, 1);
    }
    world_add_chip(0x0F01);
    ck_assert(!real_key_find(&bus, route, &listener));
    assert_said("more than 64 chips");
}
END_TEST

START_TEST(the_one_key_is_picked_from_among_other_families_when_it_arrives) {
    world_start((cable_end)_i, old_memory);
    world_add_chip(0x0F09);
    world.away_until_us = 1500000;
    real_key key;
    ck_assert(find_key(&key, NULL, NULL, &listener));
    ck_assert_uint_eq(key.link.code, UINT64_C(0x21000000FBC52B02));
    ck_assert_uint_eq(key.chips.count, 2);
}
END_TEST

START_TEST(no_flipped_bit_hides_a_second_key) {
    for (unsigned point = 0; point < 900; point++) {
        world_start((cable_end)_i, old_memory);
        world_add_chip(WORLD_ROM | UINT64_C(1) << 40);
        world.fault = (fault){HOST_HEARS_WRONG, AT_PULSE, point, 1};
        real_key key;
        ck_assert(!find_key(&key, NULL, NULL, &listener));
    }
    assert_said("several keys");
}
END_TEST

START_TEST(a_key_that_goes_is_missed_even_if_another_chip_gives_the_presence) {
    world_start((cable_end)_i, old_memory);
    world_add_chip(0x0F09);
    world.fault = (fault){TAKEN_AWAY, AT_PASSWORD_BIT, 0, 1};
    key_data key;
    ck_assert(!read_whole_key(old_memory, &key, &listener));
    assert_said("hold the same key to the probe again");
    assert_said("was lost, and did not come back");
}
END_TEST

START_TEST(a_key_that_never_reads_the_same_is_refused) {
    world_start((cable_end)_i, old_memory);
    world.fault = (fault){HOST_HEARS_WRONG, AT_SLOT_AFTER_RESET, 500, UINT32_MAX};
    key_data key;
    ck_assert(!read_whole_key(old_memory, &key, &listener));
    assert_said("different bytes each time");
}
END_TEST

/* The other key gives the presence pulses, and ours is back only in time for each search. */
START_TEST(a_key_that_leaves_early_in_every_read_is_not_read_as_ffh) {
    world_start((cable_end)_i, old_memory);
    real_key key;
    ck_assert(find_key(&key, NULL, NULL, &listener));
    world.fault = (fault){SWAPPED_AWHILE, AT_SLOT_AFTER_RESET, 222, UINT32_MAX};
    uint8_t bytes[BANK_SIZE] = {0};
    ck_assert_int_eq(key_link_read(&key.link, 0, BANK_SIZE, bytes), READ_FAILED);
}
END_TEST

START_TEST(a_wrong_password_gives_a_decoy_and_is_the_only_one_offered) {
    world_start((cable_end)_i, old_memory);
    const given_password passwords[SUBKEY_COUNT] = {
        [1] = {true, {'s', 'e', 's', 'a', 'm', 'e', '4', '2'}}};
    real_key key;
    key_data read = {0};
    ck_assert(find_key(&key, NULL, NULL, &listener));
    ck_assert(key_reading_fill(&key.link, passwords, &read));
    ck_assert_mem_ne(read.memory + BANK_SIZE + DATA_ADDRESS, old_memory + BANK_SIZE + DATA_ADDRESS,
                     48);
    ck_assert_mem_eq(read.memory, old_memory, ID_SIZE);
    ck_assert_uint_eq(world.offers, 3); /* one for each pass */
    ck_assert_uint_eq(world.wrong_offers, 3);
}
END_TEST

START_TEST(data_of_all_ffh_is_read_but_a_chip_with_no_memory_is_refused) {
    memset(old_memory + DATA_ADDRESS, 0xFF, IZKEY_MEMORY_SIZE - DATA_ADDRESS);
    world_start((cable_end)_i, old_memory);
    assert_reads_right(old_memory);
    world.knows_rom_only = true;
    key_data key;
    ck_assert(!read_whole_key(old_memory, &key, &listener));
    assert_said("all its memory reads as FFh");
}
END_TEST

static void assert_writes(const uint8_t *memory) {
    ck_assert(write_whole_key(memory, NULL, &listener));
    ck_assert(key_holds(memory));
}

START_TEST(any_contents_can_be_written) {
    static const uint8_t fillings[] = {0x00, 0xFF, 0xE3, 0x55};
    world_start((cable_end)_i, old_memory);
    for (size_t i = 0; i < sizeof fillings; i++) {
        memset(new_memory, fillings[i], IZKEY_MEMORY_SIZE);
        assert_writes(new_memory);
    }
}
END_TEST

START_TEST(a_decoy_is_not_mistaken_for_a_written_subkey) {
    world_start((cable_end)_i, old_memory);
    key_data decoys;
    ck_assert(read_whole_key(new_memory, &decoys, &listener));
    assert_writes(decoys.memory);
}
END_TEST

static void forbid_write_password(void) {
    if (world.chips[0].place.function == WRITE_PASSWORD) {
        ck_abort_msg("a subkey was erased");
    }
}

START_TEST(a_subkey_that_has_its_password_already_is_not_erased_first) {
    world_start((cable_end)_i, new_memory);
    world.on_pulse = forbid_write_password;
    new_memory[DATA_ADDRESS] ^= 1;
    assert_writes(new_memory);
}
END_TEST

START_TEST(nothing_is_erased_on_a_key_whose_scratchpad_fails) {
    world_start((cable_end)_i, old_memory);
    world.forgets_writes = true;
    world.on_pulse = forbid_write_password;
    ck_assert(!write_whole_key(new_memory, NULL, &listener));
    assert_said("does not keep what is written to the scratchpad");
    assert_said("subkey 0 is unchanged");
}
END_TEST

static volatile sig_atomic_t stop;
static unsigned stop_at;

static void press_ctrl_c(void) {
    stop = stop || world.pulses == stop_at;
}

START_TEST(ctrl_c_leaves_whole_subkeys_and_no_password_in_the_scratchpad) {
    bool finished = false;
    for (stop_at = 1; !finished; stop_at += 2001) {
        world_start((cable_end)_i, old_memory);
        world.on_pulse = press_ctrl_c;
        stop = false;
        finished = write_whole_key(new_memory, &stop, &listener);
        ck_assert(!was_said("may be unchanged") && !was_said("may hold a password"));
    }
    assert_said("subkey 1 is written and verified\nizkey: subkey 2 is unchanged");
}
END_TEST

static void take_key_once_erased(void) {
    if (memcmp(world.chips[0].memory + BANK_SIZE, "(erased)", ID_SIZE) == 0) {
        world.away_until_us = UINT64_MAX;
    }
}

START_TEST(a_key_that_is_taken_away_in_a_write_has_its_state_told) {
    world_start((cable_end)_i, old_memory);
    world.on_pulse = take_key_once_erased;
    ck_assert(!write_whole_key(new_memory, NULL, &listener));
    assert_said("izkey: subkey 0 is written and verified\n"
                "izkey: subkey 1 may be unchanged, erased or written\n"
                "izkey: subkey 2 is unchanged\n"
                "izkey: the scratchpad, which anyone can read, may hold a password and data\n"
                "izkey: run the same command again to finish\n");
}
END_TEST

static void spoil_subkey_0_late(void) {
    if (world.chips[0].place.function == COPY_SCRATCHPAD && world.chips[0].place.address == 0x80) {
        world.chips[0].memory[DATA_ADDRESS] = (uint8_t)~new_memory[DATA_ADDRESS];
    }
}

START_TEST(a_subkey_that_changes_after_it_was_written_is_noticed) {
    world_start((cable_end)_i, old_memory);
    world.on_pulse = spoil_subkey_0_late;
    ck_assert(!write_whole_key(new_memory, NULL, &listener));
    assert_said("does not keep what is written to subkey 0");
    assert_said("subkey 0 was written, but has changed since");
}
END_TEST

static void copy_the_id(bus_master *master) {
    ck_assert(rom_select(master, bytes_get_le(world.chips[0].rom, 8)));
    ck_assert(ds1991_perform(
        master, &(ds1991_command){COPY_SCRATCHPAD, .password = old_memory + PASSWORD_ADDRESS}));
}

/* Sent again, the copy would take the erased block. Sent alone, the rest would be a command. */
START_TEST(w1_neither_splits_nor_repeats_a_transaction_that_has_changed_the_key) {
    world_start(W1, old_memory);
    real_key key;
    ck_assert(find_key(&key, NULL, NULL, &listener));
    copy_the_id(&key.master);
    ck_assert(master_read(&key.master, "", &(uint8_t){0}, 1));
    const unsigned pulses = world.pulses;
    ck_assert(!master_write(&key.master, "", (uint8_t[]){WRITE_SCRATCHPAD, 0xC8, 0x37, 0}, 4));
    real_key_close(&key);
    assert_said("w1 sends a transaction whole");
    ck_assert_uint_eq(world.pulses, pulses + 1);
    ck_assert_mem_eq(world.chips[0].memory, old_memory + SUBKEYS_SIZE, ID_SIZE);
}
END_TEST

START_TEST(w1_sends_a_last_write_before_it_closes_and_can_search_bit_by_bit) {
    world_start(W1, old_memory);
    real_key key;
    uint64_t code = 0;
    ck_assert(find_key(&key, NULL, NULL, &listener));
    ck_assert(master_reset(&key.master) == BUS_PRESENCE && rom_search(&key.master, 0, &code));
    ck_assert_uint_eq(code, UINT64_C(0x21000000FBC52B02));
    copy_the_id(&key.master);
    real_key_close(&key);
    ck_assert_mem_eq(world.chips[0].memory, old_memory + SUBKEYS_SIZE, ID_SIZE);
}
END_TEST

static void add_for_drivers(TCase *tests, const TTest *const *list, cable_end last) {
    for (; *list; list++) {
        tcase_add_loop_test(tests, *list, PASSIVE, (int)last + 1);
    }
}

int main(int argc, char **argv) {
    (void)argc;
    const TTest *const through_serial_drivers[] = {
        opening_changes_no_key_that_a_dead_host_left_in_a_write,
        the_adapter_is_found_at_any_latency_and_behind_stale_input,
        each_fault_of_the_port_has_its_own_message_within_seconds, NULL};
    const TTest *const through_each_driver[] = {
        each_fault_of_the_bus_has_its_own_message_within_seconds,
        a_search_finds_every_chip_up_to_its_limit,
        the_one_key_is_picked_from_among_other_families_when_it_arrives,
        a_key_that_goes_is_missed_even_if_another_chip_gives_the_presence,
        no_flipped_bit_hides_a_second_key,
        a_key_that_never_reads_the_same_is_refused,
        a_key_that_leaves_early_in_every_read_is_not_read_as_ffh,
        a_wrong_password_gives_a_decoy_and_is_the_only_one_offered,
        data_of_all_ffh_is_read_but_a_chip_with_no_memory_is_refused,
        any_contents_can_be_written,
        a_decoy_is_not_mistaken_for_a_written_subkey,
        a_subkey_that_has_its_password_already_is_not_erased_first,
        nothing_is_erased_on_a_key_whose_scratchpad_fails,
        ctrl_c_leaves_whole_subkeys_and_no_password_in_the_scratchpad,
        a_key_that_is_taken_away_in_a_write_has_its_state_told,
        a_subkey_that_changes_after_it_was_written_is_noticed,
        NULL};
    Suite *suite = suite_create("real-keys-world");
    TCase *tests = tcase_create("drivers");
    tcase_set_timeout(tests, 120); /* only to end a hang */
    tcase_add_checked_fixture(tests, set_up, NULL);
    add_for_drivers(tests, through_serial_drivers, ACTIVE);
    add_for_drivers(tests, through_each_driver, W1);
    tcase_add_test(tests, w1_neither_splits_nor_repeats_a_transaction_that_has_changed_the_key);
    tcase_add_test(tests, w1_sends_a_last_write_before_it_closes_and_can_search_bit_by_bit);
    add_verify_tests(tests);
    add_kept_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    state_folder_start(argv[0]);
    srunner_run_all(runner, CK_ENV);
    state_folder_end();
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
