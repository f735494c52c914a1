/* izkey replay on synthetic captures. Usage: PROGRAM FOLDER [long] */
#include "tb/program/tasks/replay/scene.h"
#include "tools/base/bytes.h"

#include <stdlib.h>
#include <string.h>

enum { QUICK_SEEDS = 40, LONG_SEEDS = 500 };

#define AGREES "Verdict: agrees"
#define DIFFERS "Verdict: differs"
#define NO_TELLING "Verdict: no telling"
#define MISTIMED DIFFERS ". The reader's timing is outside"
#define TOO_ALIKE NO_TELLING ". The original's 0s are as long as the reader's"
#define WRONG "wrong-pw"

static void expect(const char *verdict, const char *text) {
    const char *printed = scene_replay();
    assert_has(printed, verdict);
    assert_has(printed, text);
}

static void check_the_key(void) {
    scene_read_rom();
    scene_read_subkey(0x50, NULL, 48);
}

static void use_every_command(const scene *stage) {
    scene_search(SCENE_ROM);
    scene_match(SCENE_ROM);
    SCENE_WRITE(0x5A, 0x80, 0x7F);
    scene_read(8);
    scene_write(&stage->file.memory[0x80], 8);
    scene_write((const uint8_t *)"new id..new pass", 16);
    scene_write_subkey(0x92, NULL, "abc");
    scene_command(0x96, 0xD8);
    scene_write((const uint8_t *)"a block.", 8);
    scene_command(0x3C, 0x80);
    scene_write(scoreboard_selectors[3], 8);
    scene_write((const uint8_t *)"new pass", 8);
    scene_command(0x69, 0xD4);
    scene_read(8);
    scene_read_subkey(0x90, NULL, 16);
}

/* Answers. */

START_TEST(the_right_file_agrees_with_every_master_and_command) {
    scene *stage = scene_start(0);
    stage->reader = masters[_i];
    stage->zero_held = _i % 2 ? 22000 : 45000;
    check_the_key();
    use_every_command(stage);
    const char *printed = scene_replay();
    assert_has(printed, AGREES);
    assert_has(printed, "Skip ROM; Read Subkey 1, right password, 48 bytes at 10: agrees\n");
    assert_has(printed, "The reader writes to the key");
    /* What it read back from subkey 2 and from half of the scratchpad's 8 bytes was its own. */
    assert_has(printed, "Unconfirmed: subkey 0, subkey 2 (password, 48 of 48 data bytes), "
                        "60 bytes of the scratchpad.");
    (_i % 2 ? assert_lacks : assert_has)(printed, "Caution: the original holds a 0 for");
}
END_TEST

START_TEST(the_verdict_says_when_it_saw_no_secret) {
    scene_start(0);
    scene_read_rom();
    expect(AGREES, "subkey 2, the scratchpad. No password or data was seen to match.\n");
    scene_read_subkey(0x50, NULL, 1);
    expect(AGREES, "subkey 1 (47 of 48 data bytes), subkey 2, the scratchpad.\n");
}
END_TEST

START_TEST(overwriting_a_difference_does_not_undo_it) {
    memset(&scene_start(0)->original.memory[0x7C], 0xFF, 4);
    scene_read_subkey(0x50, NULL, 48);
    scene_write_subkey(0x7C, NULL, "anew");
    scene_read_subkey(0x50, NULL, 48);
    expect(DIFFERS, "turns to FFh, though it answers the next reset");
}
END_TEST

START_TEST(a_new_password_does_not_vouch_for_the_files) {
    scene *stage = scene_start(0);
    stage->file.memory[0x48] ^= 1;
    scene_write_subkey(0x50, NULL, "lost");
    scene_command(0x5A, 0x40);
    scene_read(8);
    scene_write(&stage->file.memory[0x40], 8);
    scene_write((const uint8_t *)"new id..new pass", 16);
    check_the_key();
    expect(NO_TELLING, "or the file has a wrong one");
}
END_TEST

START_TEST(a_slow_readers_last_byte_is_compared_whatever_follows) {
    scene *stage = scene_start(0);
    stage->file.memory[0x51] ^= 0x81;
    scene_read_subkey(0x50, NULL, 1);
    stage->now += 1500000;
    scene_read(1);
    if (_i == 1) {
        scene_touch();
    } else if (_i == 2) {
        stage->edge_count -= 2;
    }
    expect(DIFFERS, "the original's data is not our key's");
}
END_TEST

