#include "tools/tasks/script_player.h"

#include "tools/base/bytes.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/script.h"
#include "tools/onewire/ds1991.h"
#include "tools/onewire/rom_commands.h"

enum { ROW_SIZE = 16 };

typedef struct {
    bus_master *master;
    uint64_t rom;
    FILE *out;
    /* What the key last sent. */
    bus_answer answer;
    uint8_t id[ID_SIZE];
    uint8_t data[STEP_BYTES_LIMIT];
} player;

static void print_field(void *out, bool sent, const char *label, const uint8_t *bytes,
                        size_t count) {
    for (size_t done = 0; done < count; done += ROW_SIZE) {
        size_t length = count - done < ROW_SIZE ? count - done : ROW_SIZE;
        fprintf(out, "  %c %-9s ", sent ? '>' : '<', done == 0 ? label : "");
        /* A byte or three that happen to be letters are not text. */
        (count > 3 ? bytes_print_with_text : bytes_print)(out, bytes + done, length);
        fputc('\n', out);
    }
}

/* Returns whether the bus can be used, with or without a key. */
static bool reset(player *play) {
    if (!master_finish(play->master)) {
        return false;
    }
    play->answer = master_reset(play->master);
    if (play->answer == BUS_GONE || play->answer == BUS_SHORTED) {
        return false;
    }
    fprintf(play->out, "  > reset\n  < %s\n",
            play->answer == BUS_PRESENCE ? "presence" : "no presence");
    return true;
}

static bool play_rom_command(player *play, const script_step *step) {
    if (step->needs_reset && !reset(play)) {
        return false;
    }
    const uint64_t code = rom_with_crc(step->has_rom ? step->rom : play->rom);
    uint64_t found = 0;
    switch (step->code) {
    case SKIP_ROM: return rom_skip(play->master);
    case MATCH_ROM: return rom_match(play->master, code);
    case READ_ROM: rom_read(play->master, &found); break;
    default: rom_search(play->master, code, &found);
    }
    bytes_put_le(play->data, ROM_SIZE, found);
    return !play->master->spoiled;
}

static bool play_memory_command(player *play, const script_step *step) {
    return ds1991_perform(play->master, &(ds1991_command){.code = step->code,
                                                          .bank = step->bank,
                                                          .address = step->address,
                                                          .block = step->block,
                                                          .password = step->password,
                                                          .new_id = step->id,
                                                          .data = step->data,
                                                          .into = play->data,
                                                          .count = step->count,
                                                          .id = play->id});
}

static bool use_bus(player *play, const script_step *step) {
    switch (step->kind) {
    case STEP_RESET: return reset(play);
    case STEP_ROM_COMMAND: return play_rom_command(play, step);
    case STEP_MEMORY_COMMAND: return play_memory_command(play, step);
    case STEP_WRITE: return master_write(play->master, "data", step->data, step->count);
    default: return master_read(play->master, "data", play->data, step->count);
    }
}

static bool check(const player *play, const script_step *step, const report *at) {
    if (step->subject == EXPECT_PRESENCE) {
        const bool presence = play->answer == BUS_PRESENCE;
        return presence != step->negated ||
               report_error(at, "expectation failed: there was %s presence pulse",
                            presence ? "a" : "no");
    }
    const uint8_t *got = step->subject == EXPECT_ID ? play->id : play->data;
    for (size_t i = 0; i < step->count; i++) {
        if (got[i] != step->data[i]) {
            return step->negated ||
                   report_error(at, "expectation failed: byte %zu of %zu is %02X, not %02X", i + 1,
                                step->count, got[i], step->data[i]);
        }
    }
    return !step->negated || report_error(at, "expectation failed: the key sent just those bytes");
}

bool script_play_on(const char *text, bus_master *master, uint64_t rom,
                    const volatile sig_atomic_t *stop, FILE *out, const report *to) {
    player play = {.master = master, .rom = rom, .out = out, .answer = BUS_EMPTY};
    master->allows_collisions = true; /* raw steps may write while the key sends */
    master->observer = print_field;
    master->observer_context = out;
    const report quiet = {0}; /* script_check has already printed any notes */
    report at = *to;
    script_reader reader = script_start(text, &quiet);
    bool sound = true;
    for (script_step step; sound && script_next(&reader, &step);) {
        at.line = reader.lines.at.line;
        if (stop && *stop) {
            return report_error(&at, "interrupted before this step");
        }
        fprintf(out, "%s\n", reader.lines.code);
        if (step.kind != STEP_EXPECT) {
            sound = use_bus(&play, &step);
        } else if (check(&play, &step, &at)) {
            fputs("  ok\n", out);
        } else {
            return false;
        }
    }
    if (!sound || !master_finish(master)) {
        return report_error(&at, "the script stopped in this step, since %s",
                            play.answer == BUS_SHORTED ? "the line is shorted to ground"
                                                       : "communication with the key failed");
    }
    return !reader.lines.failed;
}

bool script_play(const char *text, onewire_bus *bus, uint64_t rom, FILE *out, const report *to) {
    bus_master master = virtual_master(bus);
    return script_play_on(text, &master, rom, NULL, out, to);
}
