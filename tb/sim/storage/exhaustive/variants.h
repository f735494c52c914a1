/* A check that cannot fail proves nothing. So the search is also run with each of the journal's
 * rules taken out, and with each limit of the promise lifted, and must then find a lost write.
 */
#ifndef IZKEY_VARIANTS_H
#define IZKEY_VARIANTS_H

#include "tb/sim/storage/exhaustive/ring.h"

typedef enum {
    AS_BUILT,

    WITHOUT_SECOND_SCAN,
    WITHOUT_IDENTIFYING,
    WITHOUT_ERASING,
    WITHOUT_VERIFYING,
    WITHOUT_SPARING_THE_NEWEST_SECTOR,
    WITHOUT_WAITING_AT_THE_WRAP,
    WITHOUT_SAVING_THE_FIRST_WRITE,
    WITHOUT_SKIPPING_A_NUMBER,
    WITHOUT_REPAIRS,
    WITHOUT_REPAIRS_FOR_OTHER_KEYS,

    WITH_TEARS_AND_A_DISTURBANCE,
    WITH_A_CUT_AFTER_A_STRAY,
    VARIANT_COUNT
} variant;

/* One step of the twin's state machine, altered if `tried` takes out one of its rules. */
void variant_tick(variant tried, journal_control *control, journal_record verdict,
                  journal_control_inputs inputs);

#endif
