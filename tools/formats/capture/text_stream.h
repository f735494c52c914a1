/* Reads a text file of any length, encoding and line ends through a fixed buffer. */
#ifndef IZKEY_TEXT_STREAM_H
#define IZKEY_TEXT_STREAM_H

#include "tools/formats/capture/listener.h"

enum { TEXT_STREAM_BUFFER_SIZE = 1 << 16 };

typedef struct {
    FILE *file;
    capture_listener *listener;
    report at; /* its line is that of the last word or line taken */
    /* For progress, set either: the file's size, or the time at which the capture ends. */
    uint64_t size;
    int64_t length_ns;

    uint64_t bytes_read;
    const char *encoding; /* NULL, unless it is UTF-16 or UTF-32 */
    unsigned line;
    int previous;   /* the last character, as the file had it */
    int read_error; /* an errno, or 0 */
    size_t raw_size;
    uint8_t raw[TEXT_STREAM_BUFFER_SIZE];
    const char *next, *end;                     /* in `text` */
    char text[2 * TEXT_STREAM_BUFFER_SIZE + 8]; /* UTF-8, and a NUL */
} text_stream;

/* Reads the start of the file into `text`, for the caller to look at. */
void text_stream_start(text_stream *in, FILE *file, capture_listener *listener, const report *at);

/* These return false at the end. A word that does not fit is cut, and a line that does not fit
 * comes in parts; either then fills `size`. */
bool text_stream_word(text_stream *in, char *word, size_t size);
bool text_stream_line(text_stream *in, char *line, size_t size);

/* Says what is wrong with the text; or, if a failure to read cut it short, says that. A capture
 * holds passwords, so no message may quote from one. Returns false. */
bool text_stream_refuse(const text_stream *in, const char *fault);

/* Whether it was the file's end that ended the text. If not, it says why. */
bool text_stream_finish(const text_stream *in);

#endif
