#include "tools/formats/capture/readers.h"

#include "tools/base/bytes.h"

#include <stdlib.h>
#include <strings.h>

enum { LINE_SIZE = 8192, TITLE_LINE_LIMIT = 50 };

#define NO_UNIT_HINT                                                                               \
    "the time has no unit, so it was read as seconds; use a heading like \"Time [us]\", or "       \
    "give sigrok's .sr file itself"

typedef struct {
    size_t column;
    double unit_volts;
    bool is_remark; /* it began with no level, like a column of notes that someone added */
} csv_channel;

typedef struct {
    text_stream *in;
    char line[LINE_SIZE];
    char separator;
    char *fields[LINE_SIZE];
    size_t field_count, time_column;
    double unit_ns;
    csv_channel channels[CAPTURE_CHANNEL_LIMIT];
    bool has_rows;
} csv_reader;

static bool is_padding(char character) {
    return character == ' ' || character == '\t';
}

/* Cuts the line into fields, without their quotes and the spaces round them. */
static void split(csv_reader *csv) {
    csv->field_count = 0;
    bool more = true;
    for (char *in = csv->line; more; in++) {
        char *const start = in;
        char *end = in;
        for (bool quoted = false; *in && (quoted || *in != csv->separator); in++) {
            quoted ^= *in == '"';
            if (*in != '"' && (end > start || !is_padding(*in))) {
                *end++ = *in;
            }
        }
        more = *in;
        while (end > start && is_padding(end[-1])) {
            end--;
        }
        *end = '\0';
        csv->fields[csv->field_count++] = start;
    }
}

/* Whether a field is a word and a unit, as "Time [s]" is. */
static bool is_named(const char *field, const char *word, const char *unit) {
    char name[32];
    char letters[32] = "";
    snprintf(name, sizeof name, "%s%s", word, unit);
    for (size_t length = 0; *field && length + 1 < sizeof letters; field++) {
        if (!strchr(" _-[]()", *field)) {
            letters[length++] = *field;
        }
    }
    return strcasecmp(letters, name) == 0;
}

/* Returns the nanoseconds in the unit that follows `word`, or 0. The micro sign is in UTF-8, as a
 * Greek letter, and in the Windows and DOS code pages. */
static double time_unit(const char *field, const char *word) {
    static const struct {
        const char *name;
        double ns;
    } units[] = {{"s", 1e9},         {"ms", 1e6},    {"us", 1e3},    {"\xC2\xB5s", 1e3},
                 {"\xCE\xBCs", 1e3}, {"\xB5s", 1e3}, {"\xE6s", 1e3}, {"ns", 1}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (is_named(field, word, units[i].name)) {
            return units[i].ns;
        }
    }
    return 0;
}

static double voltage_unit(const char *field) {
    const char *bracket = strrchr(field, strchr(field, '[') ? '[' : '(');
    return is_named(bracket ? bracket : field, "", "mV") ? 1e-3 : 1;
}

static bool fits(const csv_reader *csv) {
    return strlen(csv->line) + 1 < LINE_SIZE;
}

static bool is_header(csv_reader *csv) {
    const char *separator = strpbrk(csv->line, ",;\t|");
    if (!separator || !fits(csv)) {
        return false;
    }
    csv->separator = *separator;
    split(csv);
    for (csv->time_column = 0; csv->time_column < csv->field_count; csv->time_column++) {
        const char *heading = csv->fields[csv->time_column];
        csv->unit_ns = time_unit(heading, "time");
        if (csv->unit_ns > 0 || is_named(heading, "time", "")) {
            csv->in->listener->hint = csv->unit_ns > 0 ? NULL : NO_UNIT_HINT;
            return true;
        }
    }
    return false;
}

/* A title may stand above the header. */
static bool find_header(csv_reader *csv) {
    for (int i = 0; i < TITLE_LINE_LIMIT && text_stream_line(csv->in, csv->line, LINE_SIZE); i++) {
        if (is_header(csv)) {
            return true;
        }
    }
    csv->in->at.line = 0;
    return text_stream_refuse(csv->in,
                              "this is not a capture: it is not a VCD, and has no time column "
                              "headed like \"Time [s]\". Give a sigrok .sr file, or export "
                              "a VCD, or a CSV with the time in each row");
}

static bool offer_channels(csv_reader *csv) {
    capture_listener *listener = csv->in->listener;
    for (size_t column = 0; column < csv->field_count; column++) {
        const size_t channel = listener->channel_count;
        const char *name = csv->fields[column];
        if (*name && column != csv->time_column &&
            !capture_offer(listener, "", name, &csv->in->at)) {
            return false;
        }
        if (listener->channel_count > channel) {
            csv->channels[channel] =
                (csv_channel){.column = column, .unit_volts = voltage_unit(name)};
        }
    }
    return true;
}

