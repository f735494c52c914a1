/* An IZ1991 as RTL and as model, compared after every clock edge, with its pulses monitored. */
#ifndef IZKEY_KEY_LOCKSTEP_H
#define IZKEY_KEY_LOCKSTEP_H

#include "cmodel/bench/onewire_bus.h"
#include "cmodel/iz1991.h"
#include "tb/harness/lockstep/pulse_monitor.h"
#include "tb/harness/lockstep/rtl_chip.h"

/* Every key's probe starts with `KEY_STATE: the registers, the RAM's port and dq_pull. */
enum { KEY_RAM_WORD = (sizeof(iz1991_logic) + 7) / 8 * 2, KEY_STATE_WORDS = KEY_RAM_WORD + 2 };

typedef struct key_lockstep key_lockstep;

struct key_lockstep {
    izkey_key *model;
    rtl_chip chip;
    pulse_monitor monitor;
    /* Up to `cycles` compared ticks, stopping after one that changes dq_pull; returns how many.
     * A key with more around it, such as flash storage, has its own. */
    uint64_t (*run)(key_lockstep *key, uint64_t pins, uint64_t cycles);
};

/* `model` is fresh from izkey_init, at a clock for which lockstep.mk builds the RTL. */
void key_lockstep_open(key_lockstep *key, izkey_key *model);
void key_lockstep_close(key_lockstep *key);

/* As izkey_advance; `pins` is PIN_DQ_IN, PIN_RST, both or neither. */
uint64_t key_lockstep_advance(key_lockstep *key, uint64_t pins, uint64_t cycles);

/* A onewire_advance_hook whose context is an array of key_lockstep. */
onewire_advance_hook key_lockstep_hook;

/* Compares the probe's `KEY_STATE with the model. `port` is what the model's RAM will take at the
 * next edge. Its address and data count as 0 unless it is a write. */
static inline void key_lockstep_compare(const key_lockstep *key, iz1991_ram_port port) {
    const iz1991 *twin = iz1991_of(key->model);
    const twin_layout layout = {iz1991_registers, iz1991_register_count, sizeof twin->core, 0};
    const uint32_t *after = &key->chip.state[KEY_RAM_WORD];
    rtl_chip_compare_output(&key->chip, "dq_pull", after[1], twin->core.link.dq_pull);
    rtl_chip_compare_twin(&key->chip, layout, twin);
    rtl_chip_compare(&key->chip, "ram.read_data", after[0] & 0xFF, twin->ram.read_data);
    const uint32_t write =
        port.write ? 1U << 17 | (uint32_t)port.address << 8 | port.write_data : 0;
    if (after[0] >> 8 != write || rtl_chip_is_watched(&key->chip)) {
        rtl_chip_compare(&key->chip, "ram.write", after[0] >> 25, write >> 17);
        rtl_chip_compare(&key->chip, "ram.write_address", after[0] >> 16 & 0x1FF,
                         write >> 8 & 0x1FF);
        rtl_chip_compare(&key->chip, "ram.write_data", after[0] >> 8 & 0xFF, write & 0xFF);
    }
}

#endif
