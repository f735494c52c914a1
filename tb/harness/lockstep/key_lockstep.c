#include "tb/harness/lockstep/key_lockstep.h"

enum { PIN_POKE = 4, POKE_ADDRESS_SHIFT = 8, POKE_DATA_SHIFT = 16 };

RTL_LIBRARY(key_8000000);
RTL_LIBRARY(key_12000000);
RTL_LIBRARY(key_31968750);
RTL_LIBRARY(key_48000000);
RTL_LIBRARY(key_100000000);

static const rtl_library *library_for(uint32_t clock_hz) {
    switch (clock_hz) {
    case 8000000: return &rtl_key_8000000;
    case 12000000: return &rtl_key_12000000;
    case 31968750: return &rtl_key_31968750;
    case 48000000: return &rtl_key_48000000;
    case 100000000: return &rtl_key_100000000;
    default:
        rtl_chip_fail(&(rtl_chip){0}, "no RTL is built for %u Hz: see KEY_CLOCKS in lockstep.mk",
                      (unsigned)clock_hz);
    }
}

/* Saves working out the address in the many cycles that have no write. */
static iz1991_ram_port write_of(const iz1991_logic *core) {
    return iz1991_ram_write(&core->functions, &core->command, &core->shifter)
               ? iz1991_logic_ram_port(core)
               : (iz1991_ram_port){0};
}

static uint64_t run(key_lockstep *key, uint64_t pins, uint64_t cycles) {
    iz1991 *twin = iz1991_of(key->model);
    const bool pulled = twin->core.link.dq_pull;
    uint64_t done = 0;
    while (done < cycles && twin->core.link.dq_pull == pulled) {
        if (pins & PIN_RST) {
            iz1991_tick_in_rst(twin, pins & PIN_DQ_IN);
        } else {
            izkey_tick(key->model, pins & PIN_DQ_IN);
        }
        rtl_chip_flip(&key->chip);
        key_lockstep_compare(key, write_of(&twin->core));
        done++;
    }
    return done;
}

/* The RTL starts as a new key. Both sides get the model's other bytes one by one, under rst. */
static void load_memory(key_lockstep *key) {
    iz1991 *twin = iz1991_of(key->model);
    uint8_t memory[IZKEY_MEMORY_SIZE];
    izkey_read_memory(key->model, memory);
    iz1991_ram_init(&twin->ram, NULL);
    for (uint64_t at = 0; at < IZKEY_MEMORY_SIZE; at++) {
        uint8_t *byte = &twin->ram.bytes[IZ1991_MEMORY_BASE + at];
        if (*byte != memory[at]) {
            const uint64_t poke = at << POKE_ADDRESS_SHIFT | (uint64_t)memory[at]
                                                                 << POKE_DATA_SHIFT;
            key_lockstep_advance(key, PIN_RST | PIN_POKE | poke, 1);
            *byte = memory[at];
            twin->settling = IZ1991_SETTLING_TICKS;
        }
    }
}

void key_lockstep_open(key_lockstep *key, izkey_key *model) {
    const iz1991 *twin = iz1991_of(model);
    key->model = model;
    key->run = run;
    rtl_chip_open(&key->chip, library_for(twin->clock_hz), twin->rom_id);
    pulse_monitor_init(&key->monitor, twin->clock_hz);
    load_memory(key);
}

void key_lockstep_close(key_lockstep *key) {
    rtl_chip_close(&key->chip);
}

uint64_t key_lockstep_advance(key_lockstep *key, uint64_t pins, uint64_t cycles) {
    rtl_chip_drive(&key->chip, pins, izkey_pulls(key->model));
    pulse_monitor_inputs(&key->monitor, key->chip.cycle + 1, pins & PIN_DQ_IN, pins & PIN_RST);
    const uint64_t done = key->run(key, pins, cycles);
    const char *fault =
        pulse_monitor_output(&key->monitor, key->chip.cycle, izkey_pulls(key->model));
    if (fault) {
        rtl_chip_fail_softly(&key->chip, NULL, "%s", fault);
    }
    return done;
}

uint64_t key_lockstep_hook(void *context, size_t index, bool level, uint64_t cycles, bool *pulls) {
    key_lockstep *key = (key_lockstep *)context + index;
    const uint64_t done = key_lockstep_advance(key, level ? PIN_DQ_IN : 0, cycles);
    *pulls = izkey_pulls(key->model);
    return done;
}