START_TEST(a_wrong_bit_in_any_byte_that_the_reader_uses_is_found) {
    for (unsigned address = 0; address < BANK_SIZE; address++) {
        scene_start(0)->file.memory[0x40 + address] ^= (uint8_t)(1 << address % 7);
        check_the_key();
        expect(DIFFERS, address < 8    ? "DIFFERS: the original's ID is not the file's"
                        : address < 16 ? "DIFFERS: the original accepted this password"
                                       : "DIFFERS: the original's data is not our key's");
    }
}
END_TEST

START_TEST(a_wrong_rom_code_is_found_by_each_rom_command) {
    scene_start(0)->file.rom ^= UINT64_C(1) << 40;
    _i == 0 ? scene_read_rom() : _i == 1 ? scene_search(SCENE_ROM) : scene_match(SCENE_ROM);
    scene_read_subkey(0x10, NULL, 8);
    expect(DIFFERS, "ROM 02.2BC5FB000000");
}
END_TEST

START_TEST(an_original_that_answers_where_ours_is_silent_differs) {
    static const uint8_t commands[][3] = {
        {0x69, 0xFF, 0x00}, {0x69, 0xC0, 0x00}, {0x66, 0x00, 0xFF}, {0xAA, 0xFF, 0xFF}};
    for (int answers = 0; answers < 2; answers++) {
        scene_start(0)->answers_anything = answers;
        scene_read_rom();
        scene_write(commands[_i], 3);
        scene_read(2);
        expect(answers ? DIFFERS : AGREES, answers ? "answered where our key is silent" : "");
    }
}
END_TEST

/* A reader's 0s and an original's, in nanoseconds, and the verdict if that original answers a
 * command which our key ignores. */
static const struct {
    uint32_t readers;
    int64_t originals;
    const char *verdict;
} zeros[] = {
    {50000, 38000, DIFFERS},   {50000, 46000, DIFFERS},   {60000, 45000, DIFFERS},
    {60000, 55000, DIFFERS},   {40000, 33000, DIFFERS},   {90000, 56000, DIFFERS},
    {50000, 49000, TOO_ALIKE}, {50000, 50000, TOO_ALIKE}, {40000, 52000, TOO_ALIKE},
    {60000, 60000, TOO_ALIKE},
};

static scene *start_with_zeros(int row, int64_t sample_period) {
    scene *stage = scene_start(0);
    stage->reader.write_0_low = zeros[row].readers;
    stage->reader.write_slot = zeros[row].readers + 10125;
    stage->zero_held = zeros[row].originals;
    stage->sample_period = sample_period;
    return stage;
}

START_TEST(a_stray_answer_never_agrees_however_long_its_zeros_are) {
    for (int64_t period = 125; period <= 1000; period *= 8) {
        start_with_zeros(_i, period)->answers_anything = true;
        scene_command(0x66, 0x00); /* before any other 0 of the original is known */
        scene_read(2);
        scene_read_rom();
        expect(zeros[_i].verdict, "");
    }
}
END_TEST

START_TEST(the_readers_own_zeros_are_in_doubt_only_if_the_originals_are_as_long) {
    for (int64_t period = 125; period <= 1000; period *= 8) {
        start_with_zeros(_i, period);
        check_the_key();
        scene_command(0x96, 0x00);
        SCENE_WRITE(0x00, 0x00, 0x00);
        expect(strcmp(zeros[_i].verdict, DIFFERS) == 0 ? AGREES : TOO_ALIKE, "");
    }
}
END_TEST

/* The reader reads where a command should come, and gets a byte of 0s. */
START_TEST(an_answer_in_the_readers_turn_does_not_pass_for_the_readers_bits) {
    static const int64_t lengths[] = {15000, 27000, 38000, 55000};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        scene_start(0)->zero_held = lengths[i];
        check_the_key();
        _i == 0 ? scene_read_rom() : scene_reset();
        for (int slot = 0; slot < 8; slot++) {
            scene_low(lengths[i], 70000 - lengths[i]);
        }
        expect(NO_TELLING, "a low is neither the reader's 1 nor its 0");
    }
}
END_TEST

