/* Twin of rtl/onewire_filter.v.
 *
 * Every twin has this shape: a struct of the module's registers under their RTL names, and a
 * `_tick` that is one rising clock edge. They are inline so that a whole key compiles as one unit.
 */
#ifndef IZKEY_ONEWIRE_FILTER_H
#define IZKEY_ONEWIRE_FILTER_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t synchroniser;
    uint8_t samples;
    bool level;
} onewire_filter;

static inline uint8_t onewire_spike_samples(uint32_t clock_hz) {
    return (uint8_t)(clock_hz / 5000000 + 1);
}

static inline void onewire_filter_tick(onewire_filter *filter, uint8_t spike_samples, bool rst,
                                       bool dq_in) {
    const bool differs = filter->synchroniser >> 1 != filter->level;
    filter->synchroniser = (uint8_t)((filter->synchroniser << 1 | dq_in) & 3);
    if (rst) {
        filter->samples = 0;
        filter->level = false;
    } else if (!differs) {
        filter->samples = 0;
    } else if (filter->samples == spike_samples) {
        filter->samples = 0;
        filter->level = !filter->level;
    } else {
        filter->samples++;
    }
}

/* Whether the line has been at `level` for so long that no edge is still in the filter. */
static inline bool onewire_filter_is_steady(const onewire_filter *filter) {
    return filter->samples == 0 && filter->synchroniser == (filter->level ? 3 : 0);
}

/* How many ticks a steady filter takes to pass an edge and be steady again. */
static inline uint32_t onewire_filter_latency(uint8_t spike_samples) {
    return spike_samples + 3U;
}

static inline void onewire_filter_pass_edge(onewire_filter *filter) {
    filter->synchroniser ^= 3;
    filter->level = !filter->level;
}

#endif
