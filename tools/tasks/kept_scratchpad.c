#include "tools/tasks/kept_scratchpad.h"

#include "tools/base/files.h"
#include "tools/base/streams.h"
#include "tools/formats/identity/rom_code.h"

#include <stdlib.h>
#include <unistd.h>

#define HEADING "izkey scratchpad "

enum { MOST_FILES = 100 }; /* for one ROM code */

typedef struct {
    char heading[sizeof HEADING - 1], version, line_end;
    kept_scratchpad kept;
} stored_form;

typedef struct {
    char text[PATH_MAX]; /* empty if the user has no state folder */
} state_path;

/* ROM.scratchpad for file 0, which %.0u prints as nothing; then ROM.scratchpad.1 and so on. */
static state_path path_for(const key_link *link, unsigned file, const char *suffix) {
    const char *state = getenv("XDG_STATE_HOME");
    const bool has_state = state && state[0] == '/';
    const char *root = has_state ? state : getenv("HOME");
    state_path path = {""};
    if (root && root[0] == '/' && file < MOST_FILES) {
        snprintf(path.text, sizeof path.text, "%s%s/izkey/%s.scratchpad%s%.0u%s", root,
                 has_state ? "" : "/.local/state", rom_to_name(link->code).text, file ? "." : "",
                 file, suffix);
    }
    return path;
}

static bool exists(const key_link *link, unsigned file) {
    return access(path_for(link, file, "").text, F_OK) == 0;
}

static void forget(const key_link *link, unsigned file) {
    unlink(path_for(link, file, ".script").text);
    unlink(path_for(link, file, "").text);
}

static bool load(const key_link *link, unsigned file, stored_form *stored) {
    buffer contents = {0};
    *stored = (stored_form){0};
    if (exists(link, file) &&
        file_read(path_for(link, file, "").text, 1 << 20, &contents, &(report){0}) &&
        contents.size == sizeof *stored) {
        memcpy(stored, contents.bytes, sizeof *stored);
    }
    free(contents.bytes);
    return memcmp(stored, HEADING "1\n", sizeof HEADING + 1) == 0 ||
           memcmp(stored, HEADING "2\n", sizeof HEADING + 1) == 0;
}

static bool store(state_path path, const buffer *contents, const report *to) {
    const bool is_stored = *path.text && file_write_with_folders(path.text, contents, to);
    streams_make_required();
    return is_stored;
}

/* Any key may hold these bytes, so they are neither secret nor a sign of who wrote them. */
static bool is_blank(const uint8_t *bytes, size_t count) {
    return all_are(0x00, bytes, count) || all_are(FACTORY_BYTE, bytes, count) ||
           all_are(0xFF, bytes, count);
}

/* How many of these `count` bytes are what izkey was going to write at their addresses. */
static unsigned count_planned(const kept_scratchpad *kept, const uint8_t *found, size_t first,
                              size_t count) {
    unsigned planned = 0;
    for (size_t at = first; at < first + count; at++) {
        planned += found[at] == kept->planned[0][at] || found[at] == kept->planned[1][at] ||
                   found[at] == kept->planned[2][at];
    }
    return planned;
}

/* Whether bytes 08h to 0Fh have one of the digests in a file of version 1. */
static bool holds_old_password(const stored_form *stored, const uint8_t *found) {
    const uint64_t digest =
        bytes_get_le(found + PASSWORD_ADDRESS, PASSWORD_SIZE) * UINT64_C(0x9E3779B97F4A7C15) >> 48;
    bool holds = false;
    for (size_t i = 0; stored->version == '1' && digest && i < PLANNED_IMAGES; i++) {
        holds |= digest == bytes_get_le(stored->kept.planned[i] + PASSWORD_ADDRESS, PASSWORD_SIZE);
    }
    return holds;
}

/* Whether the run that wrote this file surely left the scratchpad so. Every changed byte must be a
 * planned one, and one changed block must be wholly as planned. An erased block does not count, as
 * equipment erases blocks too. A run of version 1 left secrets, so for its files one planned byte
 * is enough, and erased bytes and any bytes at the password's address are allowed. */