START_TEST(a_1_that_the_reader_ends_late_is_in_doubt_but_does_not_blame_the_file) {
    scene *stage = scene_start(0);
    scene_read_subkey(0x50, NULL, 48);
    size_t fall = 2 * (2 + 8 * (size_t)(4 + ID_SIZE)); /* the password's first slot */
    while (stage->edges[fall + 1] - stage->edges[fall] != stage->reader.write_1_low) {
        fall += 2;
    }
    stage->edges[fall + 1] = stage->edges[fall] + 20000;
    expect(NO_TELLING, "right password, 48 bytes at 10: no telling: a low is neither");
}
END_TEST

START_TEST(a_read_with_a_wrong_password_differs_in_decoy_data_only) {
    scene_start(0);
    scene_read_subkey(0x50, WRONG, 48);
    expect(NO_TELLING, "Subkey 1: the reader offers a password that is not the file's");
    check_the_key();
    expect("Verdict: differs in decoy data only",
           "48 decoy bytes at 10: our key's decoy data is not");
}
END_TEST

START_TEST(a_write_that_our_key_refuses_is_in_doubt_until_the_password_is_seen_to_work) {
    scene_start(0)->file.memory[0x48] ^= 1;
    scene_write_subkey(0x50, NULL, "lost");
    expect(NO_TELLING, "or the file has a wrong one");
    scene_start(0);
    scene_write_subkey(0x50, WRONG, "refused");
    check_the_key();
    expect(AGREES, "Write Subkey 1, wrong password");
}
END_TEST

START_TEST(a_capture_without_an_answer_of_a_ds1991_does_not_agree) {
    scene *stage = scene_start(0);
    expect(NO_TELLING, "No chip answers");
    stage->contact_slots = 0;
    check_the_key();
    expect(NO_TELLING, "Reset: no chip answered\n              and 1 more like it\n");
    stage->has_thermometer = true;
    scene_search(THERMOMETER_ROM);
    scene_read_rom();
    expect(NO_TELLING, "no answer of a DS1991");
    stage->file.rom = THERMOMETER_ROM;
    expect(NO_TELLING, "Read ROM 28.9BCFC8000000: agrees");
    stage = scene_start(0);
    stage->contact_slots = 8; /* it answers the reset, and hears Skip ROM */
    memset(&stage->file.memory[0xC0], 0xFF, BANK_SIZE);
    scene_command(0x69, 0xC0);
    scene_read(2);
    expect(NO_TELLING, "no answer of a DS1991");
    scene_start(0);
    scene_match(SCENE_ROM);
    SCENE_WRITE(0x96, 0xC0, 0x3F, 0x12);
    expect(NO_TELLING, "no answer of a DS1991");
}
END_TEST

START_TEST(other_chips_on_the_bus_make_no_difference) {
    scene *stage = scene_start(0);
    stage->has_thermometer = true;
    stage->presence_end = 300000;
    scene_search(THERMOMETER_ROM);
    scene_search(SCENE_ROM);
    scene_match(THERMOMETER_ROM);
    SCENE_WRITE(0xBE);
    scene_read(9);
    scene_command(0x44, 0xFF);
    scene_read(2);
    scene_reset();
    SCENE_WRITE(0x3C);
    for (int i = 0; i < 200; i++) { /* overdrive */
        scene_low(i % 3 ? 1000 : 7000, 3000);
    }
    scene_reset();
    check_the_key();
    expect(AGREES, "Match ROM 28.9BCFC8000000: another chip's");
}
END_TEST

/* Contacts. */

START_TEST(lost_contact_stays_in_doubt_though_a_later_read_matches) {
    for (long slots = 1; slots < 8L * (9 + 20 + 4); slots += 5) {
        scene *stage = scene_start(0);
        stage->contact_slots = slots;
        scene_read_rom();
        scene_read_subkey(0x50, NULL, 5);
        expect(NO_TELLING, "");
        scene_touch();
        scene_read_rom();
        scene_read_subkey(0x50, NULL, 5);
        expect(NO_TELLING, "Read Subkey 1, right password, 5 bytes at 10: agrees");
    }
}
END_TEST

START_TEST(bounces_after_a_transaction_are_no_part_of_it) {
    scene_start(0);
    scene_touch();
    scene_read_rom();
    scene_touch();
    scene_read_subkey(0x50, NULL, 8);
    scene_touch();
    expect(AGREES, "Read ROM 02.2BC5FB000000: agrees\n");
    expect("right password, 8 bytes at 10: agrees\n", "Write-1 or read low    6.00 to 6.00 ");
}
END_TEST

