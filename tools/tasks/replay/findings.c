#include "tools/tasks/replay/findings.h"

#include "tools/formats/identity/rom_code.h"
#include "tools/tasks/bus_log.h"

typedef struct {
    transaction_grade grade;
    const char *text;
} outcome;

#define TURNS_TO_FF "the original's answer turns to FFh"
static const outcome nothing = {GRADE_NOTHING, ""};
static const outcome agrees = {GRADE_AGREES, "agrees"};
static const outcome unexplained = {GRADE_UNEXPLAINED, "an answer that our key would not give"};
static const outcome fell_silent = {GRADE_DOUBT, TURNS_TO_FF ", as when contact is lost"};
static const outcome unclear = {
    GRADE_DOUBT,
    "a low is neither the reader's 1 nor its 0, so the original may have answered there"};
static const outcome not_compared = {GRADE_DOUBT, "these slots could not be compared"};

/* Slots that were never recorded are 1s on both sides, so `part` may reach past the recording. */
static bool is_same(const played_transaction *done, span part) {
    return memcmp(done->heard.bytes + part.start, done->ours + part.start, part.size) == 0;
}

/* Whether the original sent a 0 in any slot from `first` on. */
static bool sends_zero(const transaction *heard, size_t first) {
    for (size_t slot = first; slot < heard->slots; slot++) {
        if (bit_at(heard->answers, slot) && !bit_at(heard->bytes, slot)) {
            return true;
        }
    }
    return false;
}

/* Whether the original sent what our key did up to some slot, and no 0 from there on. */
static bool falls_silent(const played_transaction *done, span part) {
    for (size_t slot = 8 * part.start; slot < 8 * (part.start + part.size); slot++) {
        if (bit_at(done->heard.bytes, slot) != bit_at(done->ours, slot)) {
            return !sends_zero(&done->heard, slot);
        }
    }
    return false;
}

/* The ROM layer. */

/* The valid ROM code that the transaction carried, or 0. */
static uint64_t named_code(const transaction *heard) {
    const uint64_t code = transaction_rom_code(heard);
    const bool is_whole = heard->slots / 8 > ROM_SIZE && heard->slots / 8 >= heard->rom_size;
    return is_whole && heard->bytes[0] != SKIP_ROM && rom_crc_holds(code) ? code : 0;
}

static bool names_our_key(const replay_findings *findings, const transaction *heard) {
    return named_code(heard) == rom_with_crc(findings->rom);
}

/* Other chips may add 0s to a ROM code or a search, but every 0 of our key must be there. */
static outcome judge_rom_layer(replay_findings *findings, const played_transaction *done) {
    const transaction *heard = &done->heard;
    const span layer = {0, heard->rom_size};
    const uint64_t code = named_code(heard);
    const bool is_ours = names_our_key(findings, heard);
    bool lacks_ours = false;
    for (size_t place = 0; place < layer.size; place++) {
        lacks_ours |= (heard->bytes[place] & ~done->ours[place]) != 0;
    }
    const bool missed = lacks_ours || (heard->bytes[0] == READ_ROM && !is_same(done, layer));
    findings->rom_missed |= missed;
    if (code && !is_ours) {
        findings->other_chip = true;
        findings->other_key |= rom_is_ds1991(code);
        return missed && rom_is_ds1991(code)
                   ? (outcome){GRADE_DIFFERS, "the original's ROM code is not the file's"}
                   : (outcome){GRADE_OTHER_CHIP,
                               missed ? "another chip answered, and none with the file's ROM code"
                                      : "another chip's transaction"};
    }
    if (missed) {
        return !lacks_ours                 ? unexplained
               : falls_silent(done, layer) ? fell_silent
                                           : (outcome){GRADE_DOUBT, "the ROM code is garbled"};
    }
    if (!is_ours || heard->bytes[0] == MATCH_ROM) {
        return nothing;
    }
    findings->rom_confirmed = true;
    findings->key_agreed |= rom_is_ds1991(code);
    return agrees;
}

/* The memory commands. */

