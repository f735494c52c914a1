/* The one rule for retrying under poor contact: after a fault, wait a moment and try again, until
 * the time is up or the user interrupts. */
#ifndef IZKEY_PATIENCE_H
#define IZKEY_PATIENCE_H

#include "tools/base/report.h"

#include <signal.h>
#include <stdint.h>

enum { CONTACT_PATIENCE_MS = 10000 };

typedef struct {
    unsigned limit_ms;                 /* from the first fault */
    unsigned fewest_retries;           /* on a slow bus, one try may use up all the time */
    const volatile sig_atomic_t *stop; /* optional */
    const report *at;                  /* optional: where to ask the user to put a lost key back */

    unsigned faults, losses; /* losses of contact are faults too */
    uint64_t deadline;
} patience;

/* Call it after each fault. Returns whether to try again. */
bool patience_lasts(patience *so_far, bool lost_contact);

/* Whether lost contact was the main trouble, and not results that changed. */
static inline bool patience_saw_losses(const patience *spent) {
    return 2 * spent->losses > spent->faults;
}

static inline bool is_stopped(const volatile sig_atomic_t *stop) {
    return stop && *stop;
}

#endif
