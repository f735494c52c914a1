#include "tools/tasks/key_verifying.h"

#include "tools/formats/identity/rom_code.h"
#include "tools/tasks/kept_scratchpad.h"

/* Copies repeat, as noise can make a wrong password right and lost contact looks like a refusal. */
enum { COPIES_TO_CONFIRM = 3, COPIES_TO_REFUSE = 5 };

/* For the progress: reading a bank is one step, and testing a password is two. */
enum { READING_STEPS = SUBKEY_COUNT + 1, ALL_STEPS = READING_STEPS + 2 * SUBKEY_COUNT + 1 };

typedef enum { CONFIRMED, REFUSED, NO_TELLING, NO_SCRATCHPAD, CUT_SHORT } password_result;

typedef struct {
    uint8_t bytes[BANK_SIZE]; /* as read from the key, with the file's password */
    bool id_matches, data_matches, data_is_random;
    size_t data_block; /* the address of one that may be copied if the ID tells nothing, or 0 */
} subkey_reading;

/* An ID of eight equal bytes may look the same in the scratchpad after it has been erased there.
 * That is likely for 00h and FFh, so a block of data with other bytes then decides. But a decoy
 * must not be copied over the real data, so this is only done if the data matches the file. */
static size_t choose_data_block(const subkey_reading *seen) {
    const uint8_t first = seen->bytes[0];
    const bool is_needed = (first == 0x00 || first == 0xFF) && all_are(first, seen->bytes, ID_SIZE);
    for (size_t at = DATA_ADDRESS; is_needed && seen->data_matches && at < BANK_SIZE;
         at += BLOCK_SIZE) {
        if (!all_are(first, seen->bytes + at, BLOCK_SIZE)) {
            return at;
        }
    }
    return 0;
}

static bool read_subkey(const key_link *link, unsigned subkey, const uint8_t *wanted,
                        subkey_reading *seen) {
    memcpy(seen->bytes, wanted, BANK_SIZE);
    const read_result result = key_link_read(link, subkey, BANK_SIZE, seen->bytes);
    seen->id_matches = memcmp(seen->bytes, wanted, ID_SIZE) == 0;
    seen->data_matches = memcmp(seen->bytes + DATA_ADDRESS, wanted + DATA_ADDRESS, DATA_SIZE) == 0;
    seen->data_is_random = result == READ_RANDOM;
    seen->data_block = choose_data_block(seen);
    return result != READ_FAILED;
}

/* Copies the block at `start`. A copy erases it, so it is written again before each. */
static password_result try_copies(const key_link *link, unsigned subkey, const uint8_t *password,
                                  const uint8_t *planned, size_t start) {
    const size_t size = start + BLOCK_SIZE;
    uint8_t after[BANK_SIZE];
    memcpy(after, planned, size);
    unsigned taken = 0;
    for (unsigned missed = 0; taken < COPIES_TO_CONFIRM && missed < COPIES_TO_REFUSE;) {
        if (!key_link_goes_on(link, READING_STEPS + 2 * subkey + (taken + missed > 1), ALL_STEPS) ||
            !key_link_stage(link, size, planned)) {
            return CUT_SHORT;
        }
        key_link_send(link, (ds1991_command){COPY_SCRATCHPAD, subkey, .password = password,
                                             .block = (unsigned)(start / BLOCK_SIZE)});
        if (key_link_reread(link, SCRATCHPAD_BANK, size, after) != READ_DONE) {
            return CUT_SHORT;
        }
        const bool is_erased = memcmp(after + start, planned + start, BLOCK_SIZE) != 0;
        taken += is_erased;
        missed += !is_erased;
    }
    return taken == COPIES_TO_CONFIRM ? CONFIRMED : REFUSED;
}

static password_result try_password(const key_link *link, unsigned subkey,
                                    const subkey_reading *seen, const uint8_t *planned) {
    const uint8_t *password = seen->bytes + PASSWORD_ADDRESS;
    password_result result = try_copies(link, subkey, password, planned, 0);
    if (result == REFUSED && all_are(seen->bytes[0], seen->bytes, ID_SIZE)) {
        result = seen->data_block ? try_copies(link, subkey, password, planned, seen->data_block)
                                  : NO_TELLING;
    }
    /* Read the subkey again, to see that it is unchanged. Data that may be a decoy is left out. */
    const size_t size = result == CONFIRMED && !seen->data_is_random ? BANK_SIZE : ID_SIZE;
    const read_result last_look =
        result == CUT_SHORT ? READ_FAILED : key_link_compare(link, subkey, size, seen->bytes);
    if (last_look == READ_DIFFERS) {
        report_print(&link->at, "", "subkey %u no longer reads as it did at the start", subkey);
    }
    return last_look == READ_DONE ? result : CUT_SHORT;
}

