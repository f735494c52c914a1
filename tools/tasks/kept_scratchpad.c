#include "tools/tasks/kept_scratchpad.h"

#include "tools/base/bytes.h"
#include "tools/base/files.h"
#include "tools/base/streams.h"
#include "tools/formats/identity/rom_code.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define HEADING "izkey scratchpad 1\n"

typedef struct {
    char heading[sizeof HEADING - 1];
    kept_scratchpad kept;
} stored_form;

typedef struct {
    char text[PATH_MAX]; /* empty if the user has no state folder */
} state_path;

static state_path path_for(const key_link *link) {
    const char *state = getenv("XDG_STATE_HOME");
    const bool has_state = state && state[0] == '/';
    const char *root = has_state ? state : getenv("HOME");
    state_path path = {""};
    if (root && root[0] == '/') {
        snprintf(path.text, sizeof path.text, "%s%s/izkey/%s.scratchpad", root,
                 has_state ? "" : "/.local/state", rom_to_name(link->code).text);
    }
    return path;
}

/* 16 bits: enough to know a password again, and too few to tell it. */
static uint64_t digest_in(const uint8_t *bank) {
    return bytes_get_le(bank + PASSWORD_ADDRESS, PASSWORD_SIZE) * UINT64_C(0x9E3779B97F4A7C15) >>
           48;
}

/* Undoes in `bytes` what the earlier run left there. Returns whether that is all that they hold. */
static bool undo(const kept_scratchpad *earlier, uint8_t bytes[BANK_SIZE]) {
    bool is_all_ours = true;
    bool has_password = false;
    for (unsigned at = 0; at < BANK_SIZE; at++) {
        bool is_ours = bytes[at] == earlier->bytes[at] || bytes[at] == 0 ||
                       (at >= PASSWORD_ADDRESS && at < DATA_ADDRESS);
        for (unsigned mark = 0; mark < MARK_COUNT; mark++) {
            is_ours = is_ours || bytes[at] == earlier->marks[mark][at];
        }
        is_all_ours = is_all_ours && is_ours;
    }
    for (unsigned mark = 0; mark < MARK_COUNT && digest_in(bytes) != 0; mark++) {
        const uint8_t *digest = earlier->marks[mark] + PASSWORD_ADDRESS;
        has_password = has_password || digest_in(bytes) == bytes_get_le(digest, PASSWORD_SIZE);
    }
    if (is_all_ours) {
        memcpy(bytes, earlier->bytes, BANK_SIZE);
    } else if (has_password) {
        memcpy(bytes + PASSWORD_ADDRESS, earlier->bytes + PASSWORD_ADDRESS, PASSWORD_SIZE);
    }
    return is_all_ours;
}

typedef enum { NO_FILE, RECALLED, OUTDATED } recollection;

static recollection recall(const char *path, uint8_t bytes[BANK_SIZE], const report *to) {
    buffer contents;
    if (access(path, F_OK) != 0) {
        return NO_FILE;
    }
    const bool is_known = file_read(path, 1 << 20, &contents, to) &&
                          contents.size == sizeof(stored_form) &&
                          memcmp(contents.bytes, HEADING, strlen(HEADING)) == 0;
    const bool is_recalled = is_known && undo(&((stored_form *)contents.bytes)->kept, bytes);
    free(contents.bytes);
    if (!is_recalled) {
        report_note(to, "an earlier run did not finish, but %s; so the key's scratchpad stands",
                    is_known ? "the key has been written since"
                             : "its file is damaged, or from a later izkey");
    }
    return is_recalled ? RECALLED : OUTDATED;
}

bool scratchpad_read(const key_link *link, uint8_t bytes[BANK_SIZE]) {
    if (!key_link_read(link, SCRATCHPAD_BANK, NULL, bytes)) {
        return false;
    }
    if (recall(path_for(link).text, bytes, &link->at) == RECALLED) {
        report_note(&link->at,
                    "an earlier run did not finish, so the scratchpad is taken from what "
                    "it kept; `izkey verify` puts that back on the key");
    }
    return true;
}

/* An outdated file may hold the only copy of the old bytes. */
static bool set_aside(const char *path, const report *to) {
    char aside[PATH_MAX + 32];
    snprintf(aside, sizeof aside, "%s.%lld.%ld", path, (long long)time(NULL), (long)getpid());
    if (rename(path, aside) != 0) {
        return report_error(to, "cannot set that run's file aside: %s; move %s yourself",
                            strerror(errno), path);
    }
    report_note(to, "what that run kept is now the last 64 bytes of %s", aside);
    return true;
}

static bool keep(state_path path, const kept_scratchpad *kept, const report *to) {
    stored_form stored = {.kept = *kept};
    memcpy(stored.heading, HEADING, sizeof stored.heading);
    for (unsigned mark = 0; mark < MARK_COUNT; mark++) {
        bytes_put_le(stored.kept.marks[mark] + PASSWORD_ADDRESS, PASSWORD_SIZE,
                     digest_in(kept->marks[mark]));
    }
    for (char *slash = path.text; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path.text, S_IRWXU); /* file_write tells of a folder that is still missing */
    }
    const bool is_kept = file_write(path.text, &(buffer){(char *)&stored, sizeof stored}, true, to);
    streams_make_required();
    return is_kept;
}

bool scratchpad_borrow(const key_link *link, kept_scratchpad *kept) {
    const report *to = &link->at;
    const state_path path = path_for(link);
    uint8_t found[BANK_SIZE];
    if (!key_link_read(link, SCRATCHPAD_BANK, NULL, found)) {
        return false;
    }
    memcpy(kept->bytes, found, BANK_SIZE);
    const recollection earlier = recall(path.text, kept->bytes, to);
    if (memcmp(found, kept->bytes, BANK_SIZE) != 0) {
        if (!key_link_stage(link, kept->bytes)) {
            return false;
        }
        report_note(to, earlier == RECALLED
                            ? "an earlier run did not finish; the scratchpad has now been put back"
                            : "only bytes 08h to 0Fh were put back, since a password stood there");
    }
    if (earlier == OUTDATED && !set_aside(path.text, to)) {
        return false;
    }
    if (!*path.text || !keep(path, kept, to)) {
        report_print(to, "warning: ",
                     "the scratchpad cannot be kept under XDG_STATE_HOME or HOME, "
                     "so it is lost if this run is cut short");
    }
    return true;
}

void scratchpad_forget(const key_link *link) {
    unlink(path_for(link).text);
}

bool scratchpad_give_back(const key_link *link, const kept_scratchpad *kept) {
    key_link patient = *link;
    patient.stop = NULL;
    if (key_link_stage(&patient, kept->bytes)) {
        scratchpad_forget(link);
        return true;
    }
    return report_error(&link->at, "the scratchpad could not be put back%s",
                        access(path_for(link).text, F_OK) == 0
                            ? "; the next `izkey verify` or `izkey check` of this key does that"
                            : ", and no file keeps it");
}
