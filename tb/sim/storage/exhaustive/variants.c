#include "tb/sim/storage/exhaustive/variants.h"

void variant_tick(variant tried, journal_control *control, journal_record verdict,
                  journal_control_inputs inputs) {
    const journal_state was = (journal_state)control->state;
    const bool was_changed = control->changed;

    switch (tried) {
    case WITHOUT_SECOND_SCAN: control->second_scan = true; break;
    case WITHOUT_IDENTIFYING: inputs.answered |= was == JOURNAL_IDENTIFY; break;
    case WITHOUT_VERIFYING: verdict.exact = true; break;
    case WITHOUT_SKIPPING_A_NUMBER: control->begun |= was == JOURNAL_COUNT; break;
    case WITHOUT_REPAIRS: verdict.torn = false; break;
    case WITHOUT_REPAIRS_FOR_OTHER_KEYS: verdict.torn &= verdict.ours; break;
    default: break;
    }

    journal_control_tick(control, SLOTS - 1, &verdict, &inputs);

    const journal_state is = (journal_state)control->state;
    if (tried == WITHOUT_ERASING && is == JOURNAL_ERASE) {
        control->erased = true;
        control->state = JOURNAL_PLACE;
    }
    if (tried == WITHOUT_SPARING_THE_NEWEST_SECTOR && was == JOURNAL_PLACE &&
        is == JOURNAL_NEXT_SLOT) {
        control->state = JOURNAL_ERASE;
    }
    if (tried == WITHOUT_WAITING_AT_THE_WRAP && was == JOURNAL_PLACE && is == JOURNAL_IDLE &&
        control->begun && !control->erased) {
        control->state = JOURNAL_ERASE;
    }
    if (tried == WITHOUT_SAVING_THE_FIRST_WRITE && was == JOURNAL_CAPTURE) {
        control->changed = was_changed || inputs.differs;
    }
}
