/* `izkey verify`, in the cases that the sweep of faults does not reach. */
#include "tb/program/onewire/real/world_test.h"

#include "tools/base/bytes.h"
#include "tools/tasks/key_reading.h"

static uint8_t *const pad = world.chips[0].memory + SUBKEYS_SIZE;
static const uint8_t *const owners_pad = old_memory + SUBKEYS_SIZE;

static void forbid_changes(void) {
    if (memcmp(world.chips[0].memory, old_memory, SUBKEYS_SIZE) != 0) {
        ck_abort_msg("a subkey changed at pulse %u", world.pulses);
    }
}

static void allow_only_the_first_block_to_change(void) {
    forbid_changes();
    if (memcmp(pad + ID_SIZE, owners_pad + ID_SIZE, BANK_SIZE - ID_SIZE) != 0) {
        ck_abort_msg("more than an ID was staged, at pulse %u", world.pulses);
    }
}

START_TEST(a_true_file_passes_and_only_the_scratchpads_first_block_ever_changes) {
    world_start((cable_end)_i, old_memory);
    world.on_pulse = allow_only_the_first_block_to_change;
    ck_assert(verifies(old_memory, ALL_SUBKEYS));
    assert_said("this writes to the scratchpad, and puts it back; keep the key in place\n"
                "ROM code           matches\n"
                "Subkey 0 ID        matches\n"
                "Subkey 0 password  is confirmed\n"
                "Subkey 0 data      matches\n");
    assert_said("Subkey 2 password  is confirmed\n");
    ck_assert(key_holds(old_memory) && world.wrong_offers == 0 && state_folder_clear() == 0);
}
END_TEST

/* Each byte of the first ID and password, and every seventh from there on. */
START_TEST(a_wrong_bit_anywhere_in_the_file_is_named_and_harms_nothing) {
    for (unsigned at = 0; at < SUBKEYS_SIZE; at += at < DATA_ADDRESS ? 1 : 7) {
        const unsigned address = at % BANK_SIZE;
        char line[60];
        snprintf(line, sizeof line, "Subkey %u %s", at / BANK_SIZE,
                 address < ID_SIZE        ? "ID        differs"
                 : address < DATA_ADDRESS ? "password  differs"
                                          : "data      differs\n");
        world_start(W1, old_memory);
        memcpy(new_memory, old_memory, IZKEY_MEMORY_SIZE);
        new_memory[at] ^= (uint8_t)(1U << at % 8);
        ck_assert(!verifies(new_memory, 1U << at / BANK_SIZE));
        assert_said(line);
        ck_assert(key_holds(old_memory));
    }
}
END_TEST

static void allow_only_the_files_second_password(void) {
    const scoreboard *chip = &world.chips[0];
    const bool has_offered = chip->place.field == SCOREBOARD_FIELD_OFFER && chip->place.bit == 63;
    if (has_offered && (chip->place.address / BANK_SIZE != 1 ||
                        memcmp(chip->heard, new_memory + BANK_SIZE + PASSWORD_ADDRESS, 7) != 0)) {
        ck_abort_msg("another password was offered");
    }
}

START_TEST(a_saved_decoy_is_found_out_with_no_other_password_tried) {
    key_data decoys;
    world_start(W1, old_memory);
    ck_assert(read_whole_key(new_memory, &decoys, &listener));
    world.on_pulse = allow_only_the_files_second_password;
    ck_assert(!verifies(decoys.memory, 2));
    assert_said("Subkey 1 ID        matches\nSubkey 1 password  differs");
    ck_assert(key_holds(old_memory) && !was_said("Subkey 0") && !was_said("Subkey 2"));
}
END_TEST

START_TEST(another_scratchpad_is_only_a_note) {
    world_start(W1, old_memory);
    pad[63] ^= 1;
    ck_assert(verifies(old_memory, 1));
    assert_said("note: the scratchpad differs from the file's");
    ck_assert_uint_eq(pad[63], owners_pad[63] ^ 1U);
}
END_TEST

static void forbid_a_staged_password(void) {
    forbid_changes();
    if (memcmp(pad + PASSWORD_ADDRESS, owners_pad + PASSWORD_ADDRESS, PASSWORD_SIZE) != 0) {
        ck_abort_msg("the password's block was staged");
    }
}

