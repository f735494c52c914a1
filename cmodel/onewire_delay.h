/* Twin of rtl/onewire_delay.v. */
#ifndef IZKEY_ONEWIRE_DELAY_H
#define IZKEY_ONEWIRE_DELAY_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint16_t cycles;
    uint8_t steps;
} onewire_delay;

static inline uint16_t onewire_step_cycles(uint32_t clock_hz) {
    const uint32_t step_us = 32;
    return (uint16_t)(clock_hz / (1000000 / step_us) + 1);
}

/* Runs `ticks` ticks at once, with `stop` low. They must not go past step 15. */
static inline void onewire_delay_run(onewire_delay *delay, uint16_t step_cycles, uint32_t ticks) {
    uint32_t cycles = delay->cycles + ticks;
    for (; cycles >= step_cycles; cycles -= step_cycles) {
        delay->steps = (delay->steps + 1) & 15;
    }
    delay->cycles = (uint16_t)cycles;
}

static inline void onewire_delay_tick(onewire_delay *delay, uint16_t step_cycles, bool stop) {
    if (stop) {
        delay->cycles = 0;
        delay->steps = 0;
    } else {
        onewire_delay_run(delay, step_cycles, 1);
    }
}

static inline uint32_t onewire_delay_until(const onewire_delay *delay, uint16_t step_cycles,
                                           unsigned step) {
    return delay->steps < step ? (step - delay->steps) * step_cycles - delay->cycles : 0;
}

#endif
