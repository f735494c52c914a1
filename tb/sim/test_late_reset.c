/* A low of 270 us is a reset, unless it overlaps the key's own presence pulse. Such a low may be
 * another chip's presence pulse. It counts as a reset only if the line is still low 13 steps of
 * 32 us after the end of the previous reset.
 */
#include "tb/harness/rig/rig.h"
#include "tb/sim/suites.h"

/* A reset, then a low between these times after its release, with the first presence in it. */
static void low_over_presence(rig *bench, uint64_t from_us, uint64_t to_us) {
    rig_low(bench, 480 * (uint64_t)US);
    rig_high(bench, from_us * US);
    rig_low(bench, (200 - from_us) * US);
    rig_was_reset(bench);
    rig_low(bench, (to_us - 200) * US);
    rig_high(bench, 200 * (uint64_t)US);
}

START_TEST(a_low_that_meets_our_presence_is_a_reset_only_past_13_steps_from_the_release) {
    rig *bench = rig_open((rig_setup){.clock_hz = (const uint32_t[]){8000000, 12000000}[_i]});
    for (uint64_t from_us = 5; from_us <= 155; from_us += 50) {
        low_over_presence(bench, from_us, 415);
        rig_was_nothing(bench);
        low_over_presence(bench, from_us, 419);
        rig_was_reset(bench);
    }
    rig_close(bench);
}
END_TEST

void add_late_reset_tests(void) {
    sim_add(a_low_that_meets_our_presence_is_a_reset_only_past_13_steps_from_the_release, 2);
}
