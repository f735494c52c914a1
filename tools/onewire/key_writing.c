#include "tools/onewire/key_writing.h"

static const uint8_t unfinished_id[] = "(erased)";

/* Never sent twice for one staging: a copy erases the scratchpad, so the next would copy that. */
static void copy(const key_link *link, unsigned subkey, const uint8_t *image) {
    key_link_send(link, (ds1991_command){COPY_SCRATCHPAD, subkey, .block = ALL_BLOCKS,
                                         .password = image + PASSWORD_ADDRESS});
}

/* The image is staged already, so that the subkey lies erased for as short a time as possible. */
static read_result erase_and_copy(const key_link *link, unsigned subkey, const uint8_t *image) {
    key_link_send(link, (ds1991_command){WRITE_PASSWORD, subkey, .new_id = unfinished_id,
                                         .password = image + PASSWORD_ADDRESS});
    const read_result erased = key_link_compare(link, subkey, ID_SIZE, unfinished_id);
    if (erased != READ_DONE) {
        return erased;
    }
    copy(link, subkey, image);
    return key_link_compare(link, subkey, BANK_SIZE, image);
}

/* The first copy works if the key has the password already. Only an erased scratchpad shows that it
 * did, since the image's data might be the very decoy that its password gets. */
subkey_state key_write_subkey(const key_link *link, unsigned subkey,
                              const uint8_t image[BANK_SIZE]) {
    if (!key_link_stage(link, BANK_SIZE, image)) {
        return SUBKEY_UNCHANGED;
    }
    copy(link, subkey, image);
    read_result result = key_link_compare(link, SCRATCHPAD_BANK, DATA_ADDRESS, image);
    /* Equal bytes may look the same when erased. */
    bool is_staged = result == READ_DONE && !all_are(*image, image, DATA_ADDRESS);
    if (result != READ_FAILED) {
        result =
            result == READ_DONE ? READ_DIFFERS : key_link_compare(link, subkey, BANK_SIZE, image);
    }
    for (unsigned tries = 0; result == READ_DIFFERS && tries < WRITE_TRIES; tries++) {
        is_staged = is_staged || key_link_stage(link, BANK_SIZE, image);
        result = is_staged ? erase_and_copy(link, subkey, image) : READ_FAILED;
        is_staged = false;
    }
    if (result == READ_DIFFERS) {
        key_link_blame(link, subkey);
    }
    return result == READ_DONE ? SUBKEY_WRITTEN : SUBKEY_IN_DOUBT;
}

static bool report_states(const key_link *link, const subkey_state *states, bool is_exposed) {
    static const char *const words[] = {"is unchanged", "may be unchanged, erased or written",
                                        "is written and verified",
                                        "was written, but has changed since"};
    const report to = report_about(&link->at, NULL);
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        report_print(&to, "", "subkey %u %s", subkey, words[states[subkey]]);
    }
    if (is_exposed) {
        report_print(&to, "",
                     "the scratchpad, which anyone can read, may hold a password and data");
    }
    return report_error(&to, "run the same command again to finish");
}

bool key_write(const key_link *link, const uint8_t memory[IZKEY_MEMORY_SIZE], FILE *out) {
    subkey_state states[SUBKEY_COUNT] = {SUBKEY_UNCHANGED};
    unsigned done = 0;
    for (; done < SUBKEY_COUNT && key_link_goes_on(link, done, SUBKEY_COUNT + 1); done++) {
        fprintf(out, "Writing subkey %u\n", done);
        states[done] = key_write_subkey(link, done, memory + (size_t)done * BANK_SIZE);
        if (states[done] != SUBKEY_WRITTEN) {
            return report_states(link, states, true);
        }
    }
    if (done > 0 && !key_link_stage(link, BANK_SIZE, memory + SUBKEYS_SIZE)) {
        return report_states(link, states, true);
    }
    read_result result = done == SUBKEY_COUNT ? READ_DONE : READ_FAILED;
    for (unsigned subkey = 0; result == READ_DONE && subkey < SUBKEY_COUNT; subkey++) {
        result = key_link_compare(link, subkey, BANK_SIZE, memory + (size_t)subkey * BANK_SIZE);
        if (result == READ_DIFFERS) {
            states[subkey] = SUBKEY_CHANGED;
            key_link_blame(link, subkey);
        }
    }
    return result == READ_DONE || report_states(link, states, false);
}