static void print_subkey(FILE *out, unsigned subkey, const subkey_reading *seen,
                         password_result password) {
    static const char *const words[] = {
        [CONFIRMED] = "is confirmed",
        [REFUSED] = "differs: the key refuses it",
        [NO_TELLING] =
            "may be wrong: izkey cannot test it, as all eight bytes of this ID are the same",
        [NO_SCRATCHPAD] = "is not confirmed: owserver cannot confirm one; use --port or --w1",
        [CUT_SHORT] = "is not confirmed: the test was cut short"};
    const char *data = seen->data_is_random ? "changes at each read"
                       : seen->data_matches ? "matches"
                                            : "differs";
    fprintf(out, "Subkey %u ID        %s\n", subkey, seen->id_matches ? "matches" : "differs");
    fprintf(out, "Subkey %u password  %s\n", subkey, words[password]);
    fprintf(out, "Subkey %u data      %s%s\n", subkey,
            password == REFUSED ? "cannot be read" : data,
            password <= REFUSED ? "" : ", but may be the decoy that a wrong password gets");
}

/* Returns whether the ROM code counts as a difference. */
static bool print_rom(FILE *out, const key_link *link, const key_data *file, bool is_named) {
    const bool differs = file->rom != (link->code & ROM_MASK);
    if (differs) {
        fprintf(out, "ROM code           differs: the key has %s and the file %s; %s\n",
                rom_to_name(link->code).text, rom_to_name(file->rom).text,
                is_named ? "--rom allows that" : "if you expect that, name the key with --rom");
    } else {
        fputs("ROM code           matches\n", out);
    }
    return differs && !is_named;
}

bool key_verify(const key_link *link, const key_data *file, unsigned subkeys, bool is_named,
                FILE *out) {
    const report *at = &link->at;
    subkey_reading seen[SUBKEY_COUNT] = {0};
    kept_scratchpad kept = {0};
    if (link->reaches_scratchpad) {
        report_note(at, "this writes to the scratchpad, and puts it back; keep the key in place");
        if (!scratchpad_read(link, true, kept.bytes)) {
            return false;
        }
    }
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        memcpy(kept.planned[subkey], kept.bytes, BANK_SIZE);
        if (subkeys >> subkey & 1) {
            if (!key_link_goes_on(link, 1 + subkey, ALL_STEPS) ||
                !read_subkey(link, subkey, file->memory + (size_t)subkey * BANK_SIZE,
                             &seen[subkey])) {
                return false;
            }
            const size_t block = seen[subkey].data_block;
            memcpy(kept.planned[subkey], seen[subkey].bytes, ID_SIZE);
            memcpy(kept.planned[subkey] + block, seen[subkey].bytes + block, BLOCK_SIZE);
        }
    }
    const unsigned backup = link->reaches_scratchpad ? scratchpad_keep(link, &kept) : 0;
    bool differs = print_rom(out, link, file, is_named);
    bool is_sure = true;
    password_result password = NO_SCRATCHPAD;
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        if (subkeys >> subkey & 1) {
            if (link->reaches_scratchpad && password != CUT_SHORT) {
                password = try_password(link, subkey, &seen[subkey], kept.planned[subkey]);
            }
            print_subkey(out, subkey, &seen[subkey], password);
            differs = differs || !seen[subkey].id_matches || !seen[subkey].data_matches ||
                      password == REFUSED;
            is_sure = is_sure && password == CONFIRMED;
        }
    }
    if (link->reaches_scratchpad) {
        if (!scratchpad_give_back(link, kept.bytes, backup)) {
            return (seen[0].data_block || seen[1].data_block || seen[2].data_block) &&
                   report_error(
                       at,
                       "the scratchpad, which anyone can read, may hold 8 bytes of secret data");
        }
        if (memcmp(kept.bytes, file->memory + SUBKEYS_SIZE, BANK_SIZE) != 0) {
            report_note(at, "the scratchpad differs from the file's; verify ignores that");
        }
        scratchpad_warn_of_secrets(kept.bytes, file->memory, at);
    }
    if (differs) {
        return report_error(at, "the file is not a true copy of this key");
    }
    return is_sure || report_error(at, "nothing differs, but not every password is confirmed");
}
