#include "tools/tasks/replay/replay.h"

#include "tools/formats/capture/capture.h"
#include "tools/tasks/replay/channel_choice.h"
#include "tools/tasks/replay/player.h"
#include "tools/tasks/replay/verdict.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { LINE_SIZE = 400 };

/* If just one channel could be the line, it is played as the capture is read. Otherwise the first
 * reading only chooses one, and a second plays it. */
typedef struct {
    channel_choice choice;
    const candidate *chosen; /* in the second reading */
    capture_listener listener;
    progress_hook *on_progress;
    pulse_finder pulses;
    replay_player player;
    replay_findings findings;
    FILE *out, *line_stream;
    char line[LINE_SIZE], last_line[LINE_SIZE]; /* about this transaction, and the one before */
    uint64_t repeats;                           /* of last_line, not yet printed */
} replay;

static bool follows(void *context, const char *scope, const char *name) {
    replay *run = context;
    return channel_offer(&run->choice, scope, name);
}

static void on_level(void *context, size_t channel, int64_t time, line_level level) {
    replay *run = context;
    candidate *line = &run->choice.candidates[channel];
    if (!run->chosen) {
        pulses_take(&line->pulses, time, level);
    }
    if (line == run->chosen || run->choice.count == 1) {
        pulses_take(&run->pulses, time, level);
    }
}

static void print_repeats(replay *run) {
    if (run->repeats > 0) {
        fprintf(run->out, "%12s  and %" PRIu64 " more like it\n", "", run->repeats);
    }
    run->repeats = 0;
}

static void on_transaction(void *context, const played_transaction *done) {
    replay *run = context;
    rewind(run->line_stream);
    findings_add(&run->findings, done, pulses_sample_period(&run->pulses), run->line_stream);
    fputc('\0', run->line_stream);
    fflush(run->line_stream);
    if (*run->line && strcmp(run->line, run->last_line) == 0) {
        run->repeats++;
    } else if (*run->line) {
        print_repeats(run);
        fputs(*run->last_line ? "" : "    Time (s)  Transaction\n", run->out);
        fprintf(run->out, "%12.6f  %s\n", (double)done->time / 1e9, run->line);
        memcpy(run->last_line, run->line, LINE_SIZE);
    }
}

static bool read_once(replay *run, const char *path, const report *to) {
    run->choice.count = 0;
    run->listener = (capture_listener){
        .context = run, .follows = follows, .on_level = on_level, .on_progress = run->on_progress};
    const bool whole = capture_read(path, &run->listener, to);
    for (size_t channel = 0; whole && channel < run->choice.count; channel++) {
        on_level(run, channel, run->listener.end_ns, LINE_UNKNOWN);
    }
    if (run->on_progress) {
        run->on_progress(1, 1);
    }
    print_repeats(run);
    return whole;
}

static bool read_capture(replay *run, const char *path, const report *to) {
    const report at = report_about(to, path);
    if (!read_once(run, path, to)) {
        return false;
    }
    if (run->choice.count == 1) {
        return true;
    }
    run->chosen = channel_choose(&run->choice, &run->listener, &at);
    if (!run->chosen) {
        return false;
    }
    const char *name = run->chosen->path + run->chosen->name_start;
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return report_error(&at, "a pipe cannot be read twice; add --channel '%s'", name);
    }
    report_note(&at, "the 1-Wire line is channel '%s'", name);
    return read_once(run, path, to);
}

replay_result replay_capture(const replay_request *request, virtual_keys *keys, const report *to) {
    replay *run = calloc(1, sizeof *run);
    FILE *line_stream = run ? fmemopen(run->line, sizeof run->line - 1, "w") : NULL;
    if (!line_stream) {
        free(run);
        report_print(to, "", "out of memory");
        return REPLAY_FAILED;
    }
    run->line_stream = line_stream;
    run->choice.wanted = request->channel;
    run->pulses = (pulse_finder){player_take, &run->player, .level = LINE_UNKNOWN};
    run->findings.rom = keys->sources[0].saved.rom;
    run->out = request->out;
    run->on_progress = request->on_progress;
    run->player = (replay_player){.keys = keys, .on_transaction = on_transaction, .context = run};

    replay_result result = REPLAY_FAILED;
    if (read_capture(run, request->path, to)) {
        char account[CHANNEL_ACCOUNT_SIZE];
        channel_account(&run->choice, &run->listener, 0, account);
        const bool agrees =
            verdict_print(request->out, &run->findings, pulses_sample_period(&run->pulses),
                          virtual_keys_settle(keys), account);
        result = agrees ? REPLAY_AGREES : REPLAY_DOES_NOT_AGREE;
    }
    fclose(line_stream);
    free(run);
    return result;
}
