/* libizkey's own functions: izkey_advance, lining up with the hosted key, errors and the bus. */
#include "cmodel/iz1991_hosted.h"
#include "tb/harness/rig/random_traffic.h"
#include "tb/sim/suites.h"

static void expect_same_state(const izkey_key *one, const izkey_key *other, uint64_t cycle) {
    const iz1991 *twins[] = {iz1991_of_const(one), iz1991_of_const(other)};
    for (size_t i = 0; i < iz1991_register_count; i++) {
        const twin_register *reg = &iz1991_registers[i];
        if (twin_register_get(reg, twins[0]) != twin_register_get(reg, twins[1])) {
            ck_abort_msg("%s differs at cycle %llu", reg->name, (unsigned long long)cycle);
        }
    }
    if (memcmp(&twins[0]->ram, &twins[1]->ram, sizeof twins[0]->ram) != 0) {
        ck_abort_msg("memory differs at cycle %llu", (unsigned long long)cycle);
    }
}

static izkey_key jumper;

/* Moves `jumper` beside the rig's key in random strides, and now and then through a save state. */
static uint64_t jump_beside(void *context, size_t index, bool level, uint64_t cycles, bool *pulls) {
    const key_lockstep *key = context;
    const uint64_t stride =
        sim_random_in(0, 2) ? cycles : sim_random_in(1, 1U << sim_random_in(0, 9));
    const uint64_t asked = stride < cycles ? stride : cycles;
    const uint64_t horizon = iz1991_horizon(iz1991_of(&jumper), level);
    const uint64_t done = key_lockstep_hook(context, index, level, asked, pulls);
    if (izkey_advance(&jumper, level, asked) != done || (done < asked && done < horizon)) {
        rtl_chip_fail(&key->chip, "izkey_advance or its horizon stops elsewhere than the ticks do");
    }
    expect_same_state(&jumper, key->model, key->chip.cycle);
    if (sim_random_in(0, 15) == 0) {
        uint8_t state[IZKEY_STATE_SIZE];
        izkey_save(&jumper, state);
        memset(&jumper, 0xEE, sizeof jumper);
        ck_assert_int_eq(izkey_restore(&jumper, state, sizeof state), IZKEY_OK);
    }
    return done;
}

START_TEST(advance_and_restore_leave_exactly_the_state_of_ticks_in_traffic) {
    rig *bench = rig_open((rig_setup){.clock_hz = _i % 2 ? 8000000 : 12000000});
    bench->jitters = true;
    bench->bus.advance = jump_beside;
    jumper = bench->models[0];
    for (int i = 0; i < 16; i++) {
        bench->master.timing = masters[sim_random_in(0, MASTER_COUNT - 1)];
        rig_play_random(bench);
        rig_reset(bench);
    }
    rig_close(bench);
}
END_TEST

START_TEST(advance_leaves_exactly_the_state_of_ticks_on_any_line_at_any_clock) {
    for (int round = 0; round < 8; round++) {
        const uint32_t clock_hz = sim_random_in(8000000, 100000000);
        izkey_key ticker;
        ck_assert_int_eq(izkey_init(&ticker, clock_hz, sim_random() >> 8, NULL), IZKEY_OK);
        jumper = ticker;
        uint64_t cycle = 0;
        for (int call = 0; call < 2000; call++) {
            /* The line ignores the key's own pull here, as a careless host's might. */
            const bool level = sim_random() & 1;
            const bool pulled = izkey_pulls(&ticker);
            const uint64_t asked = sim_random_in(0, 1U << sim_random_in(0, 15));
            uint64_t ticks = 0;
            for (; ticks < asked && izkey_pulls(&ticker) == pulled; ticks++) {
                izkey_tick(&ticker, level);
            }
            ck_assert_uint_eq(izkey_advance(&jumper, level, asked), ticks);
            expect_same_state(&jumper, &ticker, cycle += ticks);
            if (call % 128 == 127) {
                izkey_reset(&ticker);
                izkey_reset(&jumper);
            }
        }
    }
}
END_TEST

START_TEST(advance_crosses_any_quiet_stretch_in_one_call) {
    izkey_key key;
    izkey_init(&key, 12000000, EXAMPLE_ROM_ID, NULL);
    ck_assert_uint_eq(izkey_advance(&key, false, UINT64_MAX), UINT64_MAX);
    ck_assert_uint_lt(izkey_advance(&key, true, UINT64_MAX), (uint64_t)35 * 12);
    ck_assert(izkey_pulls(&key));
    izkey_reset(&key);
    ck_assert(!izkey_pulls(&key));
    izkey_advance(&key, true, UINT64_MAX);
    izkey_advance(&key, false, UINT64_MAX);
    ck_assert_uint_eq(izkey_advance(&key, true, UINT64_MAX), UINT64_MAX);
}
END_TEST

