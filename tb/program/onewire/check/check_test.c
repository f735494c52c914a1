/* `izkey check` on keys that are sound, altered, badly held and taken away. Waiting takes no time.
 * Give any argument for the long run; without one it runs a sample. The sweeps try every STRIDE'th
 * slot; STRIDE=1 in the environment tries them all. */
#include "tb/program/onewire/check/altered_key.h"
#include "tb/program/onewire/check/rulings_test.h"
#include "tb/program/onewire/check/test_bus.h"
#include "tb/program/onewire/real/helpers/state_folder.h"
#include "tools/base/bytes.h"
#include "tools/base/clock.h"
#include "tools/base/files.h"
#include "tools/base/protocol.h"
#include "tools/onewire/w1_master.h"
#include "tools/tasks/key_checking.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

enum { NO_SPARE = SUBKEY_COUNT, OPENING_SLOTS = 8 * (25 + 3) };
static const uint64_t code = UINT64_C(0x21000000FBC52B02);

static uint64_t now_ms;
static bool is_long;

uint64_t clock_now_ms(void) {
    return now_ms;
}

void clock_wait_ms(unsigned duration) {
    now_ms += duration;
}

typedef enum {
    NO_MISHAP,
    BOUNCE,      /* the key restarts */
    LIFT,        /* it is away for a second, on a bus that has no other chip... */
    LIFT_SHARED, /* ...or one that goes on sending presence pulses */
    FLIP_TO_KEY,
    FLIP_TO_HOST,
    INTERRUPT,
    REMOVE,
    UNPLUG
} mishap;

/* The key and all that befalls it, with what crossed the bus. */
typedef struct {
    altered_key key;
    uint8_t at_start[IZKEY_MEMORY_SIZE];
    mishap befalls;
    uint64_t at_slot, slots, away_until_ms;
    uint32_t bounce_odds, random; /* one slot in so many, if not 0 */
    bool is_unplugged, is_w1;
    volatile sig_atomic_t stop;

    uint8_t sent[OPENING_SLOTS / 8];
    size_t sent_count;
    bool rom_commands[256], functions[256], banks_written[4];
} test_bus;

static test_bus bus;
static buffer output, messages;

static void note_transaction(void) {
    const size_t start = bus.sent[0] == SKIP_ROM ? 1 : bus.sent[0] == SEARCH_ROM ? 25 : 9;
    const uint8_t function = bus.sent[start];
    bus.rom_commands[bus.sent[0]] |= bus.sent_count >= 8;
    if (bus.sent_count >= 8 * (start + 1)) {
        bus.functions[function] = true;
    }
    const bool is_known = bus.sent[0] == SKIP_ROM || bus.sent[0] == SEARCH_ROM ||
                          bus.sent[0] == MATCH_ROM || bus.sent[0] == READ_ROM;
    if (is_known && bus.sent_count >= 8 * (start + 2) && function != READ_SUBKEY &&
        function != READ_SCRATCHPAD) {
        bus.banks_written[bus.sent[start + 1] / BANK_SIZE] = true;
    }
    bus.sent_count = 0;
}

static bus_answer reset(void *context) {
    (void)context;
    note_transaction();
    if (bus.is_unplugged) {
        return BUS_GONE;
    }
    if (now_ms < bus.away_until_ms) {
        now_ms++;
        return bus.befalls == LIFT_SHARED ? BUS_PRESENCE : BUS_EMPTY;
    }
    return altered_key_reset(&bus.key) ? BUS_PRESENCE : BUS_EMPTY;
}

static bool slot(bool bit) {
    const mishap now = bus.slots++ == bus.at_slot ? bus.befalls : NO_MISHAP;
    bus.random = bus.random * 1664525 + 1013904223;
    if (now == LIFT || now == LIFT_SHARED || now == REMOVE) {
        bus.away_until_ms = now == REMOVE ? UINT64_MAX : now_ms + 1000;
    }
    bus.stop = bus.stop || now == INTERRUPT;
    bus.is_unplugged = bus.is_unplugged || now == UNPLUG;
    if (now == BOUNCE || now_ms < bus.away_until_ms || bus.is_unplugged ||
        (bus.bounce_odds && (bus.random >> 8) % bus.bounce_odds == 0)) {
        altered_key_power_up(&bus.key);
        return bit;
    }
    const bool level = altered_key_slot(&bus.key, bit != (now == FLIP_TO_KEY));
    return bit && level != (now == FLIP_TO_HOST);
}

