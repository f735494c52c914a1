/* iz1991_hosted: the key with a host's port, a clock enable and a full reset. */
#include "tb/harness/hosted/hosted_key.h"
#include "tb/harness/rig/random_traffic.h"
#include "tb/sim/suites.h"

#include <string.h>

static rig *load_random_memory(hosted_key *key) {
    uint8_t memory[IZKEY_MEMORY_SIZE];
    sim_random_bytes(memory, sizeof memory);
    return hosted_key_load(key, memory);
}

static void expect_saved(hosted_key *key, const uint8_t *expected) {
    uint8_t saved[IZKEY_MEMORY_SIZE];
    hosted_key_save(key, saved);
    ck_assert_mem_eq(saved, expected, sizeof saved);
}

static void give_rst(rig *bench) {
    rig_rst(bench, HOSTED_RST_CYCLES);
    rig_high(bench, 200 * (uint64_t)US);
    rig_was_reset(bench);
}

START_TEST(a_paused_key_under_host_traffic_agrees_with_the_scoreboard) {
    hosted_key *key = hosted_key_open((const unsigned[]){0, 10, 50, 75}[_i]);
    rig *bench = load_random_memory(key);
    bench->jitters = true;
    for (int i = 0; i < 6; i++) {
        bench->master.timing = masters[sim_random_in(0, MASTER_COUNT - 1)];
        rig_play_random(bench);
        rig_reset(bench);
        expect_saved(key, rig_memory(bench));
    }
    rig_close(bench);
}
END_TEST

/* A copy stores each byte and erases its source. Write Password erases the subkey first. */
START_TEST(changed_is_high_once_for_each_byte_that_a_command_stores) {
    static const struct {
        uint8_t function;
        unsigned stores;
    } commands[FUNCTION_COUNT] = {
        {DO_WRITE_SCRATCHPAD, 3}, {DO_READ_SCRATCHPAD, 0}, {DO_COPY, 2 * BANK_SIZE},
        {DO_WRITE_SUBKEY, 3},     {DO_READ_SUBKEY, 0},     {DO_WRITE_PASSWORD, BANK_SIZE + 16},
    };
    const uint8_t function = commands[_i].function;
    const uint8_t address = transaction_address(function, sim_random_in(0, 2), BANK_SIZE - 3);
    hosted_key *key = hosted_key_open(30);
    rig *bench = load_random_memory(key);

    transaction played = transaction_for(rig_memory(bench), function, address);
    rig_run(bench, &played);
    ck_assert_uint_eq(key->stores, commands[_i].stores);
    expect_saved(key, rig_memory(bench));

    if (address < SCRATCHPAD) {
        played = transaction_for(rig_memory(bench), function, address);
        flip_bit(played.offer, sim_random_in(0, 63));
        rig_run(bench, &played);
        ck_assert_uint_eq(key->stores, commands[_i].stores);
    }
    rig_close(bench);
}
END_TEST

/* The selector codes are in the hosted key's own ROM, which iz1991 does not use. */
START_TEST(each_selector_copies_its_block_and_erases_the_source) {
    const size_t first = _i == WHOLE_SUBKEY ? 0 : 8 * (size_t)_i;
    const size_t size = _i == WHOLE_SUBKEY ? BANK_SIZE : 8;
    const uint8_t subkey = (uint8_t)(_i % 3 * BANK_SIZE);
    hosted_key *key = hosted_key_open(10);
    rig *bench = load_random_memory(key);

    uint8_t expected[IZKEY_MEMORY_SIZE];
    memcpy(expected, rig_memory(bench), sizeof expected);
    memcpy(&expected[subkey + first], &expected[SCRATCHPAD + first], size);
    memset(&expected[SCRATCHPAD + first], 0, size);

    transaction copy = transaction_for(rig_memory(bench), DO_COPY, subkey);
    memcpy(copy.selector, scoreboard_selectors[_i], sizeof copy.selector);
    rig_run(bench, &copy);
    expect_saved(key, expected);
    rig_close(bench);
}
END_TEST

/* The second pass replaces every bit, so a read of the old byte cannot be right by chance. */
START_TEST(the_host_reads_its_own_write_in_the_next_cycle) {
    hosted_key *key = hosted_key_open(0);
    uint8_t memory[IZKEY_MEMORY_SIZE];
    sim_random_bytes(memory, sizeof memory);
    for (unsigned n = 0; n < 2 * IZKEY_MEMORY_SIZE; n++) {
        const uint8_t at = (uint8_t)n;
        memory[at] ^= 0xFF;
        const iz1991_hosted_inputs write = {.ce = _i,
                                            .rst = true,
                                            .host_write = true,
                                            .host_address = at,
                                            .host_write_data = memory[at]};
        const uint8_t read = hosted_key_tick(key, write);
        ck_assert_uint_eq(read, memory[at]);
    }
    key_lockstep_close(&key->lockstep);
}
END_TEST

