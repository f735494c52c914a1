/* Seeds faults to show that each check of the harness can fail. tb/sim/waves/waves_test.sh traces
 * some of these failures. */
#include "cmodel/iz2804.h"
#include "tb/harness/hosted/hosted_key.h"
#include "tb/harness/lockstep/tag_lockstep.h"
#include "tb/harness/rig/transaction.h"
#include "tb/harness/storage/stored_key.h"
#include "tb/sim/suites.h"

static void compare_now(void *context) {
    const key_lockstep *key = context;
    key_lockstep_compare(key, iz1991_logic_ram_port(&iz1991_of(key->model)->core));
}

static void read_scratchpad(void *context) {
    transaction read = transaction_for(rig_memory(context), DO_READ_SCRATCHPAD, 0xFF);
    rig_run(context, &read);
}

static void read_rom(void *context) {
    rig_select(context, ROM_READ, 0);
}

static void expect_another_family(void *context) {
    rig_write_byte(context, ROM_READ);
    rig_expect(context, (const uint8_t[]){0x01, 0x2B, 0xC5}, 3);
}

/* The header is nine 1 bits, so the load is on in the first half of each. */
static void expect_tag_header(void *context) {
    for (unsigned cycle = 0; cycle < 9 * 64; cycle++) {
        tag_lockstep_expect(context, false, cycle % 64 < 32);
    }
}

static void expect_mention(const char *message, const char *part) {
    ck_assert_msg(strstr(message, part), "\"%s\" does not mention \"%s\"", message, part);
}

START_TEST(a_corrupt_bit_in_any_register_of_the_model_is_named) {
    rig *bench = rig_open((rig_setup){0});
    for (size_t i = 0; i < iz1991_register_count; i++) {
        const twin_register *reg = &iz1991_registers[i];
        const uint32_t value = twin_register_get(reg, &bench->models[0]);
        for (unsigned bit = 0; bit < reg->bits; bit++) {
            twin_register_set(reg, &bench->models[0], value ^ 1U << bit);
            expect_mention(sim_expect_failure(compare_now, bench->keys),
                           strrchr(reg->name, '.') + 1);
        }
        twin_register_set(reg, &bench->models[0], value);
    }
    rig_close(bench);
}
END_TEST

START_TEST(corrupt_memory_in_the_model_stops_a_running_test) {
    rig *bench = rig_open((rig_setup){.new_key = true, .key_count = 2});
    iz1991_of(&bench->models[_i])->ram.bytes[IZ1991_MEMORY_BASE + 0xFF] = 0x54;
    ck_assert_str_eq(sim_expect_failure(read_scratchpad, bench),
                     "ram.read_data is 55h in the RTL and 54h in the model");
    key_lockstep_close(&bench->keys[0]);
    key_lockstep_close(&bench->keys[1]);
}
END_TEST

START_TEST(a_corrupt_tag_model_is_noticed) {
    tag_lockstep tag;
    tag_lockstep_open(&tag, 0x010872E77C, 64, false);
    iz2804_of(&tag.model)->position = 1;
    ck_assert_str_eq(sim_expect_failure(expect_tag_header, &tag),
                     "position is 1h in the RTL and 2h in the model");
    tag_lockstep_close(&tag);
}
END_TEST

START_TEST(the_scoreboard_objects_to_a_tag_at_the_wrong_rate) {
    tag_lockstep tag;
    tag_lockstep_open(&tag, 0x010872E77C, 32, false);
    ck_assert_str_eq(sim_expect_failure(expect_tag_header, &tag),
                     "load_on is 0, but the scoreboard expects 1");
    tag_lockstep_close(&tag);
}
END_TEST

/* The model takes bit 8 of the ROM ID to be 0, so only the RTL releases the line in that slot. */
START_TEST(a_wrong_rom_id_in_the_model_shows_on_the_pin) {
    rig *bench = _i == 0 ? hosted_key_load(hosted_key_open(0), (uint8_t[IZKEY_MEMORY_SIZE]){0})
                         : stored_key_power_up(stored_key_new());
    iz1991_of(bench->keys->model)->rom_id ^= 1U << 8;
    ck_assert_str_eq(sim_expect_failure(read_rom, bench),
                     "dq_pull is 0h in the RTL and 1h in the model");
    key_lockstep_close(bench->keys);
}
END_TEST