static bool touch(void *context, uint8_t *bits, size_t count) {
    (void)context;
    for (size_t i = 0; i < count; i++) {
        if (bus.sent_count < OPENING_SLOTS) {
            set_bit_at(bus.sent, bus.sent_count++, bit_at(bits, i));
        }
        set_bit_at(bits, i, slot(bit_at(bits, i)));
    }
    return !bus.is_unplugged;
}

const master_driver test_bus_driver = {.name = "test bus", .reset = reset, .touch = touch};

static void prepare(alteration altered, unsigned seed) {
    state_folder_clear();
    bus = (test_bus){.key = {.altered = altered, .code = code}, .random = seed};
    for (unsigned i = 0; i < IZKEY_MEMORY_SIZE; i++) {
        bus.key.memory[i] = (uint8_t)(i * 7 + seed * 59 + 3);
    }
}

static void forget_output(void) {
    free(output.bytes);
    free(messages.bytes);
}

static bool check_with(unsigned spare) {
    memcpy(bus.at_start, bus.key.memory, sizeof bus.at_start);
    forget_output();
    FILE *out = buffer_open(&output);
    const report to = {.stream = buffer_open(&messages)};
    w1_master w1 = {.bus.at = to};
    bus_master master = {.driver = bus.is_w1 ? &w1_driver : &test_bus_driver, .context = &w1};
    check_plan plan = {key_link_on(&master, code, &to), bus.befalls == LIFT_SHARED,
                       spare != NO_SPARE, spare % NO_SPARE};
    plan.link.stop = &bus.stop;
    const bool agrees = key_check(&plan, out);
    note_transaction();
    fclose(out);
    fclose(to.stream);
    return agrees;
}

#define ASSERT(condition)                                                                          \
    ck_assert_msg(condition, "%s, with a mishap at slot %llu\n%.3000s%s", #condition,              \
                  (unsigned long long)bus.at_slot, unusual_lines(), messages.bytes)

static const char *unusual_lines(void) {
    const char *first = strstr(output.bytes, "differs ");
    return first ? first : "";
}

static bool bank_is_unchanged(size_t bank) {
    return memcmp(bus.key.memory + bank * BANK_SIZE, bus.at_start + bank * BANK_SIZE, BANK_SIZE) ==
           0;
}

static bool others_are_unchanged(unsigned spare) {
    bool same = true;
    for (unsigned bank = 0; bank < SUBKEY_COUNT; bank++) {
        same = same && (bank == spare || bank_is_unchanged(bank));
    }
    return same;
}

static bool is_as_new(size_t bank) {
    const uint8_t *bytes = bus.key.memory + bank * BANK_SIZE;
    return bytes[0] == 0x55 && memcmp(bytes, bytes + 1, BANK_SIZE - 1) == 0;
}

#define ALTERATION_LINE(name, line) line,
static const char *const altered_lines[] = {ALTERATIONS(ALTERATION_LINE)};

static bool line_says(const char *word, const char *sentence) {
    const char *start = strstr(output.bytes, sentence);
    while (start && start > output.bytes && start[-1] != '\n') {
        start--;
    }
    return start && strncmp(start, word, strlen(word)) == 0;
}

START_TEST(a_sound_key_agrees_and_only_the_spare_subkey_is_addressed) {
    const unsigned spare = (unsigned)_i;
    prepare(UNALTERED, 0);
    ASSERT(check_with(spare) && strstr(output.bytes, " 0 differ, 0 not tried"));
    ASSERT(is_as_new(spare) && others_are_unchanged(spare) && bank_is_unchanged(SCRATCHPAD_BANK));
    for (unsigned bank = 0; bank < SUBKEY_COUNT; bank++) {
        ck_assert(bus.banks_written[bank] == (bank == spare));
    }
}
END_TEST

/* Whatever the key does, since the check is for keys that may be faulty. */
START_TEST(by_default_only_the_scratchpad_is_written) {
    for (alteration altered = 0; altered <= WRITES_SPILL; altered++) {
        prepare(altered, 0);
        ASSERT(check_with(NO_SPARE) || altered < UNALTERED);
        ASSERT(others_are_unchanged(NO_SPARE));
        ASSERT(bank_is_unchanged(SCRATCHPAD_BANK) || strstr(messages.bytes, "not be put back"));
        for (unsigned byte = 0; byte < 256; byte++) {
            const bool is_rom = byte == 0x33 || byte == 0x55 || byte == 0xCC || byte == 0xF0;
            const bool is_harmless = byte == 0x66 || byte == 0x69 || byte == 0x96;
            ck_assert(bus.rom_commands[byte] == is_rom || (is_rom && altered < UNALTERED));
            ck_assert(bus.functions[byte] == is_harmless);
        }
    }
}
END_TEST

