/* Twin of rtl/onewire_link.v, which explains the states. The caller ticks the filter. */
#ifndef IZKEY_ONEWIRE_LINK_H
#define IZKEY_ONEWIRE_LINK_H

#include "cmodel/onewire_delay.h"
#include "cmodel/onewire_filter.h"

enum {
    LINK_CONTACT = 0,
    LINK_IDLE = 5,
    LINK_SLOT = 1,
    LINK_SAMPLED = 4,
    LINK_RESET = 7,
    LINK_PRESENCE = 3,
    LINK_TAIL = 2
};

enum { LINK_PRESENCE_STARTS = 1, LINK_PRESENCE_ENDS = 5, LINK_NEVER = 16 }; /* in steps */

typedef struct {
    onewire_delay delay;
    onewire_filter filter;
    uint8_t state;
    bool dq_pull, bit_done, bit_value, restart;
} onewire_link;

#define ONEWIRE_FOREVER UINT64_MAX

/* Whether the delay is stopped, and only an edge ends the state. */
static inline bool onewire_link_waits(const onewire_link *link) {
    return link->state == LINK_IDLE || link->state == LINK_RESET;
}

/* Whether the coming tick starts a slot: the only time that `send_zero` counts. */
static inline bool onewire_link_starts_slot(const onewire_link *link) {
    return link->state == LINK_IDLE && !link->filter.level;
}

/* The step at which the state ends, if the line stays as it is. */
static inline unsigned onewire_link_last_step(const onewire_link *link) {
    static const uint8_t when_low_and_high[8][2] = {
        [LINK_CONTACT] = {8, 0},        [LINK_IDLE] = {0, LINK_NEVER},
        [LINK_SLOT] = {1, 1},           [LINK_SAMPLED] = {8, 0},
        [LINK_RESET] = {LINK_NEVER, 0}, [LINK_PRESENCE] = {LINK_PRESENCE_ENDS, LINK_PRESENCE_ENDS},
        [LINK_TAIL] = {13, 0},
    };
    return when_low_and_high[link->state][link->filter.level];
}

static inline bool onewire_link_ends(const onewire_link *link) {
    return link->delay.steps >= onewire_link_last_step(link);
}

static inline uint8_t onewire_link_next(const onewire_link *link) {
    switch (link->state) {
    case LINK_IDLE: return LINK_SLOT;
    case LINK_SLOT: return LINK_SAMPLED;
    case LINK_RESET: return LINK_PRESENCE;
    case LINK_PRESENCE: return LINK_TAIL;
    case LINK_CONTACT: return LINK_RESET;
    default: return link->filter.level ? LINK_IDLE : LINK_RESET;
    }
}

/* The updates of a tick in which the state does not change. */
static inline void onewire_link_stay(onewire_link *link) {
    link->bit_done = false;
    link->restart = false;
    if (link->state != LINK_SAMPLED) {
        link->bit_value = link->filter.level;
    }
}

static inline void onewire_link_tick(onewire_link *link, uint16_t step_cycles, bool rst,
                                     bool send_zero) {
    const bool waited = onewire_link_waits(link);
    onewire_link_stay(link);
    if (onewire_link_ends(link)) {
        link->dq_pull = link->state == LINK_IDLE && send_zero;
        link->bit_done = link->state == LINK_SAMPLED && link->filter.level;
        link->restart = link->state == LINK_PRESENCE;
        link->state = onewire_link_next(link);
    } else if (link->state == LINK_PRESENCE && link->delay.steps >= LINK_PRESENCE_STARTS) {
        link->dq_pull = true;
    }

    onewire_delay_tick(&link->delay, step_cycles, rst || waited);
    if (rst) {
        link->state = LINK_CONTACT;
        link->dq_pull = link->bit_done = false;
    }
}

/* For how many ticks at the present filtered level the state and dq_pull stay as they are. */
static inline uint64_t onewire_link_quiet(const onewire_link *link, uint16_t step_cycles) {
    if (onewire_link_waits(link)) {
        return onewire_link_ends(link) ? 0 : ONEWIRE_FOREVER;
    }
    const bool will_pull = link->state == LINK_PRESENCE && !link->dq_pull;
    return onewire_delay_until(&link->delay, step_cycles,
                               will_pull ? LINK_PRESENCE_STARTS : onewire_link_last_step(link));
}

/* Runs `ticks` ticks at once. That must be from 1 to onewire_link_quiet(). */
static inline void onewire_link_skip(onewire_link *link, uint16_t step_cycles, uint64_t ticks) {
    onewire_link_stay(link);
    if (onewire_link_waits(link)) {
        onewire_delay_tick(&link->delay, step_cycles, true);
    } else {
        onewire_delay_run(&link->delay, step_cycles, (uint32_t)ticks);
    }
}

#endif