/* The line is random during rst, but at `level` for the last two cycles. */
static void load_hosted(iz1991_hosted *hosted, const uint8_t *memory, bool level) {
    for (unsigned at = 0; at < IZKEY_MEMORY_SIZE; at++) {
        const bool line = at < IZKEY_MEMORY_SIZE - 2 ? sim_random() & 1 : level;
        iz1991_hosted_tick(hosted, (iz1991_hosted_inputs){.ce = true,
                                                          .rst = true,
                                                          .dq_in = line,
                                                          .host_write = true,
                                                          .host_address = (uint8_t)at,
                                                          .host_write_data = memory[at]});
    }
}

/* The way that docs/library.md gives. examples/dpi does the same beside the RTL. */
START_TEST(init_then_a_tick_then_a_reset_lines_a_key_up_with_a_loaded_hosted_key) {
    const uint32_t clock_hz = sim_random_in(8000000, 100000000);
    iz1991_hosted hosted = {0};
    izkey_init(&hosted.key, clock_hz, EXAMPLE_ROM_ID, NULL);
    int pulling_cycles = 0;
    for (int load = 0; load < 8; load++) {
        uint8_t memory[IZKEY_MEMORY_SIZE];
        bool level = load % 2;
        sim_random_bytes(memory, sizeof memory);
        load_hosted(&hosted, memory, level);

        izkey_key key;
        izkey_init(&key, clock_hz, EXAMPLE_ROM_ID, memory);
        izkey_tick(&key, level);
        izkey_reset(&key);

        for (uint32_t cycle = 0; cycle < clock_hz / 2000; cycle++) {
            level ^= sim_random_in(0, clock_hz / 10000) == 0;
            const bool line = level && !izkey_pulls(&key);
            iz1991_hosted_tick(&hosted, (iz1991_hosted_inputs){.ce = true, .dq_in = line});
            if (izkey_tick(&key, line) != izkey_pulls(&hosted.key)) {
                ck_abort_msg("dq_pull differs at cycle %u after load %d", (unsigned)cycle, load);
            }
            pulling_cycles += izkey_pulls(&key);
        }
    }
    ck_assert_int_gt(pulling_cycles, 0);
}
END_TEST

static pulse_monitor monitor;

static uint64_t monitored(void *context, size_t index, bool level, uint64_t cycles, bool *pulls) {
    const onewire_bus *bus = context;
    pulse_monitor_inputs(&monitor, bus->cycle + 1, level, false);
    const uint64_t done = izkey_advance(&bus->keys[index], level, cycles);
    *pulls = izkey_pulls(&bus->keys[index]);
    const char *fault = pulse_monitor_output(&monitor, bus->cycle + done, *pulls);
    if (fault) {
        ck_abort_msg("at %u Hz, %s", (unsigned)bus->clock_hz, fault);
    }
    return done;
}

START_TEST(the_model_keeps_its_windows_at_any_clock) {
    for (uint32_t hz = 8000000; hz <= 100000000; hz += sim_random_in(1, hz / 100)) {
        izkey_key key;
        onewire_bus bus;
        izkey_init(&key, hz, EXAMPLE_ROM_ID, NULL);
        onewire_bus_init(&bus, &key, 1, hz);
        pulse_monitor_init(&monitor, hz);
        bus.advance = monitored;
        bus.advance_context = &bus;
        onewire_master master = {&bus, masters[MASTER_DATASHEET_FASTEST]};
        onewire_search search = {0};
        ck_assert(onewire_search_next(&master, &search));
        ck_assert_uint_eq(search.rom, 0x21000000FBC52B02);
    }
}
END_TEST

START_TEST(the_librarys_master_finds_every_key_on_a_bus) {
    enum { KEYS = 50 };
    static izkey_key keys[KEYS];
    for (uint64_t i = 0; i < KEYS; i++) {
        izkey_init(&keys[i], 12000000, sim_random() >> 24 << 16 | i << 8 | 2, NULL);
    }
    onewire_bus bus;
    onewire_bus_init(&bus, keys, KEYS, 12000000);
    onewire_master master = {&bus, onewire_standard_timing};
    uint64_t found = 0;
    int passes = 0;
    for (onewire_search search = {0}; onewire_search_next(&master, &search); passes++) {
        const unsigned number = search.rom >> 8 & 0xFF;
        ck_assert_uint_eq(search.rom << 8 >> 8, iz1991_of(&keys[number])->rom_id);
        found |= 1ULL << number;
    }
    ck_assert_int_eq(passes, KEYS);
    ck_assert_uint_eq(found, (1ULL << KEYS) - 1);

    onewire_bus_init(&bus, keys, 0, 12000000);
    ck_assert(!onewire_search_next(&master, &(onewire_search){0}));
}
END_TEST

