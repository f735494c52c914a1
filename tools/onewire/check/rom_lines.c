/* Resets and the ROM commands. */
#include "tools/base/clock.h"
#include "tools/onewire/check/trial.h"

enum { PAUSE_MS = 250 };

/* A code with one bit changed has a wrong CRC, so it selects no other chip. */
static const unsigned changed_bits[] = {0, 31, 63};

static void read_rom_sends_the_code(trial *key) {
    uint64_t code = 0;
    trial_reset(key);
    rom_read(key->master, &code);
    trial_require(key, code == key->code, code == UINT64_MAX ? "silence" : "it sent another code");
}

/* Every other line relies on Match ROM, so any answer to either of two commands will do. */
static void match_rom_selects(trial *key) {
    const reading seen = trial_read(key, 0, unlikely_password, DATA_ADDRESS, BLOCK_SIZE);
    if (all_are(0xFF, seen.bytes, ID_SIZE) &&
        all_are(0xFF, seen.bytes + DATA_ADDRESS, BLOCK_SIZE)) {
        trial_fill(key, &key->pad);
    }
}

static void match_rom_needs_the_code(trial *key) {
    for (size_t i = 0; i < COUNT_OF(changed_bits); i++) {
        trial_reset(key);
        rom_match(key->master, key->code ^ UINT64_C(1) << changed_bits[i]);
        trial_is_not_selected(key, "to a code with one wrong bit");
    }
}

static void skip_rom_selects(trial *key) {
    trial_reset(key);
    rom_skip(key->master);
    trial_is_selected(key);
}

static void search_drops_the_key(trial *key) {
    for (size_t i = 0; i < COUNT_OF(changed_bits); i++) {
        trial_reset(key);
        rom_follow(key->master, key->code ^ UINT64_C(1) << changed_bits[i], &(uint64_t){0});
        trial_is_not_selected(key, "after a search that took another path");
    }
}

static void search_selects(trial *key) {
    trial_reset(key);
    rom_follow(key->master, key->code, &(uint64_t){0});
    trial_is_selected(key);
}

static void read_rom_selects(trial *key) {
    trial_reset(key);
    rom_read(key->master, &(uint64_t){0});
    trial_is_selected(key);
}

/* The first test byte's second bit is a 0, so one of the resets begins while the key sends it. */
static void reset_ends_a_command(trial *key) {
    for (size_t slots = 1; slots < 8; slots += 4) {
        trial_begin(key, READ_SCRATCHPAD, SCRATCHPAD_BANK, 0, 0);
        if (master_touch(key->master, &(uint8_t){0xFF}, slots)) {
            trial_require(key, master_reset(key->master) == BUS_PRESENCE, "no presence pulse");
            rom_match(key->master, key->code);
            trial_is_selected(key);
        }
    }
}

static void waits_through_a_pause(trial *key) {
    trial_select(key);
    clock_wait_ms(PAUSE_MS);
    trial_is_selected(key);
}

const check_line rom_lines[] = {
    {"datasheet", "Read ROM sends the code that Search ROM finds", ALONE, read_rom_sends_the_code},
    {"datasheet", "Match ROM selects the key", 0, match_rom_selects},
    {"datasheet", "Match ROM with another code leaves the key silent", PAD,
     match_rom_needs_the_code},
    {"datasheet", "Skip ROM selects the key", ALONE | PAD, skip_rom_selects},
    {"datasheet", "A search that takes another path leaves the key silent", PAD,
     search_drops_the_key},
    {"grade A", "A memory command may follow Search ROM", PAD, search_selects},
    {"grade A", "A memory command may follow Read ROM", ALONE | PAD, read_rom_selects},
    {"datasheet", "A reset in mid-byte starts a new transaction", PAD | SLOTS,
     reset_ends_a_command},
    {"datasheet", "A transaction goes on after a pause", PAD | SLOTS, waits_through_a_pause},
    {0},
};
