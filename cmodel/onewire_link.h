/* Twin of rtl/onewire_link.v, which has the table of states. The owner ticks the filter. */
#ifndef IZKEY_ONEWIRE_LINK_H
#define IZKEY_ONEWIRE_LINK_H

#include "cmodel/onewire_delay.h"
#include "cmodel/onewire_filter.h"

typedef struct {
    onewire_delay delay;
    onewire_filter filter;
    bool waiting, answering, blind, connected;
    bool dq_pull, bit_done, bit_value, restart;
} onewire_link;

#define ONEWIRE_FOREVER UINT64_MAX

static inline unsigned onewire_link_blind_steps(const onewire_link *link) {
    return !link->answering ? 1 : link->connected ? 10 : 5;
}

static inline unsigned onewire_link_reset_steps(const onewire_link *link) {
    return link->answering ? 13 : 8;
}

static inline bool onewire_link_presence_pulse(const onewire_link *link) {
    return link->delay.steps >= 1 && link->delay.steps < 5;
}

/* Whether the coming tick starts a slot: the only time that `send_zero` counts. */
static inline bool onewire_link_starts_slot(const onewire_link *link) {
    return link->waiting && !link->answering && !link->filter.level;
}

static inline void onewire_link_tick(onewire_link *link, uint16_t step_cycles, bool rst,
                                     bool send_zero) {
    const bool level = link->filter.level;
    const bool was_waiting = link->waiting;
    link->bit_done = false;
    link->restart = false;

    if (link->waiting) {
        link->bit_value = level;
        link->dq_pull = onewire_link_starts_slot(link) && send_zero;
        link->waiting = link->answering != level;
    } else if (link->blind) {
        link->bit_value = level;
        link->blind = link->delay.steps < onewire_link_blind_steps(link);
        if (link->answering) {
            link->restart = link->dq_pull && !onewire_link_presence_pulse(link);
            link->dq_pull = onewire_link_presence_pulse(link);
        } else {
            link->dq_pull = link->dq_pull && link->blind;
        }
    } else if (level) {
        const bool contact = !link->answering && !link->connected;
        link->bit_done = !link->answering && link->connected;
        link->waiting = link->blind = true;
        link->answering = contact;
        link->connected = !contact;
    } else if (link->delay.steps >= onewire_link_reset_steps(link)) {
        link->waiting = link->blind = link->answering = link->connected = true;
    }

    onewire_delay_tick(&link->delay, step_cycles, rst || was_waiting);
    if (rst) {
        link->waiting = link->answering = link->blind = link->connected = false;
        link->dq_pull = link->bit_done = false;
    }
}

/* For how many ticks at the present filtered level the state and dq_pull stay as they are. */
static inline uint64_t onewire_link_quiet(const onewire_link *link, uint16_t step_cycles) {
    const bool level = link->filter.level;
    if (link->waiting) {
        return link->answering != level ? ONEWIRE_FOREVER : 0;
    }
    unsigned step = onewire_link_blind_steps(link);
    if (!link->blind) {
        step = level ? 0 : onewire_link_reset_steps(link);
    } else if (link->answering && link->dq_pull) {
        step = 5;
    } else if (link->answering && link->delay.steps < 5) {
        step = 1;
    }
    return onewire_delay_until(&link->delay, step_cycles, step);
}

/* From 1 to onewire_link_quiet() ticks at once. */
static inline void onewire_link_skip(onewire_link *link, uint16_t step_cycles, uint64_t ticks) {
    link->bit_done = false;
    link->restart = false;
    if (link->blind) {
        link->bit_value = link->filter.level;
    }
    if (link->waiting) {
        onewire_delay_tick(&link->delay, step_cycles, true);
    } else {
        onewire_delay_run(&link->delay, step_cycles, (uint32_t)ticks);
    }
}

#endif
