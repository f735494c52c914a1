/* What a verify that is cut short leaves in the scratchpad, and what the next run does about it. */
#include "tb/program/onewire/real/world_test.h"

#include "tools/base/bytes.h"
#include "tools/base/files.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIXTURES "tb/program/fixtures/"

static uint8_t *const pad = world.chips[0].memory + SUBKEYS_SIZE;
static const uint8_t *const owners_pad = old_memory + SUBKEYS_SIZE;

static bool has_file(const char *name) {
    return access(state_folder_path(name), F_OK) == 0;
}

static void unplug_once_staged(void) {
    if (memcmp(pad, old_memory, ID_SIZE) == 0) {
        world.cable_fault = UNPLUGGED;
    }
}

/* Leaves subkey 0's ID in the scratchpad. */
static void cut_a_verify_short(void) {
    world.on_pulse = unplug_once_staged;
    ck_assert(!verifies(old_memory, ALL_SUBKEYS));
    ck_assert_mem_eq(pad, old_memory, ID_SIZE);
    world.on_pulse = NULL;
    world_mend();
}

static buffer contents_of(const char *path) {
    buffer contents;
    ck_assert(file_read(path, 1 << 20, &contents, &listener));
    return contents;
}

/* The next run must change nothing, keep the file, and say how to restore the scratchpad. */
static void assert_doubt(void) {
    uint8_t before[BANK_SIZE];
    memcpy(before, pad, BANK_SIZE);
    ck_assert(verifies(old_memory, 2));
    ck_assert_mem_eq(pad, before, BANK_SIZE);
    assert_said("warning: an earlier run");
    assert_said(state_folder_path(KEPT_NAME ".script"));
    ck_assert(has_file(KEPT_NAME) && script_restores(owners_pad));
}

static void assert_restored(void) {
    ck_assert(verifies(old_memory, 2) && key_holds(old_memory));
    assert_said("the scratchpad has now been put back");
}

START_TEST(the_kept_file_is_private_and_holds_no_password_or_data) {
    world_start(W1, old_memory);
    cut_a_verify_short();
    assert_said("run `izkey verify` on this key again");
    struct stat status;
    ck_assert(stat(state_folder_path(""), &status) == 0 && (status.st_mode & 0777) == 0700);
    ck_assert(stat(state_folder_path(KEPT_NAME), &status) == 0 && (status.st_mode & 0777) == 0600);
    buffer kept = contents_of(state_folder_path(KEPT_NAME));
    ck_assert(!holds_a_secret((uint8_t *)kept.bytes, kept.size, old_memory));
    free(kept.bytes);
}
END_TEST

START_TEST(a_read_meanwhile_saves_the_owners_scratchpad_and_writes_nothing) {
    world_start(W1, old_memory);
    cut_a_verify_short();
    world.heard_a_write = false;
    key_data copy;
    ck_assert(read_whole_key(old_memory, &copy, &listener));
    ck_assert_mem_eq(copy.memory, old_memory, IZKEY_MEMORY_SIZE);
    ck_assert(!world.heard_a_write);
    assert_restored();
    ck_assert_uint_eq(state_folder_clear(), 0);
}
END_TEST

/* As when the first run was under sudo. */
START_TEST(a_rerun_that_cannot_find_the_file_leaves_no_secret_exposed) {
    world_start(W1, old_memory);
    cut_a_verify_short();
    state_folder_clear();
    ck_assert(verifies(old_memory, ALL_SUBKEYS) && !holds_a_secret(pad, BANK_SIZE, old_memory));
    assert_said("the scratchpad differs from the file's");
}
END_TEST

START_TEST(bytes_that_may_be_anothers_are_left_alone) {
    static const struct {
        size_t first, count;
        uint8_t value;
    } writes[] = {{0, 1, 0x0A}, {0, 8, 0}, {8, 8, 0x77}, {0x3F, 1, 0}, {0, BANK_SIZE, 0}};
    world_start(W1, old_memory);
    cut_a_verify_short();
    memset(pad + writes[_i].first, writes[_i].value, writes[_i].count);
    assert_doubt();
}
END_TEST

/* The original has the board's ROM code. Its scratchpad is all 00h, or differs from the board's in
 * one block, or not at all. */
