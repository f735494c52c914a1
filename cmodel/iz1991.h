/* Twin of rtl/iz1991.v. An izkey_key holds one of these. */
#ifndef IZKEY_IZ1991_H
#define IZKEY_IZ1991_H

#include "cmodel/iz1991_logic.h"
#include "cmodel/izkey.h"

typedef struct {
    iz1991_logic core;
    iz1991_ram ram;

    /* Not in the RTL. To save time, the layers above the link are not evaluated while they are at
     * rest. This counts down the ticks from their last pulse until then. */
    uint8_t settling;

    uint8_t spike_samples;
    uint16_t step_cycles;
    uint32_t clock_hz;
    uint64_t rom_id;
} iz1991;

/* After a pulse has changed `data`, the selector needs one tick to follow, and the RAM another. */
enum { IZ1991_SETTLING_TICKS = 2 };

_Static_assert(sizeof(iz1991) <= sizeof(izkey_key), "izkey_key must hold the twin");

static inline iz1991 *iz1991_of(izkey_key *key) {
    return (iz1991 *)(void *)key;
}

static inline const iz1991 *iz1991_of_const(const izkey_key *key) {
    return (const iz1991 *)(const void *)key;
}

/* One tick of the link. Tick the layers above it first, but compute `send_zero` before that. */
static inline void iz1991_tick_link(iz1991 *key, bool rst, bool dq_in, bool send_zero) {
    onewire_link_tick(&key->core.link, key->step_cycles, rst, send_zero);
    onewire_filter_tick(&key->core.link.filter, key->spike_samples, rst, dq_in);
}

static inline bool iz1991_sends_zero(const iz1991 *key) {
    return onewire_link_starts_slot(&key->core.link) &&
           iz1991_logic_sends_zero(&key->core, key->rom_id);
}

void iz1991_tick_in_rst(iz1991 *key, bool dq_in);

/* How many ticks, at least one, can run at this level so that only the last may change dq_pull. */
uint64_t iz1991_horizon(const iz1991 *key, bool dq_in);

#endif