/* The scoreboard erases to 00h, so only an ID and data of nothing but 00h hide the answer. */
START_TEST(equal_bytes_are_confirmed_whenever_an_erasure_can_show) {
    static const uint8_t fillings[] = {0x00, 0x55, 0xFF};
    static const size_t sizes[] = {ID_SIZE, DATA_ADDRESS, BANK_SIZE - 1, BANK_SIZE};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        make_memories();
        memset(old_memory, fillings[_i], sizes[i]);
        world_start(W1, old_memory);
        world.on_pulse = forbid_a_staged_password;
        const bool can_show = fillings[_i] != 0 || sizes[i] < BANK_SIZE;
        ck_assert(verifies(old_memory, 1) == can_show);
        assert_said(can_show ? "is confirmed" : "not every password is confirmed");
        memcpy(new_memory, old_memory, IZKEY_MEMORY_SIZE);
        new_memory[PASSWORD_ADDRESS] ^= 1;
        world.fault = (fault){KEY_HEARS_WRONG, AT_COPY_BIT, 0, 2}; /* which makes it right */
        ck_assert(!verifies(new_memory, 1) && !was_said("password  is confirmed"));
        ck_assert(key_holds(old_memory));
    }
}
END_TEST

START_TEST(a_chip_that_keeps_nothing_confirms_nothing) {
    world_start(W1, old_memory);
    world.forgets_writes = true;
    ck_assert(!verifies(old_memory, ALL_SUBKEYS) && !was_said("password  is confirmed"));
    memset(old_memory, 0xFF, IZKEY_MEMORY_SIZE);
    world_start(W1, old_memory);
    world.knows_rom_only = true;
    ck_assert(!verifies(old_memory, ALL_SUBKEYS) && !was_said("password  is confirmed"));
}
END_TEST

static volatile sig_atomic_t stop;
static unsigned stop_at;

static void press_ctrl_c(void) {
    stop = stop || world.pulses == stop_at;
}

START_TEST(ctrl_c_leaves_the_key_as_it_was) {
    bool finished = false;
    for (stop_at = 1; !finished; stop_at += 1001) {
        world_start(W1, old_memory);
        world.on_pulse = press_ctrl_c;
        stop = false;
        listen_afresh();
        finished = verify_key(old_memory, 3, &stop, &listener);
        ck_assert(finished || was_said("interrupted"));
        ck_assert(key_holds(old_memory) && state_folder_clear() == 0);
    }
}
END_TEST

static void press_ctrl_c_at_an_offer(void) {
    stop = stop || world.offers > 0;
}

START_TEST(ctrl_c_ends_a_read_after_the_subkey_in_hand) {
    world_start(W1, old_memory);
    world.on_pulse = press_ctrl_c_at_an_offer;
    const given_password some = {true, {'s', 'e', 's', 'a', 'm', 'e', '4', '2'}};
    const given_password passwords[SUBKEY_COUNT] = {some, some};
    real_key key;
    stop = false;
    ck_assert(real_key_find(&key, (key_route){.stop = &stop}, &listener));
    ck_assert(!key_reading_fill(&key.link, passwords, &(key_data){0}));
    assert_said("interrupted");
    ck_assert_uint_eq(world.offers, 3);
}
END_TEST

void add_verify_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_true_file_passes_and_only_the_scratchpads_first_block_ever_changes,
                        PASSIVE, W1 + 1);
    tcase_add_test(tests, a_wrong_bit_anywhere_in_the_file_is_named_and_harms_nothing);
    tcase_add_test(tests, a_saved_decoy_is_found_out_with_no_other_password_tried);
    tcase_add_test(tests, another_scratchpad_is_only_a_note);
    tcase_add_loop_test(tests, equal_bytes_are_confirmed_whenever_an_erasure_can_show, 0, 3);
    tcase_add_test(tests, a_chip_that_keeps_nothing_confirms_nothing);
    tcase_add_test(tests, ctrl_c_leaves_the_key_as_it_was);
    tcase_add_test(tests, ctrl_c_ends_a_read_after_the_subkey_in_hand);
}