static void note_first_use(replay_findings *findings, unsigned bank, size_t address, size_t count,
                           byte_fate fate) {
    byte_fate *bytes = findings->bytes + (size_t)bank * BANK_SIZE + address;
    for (size_t i = 0; i < count; i++) {
        bytes[i] = bytes[i] == BYTE_UNSEEN ? fate : bytes[i];
    }
}

static void note_writes(replay_findings *findings, const transaction *heard) {
    const uint8_t code = heard->command->code;
    const int block = transaction_block(heard);
    if (code == WRITE_SUBKEY || code == WRITE_SCRATCHPAD) {
        note_first_use(findings, heard->bank, heard->address,
                       transaction_field(heard, FIELD_DATA).size, BYTE_OVERWRITTEN);
    } else if (transaction_field(heard, FIELD_SAME_ID).size == ID_SIZE) {
        note_first_use(findings, heard->bank, 0, BANK_SIZE, BYTE_OVERWRITTEN);
    } else if (block >= 0 && transaction_field(heard, FIELD_PASSWORD).size == PASSWORD_SIZE) {
        const size_t size = block == ALL_BLOCKS ? BANK_SIZE : BLOCK_SIZE;
        note_first_use(findings, heard->bank, (size_t)block * size % BANK_SIZE, size,
                       BYTE_OVERWRITTEN);
        note_first_use(findings, SCRATCHPAD_BANK, (size_t)block * size % BANK_SIZE, size,
                       BYTE_OVERWRITTEN);
    }
}

/* An answer that turns to FFh may be lost contact, but not if the original answers the next reset
 * without having arrived anew. */
static outcome mismatch(const played_transaction *done, span part, const char *text) {
    if (!falls_silent(done, part)) {
        return (outcome){GRADE_DIFFERS, text};
    }
    return done->closed_by == ANSWERED_RESET
               ? (outcome){GRADE_DIFFERS, TURNS_TO_FF ", though it answers the next reset"}
               : fell_silent;
}

/* The reader has offered a password that is not the file's. Either it means to, or the file is
 * wrong. Only the rest of the capture can settle that, unless the original's data shows which. */
static outcome judge_other_password(replay_findings *findings, const played_transaction *done) {
    const transaction *heard = &done->heard;
    const span data = heard->fields[FIELD_DATA];
    const size_t count =
        heard->command->code == READ_SUBKEY ? transaction_field(heard, FIELD_DATA).size : 0;
    if (count > 0 && is_same(done, data)) {
        return agrees;
    }
    findings->other_password[heard->bank] |=
        findings->bytes[heard->bank * BANK_SIZE + PASSWORD_ADDRESS] == BYTE_UNSEEN;
    if (is_same(done, data)) {
        return (outcome){
            GRADE_AGREES,
            "our key refuses this password; the capture does not show whether the original did"};
    }
    if (!sends_zero(heard, 8 * data.start)) {
        return fell_silent;
    }
    if (count > 1 &&
        memcmp(heard->bytes + data.start, heard->before + heard->address, count) == 0) {
        return (outcome){GRADE_DIFFERS,
                         "the original accepted this password, so the file has a wrong one"};
    }
    return (outcome){GRADE_OTHER_DECOY, "our key's decoy data is not what the original sent"};
}

static outcome judge_command(replay_findings *findings, const played_transaction *done) {
    const transaction *heard = &done->heard;
    const uint8_t code = heard->command->code;
    const span data = heard->fields[FIELD_DATA];
    const size_t id_count = transaction_field(heard, FIELD_ID).size;
    const size_t read_count = code == READ_SUBKEY || code == READ_SCRATCHPAD
                                  ? transaction_field(heard, FIELD_DATA).size
                                  : 0;
    if (!is_same(done, heard->fields[FIELD_ID])) {
        return mismatch(done, heard->fields[FIELD_ID], "the original's ID is not the file's");
    }
    note_first_use(findings, heard->bank, 0, id_count, BYTE_CONFIRMED);
    const bool answered = sends_zero(heard, 8 * heard->rom_size); /* FFh proves nothing */
    findings->key_agreed |= id_count > 0 && answered;
    if (transaction_is_refused(heard)) {
        return code == WRITE_PASSWORD ? agrees : judge_other_password(findings, done);
    }
    if (!is_same(done, data)) {
        return mismatch(done, data, "the original's data is not our key's");
    }
    note_first_use(findings, heard->bank, heard->address, read_count, BYTE_CONFIRMED);
    findings->key_agreed |= read_count > 0 && answered;
    if (code == READ_SUBKEY && read_count > 0 && sends_zero(heard, 8 * data.start)) {
        note_first_use(findings, heard->bank, PASSWORD_ADDRESS, PASSWORD_SIZE, BYTE_CONFIRMED);
    }
    findings->rom_confirmed |= names_our_key(findings, heard) && answered;
    note_writes(findings, heard);
    return id_count + read_count > 0 ? agrees : nothing;
}

