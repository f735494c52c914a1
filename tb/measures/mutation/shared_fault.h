/* For make mutate-shared: makes the twin share a mutant's fault, as if their author had made the
 * same mistake in both. mutate.mk includes this at the top of the three files that run a twin
 * beside the RTL. Its macros make the twin copy the RTL's state, instead of being compared with it.
 *
 * A fault must then be caught by the bus, the pulse monitor, the scoreboard, the flash model or a
 * test's own checks. The transponder's pin is still compared, as its scoreboard is exact to the
 * cycle too.
 */
#ifndef IZKEY_SHARED_FAULT_H
#define IZKEY_SHARED_FAULT_H

#include "tb/harness/storage/stored_key.h"

static inline void follow_twin(const rtl_chip *chip, twin_layout layout, const void *twin) {
    memcpy((void *)twin, &chip->state[layout.first_word], layout.size);
}

static inline void follow_key(const key_lockstep *key) {
    iz1991 *twin = iz1991_of(key->model);
    const uint32_t *after = &key->chip.state[KEY_RAM_WORD];
    memcpy(&twin->core, key->chip.state, sizeof twin->core);
    twin->core.link.dq_pull = after[1];
    if (after[0] >> 8 != 0) {
        twin->ram.bytes[after[0] >> 16 & 0x1FF] = (uint8_t)(after[0] >> 8);
    }
}

#define izkey_tick(key, dq_in) ((void)0)
#define iz1991_tick_in_rst(key, dq_in) ((void)0)
/* A run with no RTL has only the twin. */
#define iz1991_stored_tick(...) (key->model_only ? iz1991_stored_tick(__VA_ARGS__) : (void)0)
#define rtl_chip_compare(chip, signal, rtl, model)                                                 \
    ((void)(chip), (void)(signal), (void)(rtl), (void)(model))
#define rtl_chip_compare_twin follow_twin
#define key_lockstep_compare(key, port) ((void)(port), follow_key(key))

#endif
