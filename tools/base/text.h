/* Turns text in any encoding, with any line ends, into clean lines for every text format. */
#ifndef IZKEY_TEXT_H
#define IZKEY_TEXT_H

#include "tools/base/report.h"

#include <stdint.h>

enum {
    TEXT_SIZE_LIMIT = 1 << 20, /* bytes in a file */
    TEXT_LINE_LIMIT = 1000     /* characters in a line, apart from its comment and spare spaces */
};

/* Returns the file as a string with LF line ends and no byte-order mark, for the caller to free,
 * or NULL. UTF-16 and UTF-32 become UTF-8; the bytes of any other encoding pass through. */
char *text_decode(const uint8_t *bytes, size_t size, const report *to);

/* The steps of that, for text that comes in pieces. The first names the wide encoding that a file's
 * first bytes show, or gives NULL. The second turns *size bytes into at most twice as many at *out,
 * and moves *out on. It leaves in *size how many at the end make no whole character. */
const char *text_wide_encoding(const uint8_t *bytes, size_t size);
bool text_to_utf8(const char *encoding, const uint8_t *bytes, size_t *size, char **out);

/* Takes one character, or the plain one for a stand-in such as a no-break space; 0 for one that
 * stands for nothing. Between quotes it is data, so only a closing quote has a stand-in. */
char text_take_character(const char **text, bool quoted);

typedef struct {
    const char *comment_marks;
    const char *next;
    report at;            /* for messages about the current line */
    const char *start;    /* the current line, in the text */
    const char *code_end; /* just past the last character that is neither space nor comment */
    char code[TEXT_LINE_LIMIT + 1]; /* ASCII, trimmed, with single spaces outside "quotes" */
    bool failed;
} text_lines;

/* Any of `comment_marks`, outside quotes, starts a comment. */
text_lines text_lines_start(const char *text, const char *comment_marks, const report *to);

/* Moves to the next line that holds more than a comment. Returns false at the end, and at a line
 * that it has to refuse, for which it sets `failed`. */
bool text_lines_next(text_lines *lines);

/* Whether `matches`, which may change its argument, takes any line. Bad lines are passed over. */
bool text_has_line(const char *text, const char *comment_marks, bool (*matches)(char *code));

/* Cleans a value from the command line in the same way, into lines->code. */
bool text_clean_value(text_lines *lines, const char *value, const report *to);

/* Whether two names are the same but for letter case, spaces, hyphens and underscores. */
bool text_same_name(const char *a, const char *b);

#endif
