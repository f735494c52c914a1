/* The timing of real bus masters, from each one's source or datasheet. */
#ifndef IZKEY_MASTERS_H
#define IZKEY_MASTERS_H

#include "cmodel/bench/onewire_master.h"

enum {
    MASTER_DATASHEET_FASTEST,
    MASTER_DATASHEET_SLOWEST,
    MASTER_AN126,
    MASTER_LINUX_W1,
    MASTER_ARDUINO,
    MASTER_ESP_IDF,
    MASTER_MICROPYTHON,
    MASTER_FLIPPER,
    MASTER_FLIPPER_TM01X,
    MASTER_DS2480B,
    MASTER_DS2480B_LIMIT,
    MASTER_DS2484_LIMIT,
    MASTER_DS9097,
    /* Drivers that do not wait for 480 us after a reset. */
    MASTER_WAITS_225,
    MASTER_WAITS_300,
    MASTER_WAITS_310,
    MASTER_COUNT,
    /* This one continues 2 us after it sees the presence pulse end. Only rig_reset does that. */
    MASTER_POLLING = MASTER_COUNT,
    /* Not a real master, but about the fastest that this key can follow, at its nominal clock. */
    MASTER_TIGHTEST
};

extern const onewire_timing masters[MASTER_TIGHTEST + 1];

#endif