/* A whole transaction. */

static outcome worse(outcome first, outcome second) {
    return second.grade > first.grade ? second : first;
}

/* Skip ROM selects every chip, so another may have answered a command that a DS1991 lacks. Just
 * before a key arrives or leaves, a stray 0 may be contact bounce. */
static outcome judge_stray_answer(const replay_findings *findings, const played_transaction *done) {
    if (!names_our_key(findings, &done->heard) && !done->heard.command) {
        return unexplained;
    }
    const bool may_be_bounce = done->closed_by == ARRIVAL || done->closed_by == UNANSWERED_RESET;
    return (outcome){may_be_bounce ? GRADE_DOUBT : GRADE_DIFFERS,
                     "the original answered where our key is silent"};
}

static outcome judge(replay_findings *findings, const played_transaction *done) {
    const transaction *heard = &done->heard;
    if (done->opened_by == RECORDING_EDGE) {
        findings->saw_unopened = true;
        return not_compared;
    }
    if (done->opened_by == UNANSWERED_RESET) { /* then nobody should answer, until a key arrives */
        const bool has_stray = done->stray_answer && done->closed_by != ARRIVAL;
        return sends_zero(heard, 0) || has_stray ? not_compared : nothing;
    }
    findings->saw_chip |= done->opened_by == ANSWERED_RESET || heard->rom_size;
    if (done->broken) {
        return (outcome){GRADE_DOUBT, "contact was lost"};
    }
    /* With no command after it, this is a reader's poll that we would miss, or a poor contact. */
    const time_range *reset = &done->timing.ranges[TIME_RESET];
    if (!heard->rom_size && reset->seen && reset->least < KEY_SHORTEST_RESET) {
        return (outcome){GRADE_DOUBT, "our key may miss a reset as short as this"};
    }
    outcome result = nothing;
    if (heard->rom_size) {
        timing_merge(&findings->timing, &done->timing);
        result = judge_rom_layer(findings, done);
    }
    if (heard->is_valid) {
        result = worse(judge_command(findings, done), result);
    }
    result = done->unclear_low ? worse(result, unclear) : result;
    return done->stray_answer ? worse(result, judge_stray_answer(findings, done)) : result;
}

void findings_add(replay_findings *findings, const played_transaction *done, int64_t sample_period,
                  FILE *out) {
    const transaction *heard = &done->heard;
    if (done->opened_by == RECORDING_EDGE) {
        if (done->lows < (findings->saw_chip ? 1 : 8)) {
            return;
        }
        fputs("Slots with no reset before them", out);
    } else if (done->opened_by == UNANSWERED_RESET) {
        fputs("Reset: no chip answered", out);
    } else if (done->opened_by == ARRIVAL && !heard->rom_size) {
        fputs("A key arrives", out);
    } else {
        fputs(done->opened_by == ARRIVAL ? "A key arrives; " : "", out);
        bus_log_say(out, heard, true);
    }
    const outcome result = judge(findings, done);
    findings->grades[result.grade]++;
    if (result.grade != GRADE_NOTHING) {
        fprintf(out, ": %s%s",
                result.grade == GRADE_DIFFERS ? "DIFFERS: "
                : result.grade == GRADE_DOUBT ? "no telling: "
                                              : "",
                result.text);
    }
    if (heard->rom_size && !done->broken &&
        timing_judge(&done->timing, sample_period) == TIMING_OUTSIDE) {
        fputs(" (timing OUTSIDE our key's limits)", out);
    }
}