START_TEST(more_lows_before_an_arrival_than_a_bounce_has_are_in_doubt) {
    scene *stage = scene_start(0);
    check_the_key();
    scene_read_subkey(0x10, NULL, 8);
    scene_low(stage->presence_end - stage->presence_start, 400000);
    expect(NO_TELLING, "8 bytes at 10: no telling: contact was lost");
}
END_TEST

START_TEST(answers_after_a_presence_that_was_missed_are_in_doubt) {
    scene *stage = scene_start(0);
    check_the_key();
    stage->presence_end = stage->presence_start + 30000;
    scene_read_subkey(0x10, NULL, 8);
    expect(NO_TELLING, "Reset: no chip answered: no telling");
}
END_TEST

START_TEST(an_answer_is_another_chips_only_if_the_capture_shows_one) {
    scene *stage = scene_start(0);
    check_the_key();
    stage->has_thermometer = true;
    scene_command(0x44, 0xFF);
    scene_read(2);
    expect(NO_TELLING, "shows no other chip's ROM code");
    scene_match(THERMOMETER_ROM);
    expect(AGREES, "an answer that our key would not give");
}
END_TEST

START_TEST(a_rom_command_may_follow_the_arrival_directly) {
    scene_start(0);
    for (int touch = 0; touch < 2; touch++) {
        scene_touch();
        SCENE_WRITE(0x33);
        scene_read(8);
    }
    expect(AGREES, "A key arrives; Read ROM 02.2BC5FB000000: agrees\n              and 1 more");
}
END_TEST

START_TEST(spikes_and_ringing_start_no_slot) {
    scene *stage = scene_start(0);
    scene_reset();
    for (int bit = 0; bit < 8; bit++) {
        const bool one = 0x33 >> bit & 1;
        scene_low(125, 125);
        scene_low(one ? 10000 : 40000, one ? 1000 : 125);
        scene_low(one ? 1000 : 20000, one ? 50000 : 2000);
        scene_low(125, 8000);
        scoreboard_slot(&stage->original, one);
    }
    scene_read(8);
    expect(AGREES, "Read ROM 02.2BC5FB000000: agrees");
}
END_TEST

START_TEST(a_capture_may_start_between_transactions_and_end_at_any_time) {
    scene *stage = scene_start(0);
    scene_read_subkey(0x50, NULL, 2);
    const int64_t first_end = stage->now;
    scene_read_rom();
    const size_t rom_end = stage->edge_count;
    scene_read_subkey(0x50, NULL, 2);
    for (stage->start = 0; stage->start < first_end + 400000; stage->start += 311125) {
        /* It may start before a presence pulse, or with less than a byte to go before the next. */
        const bool is_whole = stage->start < stage->edges[2] || stage->start > first_end - 490000;
        expect(is_whole ? AGREES : NO_TELLING, "Read ROM 02.2BC5FB000000: agrees");
    }
    stage->start = first_end / 2;
    expect(NO_TELLING, "Slots with no reset before them: no telling");
    stage->start = first_end;
    for (; stage->edge_count >= rom_end; stage->edge_count -= 9) {
        expect(AGREES, "");
    }
}
END_TEST

/* Timing. */

