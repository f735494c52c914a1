/* Turns a replay's findings into its verdict. */
#ifndef IZKEY_REPLAY_VERDICT_H
#define IZKEY_REPLAY_VERDICT_H

#include "tools/tasks/replay/findings.h"

/* Prints the timing, what is in doubt, and a last line that starts with "Verdict: ". Returns
 * whether that is agreement. `written`: the reader has changed our key's memory. `line`: what the
 * channel showed, for when no chip answers on it. */
bool verdict_print(FILE *out, const replay_findings *findings, int64_t sample_period, bool written,
                   const char *line);

#endif
