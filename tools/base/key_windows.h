/* The key's timing limits from docs/iz1991.md, in nanoseconds. `replay` checks a recorded reader
 * against them, and the lockstep checks the RTL. */
#ifndef IZKEY_KEY_WINDOWS_H
#define IZKEY_KEY_WINDOWS_H

#include <stdint.h>

#define US INT64_C(1000)

enum {
    KEY_LONGEST_SPIKE = US / 5,
    KEY_SHORTEST_PULSE = 1 * US,
    KEY_LONGEST_SLOT = 250 * US,
    KEY_SHORTEST_RESET = 270 * US,
    /* After a slot's fall. */
    KEY_LATEST_PULL = 1 * US,
    KEY_EARLIEST_SAMPLE = 28 * US,
    KEY_LATEST_SAMPLE = 34 * US,
    KEY_EARLIEST_RELEASE = 28 * US,
    KEY_LATEST_RELEASE = 36 * US,
    /* After a reset's rise. */
    KEY_EARLIEST_PRESENCE = 26 * US,
    KEY_LATEST_PRESENCE = 35 * US,
    KEY_EARLIEST_PRESENCE_END = 156 * US,
    KEY_LATEST_PRESENCE_END = 168 * US
};

#endif
