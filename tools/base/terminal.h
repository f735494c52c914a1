/* Questions and progress for the user. They go to standard error, and answers come from standard
 * input. */
#ifndef IZKEY_TERMINAL_H
#define IZKEY_TERMINAL_H

#include "tools/base/report.h"

bool terminal_is_there(void);

/* Returns the answer with its line end, for the caller to free, or NULL at the end of input. */
char *terminal_ask(const char *question);

/* Whether the answer is "yes" or "y". */
bool terminal_confirm(const char *question);

/* Hides what is typed, until terminal_show_typing, and not while the program is stopped or dead. */
bool terminal_hide_typing(const report *to);
void terminal_show_typing(void);

/* If standard error is a terminal, shows a percentage there, until `done` reaches `total`. The
 * cursor goes back to the start of the line, so the next line of output replaces it. */
void terminal_show_progress(unsigned done, unsigned total);

#endif