START_TEST(a_write_that_runs_on_harms_no_other_subkey) {
    prepare(WRITES_SPILL, 0);
    check_with((unsigned)_i);
    ASSERT(others_are_unchanged((unsigned)_i));
}
END_TEST

/* The report is the same whatever the key held, so it tells nothing of that. */
START_TEST(a_line_differs_for_a_key_altered_in_that_behaviour) {
    prepare((alteration)_i, 1);
    ASSERT(!check_with(1) && line_says("differs", altered_lines[_i]));
    char *first_report = strdup(output.bytes);
    prepare((alteration)_i, 2);
    check_with(1);
    ck_assert_msg(strcmp(output.bytes, first_report) == 0, "%.2000s", unusual_lines());
    free(first_report);
}
END_TEST

static bool needs_slots(alteration altered) {
    return altered == MISSES_RESET_WHILE_SENDING_0 || altered == TIMES_OUT ||
           altered == RESET_COMPLETES_BYTE;
}

START_TEST(with_no_single_slots_three_lines_are_not_tried_and_the_rest_still_tell) {
    const alteration altered = (alteration)_i;
    prepare(altered, 1);
    bus.is_w1 = true;
    const bool agrees = check_with(1);
    ASSERT(!strstr(messages.bytes, "transaction whole"));
    if (altered == UNALTERED) {
        ASSERT(agrees && strstr(output.bytes, "49 agree, 0 differ, 3 not tried"));
        ASSERT(is_as_new(1) && others_are_unchanged(1) && bank_is_unchanged(SCRATCHPAD_BANK));
    } else {
        ASSERT(line_says(needs_slots(altered) ? "not tried" : "differs", altered_lines[altered]));
    }
}
END_TEST

START_TEST(every_line_has_an_altered_key) {
    prepare(UNALTERED, 0);
    check_with(0);
    for (char *line = strtok(output.bytes, "\n"); *line == 'a'; line = strtok(NULL, "\n")) {
        bool has_one = false;
        for (size_t i = 0; i < COUNT_OF(altered_lines); i++) {
            has_one = has_one || strstr(line, altered_lines[i]);
        }
        ck_assert_msg(has_one, "%s", line);
    }
}
END_TEST

static uint64_t stride_for(unsigned spare) {
    const char *asked = getenv("STRIDE");
    const uint64_t stride = spare == NO_SPARE ? 499 : 4999;
    return asked ? strtoull(asked, NULL, 10) : is_long ? stride : 11 * stride;
}

static void sweep(mishap befalls, void (*judge)(bool agrees, unsigned spare)) {
    for (unsigned spare = 2; spare <= NO_SPARE; spare++) {
        prepare(UNALTERED, 0);
        check_with(spare);
        const uint64_t slots = bus.slots;
        for (uint64_t at = befalls; at < slots; at += stride_for(spare)) {
            prepare(UNALTERED, 0);
            bus.befalls = befalls;
            bus.at_slot = at;
            const bool agrees = check_with(spare);
            ASSERT(!*unusual_lines() && others_are_unchanged(spare));
            judge(agrees, spare);
        }
    }
}

static void judge_ridden_out(bool agrees, unsigned spare) {
    ASSERT(agrees && bank_is_unchanged(SCRATCHPAD_BANK) && (spare == NO_SPARE || is_as_new(spare)));
}

START_TEST(lost_contact_or_a_flipped_bit_is_ridden_out) {
    sweep((mishap)_i, judge_ridden_out);
}
END_TEST

static void judge_interrupted(bool agrees, unsigned spare) {
    ASSERT(bank_is_unchanged(SCRATCHPAD_BANK));
    ASSERT(spare == NO_SPARE || is_as_new(spare) || bank_is_unchanged(spare));
    ASSERT(agrees == !strstr(output.bytes, "interrupted"));
    ASSERT(agrees || strstr(messages.bytes, "was interrupted"));
}

START_TEST(an_interrupted_check_puts_the_scratchpad_back) {
    sweep(INTERRUPT, judge_interrupted);
}
END_TEST

