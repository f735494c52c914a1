#include "tools/formats/capture/readers.h"

#include "tools/base/bytes.h"

#include <stdlib.h>

enum { WORD_SIZE = CAPTURE_NAME_SIZE, CODE_SIZE = 16, FS_PER_NS = 1000000 };

typedef struct {
    text_stream *in;
    char word[WORD_SIZE];
    char scope[CAPTURE_NAME_SIZE];
    size_t unnamed_scopes; /* the innermost ones, for which `scope` has no room */
    char codes[CAPTURE_CHANNEL_LIMIT][CODE_SIZE];
    uint64_t tick_fs, ticks;
} vcd_reader;

bool vcd_detect(const char *text) {
    return text[strspn(text, " \t\r\n\xEF\xBB\xBF")] == '$' || strstr(text, "$timescale") ||
           strstr(text, "$var");
}

static bool next_word(vcd_reader *vcd) {
    return text_stream_word(vcd->in, vcd->word, sizeof vcd->word);
}

static bool is_word(const vcd_reader *vcd, const char *word) {
    return strcmp(vcd->word, word) == 0;
}

static bool next_in_section(vcd_reader *vcd) {
    return next_word(vcd) && !is_word(vcd, "$end");
}

/* Joins the words up to $end, as far as there is room. */
static void read_rest(vcd_reader *vcd, const char *joint, char text[WORD_SIZE]) {
    size_t length = 0;
    for (*text = '\0'; next_in_section(vcd); length = strlen(text)) {
        if (length + strlen(joint) + strlen(vcd->word) < WORD_SIZE) {
            stpcpy(stpcpy(text + length, length > 0 ? joint : ""), vcd->word);
        }
    }
}

static bool read_timescale(vcd_reader *vcd) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char text[WORD_SIZE];
    read_rest(vcd, "", text);
    const size_t digits = strspn(text, DECIMAL_DIGITS);
    const uint64_t count = strtoull(text, NULL, 10);
    uint64_t unit_fs = 1;
    for (size_t i = 0; i < COUNT_OF(units); i++, unit_fs *= 1000) {
        if (strcmp(text + digits, units[i]) == 0 && count > 0 && count <= UINT64_MAX / unit_fs) {
            vcd->tick_fs = count * unit_fs;
            return true;
        }
    }
    return text_stream_refuse(vcd->in, "the time scale is not a whole number of s, ms, us, ns, ps "
                                       "or fs");
}

static void enter_scope(vcd_reader *vcd) {
    char name[WORD_SIZE] = "";
    if (next_in_section(vcd)) { /* its type */
        read_rest(vcd, " ", name);
    }
    const size_t length = strlen(vcd->scope);
    if (vcd->unnamed_scopes > 0 || length + strlen(name) + 1 >= sizeof vcd->scope) {
        vcd->unnamed_scopes++;
    } else {
        stpcpy(stpcpy(vcd->scope + length, name), ".");
    }
}

static void leave_scope(vcd_reader *vcd) {
    if (vcd->unnamed_scopes > 0) {
        vcd->unnamed_scopes--;
        return;
    }
    size_t length = strlen(vcd->scope);
    while (length > 0 && (--length == 0 || vcd->scope[length - 1] != '.')) {
    }
    vcd->scope[length] = '\0';
}

/* Returns channel_count if no channel that is followed has this code. */
static size_t channel_of(const vcd_reader *vcd, const char *code) {
    size_t channel = 0;
    while (channel < vcd->in->listener->channel_count && strcmp(vcd->codes[channel], code) != 0) {
        channel++;
    }
    return channel;
}

