#include "tools/tasks/replay/timing.h"

#include "tools/base/bytes.h"

/* Our key has more nanoseconds than this to spare at each limit. So in a capture this fine, a time
 * that is exactly at a limit is safe. */
enum { FINE_PERIOD = 250 };

typedef struct {
    int least, most; /* a `most` of 0 is no limit */
} window;

static const struct {
    const char *name;
    window ours, datasheet;
} rows[] = {
    [TIME_RESET] = {"Reset low", {KEY_SHORTEST_RESET, 0}, {480 * US, 0}},
    [TIME_FIRST_SLOT] = {"Release to first slot",
                         {KEY_LATEST_PRESENCE_END + KEY_SHORTEST_PULSE, 0},
                         {480 * US, 0}},
    [TIME_POLLED_SLOT] = {"Release to first slot*", {0, 0}, {480 * US, 0}},
    [TIME_SHORT_LOW] = {"Write-1 or read low",
                        {KEY_SHORTEST_PULSE, KEY_EARLIEST_SAMPLE},
                        {1 * US, 15 * US}},
    [TIME_LONG_LOW] = {"Write-0 low", {KEY_LATEST_SAMPLE, KEY_LONGEST_SLOT}, {60 * US, 120 * US}},
    [TIME_RECOVERY] = {"Recovery", {KEY_SHORTEST_PULSE, 0}, {1 * US, 0}},
    [TIME_SLOT] = {"Slot", {KEY_LATEST_RELEASE + KEY_SHORTEST_PULSE, 0}, {60 * US, 0}},
};

void time_range_add(time_range *range, int64_t time) {
    range->least = !range->seen || time < range->least ? time : range->least;
    range->most = !range->seen || time > range->most ? time : range->most;
    range->seen = true;
}

void timing_merge(line_timing *all, const line_timing *more) {
    for (size_t kind = 0; kind < TIME_COUNT; kind++) {
        if (more->ranges[kind].seen) {
            time_range_add(&all->ranges[kind], more->ranges[kind].least);
            time_range_add(&all->ranges[kind], more->ranges[kind].most);
        }
    }
}

/* The distance to the nearer limit. It is negative outside the limits. */
static int64_t margin_of(const time_range *range, window limits) {
    const int64_t below = range->least - limits.least;
    const int64_t above = limits.most - range->most;
    return limits.most && above < below ? above : below;
}

/* A measured time is less than one sample period from the true one. */
static timing_fit fit_of(const time_range *range, window limits, int64_t sample_period) {
    const int64_t margin = margin_of(range, limits);
    const int64_t doubt = sample_period > FINE_PERIOD ? sample_period : 0;
    return margin >= doubt ? TIMING_INSIDE : margin > -doubt ? TIMING_CLOSE : TIMING_OUTSIDE;
}

timing_fit timing_judge(const line_timing *timing, int64_t sample_period) {
    timing_fit worst = TIMING_INSIDE;
    for (size_t kind = 0; kind < COUNT_OF(rows); kind++) {
        const timing_fit fit = fit_of(&timing->ranges[kind], rows[kind].ours, sample_period);
        worst = timing->ranges[kind].seen && fit > worst ? fit : worst;
    }
    return worst;
}

static void print_span(FILE *out, int width, int digits, int64_t least, int64_t most) {
    const int length = fprintf(out, most ? " %.*f to %.*f" : " %.*f or more", digits, in_us(least),
                               digits, in_us(most));
    fprintf(out, "%*s", length < width ? width - length : 0, "");
}

static void print_row(FILE *out, const time_range *range, size_t kind, int64_t sample_period) {
    static const char *const remarks[] = {"", "  too close to tell", "  OUTSIDE"};
    const window ours = rows[kind].ours;
    const window datasheet = rows[kind].datasheet;
    const int64_t breach = -margin_of(range, datasheet);
    fprintf(out, "%-22s", rows[kind].name);
    print_span(out, 19, 2, range->least, ours.most ? range->most : 0);
    print_span(out, 12, 0, datasheet.least, datasheet.most);
    fprintf(out, " %-7s", breach > 0 && breach >= sample_period ? "broken" : "");
    print_span(out, 13, 0, ours.least, ours.most);
    fprintf(out, " %8.2f%s\n", in_us(margin_of(range, ours)),
            remarks[fit_of(range, ours, sample_period)]);
}

void timing_print(FILE *out, const line_timing *timing, int64_t sample_period) {
    const time_range *ranges = timing->ranges;
    if (!ranges[TIME_SLOT].seen) {
        return;
    }
    fprintf(out, "\n%-22s %-18s %-19s %-12s %8s\n", "Timing (us)", "Reader", "Datasheet", "Our key",
            "Margin");
    for (size_t kind = 0; kind < COUNT_OF(rows); kind++) {
        if (ranges[kind].seen) {
            print_row(out, &ranges[kind], kind, sample_period);
        }
    }
    fprintf(out, "Each figure may be off by the capture's sample period, %.3f us.\n",
            in_us(sample_period));
    fputs("A capture does not show when the reader samples the line.\n", out);
    if (ranges[TIME_PRESENCE_END].seen) {
        fprintf(out,
                "  Presence pulse: our key's covers %.0f to %.0f us after a reset, the original's "
                "%.2f to %.2f.\n",
                in_us(KEY_LATEST_PRESENCE), in_us(KEY_EARLIEST_PRESENCE_END),
                in_us(ranges[TIME_PRESENCE_START].most), in_us(ranges[TIME_PRESENCE_END].least));
    }
    if (ranges[TIME_ZERO_SENT].seen) {
        fprintf(out, "  Our key holds a 0 for at least %.0f us, and the original for %.2f.\n",
                in_us(KEY_EARLIEST_RELEASE), in_us(ranges[TIME_ZERO_SENT].least));
    }
    if (ranges[TIME_POLLED_SLOT].seen) {
        fputs(
            "* The reader starts as soon as the presence pulse ends. Replay assumes that it would\n"
            "  wait for the end of our key's pulse too.\n",
            out);
    }
}