START_TEST(the_host_reads_a_write_by_the_key_in_the_next_cycle) {
    const uint8_t address = SCRATCHPAD + BANK_SIZE - 1;
    hosted_key *key = hosted_key_open(30);
    rig *bench = load_random_memory(key);
    const uint8_t old = rig_memory(bench)[address];

    transaction write = transaction_for(rig_memory(bench), DO_WRITE_SCRATCHPAD, address);
    write.data[0] = (uint8_t)~old;
    key->watch.on = true;
    key->watch.address = address;
    rig_run(bench, &write);
    ck_assert_uint_eq(key->watch.before, old);
    ck_assert_uint_eq(key->watch.after, (uint8_t)~old);
    rig_close(bench);
}
END_TEST

START_TEST(rst_at_any_slot_keeps_the_memory_and_starts_afresh) {
    hosted_key *key = hosted_key_open(30);
    rig *bench = load_random_memory(key);
    for (int i = 0; i < 10; i++) {
        bench->slots_left = sim_random_in(0, 200);
        rig_play_random(bench);
        rig_high(bench, 50 * (uint64_t)US); /* a copy ends */
        give_rst(bench);
        expect_saved(key, rig_memory(bench));
    }
    rig_close(bench);
}
END_TEST

/* A copy takes four cycles for each byte, and each case starts rst in a different one. */
START_TEST(from_the_first_cycle_of_rst_a_copy_stores_nothing) {
    hosted_key *key = hosted_key_open(30);
    rig *bench = load_random_memory(key);
    transaction copy = transaction_for(rig_memory(bench), DO_COPY, 0x40);
    rig_select(bench, ROM_SKIP, 0);
    rig_play(bench, &copy);
    for (int cycles = 0; key->stores < 20; cycles++) {
        ck_assert_msg(cycles < 1000, "the copy has not stored 20 bytes after 1,000 cycles");
        key_lockstep_advance(&key->lockstep, PIN_DQ_IN, 1);
    }
    key_lockstep_advance(&key->lockstep, PIN_DQ_IN, (uint64_t)_i);
    const uint64_t stores = key->stores;
    ck_assert_uint_lt(stores, 2 * (uint64_t)BANK_SIZE);

    hosted_key_save(key, bench->boards[0].memory);
    give_rst(bench);
    expect_saved(key, rig_memory(bench));
    ck_assert_uint_eq(key->stores, stores);
    rig_close(bench);
}
END_TEST

START_TEST(under_rst_the_host_loads_another_key) {
    hosted_key *key = hosted_key_open(50);
    rig *bench = load_random_memory(key);
    rig_select(bench, ROM_READ, 0);

    hosted_key_invert_rom_id(key);
    bench = load_random_memory(key);
    ck_assert_uint_eq(bench->boards[0].rom[0], 0xFD);
    transaction read = transaction_for(rig_memory(bench), DO_READ_SUBKEY, 0xBC);
    rig_select(bench, ROM_SEARCH, 0);
    rig_play(bench, &read);
    ck_assert_mem_eq(read.data, &rig_memory(bench)[0xBC], 4);
    rig_close(bench);
}
END_TEST

static void save(void *key) {
    uint8_t memory[IZKEY_MEMORY_SIZE];
    hosted_key_save(key, memory);
}

START_TEST(a_corrupt_hosted_model_is_noticed) {
    hosted_key *key = hosted_key_open(0);
    iz1991 *twin = iz1991_of(&key->twin.key);
    twin->ram.bytes[IZ1991_MEMORY_BASE + 0xFF] = 0x54;
    ck_assert_str_eq(sim_expect_failure(save, key),
                     "host_read_data is 0h in the RTL and 54h in the model");
    key->twin.constants.data = 1;
    ck_assert_str_eq(sim_expect_failure(save, key),
                     "constants.data is 0h in the RTL and 1h in the model");
    twin->core.crc8.crc = 1;
    ck_assert_str_eq(sim_expect_failure(save, key),
                     "crc8.crc is 0h in the RTL and 1h in the model");
    key_lockstep_close(&key->lockstep);
}
END_TEST

void add_hosted_tests(void) {
    sim_add(a_paused_key_under_host_traffic_agrees_with_the_scoreboard, 4);
    sim_add(changed_is_high_once_for_each_byte_that_a_command_stores, FUNCTION_COUNT);
    sim_add(each_selector_copies_its_block_and_erases_the_source, WHOLE_SUBKEY + 1);
    sim_add(the_host_reads_its_own_write_in_the_next_cycle, 2);
    sim_add(the_host_reads_a_write_by_the_key_in_the_next_cycle, 1);
    sim_add(rst_at_any_slot_keeps_the_memory_and_starts_afresh, 3);
    sim_add(from_the_first_cycle_of_rst_a_copy_stores_nothing, 4);
    sim_add(under_rst_the_host_loads_another_key, 1);
}

void add_hosted_harness_tests(void) {
    sim_add(a_corrupt_hosted_model_is_noticed, 1);
}
