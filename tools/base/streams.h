/* Handles standard streams that are closed, or that cannot be written. */
#ifndef IZKEY_STREAMS_H
#define IZKEY_STREAMS_H

#include "tools/base/report.h"

/* Call this before opening any file. If a standard stream is closed, a file could get its number
 * and receive its text. So this reserves the number, in a way that still makes every use fail. */
bool streams_start(const report *to);

/* Flushes standard output, and reports an error if any output was lost. A command that prints its
 * result calls this before it changes a file. */
bool streams_check_output(const report *to);

/* Once a file or a key has been changed, the exit status must not say that the command failed. So
 * after this call, lost output gives only a note, and a closed pipe does not end the program. */
void streams_make_optional(void);

/* Makes lost output a failure again. Call it after writing a file that only izkey itself uses. */
void streams_make_required(void);

#endif
