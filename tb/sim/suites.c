/* The suites of `make sim`. The one with the longest test goes first, to keep all cores busy. */
#include "tb/sim/suites.h"

#include "tb/harness/rig/sim.h"

static void add_all_harness_tests(void) {
    add_harness_tests();
    add_hosted_harness_tests();
    add_stored_harness_tests();
}

static void add_all_timing_tests(void) {
    add_timing_tests();
    add_late_reset_tests();
}

#define KEY "key_8000000 key_12000000"
#define KEY_AT_ALL_CLOCKS KEY " key_31968750 key_48000000 key_100000000"
#define STORED "stored_small stored_full"

const sim_suite sim_suites[] = {
    {"rom", add_rom_tests, KEY, false},
    {"captures", add_capture_tests, KEY " tag", false},
    {"commands", add_command_tests, KEY, false},
    {"rulings", add_ruling_tests, KEY, false},
    {"decoy", add_decoy_tests, KEY, false},
    {"timing", add_all_timing_tests, KEY_AT_ALL_CLOCKS, false},
    {"masters", add_master_tests, KEY_AT_ALL_CLOCKS, false},
    {"resets", add_reset_tests, KEY, false},
    {"random", add_random_tests, KEY_AT_ALL_CLOCKS, false},
    {"faults", add_fault_tests, STORED, false},
    {"saving", add_saving_tests, STORED, false},
    {"restoring", add_restoring_tests, STORED, false},
    {"hosted", add_hosted_tests, "hosted", false},
    {"tag", add_tag_tests, "tag", false},
    {"sigrok", add_sigrok_tests, KEY " tag", false},
    {"library", add_library_tests, KEY " tag", false},
    {"harness", add_all_harness_tests, KEY " tag hosted stored_small", false},
    {"cuts", add_power_cut_tests, STORED, true},
    {"disturbed", add_disturbance_tests, STORED, true},
    {"demo", add_demo_tests, KEY, true},
    {NULL, NULL, NULL, false},
};
