/* Defers Ctrl-C and similar signals, so that work on a key stops only at a safe point. */
#ifndef IZKEY_INTERRUPTS_H
#define IZKEY_INTERRUPTS_H

#include <signal.h>

/* From now on Ctrl-C, SIGTERM and a hang-up only set the flag that is returned. A signal that the
 * program was started to ignore stays ignored. */
const volatile sig_atomic_t *interrupts_defer(void);

/* Undoes that, as around a question for the user. A signal that came meanwhile now acts. */
void interrupts_allow(void);

#endif