static bool is_left_by(const stored_form *stored, const uint8_t *found) {
    const kept_scratchpad *kept = &stored->kept;
    const bool is_old = stored->version == '1';
    const size_t proof_size = is_old ? 1 : BLOCK_SIZE;
    bool is_proven = holds_old_password(stored, found);
    for (size_t at = 0; at < BANK_SIZE; at++) {
        if (found[at] != kept->bytes[at] && !count_planned(kept, found, at, 1) &&
            !(is_old && (found[at] == 0 || at / BLOCK_SIZE == PASSWORD_ADDRESS / BLOCK_SIZE))) {
            return false;
        }
        is_proven |= at % proof_size == 0 &&
                     memcmp(found + at, kept->bytes + at, proof_size) != 0 &&
                     count_planned(kept, found, at, proof_size) == proof_size &&
                     !is_blank(found + at, proof_size);
    }
    return is_proven;
}

/* Removes the secrets that a run of version 1 left, even if other bytes are in doubt. If most of a
 * block's bytes match the planned data, those bytes are restored from the backup. */
static void clear_old_secrets(const stored_form *stored, uint8_t *bytes) {
    const kept_scratchpad *kept = &stored->kept;
    if (!holds_old_password(stored, bytes)) {
        return;
    }
    memcpy(bytes + PASSWORD_ADDRESS, kept->bytes + PASSWORD_ADDRESS, PASSWORD_SIZE);
    for (size_t block = DATA_ADDRESS; block < BANK_SIZE; block += BLOCK_SIZE) {
        const bool is_data = count_planned(kept, bytes, block, BLOCK_SIZE) > BLOCK_SIZE / 2;
        for (size_t at = block; is_data && at < block + BLOCK_SIZE; at++) {
            bytes[at] = count_planned(kept, bytes, at, 1) ? kept->bytes[at] : bytes[at];
        }
    }
}

/* Writes a script that restores `bytes`, and leaves the decision to the user. */
static void warn_of_doubt(const key_link *link, unsigned file, const uint8_t *bytes) {
    const state_path path = path_for(link, file, ".script");
    buffer script;
    FILE *out = buffer_open(&script);
    for (int step = 0; out && step < 2; step++) {
        fprintf(out, "select %s\n%s ", rom_to_name(link->code).text,
                step == 0 ? "write-scratchpad data" : "read-scratchpad\nexpect");
        bytes_print(out, bytes, BANK_SIZE);
        fputc('\n', out);
    }
    const bool has_script = buffer_close(out, &link->at) && store(path, &script, &link->at);
    free(script.bytes);
    report_print(&link->at, "warning: ",
                 "an earlier run with this ROM code was cut short, and the scratchpad differs from "
                 "its backup. This may be another key, or one that has been written since, so "
                 "those bytes are left as they are. The backup is the last 64 bytes of %s",
                 path_for(link, file, "").text);
    if (has_script) {
        report_note(&link->at,
                    "to restore the backup, use `izkey run` on this key with the script %s. Delete "
                    "both files when you no longer need them",
                    path.text);
    }
}

/* Returns the file whose run left `found`, and puts its backup in `bytes`; or returns MOST_FILES.
 * If several files fit, they must agree. */
static unsigned find_backup(const key_link *link, const uint8_t *found, uint8_t *bytes) {
    unsigned chosen = MOST_FILES;
    stored_form stored;
    for (unsigned file = 0; file < MOST_FILES; file++) {
        if (load(link, file, &stored) && is_left_by(&stored, found)) {
            if (chosen < MOST_FILES && memcmp(bytes, stored.kept.bytes, BANK_SIZE) != 0) {
                memcpy(bytes, found, BANK_SIZE);
                return MOST_FILES;
            }
            memcpy(bytes, stored.kept.bytes, BANK_SIZE);
            chosen = file;
        }
    }
    return chosen;
}