START_TEST(arguments_out_of_range_are_refused_by_name) {
    izkey_key key;
    izkey_tag tag;
    ck_assert_int_eq(izkey_init(&key, 7999999, 2, NULL), IZKEY_BAD_CLOCK);
    ck_assert_int_eq(izkey_init(&key, 100000001, 2, NULL), IZKEY_BAD_CLOCK);
    ck_assert_int_eq(izkey_init(&key, 8000000, 1ULL << 56, NULL), IZKEY_BAD_ID);
    ck_assert_int_eq(izkey_tag_init(&tag, 1ULL << 40, 64, false), IZKEY_BAD_ID);
    ck_assert_int_eq(izkey_tag_init(&tag, 1, 40, false), IZKEY_BAD_RATE);
    const char *const words[] = {"no error", "MHz",   "bits",   "per bit",
                                 "damaged",  "newer", "unknown"};
    for (int status = 0; status < COUNT_OF(words); status++) {
        ck_assert_ptr_nonnull(strstr(izkey_status_text((izkey_status)status), words[status]));
    }
}
END_TEST

START_TEST(a_zeroed_key_whose_init_failed_is_silent_in_every_function) {
    static const uint8_t zeros[sizeof(izkey_key)];
    izkey_key key = {0};
    ck_assert_int_eq(izkey_init(&key, _i ? 12 : 12000000, _i ? 2 : UINT64_MAX, NULL),
                     _i ? IZKEY_BAD_CLOCK : IZKEY_BAD_ID);
    for (int turn = 0; turn < 8; turn++) {
        ck_assert_uint_eq(izkey_advance(&key, turn % 2, UINT64_MAX), UINT64_MAX);
        for (int cycle = 0; cycle < 100; cycle++) {
            ck_assert(!izkey_tick(&key, turn % 2));
        }
        if (turn == 3) {
            izkey_reset(&key);
        }
        ck_assert(!izkey_pulls(&key));
    }
    uint8_t bytes[IZKEY_STATE_SIZE];
    izkey_read_memory(&key, bytes);
    ck_assert_mem_eq(bytes, zeros, IZKEY_MEMORY_SIZE);
    izkey_save(&key, bytes);
    ck_assert_int_eq(izkey_restore(&key, bytes, sizeof bytes), IZKEY_BAD_STATE);
    ck_assert_mem_eq(&key, zeros, sizeof key);
}
END_TEST

START_TEST(a_zeroed_tag_whose_init_failed_is_silent_in_every_function) {
    izkey_tag tag = {0};
    ck_assert_int_eq(izkey_tag_init(&tag, _i ? 1 : UINT64_MAX, _i ? 0 : 64, true),
                     _i ? IZKEY_BAD_RATE : IZKEY_BAD_ID);
    for (int cycle = 0; cycle < 5000; cycle++) {
        ck_assert(!izkey_tag_tick(&tag, cycle == 100));
    }
    uint8_t state[IZKEY_TAG_STATE_SIZE];
    izkey_tag_save(&tag, state);
    ck_assert_int_eq(izkey_tag_restore(&tag, state, sizeof state), IZKEY_BAD_STATE);
}
END_TEST

void add_library_tests(void) {
    sim_add(advance_and_restore_leave_exactly_the_state_of_ticks_in_traffic, 6);
    sim_add(advance_leaves_exactly_the_state_of_ticks_on_any_line_at_any_clock, 2);
    sim_add(advance_crosses_any_quiet_stretch_in_one_call, 1);
    sim_add(init_then_a_tick_then_a_reset_lines_a_key_up_with_a_loaded_hosted_key, 2);
    sim_add(the_model_keeps_its_windows_at_any_clock, 1);
    sim_add(the_librarys_master_finds_every_key_on_a_bus, 1);
    sim_add(arguments_out_of_range_are_refused_by_name, 1);
    sim_add(a_zeroed_key_whose_init_failed_is_silent_in_every_function, 2);
    sim_add(a_zeroed_tag_whose_init_failed_is_silent_in_every_function, 2);
    add_save_state_tests();
}
