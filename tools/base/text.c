#include "tools/base/text.h"

#include "tools/base/bytes.h"

#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

const char *text_wide_encoding(const uint8_t *bytes, size_t size) {
    if (size < 4) {
        return NULL;
    }
    uint64_t head = bytes_get_be(bytes, 4);
    if (head == 0xFFFE0000 || head == 0x0000FEFF) {
        return bytes[0] ? "UTF-32LE" : "UTF-32BE";
    }
    /* With no byte-order mark, the zero half of a first ASCII character gives UTF-16 away. */
    if (head >> 16 == 0xFFFE || (bytes[0] && !bytes[1])) {
        return "UTF-16LE";
    }
    return head >> 16 == 0xFEFF || (!bytes[0] && bytes[1]) ? "UTF-16BE" : NULL;
}

bool text_to_utf8(const char *encoding, const uint8_t *bytes, size_t *size, char **out) {
    if (!encoding) {
        *out = (char *)memcpy(*out, bytes, *size) + *size;
        *size = 0;
        return true;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *in = (char *)bytes;
    size_t room = 2 * *size;
    const bool sound = iconv(converter, &in, size, out, &room) != (size_t)-1 || errno == EINVAL;
    iconv_close(converter);
    return sound;
}

/* Drops the byte-order mark and DOS's end-of-file mark, and makes every line end LF, in place. */
static bool normalise(char *text, size_t size, const report *to) {
    const char *end = text + size - (size > 0 && text[size - 1] == '\x1A');
    const char *in = text + (size >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    report at = *to;
    for (at.line = 1; in < end; in++) {
        unsigned char character = (unsigned char)*in;
        if (character == '\r' && in + 1 < end && in[1] == '\n') {
            continue;
        }
        if (character < ' ' && !isspace(character)) {
            return report_error(&at, "byte %02Xh is not text; is this the right file?", character);
        }
        *text = (char)(character == '\r' ? '\n' : character);
        at.line += *text++ == '\n';
    }
    *text = '\0';
    return true;
}

static bool decode_into(char *text, const uint8_t *bytes, size_t size, const report *to) {
    const char *encoding = text_wide_encoding(bytes, size);
    char *end = text;
    if (size > 0 && (!text_to_utf8(encoding, bytes, &size, &end) || size > 0)) {
        return report_error(to, "starts like %s text but is not valid; save it as UTF-8", encoding);
    }
    return normalise(text, (size_t)(end - text), to);
}

char *text_decode(const uint8_t *bytes, size_t size, const report *to) {
    char *text = size <= TEXT_SIZE_LIMIT ? calloc(2 * size + 1, 1) : NULL;
    if (!text) {
        report_print(to, "", "too large; the limit for text is %d MiB", TEXT_SIZE_LIMIT >> 20);
    } else if (!decode_into(text, bytes, size, to)) {
        free(text);
        return NULL;
    }
    return text;
}

/* What word processors and web pages put in place of plain characters. */
static const struct {
    const char *bytes;
    char plain; /* 0: nothing */
} stand_ins[] = {
    {"\xC2\xA0", ' '},     /* no-break space */
    {"\xA0", ' '},         /* the same in the Windows code pages */
    {"\xE2\x80\x89", ' '}, /* thin space */
    {"\xE2\x80\xAF", ' '}, /* narrow no-break space */
    {"\xE3\x80\x80", ' '}, /* ideographic space */
    {"\xE2\x80\x8B", 0},   /* zero-width space */
    {"\xEF\xBB\xBF", 0},   /* byte-order mark */
    {"\xE2\x80\x9C", '"'}, /* curly quotes */
    {"\xE2\x80\x9D", '"'},
};

char text_take_character(const char **text, bool quoted) {
    for (size_t i = 0; !isascii(**text) && i < COUNT_OF(stand_ins); i++) {
        size_t length = strlen(stand_ins[i].bytes);
        if (strncmp(*text, stand_ins[i].bytes, length) == 0 &&
            (!quoted || stand_ins[i].plain == '"')) {
            *text += length;
            return stand_ins[i].plain;
        }
    }
    char character = *(*text)++;
    return (char)(!quoted && isspace((unsigned char)character) ? ' ' : character);
}

/* Fills lines->code from the text between lines->start and `end`. */
static bool clean_line(text_lines *lines, const char *end) {
    size_t length = 0;
    bool quoted = false;
    bool space_due = false;
    for (const char *in = lines->start; in < end;) {
        char character = text_take_character(&in, quoted);
        if (!character || (character == ' ' && !quoted)) {
            space_due |= character && length > 0;
            continue;
        }
        if (!quoted && strchr(lines->comment_marks, character)) {
            break;
        }
        if (!isascii(character)) {
            return report_error(&lines->at,
                                "the character at column %td is not ASCII; retype it, or give "
                                "such text as hex bytes",
                                in - lines->start);
        }
        if (length + space_due >= TEXT_LINE_LIMIT) {
            return report_error(&lines->at, "too long; the limit for a line is %d characters",
                                TEXT_LINE_LIMIT);
        }
        if (space_due) {
            lines->code[length++] = ' ';
        }
        lines->code[length++] = character;
        lines->code_end = in;
        quoted ^= character == '"';
        space_due = false;
    }
    lines->code[length] = '\0';
    return true;
}

text_lines text_lines_start(const char *text, const char *comment_marks, const report *to) {
    return (text_lines){
        .comment_marks = comment_marks, .next = text, .at = report_about(to, to->source)};
}

bool text_lines_next(text_lines *lines) {
    while (*lines->next && !lines->failed) {
        lines->start = lines->next;
        const char *end = lines->start + strcspn(lines->start, "\n");
        lines->next = *end ? end + 1 : end;
        lines->at.line++;
        lines->failed = !clean_line(lines, end);
        if (!lines->failed && lines->code[0]) {
            return true;
        }
    }
    return false;
}

bool text_has_line(const char *text, const char *comment_marks, bool (*matches)(char *code)) {
    const report quiet = {0};
    for (text_lines lines = text_lines_start(text, comment_marks, &quiet); *lines.next;
         lines.failed = false) {
        if (text_lines_next(&lines) && matches(lines.code)) {
            return true;
        }
    }
    return false;
}

bool text_clean_value(text_lines *lines, const char *value, const report *to) {
    *lines = (text_lines){.comment_marks = ";", .start = value, .at = *to};
    return clean_line(lines, value + strlen(value));
}

bool text_same_name(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " -_");
        b += strspn(b, " -_");
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b)) {
            return !*a && !*b;
        }
    }
}
