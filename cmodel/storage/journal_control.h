/* Twin of rtl/storage/journal_control.v, which explains the states. */
#ifndef IZKEY_JOURNAL_CONTROL_H
#define IZKEY_JOURNAL_CONTROL_H

#include "cmodel/storage/journal_flash.h"
#include "cmodel/storage/journal_stage.h"

typedef enum {
    JOURNAL_WAKE,
    JOURNAL_WAKING,
    JOURNAL_IDENTIFY,
    JOURNAL_SCAN,
    JOURNAL_CHECK,
    JOURNAL_SCAN_ON,
    JOURNAL_SEEK,
    JOURNAL_LOAD,
    JOURNAL_RESTORE,
    JOURNAL_IDLE,
    JOURNAL_CAPTURE,
    JOURNAL_DECIDE,
    JOURNAL_COUNT,
    JOURNAL_PLACE,
    JOURNAL_NEXT_SLOT,
    JOURNAL_ERASE,
    JOURNAL_PROGRAM_MEMORY,
    JOURNAL_PROGRAM_TRAILER,
    JOURNAL_SEAL,
    JOURNAL_VERIFY
} journal_state;

enum { SECTOR_SLOTS = 8 };

typedef struct {
    uint16_t slot, newest_slot;
    uint8_t state;
    bool ready, changed, found, second_scan, erased, begun, proven, odd_code;
} journal_control;

typedef struct {
    bool rst, millisecond, due, may_retry, finished, answered, swept, differs;
} journal_control_inputs;

/* What a state asks of the other modules. */
typedef struct {
    flash_operation operation;
    record_transfer transfer;
    journal_sweep sweep;
} journal_requests;

static inline const journal_requests *journal_control_requests(const journal_control *control) {
    static const journal_requests requests[] = {
        [JOURNAL_WAKE] = {.operation = FLASH_WAKES},
        [JOURNAL_IDENTIFY] = {.operation = FLASH_IDENTIFIES},
        [JOURNAL_SCAN] = {.operation = FLASH_READS, .transfer.at_trailer = true},
        [JOURNAL_CHECK] = {.operation = FLASH_READS},
        [JOURNAL_LOAD] = {.operation = FLASH_READS},
        [JOURNAL_RESTORE] = {.sweep = SWEEP_RESTORES},
        [JOURNAL_CAPTURE] = {.sweep = SWEEP_CAPTURES},
        [JOURNAL_COUNT] = {.sweep = SWEEP_COUNTS},
        [JOURNAL_ERASE] = {.operation = FLASH_ERASES},
        [JOURNAL_PROGRAM_MEMORY] = {.operation = FLASH_PROGRAMS, .transfer.programs = true},
        [JOURNAL_PROGRAM_TRAILER] = {.operation = FLASH_PROGRAMS, .transfer = {true, true, false}},
        [JOURNAL_SEAL] = {.operation = FLASH_PROGRAMS, .transfer = {true, true, true}},
        [JOURNAL_VERIFY] = {.operation = FLASH_READS},
    };
    return &requests[control->state];
}

static inline bool journal_control_by_status(const journal_control *control) {
    return control->slot == 0 && !control->ready;
}

static inline bool journal_control_repairs(const journal_control *control) {
    return control->ready && !control->begun;
}

static inline bool journal_control_adopts(const journal_control *control,
                                          const journal_record *record, bool finished) {
    return finished && control->state == JOURNAL_CHECK && record->good && record->newer;
}