/* A decimal comma is as good as a point, since no capture groups its digits. */
static bool parse_number(char *field, double *number) {
    char *comma = strchr(field, ',');
    if (comma) {
        *comma = '.';
    }
    char *end = NULL;
    *number = strtod(field, &end);
    return end > field && !*end && !field[strspn(field, DECIMAL_DIGITS "+-.eE")];
}

static bool read_time(csv_reader *csv, char *field) {
    double time = 0;
    if (!parse_number(field, &time)) {
        return text_stream_refuse(
            csv->in, strchr(field, ':') ? "the time is a date; export without ISO 8601 timestamps"
                                        : "the time is not a plain number, like -0.0125");
    }
    const double ns = time * (csv->unit_ns > 0 ? csv->unit_ns : 1e9);
    /* Beyond this, a double cannot hold the nanoseconds. */
    if (ns < -9e15 || ns > 9e15) {
        return text_stream_refuse(
            csv->in, csv->unit_ns > 0 ? "the time is more than 100 days from zero" : NO_UNIT_HINT);
    }
    const int64_t time_ns = (int64_t)(ns < 0 ? ns - 0.5 : ns + 0.5);
    if (csv->has_rows && time_ns < csv->in->listener->end_ns) {
        return text_stream_refuse(csv->in, "the time goes backwards");
    }
    csv->in->listener->end_ns = time_ns;
    return true;
}

static bool read_level(capture_listener *listener, size_t channel, char *field, double unit) {
    double value = *field == '1';
    if (strcasecmp(field, "x") == 0) {
        listener->values[channel].level = LINE_UNKNOWN;
        listener->on_level(listener->context, channel, listener->end_ns, LINE_UNKNOWN);
    } else if (strcmp(field, "0") == 0 || strcmp(field, "1") == 0 || parse_number(field, &value)) {
        capture_tell_value(listener, channel, value * unit);
    } else {
        return false;
    }
    return true;
}

static bool read_levels(csv_reader *csv) {
    capture_listener *listener = csv->in->listener;
    bool any = false;
    for (size_t i = 0; i < listener->channel_count; i++) {
        csv_channel *channel = &csv->channels[i];
        if (channel->is_remark) {
            continue;
        }
        if (channel->column < csv->field_count &&
            read_level(listener, i, csv->fields[channel->column], channel->unit_volts)) {
            any = true;
        } else if (csv->has_rows) {
            return false;
        } else {
            channel->is_remark = true;
        }
    }
    return any;
}

/* A row like "(ms),(V)" may come first. Returns whether this is one. */
static bool read_units(csv_reader *csv) {
    const double unit_ns = csv->has_rows ? 0 : time_unit(csv->fields[csv->time_column], "");
    if (unit_ns == 0) {
        return false;
    }
    csv->unit_ns = unit_ns;
    csv->in->listener->hint = NULL;
    for (size_t i = 0; i < csv->in->listener->channel_count; i++) {
        csv_channel *channel = &csv->channels[i];
        if (channel->column < csv->field_count && channel->unit_volts == 1) {
            channel->unit_volts = voltage_unit(csv->fields[channel->column]);
        }
    }
    return true;
}

static bool read_row(csv_reader *csv) {
    if (!fits(csv)) {
        return text_stream_refuse(csv->in, "the line is longer than 8,000 characters");
    }
    split(csv);
    if (csv->field_count < 2 || csv->field_count <= csv->time_column) {
        return text_stream_refuse(csv->in, "the row lacks a column; is it cut short?");
    }
    if (read_units(csv)) {
        return true;
    }
    if (!read_time(csv, csv->fields[csv->time_column])) {
        return false;
    }
    csv->has_rows = read_levels(csv);
    return csv->has_rows ||
           text_stream_refuse(csv->in,
                              "a value is missing, or is not 0, 1, X or a voltage; export "
                              "raw data with a column for each channel, not an analyser's table");
}

static bool is_empty_or_comment(const char *line) {
    return !line[strspn(line, " \t,;|\"")] || strncmp(line, "# ", 2) == 0;
}

static bool read_rows(csv_reader *csv) {
    while (text_stream_line(csv->in, csv->line, LINE_SIZE)) {
        if (!is_empty_or_comment(csv->line) && !read_row(csv)) {
            return false;
        }
    }
    return csv->has_rows ? text_stream_finish(csv->in)
                         : text_stream_refuse(csv->in, "there are no rows under the header");
}

bool csv_read(text_stream *in) {
    csv_reader csv = {.in = in};
    return find_header(&csv) && offer_channels(&csv) &&
           (in->listener->channel_count == 0 || read_rows(&csv));
}
