#include "tb/harness/lockstep/rtl_recorder.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

/* When an assertion fails, Check ends the process without flushing its files. So they are flushed
 * whenever this many cycles have passed, and after every line once the failure has come. */
enum { CYCLES_BETWEEN_FLUSHES = 100 };

static struct {
    const rtl_chip *chip;
    FILE *stimulus, *compared;
    const char *watched_subject; /* NULL in the first run */
    uint64_t until, flushed_at;
    bool model_output, has_failed;
    char last_values[2 * RTL_VALUE_SIZE + 4];
} recorder;

static uint64_t setting(const char *name, uint64_t usual) {
    const char *text = getenv(name);
    return text && *text ? strtoull(text, NULL, 10) : usual;
}

static FILE *create(const char *name) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", getenv("IZKEY_RECORD"), name);
    FILE *file = fopen(path, "w");
    if (!file) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    return file;
}

static void flush(FILE *file) {
    if (fflush(file) != 0) {
        perror("recording for make waves");
        exit(EXIT_FAILURE);
    }
}

static void write_pins(bool must_flush) {
    const rtl_chip *chip = recorder.chip;
    fprintf(recorder.stimulus, "%" PRIu64 " %" PRIx64 " %d\n", chip->cycle, chip->pins,
            recorder.model_output);
    if (must_flush || chip->cycle - recorder.flushed_at >= CYCLES_BETWEEN_FLUSHES) {
        flush(recorder.stimulus);
        flush(recorder.compared);
        recorder.flushed_at = chip->cycle;
    }
}

void rtl_recorder_open(rtl_chip *chip) {
    if (!getenv("IZKEY_RECORD") || chip->ordinal != setting("IZKEY_CHIP", 0)) {
        return;
    }
    recorder.chip = chip;
    recorder.stimulus = create("stimulus.txt");
    recorder.compared = create("compared.txt");
    recorder.watched_subject = getenv("IZKEY_WATCH");
    recorder.until = setting("IZKEY_UNTIL", UINT64_MAX);
    chip->is_recorded = true;
    chip->watched_from = setting("IZKEY_FROM", UINT64_MAX);
    fprintf(recorder.stimulus, "%s %" PRIx64 "\n", chip->library->name, chip->identity);
    write_pins(true);
}

void rtl_recorder_pins(bool pins_changed, bool model_output) {
    if (pins_changed || model_output != recorder.model_output) {
        recorder.model_output = model_output;
        write_pins(recorder.has_failed);
    }
    if (recorder.chip->cycle >= recorder.until) {
        write_pins(true);
        _exit(EXIT_SUCCESS);
    }
}

bool rtl_recorder_watches(const char *subject) {
    return recorder.watched_subject && strcmp(subject, recorder.watched_subject) == 0;
}

void rtl_recorder_comparison(const rtl_comparison *comparison) {
    if (!rtl_recorder_watches(comparison->subject)) {
        return;
    }
    char values[sizeof recorder.last_values];
    snprintf(values, sizeof values, "%d %s %s", comparison->is_wrong, comparison->actual,
             comparison->expected);
    if (strcmp(values, recorder.last_values) != 0) {
        memcpy(recorder.last_values, values, sizeof values);
        fprintf(recorder.compared, "%" PRIu64 " %s\n", comparison->first_cycle, values);
        write_pins(recorder.has_failed);
    }
}

void rtl_recorder_close(void) {
    write_pins(true);
    fclose(recorder.stimulus);
    fclose(recorder.compared);
    recorder.chip = NULL;
}

static bool is_the_wanted_failure(const rtl_chip *chip) {
    return getenv("IZKEY_RECORD") && chip->library && !recorder.has_failed &&
           chip->ordinal == setting("IZKEY_CHIP", chip->ordinal) &&
           chip->cycle == setting("IZKEY_AT", chip->cycle);
}

bool rtl_recorder_failure(const rtl_chip *chip, const rtl_comparison *comparison,
                          const char *message) {
    if (is_the_wanted_failure(chip)) {
        recorder.has_failed = true;
        FILE *file = create("failure.txt");
        fprintf(file, "%u %" PRIu64 " %s\n%s\n%s\n%s\n", chip->ordinal, chip->cycle,
                chip->library->name, comparison ? comparison->subject : "",
                comparison ? comparison->judge : "", message);
        flush(file);
        fclose(file);
    }
    if (recorder.chip) {
        write_pins(true);
    }
    return recorder.has_failed && recorder.watched_subject;
}
