/* Time, for waits and time-outs. Tests link a simulated clock, so they never really wait. */
#ifndef IZKEY_CLOCK_H
#define IZKEY_CLOCK_H

#include <stdint.h>

/* From some fixed moment in the past. */
uint64_t clock_now_ms(void);

void clock_wait_ms(unsigned duration);

#endif
