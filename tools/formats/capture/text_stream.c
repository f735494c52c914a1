#include "tools/formats/capture/text_stream.h"

#include "tools/base/text.h"

enum { LONGEST_LOOK_ALIKE = 3, DOS_END_OF_FILE = 0x1A };

static void tell_progress(const text_stream *in) {
    const capture_listener *listener = in->listener;
    if (listener->on_progress && (in->size > 0 || in->length_ns > 0)) {
        const double share = in->size > 0 ? (double)in->bytes_read / (double)in->size
                                          : (double)listener->end_ns / (double)in->length_ns;
        listener->on_progress(share < 1 ? (unsigned)(100 * share) : 100, 100);
    }
}

static void refill(text_stream *in) {
    tell_progress(in);
    const size_t left = (size_t)(in->end - in->next);
    char *end = (char *)memmove(in->text, in->next, left) + left;
    const size_t size =
        in->raw_size + fread(in->raw + in->raw_size, 1, sizeof in->raw - in->raw_size, in->file);
    in->read_error = ferror(in->file) ? errno : 0;
    in->encoding = in->bytes_read == 0 ? text_wide_encoding(in->raw, size) : in->encoding;
    in->bytes_read += size - in->raw_size;
    in->raw_size = size;
    if (!text_to_utf8(in->encoding, in->raw, &in->raw_size, &end)) {
        in->read_error = EILSEQ;
    }
    memmove(in->raw, in->raw + size - in->raw_size, in->raw_size);
    *end = '\0';
    in->next = in->text;
    in->end = end;
}

void text_stream_start(text_stream *in, FILE *file, capture_listener *listener, const report *at) {
    *in = (text_stream){.file = file, .listener = listener, .at = *at, .line = 1};
    in->next = in->end = in->text;
    refill(in);
}

/* Every line end becomes LF, and a look-alike such as a no-break space becomes its ASCII character.
 * Those are looked for only after ASCII, where a UTF-8 character is sure to start. */
static int take(text_stream *in) {
    if (in->end - in->next < LONGEST_LOOK_ALIKE && !feof(in->file) && !in->read_error) {
        refill(in);
    }
    if (in->next == in->end) {
        return EOF;
    }
    int character = (unsigned char)*in->next;
    if (character >= 0x80 && in->previous < 0x80) {
        character = (unsigned char)text_take_character(&in->next, false);
        character = character ? character : ' ';
    } else {
        in->next++;
    }
    in->previous = character;
    if (character >= ' ') {
        return character;
    }
    in->next += character == '\r' && *in->next == '\n';
    const bool ends_line = character == '\n' || character == '\r' || character == DOS_END_OF_FILE;
    in->line += ends_line;
    return ends_line ? '\n' : character ? character : '?';
}

static bool is_space(int character) {
    return character == ' ' || (character >= '\t' && character <= '\f');
}

bool text_stream_word(text_stream *in, char *word, size_t size) {
    int character = ' ';
    while (is_space(character)) {
        character = take(in);
    }
    size_t length = 0;
    in->at.line = character == EOF ? in->at.line : in->line;
    for (; character != EOF && !is_space(character); character = take(in)) {
        word[length] = (char)character;
        length += length + 1 < size;
    }
    word[length] = '\0';
    return length > 0;
}

bool text_stream_line(text_stream *in, char *line, size_t size) {
    size_t length = 0;
    int character = 0;
    in->at.line = in->line;
    while (length + 1 < size && (character = take(in)) != EOF && character != '\n') {
        line[length++] = (char)character;
    }
    line[length] = '\0';
    return length > 0 || character != EOF;
}

bool text_stream_refuse(const text_stream *in, const char *fault) {
    return text_stream_finish(in) && report_error(&in->at, "%s", fault);
}

bool text_stream_finish(const text_stream *in) {
    const report file = report_about(&in->at, in->at.source);
    if (in->read_error == EILSEQ) {
        return report_error(&file, "this is not a capture: it starts like %s text but is not",
                            in->encoding);
    }
    return !in->read_error || report_error(&file, "cannot read: %s", strerror(in->read_error));
}