#define FIELD(name) offsetof(onewire_timing, name)
static const struct {
    size_t field;
    uint32_t time;
    int64_t sample_period;
    const char *verdict, *row;
} timings[] = {
    {FIELD(reset_low), 270000, 125, AGREES, "480 or more broken  270 or more      0.00\n"},
    {FIELD(reset_low), 200000, 125, MISTIMED, "270 or more    -70.00  OUT"},
    {FIELD(reset_low), 480000, 1000, AGREES, "480.00 or more     480 or more         270 or more"},
    {FIELD(reset_high), 169000, 125, AGREES, "480 or more broken  169 or more      0.00\n"},
    {FIELD(reset_high), 225000, 125, AGREES, "169 or more     56.00\n"},
    {FIELD(reset_high), 155000, 125, MISTIMED, "169 or more    -14.00  OUT"},
    {FIELD(reset_high), 137000, 125, AGREES, "first slot* 137.00 or more     480 or more broken"},
    {FIELD(write_1_low), 500, 125, MISTIMED, "1 to 15     broken  1 to 28         -0.50  OUT"},
    {FIELD(read_low), 14000, 1000, AGREES, "6.00 to 14.00      1 to 15             1 to 28"},
    {FIELD(write_1_low), 16000, 125, AGREES, "6.00 to 16.00      1 to 15     broken"},
    {FIELD(write_0_low), 25000, 125, MISTIMED, "34 to 250       -9.00  OUT"},
    {FIELD(write_0_low), 33500, 125, MISTIMED, "agrees (timing OUTSIDE our key's limits)"},
    {FIELD(write_0_low), 36000, 1000, AGREES, "60 to 120   broken  34 to 250        2.00\n"},
    {FIELD(write_0_low), 34000, 1000, NO_TELLING, "34 to 250        0.00  too close to tell"},
    {FIELD(write_0_low), 33000, 1000, MISTIMED, "34 to 250       -1.00  OUTSIDE"},
    {FIELD(write_slot), 60500, 125, MISTIMED, "1 or more   broken  1 or more       -0.50  OUT"},
    {FIELD(read_slot), 50000, 125, AGREES, "50.00 or more      60 or more  broken"},
    {FIELD(read_slot), 31000, 125, MISTIMED, "37 or more      -6.00  OUT"},
};

START_TEST(the_readers_times_are_held_against_our_windows) {
    scene *stage = scene_start(0);
    memcpy((char *)&stage->reader + timings[_i].field, &timings[_i].time, sizeof(uint32_t));
    stage->sample_period = timings[_i].sample_period;
    check_the_key();
    expect(timings[_i].verdict, timings[_i].row);
}
END_TEST

START_TEST(a_zero_of_15_us_is_a_zero) {
    static const int64_t periods[] = {125, 333, 1000};
    scene *stage = scene_start(0);
    stage->zero_held = 15000;
    stage->sample_period = periods[_i];
    check_the_key();
    expect(AGREES, "48 bytes at 10: agrees");
}
END_TEST

START_TEST(resets_may_follow_each_other_closely) {
    scene_start(0)->reader.reset_high = 230000;
    scene_reset();
    scene_reset();
    check_the_key();
    expect(AGREES, "Reset\n              and 1 more like it\n");
}
END_TEST

/* Our key would give no presence pulse, so such a reader would never go on to read it. */
START_TEST(a_reader_that_polls_with_too_short_a_reset_does_not_agree) {
    scene *stage = scene_start(0);
    const uint32_t usual = stage->reader.reset_low;
    stage->reader.reset_low = _i == 0 ? 200000 : _i == 1 ? 260000 : 270000;
    scene_reset();
    stage->reader.reset_low = usual;
    check_the_key();
    expect(_i < 2 ? NO_TELLING : AGREES, _i < 2 ? "Reset: no telling: our key may miss" : "");
}
END_TEST

/* Secrets. */

/* A short in mid-password makes the rest of it look like commands. */
static void break_into_password(const scene *stage, bool selected) {
    scene_reset();
    if (selected) {
        SCENE_WRITE(0xCC);
    }
    scene_write(&stage->file.memory[0x48], 8);
}

static const char *report_on_secrets(unsigned seed) {
    scene *stage = scene_start(seed);
    check_the_key();
    use_every_command(stage);
    scene_read_subkey(0x50, seed ? WRONG : "other-pw", 48);
    scene_read_subkey(0x10, NULL, 48);
    scene_command(0x69, 0xE0);
    scene_read(32);
    break_into_password(stage, false);
    break_into_password(stage, true);
    scene_reset();
    SCENE_WRITE(0xCC, 0x66, stage->file.memory[0x48], stage->file.memory[0x49]);
    for (unsigned i = 0; i <= seed; i++) {
        stage->file.memory[0x08 + i + seed] ^= 1;
        stage->file.memory[0xE0 + 5 * i + seed] ^= 1;
    }
    return scene_replay();
}

START_TEST(the_report_does_not_depend_on_the_secrets_or_on_where_they_differ) {
    char *first = strdup(report_on_secrets(0));
    assert_has(first, "answered differently in 2 transactions");
    for (unsigned seed = 1; seed < 4; seed++) {
        assert_has(report_on_secrets(seed), first);
    }
    free(first);
}
END_TEST