static bool read_variable(vcd_reader *vcd) {
    enum { TYPE, WIDTH, CODE, FIELD_COUNT };
    char fields[FIELD_COUNT][WORD_SIZE];
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        if (!next_in_section(vcd)) {
            return text_stream_refuse(vcd->in, "a $var needs a type, a width, a code and a name");
        }
        memcpy(fields[i], vcd->word, WORD_SIZE);
    }
    char name[WORD_SIZE];
    read_rest(vcd, " ", name);
    capture_listener *listener = vcd->in->listener;
    const size_t channel = listener->channel_count;
    if (strcmp(fields[WIDTH], "1") != 0 || strcmp(fields[TYPE], "real") == 0) {
        listener->hint = "multi-bit signals are not read; export each channel as a one-bit signal";
        return true;
    }
    if (channel_of(vcd, fields[CODE]) < channel) {
        return true;
    }
    if (strlen(fields[CODE]) >= CODE_SIZE) {
        return text_stream_refuse(vcd->in, "a signal's code is longer than 15 characters");
    }
    if (!capture_offer(listener, vcd->scope, name, &vcd->in->at)) {
        return false;
    }
    if (listener->channel_count > channel) {
        memcpy(vcd->codes[channel], fields[CODE], CODE_SIZE);
    }
    return true;
}

static void skip_section(vcd_reader *vcd) {
    while (next_in_section(vcd)) {
    }
}

static bool read_header(vcd_reader *vcd) {
    bool sound = true;
    while (sound && next_word(vcd)) {
        if (is_word(vcd, "$enddefinitions")) {
            return vcd->tick_fs > 0 || text_stream_refuse(vcd->in, "the header has no $timescale");
        }
        if (is_word(vcd, "$timescale")) {
            sound = read_timescale(vcd);
        } else if (is_word(vcd, "$var")) {
            sound = read_variable(vcd);
        } else if (is_word(vcd, "$scope")) {
            enter_scope(vcd);
        } else if (is_word(vcd, "$upscope")) {
            leave_scope(vcd);
        } else if (vcd->word[0] == '$' && !is_word(vcd, "$end")) {
            skip_section(vcd);
        }
    }
    return sound && text_stream_refuse(vcd->in, "the file ends before the VCD's $enddefinitions");
}

static bool read_time(vcd_reader *vcd) {
    uint64_t ticks = 0;
    if (!decimal_parse(vcd->word + 1, UINT64_MAX, &ticks)) {
        return text_stream_refuse(vcd->in, "the time after # is not a whole number");
    }
    if (ticks < vcd->ticks) {
        return text_stream_refuse(vcd->in, "the time goes backwards; is the file cut short?");
    }
    const long double ns = (long double)ticks * (long double)vcd->tick_fs / (long double)FS_PER_NS;
    if (ns > CAPTURE_TIME_LIMIT_NS) {
        return text_stream_refuse(vcd->in, "the time is too large");
    }
    vcd->ticks = ticks;
    vcd->in->listener->end_ns = (int64_t)(ns + 0.5L);
    return true;
}

/* H and L are VHDL's weak levels. A line that nothing drives, Z, is high through its pull-up. */
static void change(const vcd_reader *vcd, char value, const char *code) {
    const capture_listener *listener = vcd->in->listener;
    const size_t channel = channel_of(vcd, code);
    if (channel < listener->channel_count) {
        listener->on_level(listener->context, channel, listener->end_ns,
                           strchr("0lL", value)     ? LINE_LOW
                           : strchr("1hHzZ", value) ? LINE_HIGH
                                                    : LINE_UNKNOWN);
    }
}

static bool read_changes(vcd_reader *vcd, bool mixed) {
    bool sound = true;
    while (sound && next_word(vcd)) {
        const char first = vcd->word[0];
        if (first == '#') {
            sound = read_time(vcd);
        } else if (strchr("01xXzZhHlLuUwW-", first) && vcd->word[1]) {
            change(vcd, first, vcd->word + 1);
        } else if (mixed) {
            continue;
        } else if (strchr("bBrRsS", first)) { /* a vector, a number or a string; then its code */
            const char last = vcd->word[strlen(vcd->word) - 1];
            if (next_word(vcd) && strchr("bB", first)) {
                change(vcd, last, vcd->word);
            }
        } else if (is_word(vcd, "$comment")) {
            skip_section(vcd);
        } else if (first != '$') {
            sound = text_stream_refuse(vcd->in, "this is neither a time nor a signal's value");
        }
    }
    return sound && text_stream_finish(vcd->in);
}

bool vcd_read(text_stream *in, bool mixed) {
    vcd_reader vcd = {.in = in};
    return read_header(&vcd) && (in->listener->channel_count == 0 || read_changes(&vcd, mixed));
}