static void tell_of_unused(const key_link *link, unsigned file, uint8_t *bytes) {
    const state_path path = path_for(link, file, "");
    stored_form stored;
    if (!load(link, file, &stored)) {
        report_print(&link->at, "warning: ",
                     "the backup %s cannot be read, is damaged, or is from a later izkey",
                     path.text);
    } else if (memcmp(bytes, stored.kept.bytes, BANK_SIZE) == 0) {
        report_note(&link->at,
                    "an earlier run was cut short, but this scratchpad is intact. If that run was "
                    "on another key with this ROM code, verify that key; if not, delete %s",
                    path.text);
    } else {
        clear_old_secrets(&stored, bytes);
        warn_of_doubt(link, file, stored.kept.bytes);
    }
}

bool scratchpad_read(const key_link *link, bool repairs, uint8_t bytes[BANK_SIZE]) {
    uint8_t found[BANK_SIZE] = {0};
    if (key_link_read(link, SCRATCHPAD_BANK, BANK_SIZE, found) != READ_DONE) {
        return false;
    }
    memcpy(bytes, found, BANK_SIZE);
    const unsigned backup = find_backup(link, found, bytes);
    for (unsigned file = 0; file < MOST_FILES; file++) {
        if (file != backup && exists(link, file)) {
            tell_of_unused(link, file, bytes);
        }
    }
    if (memcmp(found, bytes, BANK_SIZE) == 0) {
        return true;
    }
    if (repairs && !scratchpad_give_back(link, bytes, backup)) {
        return false;
    }
    const char *repair = backup < MOST_FILES ? "the scratchpad has now been put back"
                                             : "the secrets that it left have now been cleared";
    report_note(&link->at, "an earlier run was cut short; %s",
                repairs ? repair
                        : "the file gets the backed-up scratchpad; `izkey verify` repairs the key");
    return true;
}

unsigned scratchpad_keep(const key_link *link, const kept_scratchpad *kept) {
    stored_form stored = {.version = '2', .line_end = '\n', .kept = *kept};
    memcpy(stored.heading, HEADING, sizeof stored.heading);
    unsigned file = 0;
    while (exists(link, file)) {
        file++;
    }
    if (!store(path_for(link, file, ""), &(buffer){(char *)&stored, sizeof stored}, &link->at)) {
        report_print(&link->at, "warning: ",
                     "the scratchpad cannot be backed up under XDG_STATE_HOME or HOME, so some of "
                     "its bytes are lost if this run is cut short");
    }
    return file;
}

/* Most runs change only the first block, and a write that is not needed could only do harm. */
bool scratchpad_give_back(const key_link *link, const uint8_t bytes[BANK_SIZE], unsigned file) {
    key_link patient = *link;
    patient.stop = NULL;
    const read_result result = key_link_stage(&patient, BLOCK_SIZE, bytes)
                                   ? key_link_compare(&patient, SCRATCHPAD_BANK, BANK_SIZE, bytes)
                                   : READ_FAILED;
    if (result == READ_DONE ||
        (result == READ_DIFFERS && key_link_stage(&patient, BANK_SIZE, bytes))) {
        forget(link, file);
        return true;
    }
    return report_error(&link->at, "the scratchpad could not be put back%s",
                        exists(link, file) ? "; run `izkey verify` on this key again" : "");
}

void scratchpad_forget(const key_link *link) {
    for (unsigned file = 0; file < MOST_FILES; file++) {
        forget(link, file);
    }
}

static bool holds_secret(const uint8_t *bytes, const uint8_t *block) {
    bool holds = false;
    for (size_t at = 0; at + BLOCK_SIZE <= BANK_SIZE; at++) {
        holds |= memcmp(bytes + at, block, BLOCK_SIZE) == 0;
    }
    return holds && !is_blank(block, BLOCK_SIZE);
}

void scratchpad_warn_of_secrets(const uint8_t bytes[BANK_SIZE], const uint8_t subkeys[SUBKEYS_SIZE],
                                const report *to) {
    for (size_t subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        for (size_t at = PASSWORD_ADDRESS; at < BANK_SIZE; at += BLOCK_SIZE) {
            if (holds_secret(bytes, subkeys + subkey * BANK_SIZE + at)) {
                report_print(to, "warning: ",
                             "the scratchpad, which anyone can read, holds %s of subkey %zu; to "
                             "overwrite it, use `izkey run` with a write-scratchpad step",
                             at == PASSWORD_ADDRESS ? "the password" : "data", subkey);
                break;
            }
        }
    }
}