static void judge_gone(bool agrees, unsigned spare) {
    (void)spare;
    ASSERT(!agrees && *messages.bytes);
    if (!bank_is_unchanged(SCRATCHPAD_BANK)) {
        uint8_t owners[BANK_SIZE];
        ASSERT(strstr(messages.bytes, "not be put back"));
        memcpy(owners, bus.at_start + SUBKEYS_SIZE, BANK_SIZE);
        bus.is_unplugged = false;
        bus.away_until_ms = 0;
        uint8_t left[BANK_SIZE];
        memcpy(left, bus.key.memory + SUBKEYS_SIZE, BANK_SIZE);
        /* An erased byte, or less than a block of test bytes, may be another's doing. */
        const bool is_clear = !memchr(left, 0, BANK_SIZE) && left[15] != owners[15];
        ASSERT(check_with(NO_SPARE));
        const bool is_back = strstr(messages.bytes, "has now been put back");
        ASSERT(is_back || (!is_clear && strstr(messages.bytes, "to restore the backup")));
        ASSERT(memcmp(bus.key.memory + SUBKEYS_SIZE, is_back ? owners : left, BANK_SIZE) == 0);
        ASSERT(state_folder_clear() == (is_back ? 0 : 2));
    }
}

START_TEST(a_key_or_adapter_that_goes_is_no_difference_and_the_next_run_tidies_up) {
    sweep((mishap)_i, judge_gone);
}
END_TEST

START_TEST(lost_contact_does_not_pass_for_silence) {
    prepare(PAD_READ_RUNS_ON, 0);
    check_with(NO_SPARE);
    for (uint64_t at = 0, slots = bus.slots; at < slots; at += stride_for(NO_SPARE)) {
        prepare(PAD_READ_RUNS_ON, 0);
        bus.befalls = BOUNCE;
        bus.at_slot = at;
        ASSERT(!check_with(NO_SPARE) && line_says("differs", altered_lines[PAD_READ_RUNS_ON]));
    }
}
END_TEST

START_TEST(contact_that_stays_poor_is_no_difference) {
    for (unsigned seed = 1; seed <= (is_long ? 8 : 1); seed++) {
        prepare(UNALTERED, seed);
        bus.bounce_odds = 250U << _i;
        bus.at_slot = seed;
        const bool agrees = check_with(seed % 2 ? NO_SPARE : 0);
        ASSERT(!*unusual_lines() && others_are_unchanged(seed % 2 ? NO_SPARE : 0));
        ASSERT(agrees || *messages.bytes);
        ASSERT(bank_is_unchanged(SCRATCHPAD_BANK) || strstr(messages.bytes, "not be put back"));
    }
}
END_TEST

int main(int argc, char **argv) {
    is_long = argc > 1;
    Suite *suite = suite_create("izkey check");
    TCase *tests = tcase_create("check");
    tcase_set_timeout(tests, getenv("STRIDE") ? 0 : 120); /* only to end a hang */
    tcase_add_checked_fixture(tests, NULL, forget_output);
    tcase_add_loop_test(tests, a_sound_key_agrees_and_only_the_spare_subkey_is_addressed, 0, 3);
    tcase_add_test(tests, by_default_only_the_scratchpad_is_written);
    tcase_add_loop_test(tests, a_write_that_runs_on_harms_no_other_subkey, 0, 3);
    tcase_add_loop_test(tests, a_line_differs_for_a_key_altered_in_that_behaviour, 0, UNALTERED);
    tcase_add_loop_test(tests,
                        with_no_single_slots_three_lines_are_not_tried_and_the_rest_still_tell,
                        is_long ? 0 : UNALTERED, UNALTERED + 1);
    tcase_add_test(tests, every_line_has_an_altered_key);
    tcase_add_loop_test(tests, lost_contact_or_a_flipped_bit_is_ridden_out, BOUNCE, INTERRUPT);
    tcase_add_test(tests, an_interrupted_check_puts_the_scratchpad_back);
    tcase_add_loop_test(tests,
                        a_key_or_adapter_that_goes_is_no_difference_and_the_next_run_tidies_up,
                        REMOVE, UNPLUG + 1);
    tcase_add_test(tests, lost_contact_does_not_pass_for_silence);
    tcase_add_loop_test(tests, contact_that_stays_poor_is_no_difference, 0, 6);
    add_rulings_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    state_folder_start(argv[0]);
    srunner_run_all(runner, CK_ENV);
    state_folder_end();
    const int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