/* The state after the present one's flash operation has finished. */
static inline journal_state journal_control_finish(journal_control *control,
                                                   const journal_record *record, bool answered) {
    switch (control->state) {
    case JOURNAL_WAKE: return JOURNAL_WAKING;
    case JOURNAL_IDENTIFY:
        return !answered         ? JOURNAL_WAKE
               : !control->ready ? JOURNAL_SCAN
               : control->proven ? JOURNAL_NEXT_SLOT
                                 : JOURNAL_IDENTIFY;
    case JOURNAL_SCAN: return record->good && record->newer ? JOURNAL_CHECK : JOURNAL_SCAN_ON;
    case JOURNAL_CHECK:
        if (journal_control_adopts(control, record, true)) {
            control->newest_slot = control->slot;
            control->found = true;
        }
        return record->good || record->unsealed || journal_record_steady(record) ? JOURNAL_SCAN_ON
                                                                                 : JOURNAL_CHECK;
    case JOURNAL_LOAD:
        if (!record->good || !record->same) {
            return journal_record_steady(record) ? JOURNAL_WAKE : JOURNAL_LOAD;
        }
        control->changed = record->torn;
        return record->ours ? JOURNAL_RESTORE : JOURNAL_IDLE;
    case JOURNAL_ERASE: control->erased = answered; return answered ? JOURNAL_PLACE : JOURNAL_WAKE;
    case JOURNAL_PROGRAM_MEMORY: return JOURNAL_PROGRAM_TRAILER;
    case JOURNAL_PROGRAM_TRAILER: return JOURNAL_SEAL;
    case JOURNAL_SEAL: return JOURNAL_VERIFY;
    default:
        if (!record->exact) {
            return JOURNAL_WAKE;
        }
        control->newest_slot = control->slot;
        control->changed = false;
        return JOURNAL_NEXT_SLOT;
    }
}

static inline journal_state journal_control_place(const journal_control *control) {
    if (!control->changed && (control->erased || !control->begun || control->slot == 0)) {
        return JOURNAL_IDLE;
    }
    const bool in_newest_sector =
        control->slot / SECTOR_SLOTS == control->newest_slot / SECTOR_SLOTS;
    return control->erased    ? JOURNAL_PROGRAM_MEMORY
           : in_newest_sector ? JOURNAL_NEXT_SLOT
                              : JOURNAL_ERASE;
}

/* The next state while no flash operation finishes. */
static inline journal_state journal_control_step(journal_control *control, uint16_t last_slot,
                                                 const journal_control_inputs *in) {
    const journal_state state = (journal_state)control->state;
    switch (state) {
    case JOURNAL_WAKING:
        if (!control->ready) {
            control->slot = control->newest_slot = last_slot;
            control->found = control->second_scan = false;
            control->odd_code ^= in->may_retry;
        }
        return in->may_retry ? JOURNAL_IDENTIFY : state;
    case JOURNAL_SCAN_ON: {
        const bool ends = control->slot == 0 && control->second_scan;
        control->second_scan = control->second_scan || control->slot == 0;
        control->slot = (control->slot - 1) & last_slot;
        return ends ? JOURNAL_SEEK : JOURNAL_IDENTIFY;
    }
    case JOURNAL_SEEK:
        if (control->slot != control->newest_slot) {
            control->slot--;
            return state;
        }
        return control->found ? JOURNAL_LOAD : JOURNAL_IDLE;
    case JOURNAL_RESTORE: return in->swept ? JOURNAL_IDLE : state;
    case JOURNAL_IDLE:
        control->ready = true;
        return control->changed ? JOURNAL_PROGRAM_MEMORY : in->due ? JOURNAL_CAPTURE : state;
    case JOURNAL_CAPTURE:
        control->changed = control->changed || in->differs || !control->begun;
        return in->swept ? JOURNAL_DECIDE : state;
    case JOURNAL_DECIDE: return control->changed ? JOURNAL_COUNT : JOURNAL_IDLE;
    case JOURNAL_COUNT: {
        const journal_state after = control->begun ? JOURNAL_PLACE : JOURNAL_DECIDE;
        control->begun = control->begun || in->swept;
        return in->swept ? after : state;
    }
    case JOURNAL_PLACE: return journal_control_place(control);
    case JOURNAL_NEXT_SLOT:
        control->slot = (control->slot + 1) & last_slot;
        control->erased = control->erased && control->slot % SECTOR_SLOTS != 0;
        return JOURNAL_PLACE;
    default: return state;
    }
}

static inline void journal_control_tick(journal_control *control, uint16_t last_slot,
                                        const journal_record *record,
                                        const journal_control_inputs *in) {
    const bool proven = control->state == JOURNAL_IDENTIFY && (control->proven || in->millisecond);
    control->state = (uint8_t)(in->finished ? journal_control_finish(control, record, in->answered)
                                            : journal_control_step(control, last_slot, in));
    control->proven = proven;
    if (in->rst) {
        control->state = JOURNAL_WAKE;
        control->ready = control->changed = control->erased = control->begun = false;
    }
}

#endif