START_TEST(no_noise_makes_a_wrong_file_pass_for_having_the_right_data) {
    unsigned short state[3] = {4, 5, 6};
    for (int round = 0; round < 100; round++) {
        scene *stage = scene_start(0);
        stage->file.memory[0x50] ^= 0x5A;
        scene_read_subkey(0x50, NULL, 4);
        for (long changes = nrand48(state) % 4; changes >= 0; changes--) {
            const int64_t delay = nrand48(state) % (1000 << nrand48(state) % 12);
            for (size_t i = (size_t)nrand48(state) % stage->edge_count; i < stage->edge_count;
                 i++) {
                stage->edges[i] += delay;
            }
        }
        const char *printed = scene_replay();
        assert_lacks(printed, AGREES);
        assert_lacks(printed, "subkey 1 (4");
    }
}
END_TEST

static void add_scene_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_right_file_agrees_with_every_master_and_command, 0,
                        MASTER_COUNT);
    tcase_add_test(tests, a_wrong_bit_in_any_byte_that_the_reader_uses_is_found);
    tcase_add_loop_test(tests, a_wrong_rom_code_is_found_by_each_rom_command, 0, 3);
    tcase_add_loop_test(tests, an_original_that_answers_where_ours_is_silent_differs, 0, 4);
    tcase_add_loop_test(tests, a_stray_answer_never_agrees_however_long_its_zeros_are, 0,
                        (int)COUNT_OF(zeros));
    tcase_add_loop_test(tests, the_readers_own_zeros_are_in_doubt_only_if_the_originals_are_as_long,
                        0, (int)COUNT_OF(zeros));
    tcase_add_loop_test(tests, an_answer_in_the_readers_turn_does_not_pass_for_the_readers_bits, 0,
                        2);
    tcase_add_test(tests, a_1_that_the_reader_ends_late_is_in_doubt_but_does_not_blame_the_file);
    tcase_add_test(tests, a_read_with_a_wrong_password_differs_in_decoy_data_only);
    tcase_add_test(tests,
                   a_write_that_our_key_refuses_is_in_doubt_until_the_password_is_seen_to_work);
    tcase_add_test(tests, a_capture_without_an_answer_of_a_ds1991_does_not_agree);
    tcase_add_test(tests, other_chips_on_the_bus_make_no_difference);
    tcase_add_test(tests, lost_contact_stays_in_doubt_though_a_later_read_matches);
    tcase_add_test(tests, bounces_after_a_transaction_are_no_part_of_it);
    tcase_add_test(tests, a_rom_command_may_follow_the_arrival_directly);
    tcase_add_test(tests, spikes_and_ringing_start_no_slot);
    tcase_add_test(tests, a_capture_may_start_between_transactions_and_end_at_any_time);
    tcase_add_test(tests, the_verdict_says_when_it_saw_no_secret);
    tcase_add_test(tests, overwriting_a_difference_does_not_undo_it);
    tcase_add_test(tests, a_new_password_does_not_vouch_for_the_files);
    tcase_add_loop_test(tests, a_slow_readers_last_byte_is_compared_whatever_follows, 0, 3);
    tcase_add_test(tests, more_lows_before_an_arrival_than_a_bounce_has_are_in_doubt);
    tcase_add_test(tests, answers_after_a_presence_that_was_missed_are_in_doubt);
    tcase_add_test(tests, an_answer_is_another_chips_only_if_the_capture_shows_one);
    tcase_add_loop_test(tests, a_zero_of_15_us_is_a_zero, 0, 3);
    tcase_add_loop_test(tests, the_readers_times_are_held_against_our_windows, 0,
                        (int)COUNT_OF(timings));
    tcase_add_test(tests, resets_may_follow_each_other_closely);
    tcase_add_loop_test(tests, a_reader_that_polls_with_too_short_a_reset_does_not_agree, 0, 3);
    tcase_add_test(tests, the_report_does_not_depend_on_the_secrets_or_on_where_they_differ);
    tcase_add_test(tests, no_noise_makes_a_wrong_file_pass_for_having_the_right_data);
}

int main(int argc, char **argv) {
    scene_folder = argc > 1 ? argv[1] : ".";
    TCase *tests = tcase_create("scenes");
    tcase_set_timeout(tests, 120);
    if (argc > 2) {
        add_property_tests(tests, QUICK_SEEDS, LONG_SEEDS);
    } else {
        add_scene_tests(tests);
        add_property_tests(tests, 0, QUICK_SEEDS);
    }
    Suite *suite = suite_create("izkey-replay");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    const int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
