#include "tools/tasks/bus_log.h"

#include "tools/base/key_windows.h"
#include "tools/formats/identity/rom_code.h"

/* A low of ZERO_NS or more is a 0. A fall within PRESENCE_WINDOW_NS of a reset is the presence. */
enum { ZERO_NS = 25 * US, PRESENCE_WINDOW_NS = 150 * US };

static void say_count(FILE *out, const transaction *heard, const char *kind) {
    const size_t count = transaction_field(heard, FIELD_DATA).size;
    fprintf(out, ", %zu %sbyte%s at %02X", count, kind, count == 1 ? "" : "s", heard->address);
}

static void say_subkey_command(FILE *out, const transaction *heard) {
    const uint8_t code = heard->command->code;
    const char *joint = code == COPY_SCRATCHPAD  ? " to subkey"
                        : code == WRITE_PASSWORD ? " of subkey"
                                                 : "";
    fprintf(out, "%s %u", joint, heard->bank);
    const int block = transaction_block(heard);
    if (block >= 0) {
        fprintf(out, block == ALL_BLOCKS ? ", all blocks" : ", block %d", block);
    } else if (transaction_field(heard, FIELD_SELECTOR).size == SELECTOR_SIZE) {
        fputs(", unknown selector (ignored)", out);
    }
    const command_field_kind proof = code == WRITE_PASSWORD ? FIELD_SAME_ID : FIELD_PASSWORD;
    const char *name = code == WRITE_PASSWORD ? "ID" : "password";
    const bool refused = transaction_is_refused(heard);
    if (transaction_field(heard, proof).size < heard->fields[proof].size) {
        fprintf(out, ", ended before the %s", name);
        return;
    }
    if (heard->key) {
        fprintf(out, ", %s %s", refused ? "wrong" : "right", name);
    }
    if (code == WRITE_PASSWORD && !refused) {
        const bool whole = heard->slots / 8 >= heard->end;
        fputs(whole ? ", new ID and password" : ", erased and then cut short", out);
    } else if (code == READ_SUBKEY || (code == WRITE_SUBKEY && !refused)) {
        say_count(out, heard, refused ? "decoy " : "");
    }
}

static void say_memory_command(FILE *out, const transaction *heard, bool is_recording) {
    const uint8_t *opening = heard->bytes + heard->rom_size;
    if (!heard->command) {
        fprintf(out, is_recording ? "; unknown command" : "; unknown command %02X", opening[0]);
        fputs(" (ignored)", out);
        return;
    }
    fprintf(out, "; %s", heard->command->name);
    if (heard->slots / 8 < heard->rom_size + OPENING_SIZE) {
        fputs(", cut short", out);
    } else if ((opening[1] ^ opening[2]) != 0xFF) {
        fprintf(out, is_recording ? ", wrong complement" : ", %02X is not the complement of %02X",
                opening[2], opening[1]);
        fputs(" (ignored)", out);
    } else if (!heard->is_valid) {
        fprintf(out, ", invalid address byte %02X (ignored)", opening[1]);
    } else if (heard->command->for_scratchpad) {
        say_count(out, heard, "");
    } else {
        say_subkey_command(out, heard);
    }
}

void bus_log_say(FILE *out, const transaction *heard, bool is_recording) {
    const size_t size = heard->slots / 8;
    const uint8_t code = heard->bytes[0];
    if (size == 0) {
        fputs("Reset", out);
        return;
    }
    if (!heard->rom_size) {
        fprintf(out, is_recording ? "Unknown ROM command" : "Unknown ROM command %02X", code);
        fputs(" (ignored)", out);
        return;
    }
    fprintf(out, "%s ROM",
            code == READ_ROM    ? "Read"
            : code == MATCH_ROM ? "Match"
            : code == SKIP_ROM  ? "Skip"
                                : "Search");
    if (size < heard->rom_size) {
        fputs(", cut short", out);
        return;
    }
    /* Eight bytes with no valid CRC could be anything, part of a password too. */
    if (code != SKIP_ROM && rom_crc_holds(transaction_rom_code(heard))) {
        fprintf(out, " %s", rom_to_name(transaction_rom_code(heard)).text);
    }
    if (heard->end == heard->rom_size) {
        fputs(is_recording ? "" : ", no such key", out);
    } else if (size > heard->rom_size) {
        say_memory_command(out, heard, is_recording);
    }
}

void bus_log_flush(bus_log *log) {
    if (log->unsaid) {
        bus_log_say(log->out, &log->heard, false);
        fputc('\n', log->out);
        log->unsaid = false;
    }
}

static void on_edge(void *context, uint64_t time_ns, bool level) {
    bus_log *log = context;
    if (!level) {
        log->fall_ns = time_ns;
    } else if (time_ns - log->fall_ns > (KEY_LONGEST_SLOT + KEY_SHORTEST_RESET) / 2) {
        bus_log_flush(log);
        transaction_start(&log->heard, log->heard.keys);
        log->reset_end_ns = time_ns;
        log->unsaid = true;
    } else if (log->reset_end_ns && log->fall_ns - log->reset_end_ns > PRESENCE_WINDOW_NS) {
        log->unsaid |= log->heard.slots < 8 * sizeof log->heard.bytes;
        transaction_take(&log->heard, time_ns - log->fall_ns < ZERO_NS);
    }
}

void bus_log_start(bus_log *log, virtual_keys *keys, FILE *out) {
    *log = (bus_log){.out = out, .heard.keys = keys};
    keys->bus.on_edge = on_edge;
    keys->bus.edge_context = log;
}
