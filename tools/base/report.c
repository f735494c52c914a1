#include "tools/base/report.h"

#include <ctype.h>
#include <limits.h>
#include <stdarg.h>

/* Names and values come from files, and must not send control codes to the terminal. */
static void make_harmless(char *text) {
    for (; *text; text++) {
        if (iscntrl((unsigned char)*text)) {
            *text = '?';
        }
    }
}

void report_print(const report *to, const char *label, const char *format, ...) {
    if (!to->stream) {
        return;
    }
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    char place[PATH_MAX + sizeof ":4294967295: "] = "";
    if (to->source && to->line) {
        snprintf(place, sizeof place, "%.*s:%u: ", PATH_MAX, to->source, to->line);
    } else if (to->source) {
        snprintf(place, sizeof place, "%.*s: ", PATH_MAX, to->source);
    }
    make_harmless(place);
    make_harmless(message);
    /* One call is one write, so another program's output cannot split the line. */
    fprintf(to->stream, "izkey: %s%s%s\n", place, label, message);
}
