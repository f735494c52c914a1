#include "tb/harness/lockstep/pulse_monitor.h"

#include "tools/base/key_windows.h"

#include <stddef.h>

typedef struct {
    unsigned start_from, start_to, end_from, end_to; /* microseconds after the edge */
} pulse_window;

/* Indexed by the line's level after its edge: a 0 follows a fall, a presence pulse a rise. */
static const pulse_window windows[] = {
    [0] = {0, KEY_LATEST_PULL / US, KEY_EARLIEST_RELEASE / US, KEY_LATEST_RELEASE / US},
    [1] = {KEY_EARLIEST_PRESENCE / US, KEY_LATEST_PRESENCE / US, KEY_EARLIEST_PRESENCE_END / US,
           KEY_LATEST_PRESENCE_END / US},
};

void pulse_monitor_init(pulse_monitor *monitor, uint32_t clock_hz) {
    *monitor = (pulse_monitor){.clock_hz = clock_hz};
}

void pulse_monitor_inputs(pulse_monitor *monitor, uint64_t cycle, bool level, bool rst) {
    level = level && !rst;
    monitor->pulling = monitor->pulling && !rst;
    if (level != monitor->level && !monitor->pulling) {
        monitor->edges[monitor->edge_count++ % PULSE_MONITOR_EDGES] = cycle << 1 | level;
    }
    monitor->level = level;
}

/* The line changed at some time in the cycle before clock edge `edge`. The window must hold for
 * both ends of that cycle. */
static bool is_within(const pulse_monitor *monitor, uint64_t edge, uint64_t cycle, unsigned from_us,
                      unsigned to_us) {
    const uint64_t least = (cycle - edge) * 1000000;
    return least >= (uint64_t)from_us * monitor->clock_hz &&
           least + 1000000 <= (uint64_t)to_us * monitor->clock_hz;
}

/* Whether some edge explains the present pulse, if it lasts to `cycle` and perhaps ends there. */
static bool is_explained(const pulse_monitor *monitor, uint64_t cycle, bool ends) {
    for (uint64_t age = 1; age <= monitor->edge_count && age <= PULSE_MONITOR_EDGES; age++) {
        const uint64_t entry = monitor->edges[(monitor->edge_count - age) % PULSE_MONITOR_EDGES];
        const pulse_window *window = &windows[entry & 1];
        const uint64_t edge = entry >> 1;
        if (is_within(monitor, edge, monitor->pull_start, window->start_from, window->start_to) &&
            is_within(monitor, edge, cycle, ends ? window->end_from : 0, window->end_to)) {
            return true;
        }
    }
    return false;
}

const char *pulse_monitor_output(pulse_monitor *monitor, uint64_t cycle, bool pulling) {
    const bool was_pulling = monitor->pulling;
    monitor->pulling = pulling;
    if (pulling || was_pulling) {
        const uint64_t length_us = (cycle - monitor->pull_start) * 1000000 / monitor->clock_hz;
        monitor->was_presence = !pulling && length_us > windows[0].end_to;
    }
    if (pulling && !was_pulling) {
        monitor->pulses++;
        monitor->pull_start = cycle;
        return is_explained(monitor, cycle, false)
                   ? NULL
                   : "the key began to pull at a wrong time: a 0 must begin within 1 us of the "
                     "line's fall, and a presence pulse 26-35 us after its rise";
    }
    if (was_pulling && !is_explained(monitor, cycle, !pulling)) {
        return "the key's pulse has a wrong length: a 0 must end 28-36 us after the line's fall, "
               "and a presence pulse 156-168 us after its rise";
    }
    return NULL;
}