START_TEST(the_rig_objects_to_a_byte_that_the_test_does_not_expect) {
    rig *bench = rig_open((rig_setup){0});
    ck_assert_str_eq(sim_expect_failure(expect_another_family, bench),
                     "byte 1 of 3 was read as 02h, but the test expects 01h");
    key_lockstep_close(bench->keys);
}
END_TEST

static void await_high(void *context) {
    rig_await_high(context);
}

static uint64_t pull_for_ever(void *context, size_t index, bool level, uint64_t cycles,
                              bool *pulls) {
    (void)context, (void)index, (void)level;
    *pulls = true;
    return cycles;
}

START_TEST(the_rig_gives_up_on_a_line_that_stays_low) {
    rig *bench = rig_open((rig_setup){0});
    bench->bus.advance = pull_for_ever;
    rig_low(bench, US);
    expect_mention(sim_expect_failure(await_high, bench), "still low");
    key_lockstep_close(bench->keys);
}
END_TEST

START_TEST(the_scoreboard_objects_when_rtl_and_model_agree_on_a_wrong_byte) {
    rig *bench = rig_open((rig_setup){.new_key = true});
    /* The master reads the byte at FFh, but not the one at 20h. */
    bench->boards[0].memory[_i ? 0x20 : 0xFF] = 0x54;
    ck_assert_str_eq(sim_expect_failure(read_scratchpad, bench),
                     _i ? "memory at 20h is 55h, but the scoreboard expects 54h"
                        : "in this slot the key's answer is 1, but the scoreboard expects 0");
    key_lockstep_close(bench->keys);
}
END_TEST

START_TEST(the_monitor_objects_to_a_pulse_outside_its_window) {
    static const struct {
        uint64_t start, end; /* cycles after the edge, at 10 MHz */
        bool rise, good;
    } pulses[] = {
        {5, 320, false, true},    {11, 320, false, false},   {5, 279, false, false},
        {5, 361, false, false},   {320, 1600, true, true},   {259, 1600, true, false},
        {351, 1600, true, false}, {320, 1559, true, false},  {320, 1681, true, false},
        {5, 320, true, false},    {320, 1600, false, false},
    };
    for (int i = 0; i < COUNT_OF(pulses); i++) {
        pulse_monitor monitor;
        pulse_monitor_init(&monitor, 10000000);
        pulse_monitor_inputs(&monitor, 1, !pulses[i].rise, false);
        pulse_monitor_inputs(&monitor, 10000, pulses[i].rise, false);
        const bool good = !pulse_monitor_output(&monitor, 10000 + pulses[i].start, true) &&
                          !pulse_monitor_output(&monitor, 10000 + pulses[i].end, false);
        ck_assert_msg(good == pulses[i].good, "pulse %d", i);
    }
}
END_TEST

/* Fails on purpose, to show what a mismatch looks like: make sim T=demo/ */
START_TEST(a_deliberate_mismatch) {
    rig *bench = rig_open((rig_setup){.new_key = true});
    iz1991_of(&bench->models[0])->ram.bytes[IZ1991_MEMORY_BASE + 0xFF] = 0x54;
    read_scratchpad(bench);
    rig_close(bench);
}
END_TEST

void add_demo_tests(void) {
    sim_add(a_deliberate_mismatch, 1);
}

void add_harness_tests(void) {
    sim_add(a_corrupt_bit_in_any_register_of_the_model_is_named, 1);
    sim_add(corrupt_memory_in_the_model_stops_a_running_test, 2);
    sim_add(a_corrupt_tag_model_is_noticed, 1);
    sim_add(the_scoreboard_objects_to_a_tag_at_the_wrong_rate, 1);
    sim_add(a_wrong_rom_id_in_the_model_shows_on_the_pin, 2);
    sim_add(the_rig_objects_to_a_byte_that_the_test_does_not_expect, 1);
    sim_add(the_rig_gives_up_on_a_line_that_stays_low, 1);
    sim_add(the_scoreboard_objects_when_rtl_and_model_agree_on_a_wrong_byte, 2);
    sim_add(the_monitor_objects_to_a_pulse_outside_its_window, 1);
}
