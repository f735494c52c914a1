/* Copy Scratchpad, to the subkey that --erase names. */
#include "tools/onewire/check/trial.h"

enum { SOME_BLOCK = 5, BLOCK_START = SOME_BLOCK * BLOCK_SIZE };

/* Leaves the scratchpad's image as it was before. */
static void copy(trial *key, unsigned block) {
    const size_t start = block == ALL_BLOCKS ? 0 : block * BLOCK_SIZE;
    trial_perform(key, (ds1991_command){COPY_SCRATCHPAD, key->subkey.bank, .block = block,
                                        .password = password_of(&key->subkey)});
    memcpy(key->subkey.bytes + start, key->pad.bytes + start,
           block == ALL_BLOCKS ? BANK_SIZE : BLOCK_SIZE);
    key->pad.is_filled = key->subkey.is_filled = false;
}

/* Reads a byte after the copy, so that only one test depends on a reset that follows at once. */
static void copy_and_linger(trial *key, unsigned block) {
    copy(key, block);
    trial_receive(key, 1);
}

static void copies_everything(trial *key) {
    copy_and_linger(key, ALL_BLOCKS);
    trial_holds(key, &key->subkey);
}

static void copies_each_block(trial *key) {
    for (unsigned block = 0; block < ALL_BLOCKS; block++) {
        copy_and_linger(key, block);
        trial_holds(key, &key->subkey);
        const finding found = key->found;
        if (found.verdict != AGREES) {
            snprintf(key->found.text, sizeof found.text, "after block %u, %.80s", block,
                     found.text);
            return;
        }
    }
}

static void erases_just_the_block(trial *key) {
    uint8_t *block = key->pad.bytes + BLOCK_START;
    copy_and_linger(key, SOME_BLOCK);
    const reading seen = trial_read_all(key, &key->pad, NULL);
    trial_require(key, are_erased(seen.bytes + BLOCK_START, block, BLOCK_SIZE),
                  "the block was still there");
    memcpy(block, seen.bytes + BLOCK_START, BLOCK_SIZE);
    trial_expect(key, key->pad.name, seen.bytes, key->pad.bytes, 0, BANK_SIZE);
}

static void erases_to_zero(trial *key) {
    copy_and_linger(key, SOME_BLOCK);
    const reading seen = trial_read_all(key, &key->pad, NULL);
    trial_is_zeroed(key, seen.bytes + BLOCK_START, key->pad.bytes + BLOCK_START, BLOCK_SIZE);
}

static void outlasts_a_reset(trial *key) {
    copy(key, ALL_BLOCKS);
    trial_holds(key, &key->subkey);
}

static void ends_with_the_password(trial *key) {
    copy(key, SOME_BLOCK);
    trial_is_silent(key, "after the password");
}

/* Sends eight copies, each with one bit wrong in another byte of one field. */
static void ignores_a_wrong_bit(trial *key, size_t field) {
    const uint8_t *const fields[] = {block_selectors[SOME_BLOCK], password_of(&key->subkey)};
    for (unsigned place = 0; place < BLOCK_SIZE; place++) {
        const reading wrong = with_wrong_bit(fields[field], place);
        trial_begin(key, COPY_SCRATCHPAD, key->subkey.bank, 0, 0);
        trial_send(key, field == 0 ? wrong.bytes : fields[0], SELECTOR_SIZE);
        trial_send(key, field == 1 ? wrong.bytes : fields[1], PASSWORD_SIZE);
        trial_receive(key, 1);
    }
    trial_holds(key, &key->subkey);
    trial_holds(key, &key->pad);
}

static void needs_a_selector(trial *key) {
    ignores_a_wrong_bit(key, 0);
}

static void needs_the_password(trial *key) {
    ignores_a_wrong_bit(key, 1);
}

enum { BOTH = PAD | SUBKEY };

const check_line copy_lines[] = {
    {"datasheet", "Copy moves the whole scratchpad to the subkey", BOTH, copies_everything},
    {"datasheet", "Copy moves each of the eight blocks alone", BOTH, copies_each_block},
    {"grade A", "Copy erases just that block of the scratchpad", BOTH, erases_just_the_block},
    {"grade A", "Copy completes even if a reset follows at once", BOTH, outlasts_a_reset},
    {"grade A", "Copy is silent after its last byte", BOTH, ends_with_the_password},
    {"grade A", "Copy with one wrong password bit does nothing", BOTH, needs_the_password},
    {"grade C", "Copy with one wrong selector bit does nothing", BOTH, needs_a_selector},
    {"grade C", "The bytes that Copy erases are 00h", BOTH, erases_to_zero},
    {0},
};
