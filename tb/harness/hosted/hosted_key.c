#include "tb/harness/hosted/hosted_key.h"

/* As in hosted_probe.sv. */
enum { PIN_CE = 4, PIN_HOST_WRITE = 8, PIN_INVERT = 16, ADDRESS_SHIFT = 8, DATA_SHIFT = 16 };
enum { HOSTED_WORD = KEY_RAM_WORD, OUTPUTS_WORD = HOSTED_WORD + 2 };
enum { DQ_PULL_BIT = 8, CHANGED_BIT = 9, CLOCK_HZ = 12000000 };

RTL_LIBRARY(hosted);

static hosted_key the_key;

/* The pulse monitor counts all of the chip's cycles, but paused ones must not lengthen a pulse. So
 * this moves each time that it remembers forward by the length of the pause. */
static void hide_from_monitor(pulse_monitor *monitor, uint64_t paused) {
    monitor->pull_start += paused;
    for (size_t i = 0; i < PULSE_MONITOR_EDGES; i++) {
        monitor->edges[i] += paused << 1;
    }
}

static uint64_t pins_of(const hosted_key *key, iz1991_hosted_inputs in) {
    return (in.dq_in ? PIN_DQ_IN : 0U) | (in.rst ? PIN_RST : 0U) | (in.ce ? PIN_CE : 0U) |
           (in.host_write ? PIN_HOST_WRITE : 0U) | (key->inverts_rom_id ? PIN_INVERT : 0U) |
           (uint64_t)in.host_address << ADDRESS_SHIFT | (uint64_t)in.host_write_data << DATA_SHIFT;
}

uint8_t hosted_key_tick(hosted_key *key, iz1991_hosted_inputs in) {
    rtl_chip *chip = &key->lockstep.chip;
    const iz1991_logic *core = &iz1991_of(&key->twin.key)->core;
    const uint32_t *outputs = &chip->state[OUTPUTS_WORD];

    rtl_chip_drive(chip, pins_of(key, in), core->link.dq_pull);
    const bool changed = *outputs >> CHANGED_BIT & 1;
    rtl_chip_compare(chip, "changed", changed, iz1991_hosted_changed(&key->twin, in));
    key->stores += changed;
    const uint8_t read_before = (uint8_t)*outputs;

    iz1991_hosted_tick(&key->twin, in);
    rtl_chip_flip(chip);

    const twin_layout logic = {iz1991_registers, iz1991_register_count, sizeof *core, 0};
    const twin_layout own = {iz1991_hosted_registers, COUNT_OF(iz1991_hosted_registers),
                             offsetof(iz1991_hosted, ram) + sizeof key->twin.ram, HOSTED_WORD};
    rtl_chip_compare_output(chip, "dq_pull", *outputs >> DQ_PULL_BIT & 1, core->link.dq_pull);
    rtl_chip_compare_twin(chip, logic, core);
    rtl_chip_compare_twin(chip, own, &key->twin);
    rtl_chip_compare(chip, "host_read_data", *outputs & 0xFF, iz1991_hosted_read_data(&key->twin));
    if (changed) {
        key->watch.before = read_before;
        key->watch.after = (uint8_t)*outputs;
    }
    return (uint8_t)*outputs;
}

static bool is_paused(const hosted_key *key, uint64_t random) {
    return (random >> 32) % 100 < key->pause_percent;
}

/* One read in four is at the key's own address, so that many reads coincide with its writes. */
static iz1991_hosted_inputs random_cycle(const hosted_key *key, uint64_t pins) {
    const uint64_t random = sim_random();
    const iz1991_logic *core = &iz1991_of_const(&key->twin.key)->core;
    const bool ce = !is_paused(key, random);
    const uint64_t key_pins = ce ? pins : random >> 24;
    const uint8_t address =
        (uint8_t)(random >> 17 & 3 ? random : iz1991_logic_ram_port(core).address);
    return (iz1991_hosted_inputs){
        .ce = ce,
        .rst = key_pins & PIN_RST,
        .dq_in = key_pins & PIN_DQ_IN,
        .host_write = !(key_pins & PIN_RST) && random >> 16 & 1,
        .host_address = key->watch.on ? key->watch.address : address,
        .host_write_data = (uint8_t)(random >> 8),
    };
}

static uint64_t run(key_lockstep *lockstep, uint64_t pins, uint64_t cycles) {
    hosted_key *key = (hosted_key *)lockstep;
    const bool *pulls = &iz1991_of(&key->twin.key)->core.link.dq_pull;
    const bool pulled = *pulls;
    const uint64_t start = lockstep->chip.cycle;
    uint64_t done = 0;
    while (done < cycles && *pulls == pulled) {
        const iz1991_hosted_inputs in = random_cycle(key, pins);
        hosted_key_tick(key, in);
        done += in.ce;
    }
    hide_from_monitor(&lockstep->monitor, lockstep->chip.cycle - start - done);
    return done;
}

hosted_key *hosted_key_open(unsigned pause_percent) {
    static const uint8_t as_verilator_starts[IZKEY_MEMORY_SIZE];
    hosted_key *key = &the_key;
    *key = (hosted_key){.lockstep = {.model = &key->twin.key, .run = run},
                        .pause_percent = pause_percent};
    ck_assert_int_eq(izkey_init(&key->twin.key, CLOCK_HZ, EXAMPLE_ROM_ID, as_verilator_starts),
                     IZKEY_OK);
    rtl_chip_open(&key->lockstep.chip, &rtl_hosted, EXAMPLE_ROM_ID);
    pulse_monitor_init(&key->lockstep.monitor, CLOCK_HZ);
    return key;
}

rig *hosted_key_load(hosted_key *key, const uint8_t *memory) {
    for (uint64_t left = HOSTED_RST_CYCLES; left > 0;) {
        left -= key_lockstep_advance(&key->lockstep, PIN_RST | PIN_DQ_IN, left);
    }
    for (unsigned at = 0; at < IZKEY_MEMORY_SIZE; at++) {
        hosted_key_tick(key, (iz1991_hosted_inputs){.ce = !is_paused(key, sim_random()),
                                                    .rst = true,
                                                    .dq_in = true,
                                                    .host_write = true,
                                                    .host_address = (uint8_t)at,
                                                    .host_write_data = memory[at]});
    }
    rig *bench = rig_open_on(&key->lockstep, memory, MASTER_TIGHTEST);
    rig_high(bench, 200 * (uint64_t)US);
    rig_was_reset(bench);
    return bench;
}

void hosted_key_save(hosted_key *key, uint8_t *memory) {
    for (unsigned at = 0; at < IZKEY_MEMORY_SIZE; at++) {
        memory[at] = hosted_key_tick(key, (iz1991_hosted_inputs){.host_address = (uint8_t)at});
    }
    hide_from_monitor(&key->lockstep.monitor, IZKEY_MEMORY_SIZE);
}

void hosted_key_invert_rom_id(hosted_key *key) {
    key->inverts_rom_id = !key->inverts_rom_id;
    iz1991_of(&key->twin.key)->rom_id ^= UINT64_MAX >> 8;
}
