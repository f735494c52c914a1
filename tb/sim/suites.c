/* The suites of `make sim`. The one with the longest test goes first, to keep all cores busy. */
#include "tb/sim/suites.h"

#include "tb/sim/sim.h"

const sim_suite sim_suites[] = {
    {"rom", add_rom_tests},          {"captures", add_capture_tests},
    {"commands", add_command_tests}, {"rulings", add_ruling_tests},
    {"decoy", add_decoy_tests},      {"timing", add_timing_tests},
    {"masters", add_master_tests},   {"resets", add_reset_tests},
    {"random", add_random_tests},    {"tag", add_tag_tests},
    {"sigrok", add_sigrok_tests},    {"library", add_library_tests},
    {"harness", add_harness_tests},  {NULL, NULL},
};