START_TEST(a_run_cut_short_on_the_board_does_not_touch_the_original) {
    static const size_t firsts[] = {0, 0, 8, 0};
    static const size_t counts[] = {BANK_SIZE, 8, 8, 0};
    world_start(W1, old_memory);
    cut_a_verify_short();
    const scoreboard board = world.chips[0];
    world_start(W1, old_memory);
    memset(pad + firsts[_i], 0, counts[_i]);
    if (counts[_i]) {
        assert_doubt();
    } else {
        ck_assert(verifies(old_memory, 2) && key_holds(old_memory) && !was_said("warning"));
    }
    world.chips[0] = board;
    assert_restored();
    ck_assert_uint_eq(state_folder_clear(), 0);
}
END_TEST

START_TEST(two_files_that_fit_the_scratchpad_are_a_doubt) {
    world_start(W1, old_memory);
    cut_a_verify_short();
    memset(pad, 0x77, ID_SIZE);
    cut_a_verify_short();
    assert_doubt();
    ck_assert(has_file(KEPT_NAME ".1"));
}
END_TEST

/* Any scratchpad may begin with 00h, so finding such an ID there proves nothing. */
START_TEST(an_id_of_zeros_is_a_doubt) {
    memset(old_memory, 0, ID_SIZE);
    world_start(W1, old_memory);
    cut_a_verify_short();
    assert_doubt();
}
END_TEST

START_TEST(a_password_or_data_in_the_scratchpad_earns_a_warning) {
    static const size_t places[] = {PASSWORD_ADDRESS, 0, 0x23, 0x38};
    world_start(W1, old_memory);
    memcpy(pad + places[_i], old_memory + BANK_SIZE + (_i < 3 ? PASSWORD_ADDRESS : 0x38), 8);
    const char *warning = _i < 3 ? "holds the password of subkey 1" : "holds data of subkey 1";
    ck_assert(verifies(old_memory, 1));
    assert_said(warning);
    listen_afresh();
    ck_assert(read_whole_key(old_memory, &(key_data){0}, &listener));
    assert_said(warning);
}
END_TEST

START_TEST(a_new_keys_bytes_earn_no_warning) {
    memset(old_memory, FACTORY_BYTE, IZKEY_MEMORY_SIZE);
    world_start(W1, old_memory);
    ck_assert(verifies(old_memory, ALL_SUBKEYS) && !was_said("warning"));
}
END_TEST

static void put_kept_file(buffer contents) {
    mkdir(state_folder_path(""), S_IRWXU);
    ck_assert(file_write(state_folder_path(KEPT_NAME), &contents, true, &listener));
    free(contents.bytes);
}

/* In the fixtures' key each byte is its own address. */
static void start_from_fixture(const char *path) {
    for (unsigned at = 0; at < IZKEY_MEMORY_SIZE; at++) {
        old_memory[at] = (uint8_t)at;
    }
    world_start(W1, old_memory);
    state_folder_clear();
    put_kept_file(contents_of(path));
}

START_TEST(version_2_is_what_is_written_and_it_opens) {
    start_from_fixture(FIXTURES "kept-v2.scratchpad");
    memcpy(pad, old_memory + BANK_SIZE, ID_SIZE);
    assert_restored();
    cut_a_verify_short();
    buffer written = contents_of(state_folder_path(KEPT_NAME));
    buffer fixture = contents_of(FIXTURES "kept-v2.scratchpad");
    ck_assert(written.size == fixture.size && !memcmp(written.bytes, fixture.bytes, fixture.size));
    free(written.bytes);
    free(fixture.bytes);
}
END_TEST

/* 1.2.0 staged a whole subkey, had its ID's block erased, and wrote the scratchpad back. Each of
 * those writes may have stopped after any byte. */
START_TEST(version_1_clears_all_that_1_2_0_left) {
    for (size_t done = 1; done < BANK_SIZE; done++) {
        start_from_fixture(FIXTURES "kept-v1.scratchpad");
        memcpy(pad, old_memory + BANK_SIZE, _i == 0 ? done : BANK_SIZE);
        memset(pad, 0, _i == 0 ? 0 : ID_SIZE);
        memcpy(pad, _i == 1 ? old_memory + 2 * (size_t)BANK_SIZE : owners_pad, _i == 0 ? 0 : done);
        assert_restored();
        ck_assert_uint_eq(state_folder_clear(), 0);
    }
}
END_TEST

