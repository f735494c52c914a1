/* Compares a reader's measured times with our key's limits and with the datasheet's. All times are
 * in nanoseconds. */
#ifndef IZKEY_REPLAY_TIMING_H
#define IZKEY_REPLAY_TIMING_H

#include "tools/base/key_windows.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { JITTER = 2 * US }; /* lows that differ by no more than this count as equally long */

/* Whether a 0 of this length must be a chip's, because the reader's own are longer. A reader's 0s
 * may vary down to the datasheet's 60 us, however long those were that have been seen. */
static inline bool timing_is_chips_zero(int64_t length, int64_t readers_shortest) {
    return length + JITTER < (readers_shortest < 60 * US ? readers_shortest : 60 * US);
}

/* The least and the most of some times. Start it as {0}. */
typedef struct {
    bool seen;
    int64_t least, most;
} time_range;

void time_range_add(time_range *range, int64_t time);

typedef enum {
    TIME_RESET,
    TIME_FIRST_SLOT,
    TIME_POLLED_SLOT, /* the same, of a reader that waits for the end of the presence pulse */
    TIME_SHORT_LOW,
    TIME_LONG_LOW,
    TIME_RECOVERY,
    TIME_SLOT,
    /* The rest are the original key's, and have no limits. */
    TIME_PRESENCE_START,
    TIME_PRESENCE_END,
    TIME_ZERO_SENT,
    TIME_COUNT
} time_kind;

/* It holds no counts, which would tell how many of a password's bits are set. Start it as {0}. */
typedef struct {
    time_range ranges[TIME_COUNT];
} line_timing;

void timing_merge(line_timing *all, const line_timing *more);

/* From best to worst. Close is within a sample period of a limit, on either side. */
typedef enum { TIMING_INSIDE, TIMING_CLOSE, TIMING_OUTSIDE } timing_fit;

/* Only our key's limits count. */
timing_fit timing_judge(const line_timing *timing, int64_t sample_period);
void timing_print(FILE *out, const line_timing *timing, int64_t sample_period);

static inline double in_us(int64_t time) {
    return (double)time / US;
}

#endif
