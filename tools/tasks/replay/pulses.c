#include "tools/tasks/replay/pulses.h"

#include <stdlib.h>

enum { RINGING = 3 * US };

/* Many analysers divide 48 MHz, so their period is no whole number of nanoseconds. */
enum { TICKS_PER_US = 48 };

/* The datasheet has it start after 15 to 60 us and last 60 to 240. A coarse capture needs room. */
bool pulse_is_presence(const pulse *low, const pulse *next) {
    return next && next->fall - low->rise <= 75 * US && pulse_length(next) >= 45 * US &&
           next->rise - low->rise <= 400 * US;
}

static int64_t common_divisor(int64_t a, int64_t b) {
    while (a != 0) {
        const int64_t rest = b % a;
        b = a;
        a = rest;
    }
    return b;
}

static void measure_grid(pulse_finder *finder, int64_t interval) {
    finder->grid_ns = common_divisor(finder->grid_ns, interval);
    if (interval < 1000000 * US) {
        const int64_t ticks = (interval * TICKS_PER_US + US / 2) / US;
        const bool on_grid = llabs(ticks * US - interval * TICKS_PER_US) <= TICKS_PER_US;
        finder->grid_ticks = on_grid ? common_divisor(finder->grid_ticks, ticks) : 1;
    }
}

int64_t pulses_sample_period(const pulse_finder *finder) {
    const int64_t divided = (finder->grid_ticks * US + TICKS_PER_US / 2) / TICKS_PER_US;
    return finder->grid_ticks > 1 && divided > finder->grid_ns ? divided : finder->grid_ns;
}

static void close_pulse(pulse_finder *finder) {
    if (finder->has_open && pulse_length(&finder->open) > KEY_LONGEST_SPIKE) {
        if (finder->has_held) {
            finder->on_pulse(finder->context, &finder->held, &finder->open);
        }
        finder->held = finder->open;
        finder->has_held = true;
    }
    finder->has_open = false;
}

static void take_low(pulse_finder *finder, pulse low) {
    pulse *open = &finder->open;
    const int64_t gap = low.fall - open->rise;
    const bool in_slot =
        pulse_length(open) > KEY_LONGEST_SPIKE && low.fall - open->fall < KEY_EARLIEST_SAMPLE;
    if (!finder->has_open || (gap > KEY_LONGEST_SPIKE && !in_slot)) {
        close_pulse(finder);
        *open = low;
        finder->has_open = true;
    } else if (gap < RINGING || low.rise - open->fall > KEY_EARLIEST_SAMPLE) {
        open->rise = low.rise;
    }
}

void pulses_take(pulse_finder *finder, int64_t time, line_level level) {
    if (level == finder->level) {
        return;
    }
    if (level == LINE_UNKNOWN) {
        close_pulse(finder);
        if (finder->has_held) {
            finder->on_pulse(finder->context, &finder->held, NULL);
        }
        finder->has_held = false;
    } else if (finder->level != LINE_UNKNOWN) {
        if (finder->saw_edge) {
            measure_grid(finder, time - finder->last_edge);
        }
        if (level == LINE_HIGH) {
            take_low(finder, (pulse){finder->last_edge, time, !finder->saw_edge});
        }
    }
    finder->saw_edge = level != LINE_UNKNOWN && finder->level != LINE_UNKNOWN;
    finder->last_edge = time;
    finder->level = level;
}