/* The key misheard a bit, or equipment has written that byte since. Only that byte may stay. */
START_TEST(version_1_clears_the_secrets_round_a_byte_in_doubt) {
    for (size_t odd = 0; odd < BANK_SIZE; odd += 3) {
        start_from_fixture(FIXTURES "kept-v1.scratchpad");
        memcpy(pad, old_memory + BANK_SIZE, BANK_SIZE);
        pad[odd] ^= 0x20;
        const uint8_t odd_byte = pad[odd];
        ck_assert(verifies(old_memory, 1));
        for (size_t at = PASSWORD_ADDRESS; at < BANK_SIZE; at++) {
            ck_assert_uint_eq(pad[at], at == odd && at >= DATA_ADDRESS ? odd_byte : owners_pad[at]);
        }
        ck_assert(key_holds(old_memory) || (has_file(KEPT_NAME) && script_restores(owners_pad)));
    }
}
END_TEST

START_TEST(version_1_does_not_touch_the_original_either) {
    start_from_fixture(FIXTURES "kept-v1.scratchpad");
    memset(pad + (_i ? PASSWORD_ADDRESS : 0), _i ? 0x77 : 0, _i ? PASSWORD_SIZE : BANK_SIZE);
    assert_doubt();
    memcpy(pad, old_memory, BANK_SIZE);
    assert_restored();
}
END_TEST

START_TEST(a_file_that_is_damaged_or_of_a_later_version_is_neither_trusted_nor_lost) {
    start_from_fixture(FIXTURES "kept-v2.scratchpad");
    buffer fixture = contents_of(FIXTURES "kept-v2.scratchpad");
    fixture.size -= _i == 0;
    fixture.bytes[strlen("izkey scratchpad ")] = _i == 0 ? '2' : '3';
    put_kept_file(fixture);
    memcpy(pad, old_memory, ID_SIZE);
    ck_assert(verifies(old_memory, 1));
    assert_said("is damaged, or is from a later izkey");
    ck_assert_mem_eq(pad, old_memory, ID_SIZE);
    ck_assert(has_file(KEPT_NAME) && state_folder_clear() == 1);
}
END_TEST

START_TEST(with_no_state_folder_it_warns_and_goes_on) {
    const char *state = getenv("XDG_STATE_HOME");
    char *own = strdup(state ? state : "");
    setenv("XDG_STATE_HOME", _i ? "/dev/null/state" : "", 1);
    setenv("HOME", "", 1);
    world_start(W1, old_memory);
    ck_assert(verifies(old_memory, 1) && key_holds(old_memory));
    assert_said("warning: the scratchpad cannot be backed up");
    setenv("XDG_STATE_HOME", own, 1);
    free(own);
}
END_TEST

void add_kept_tests(TCase *tests) {
    tcase_add_test(tests, the_kept_file_is_private_and_holds_no_password_or_data);
    tcase_add_test(tests, a_read_meanwhile_saves_the_owners_scratchpad_and_writes_nothing);
    tcase_add_test(tests, a_rerun_that_cannot_find_the_file_leaves_no_secret_exposed);
    tcase_add_loop_test(tests, bytes_that_may_be_anothers_are_left_alone, 0, 5);
    tcase_add_loop_test(tests, a_run_cut_short_on_the_board_does_not_touch_the_original, 0, 4);
    tcase_add_test(tests, two_files_that_fit_the_scratchpad_are_a_doubt);
    tcase_add_test(tests, an_id_of_zeros_is_a_doubt);
    tcase_add_loop_test(tests, a_password_or_data_in_the_scratchpad_earns_a_warning, 0, 4);
    tcase_add_test(tests, a_new_keys_bytes_earn_no_warning);
    tcase_add_test(tests, version_2_is_what_is_written_and_it_opens);
    tcase_add_loop_test(tests, version_1_clears_all_that_1_2_0_left, 0, 3);
    tcase_add_test(tests, version_1_clears_the_secrets_round_a_byte_in_doubt);
    tcase_add_loop_test(tests, version_1_does_not_touch_the_original_either, 0, 2);
    tcase_add_loop_test(
        tests, a_file_that_is_damaged_or_of_a_later_version_is_neither_trusted_nor_lost, 0, 2);
    tcase_add_loop_test(tests, with_no_state_folder_it_warns_and_goes_on, 0, 2);
}
