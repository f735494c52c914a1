/* The callbacks through which every capture parser reports. No parser stores the waveform. */
#ifndef IZKEY_CAPTURE_LISTENER_H
#define IZKEY_CAPTURE_LISTENER_H

#include "tools/base/report.h"

#include <stdint.h>

enum { CAPTURE_CHANNEL_LIMIT = 256, CAPTURE_NAME_SIZE = 128 };

/* No time lies further from zero, so the difference of any two fits too. It is 31 years. */
#define CAPTURE_TIME_LIMIT_NS INT64_C(1000000000000000000)

typedef enum { LINE_LOW, LINE_HIGH, LINE_UNKNOWN } line_level;

/* An analog channel is low and high beyond these, and stays as it was between them. */
#define LOW_VOLTS 1.2
#define HIGH_VOLTS 1.6

/* What a channel that holds numbers has shown. */
typedef struct {
    bool is_analog;    /* it has had a value other than 0 and 1 */
    bool has_fraction; /* it has had one that is no whole number */
    bool has_value;
    double least, most;
    line_level level;
} channel_values;

typedef void progress_hook(unsigned done, unsigned total);

/* Start a new one for each reading. */
typedef struct {
    void *context;
    /* Whether to follow this channel. `scope` is like "bench.key.", or empty. The channels that
     * are followed are numbered from 0, and all are known before the first level. */
    bool (*follows)(void *context, const char *scope, const char *name);
    /* A channel's level from this time on. It may repeat. A channel's times never go back. */
    void (*on_level)(void *context, size_t channel, int64_t time_ns, line_level level);
    progress_hook *on_progress; /* optional */

    /* The parser sets these. */
    size_t channel_count; /* followed */
    int64_t end_ns;       /* the latest time so far */
    const char *hint;     /* a likely cause, if no chip is then found in the file; or NULL */
    channel_values values[CAPTURE_CHANNEL_LIMIT];
} capture_listener;

/* Offers a channel. If the listener follows it, channel_count grows. Fails past the limit. */
static inline bool capture_offer(capture_listener *listener, const char *scope, const char *name,
                                 const report *at) {
    return !listener->follows(listener->context, scope, name) ||
           ++listener->channel_count <= CAPTURE_CHANNEL_LIMIT ||
           report_error(at, "more than %d channels could be the line; name it with --channel",
                        CAPTURE_CHANNEL_LIMIT);
}

/* Tells a channel's level at end_ns, from a 0 or a 1, or from volts. */
static inline void capture_tell_value(capture_listener *listener, size_t channel, double value) {
    channel_values *seen = &listener->values[channel];
    seen->is_analog |= value != 0 && value != 1;
    seen->has_fraction |= !(value >= 0 && value <= UINT32_MAX) || value != (uint32_t)value;
    seen->least = seen->has_value && seen->least < value ? seen->least : value;
    seen->most = seen->has_value && seen->most > value ? seen->most : value;
    seen->level = value >= (seen->is_analog ? HIGH_VOLTS : 1) ? LINE_HIGH
                  : value <= LOW_VOLTS                        ? LINE_LOW
                  : seen->has_value                           ? seen->level
                                                              : LINE_UNKNOWN;
    seen->has_value = true;
    listener->on_level(listener->context, channel, listener->end_ns, seen->level);
}

#endif
