/* Checks every pulse that a key drives against the timing windows, from the pins alone.
 * A pulse must be a 0 in a slot that began with a recent fall, or a presence after a recent rise.
 */
#ifndef IZKEY_PULSE_MONITOR_H
#define IZKEY_PULSE_MONITOR_H

#include <stdbool.h>
#include <stdint.h>

enum { PULSE_MONITOR_EDGES = 256 };

typedef struct {
    uint32_t clock_hz; /* nominal: the windows scale with the real clock */
    bool level, pulling;
    uint64_t pulses; /* started so far */
    uint64_t pull_start;
    bool was_presence;                   /* the last pulse, once it has ended */
    uint64_t edges[PULSE_MONITOR_EDGES]; /* a ring of cycle << 1 | level, the line's last edges */
    uint64_t edge_count;
} pulse_monitor;

void pulse_monitor_init(pulse_monitor *monitor, uint32_t clock_hz);

/* The inputs from clock edge `cycle` on. rst counts as a low line, and may cut a pulse short. */
void pulse_monitor_inputs(pulse_monitor *monitor, uint64_t cycle, bool level, bool rst);

/* Gives dq_pull after clock edge `cycle`. Call it at least at every change. Returns NULL, or the
 * rule that the key has broken. */
const char *pulse_monitor_output(pulse_monitor *monitor, uint64_t cycle, bool pulling);

#endif
