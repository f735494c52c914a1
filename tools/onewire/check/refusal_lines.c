/* Commands that the datasheet does not define. They address only the scratchpad, or the subkey that
 * --erase names. */
#include "tools/onewire/check/trial.h"

enum { SOME_BLOCK = 2 };

typedef struct {
    uint8_t code;
    bool on_pad;
    uint8_t address;
    uint8_t damage; /* to the complement */
} opening;

/* A key that took a command for a write would store our read slots as FFh, so check its memory. */
static void refuses_all(trial *key, const opening *openings, size_t count) {
    for (const opening *next = openings; next < openings + count; next++) {
        const unsigned bank = next->on_pad ? SCRATCHPAD_BANK : key->subkey.bank;
        const uint8_t place = (uint8_t)(bank * BANK_SIZE + next->address);
        char what[sizeof "to 00 00 00"];
        snprintf(what, sizeof what, "to %02X %02X %02X", next->code, place,
                 (uint8_t)(~place ^ next->damage));
        trial_begin(key, next->code, bank, next->address, next->damage);
        if (next->code == COPY_SCRATCHPAD) {
            trial_send(key, block_selectors[SOME_BLOCK], SELECTOR_SIZE);
            trial_send(key, password_of(&key->subkey), PASSWORD_SIZE);
        }
        trial_is_silent(key, what);
    }
    trial_holds(key, &key->subkey);
    trial_holds(key, &key->pad);
}

static void refuses_unknown_functions(trial *key) {
    /* Other chips' commands, and near misses of this one's. */
    static const opening openings[] = {
        {0x0F, true, 0x00, 0},  {0xAA, true, 0x00, 0},  {0x68, true, 0x00, 0},
        {0x16, true, 0x00, 0},  {0xF0, false, 0x10, 0}, {0x67, false, 0x10, 0},
        {0x19, false, 0x10, 0}, {0x5B, false, 0x00, 0},
    };
    refuses_all(key, openings, COUNT_OF(openings));
}

static void refuses_bad_complements(trial *key) {
    static const opening openings[] = {
        {READ_SCRATCHPAD, true, 0x00, 0x01}, {WRITE_SCRATCHPAD, true, 0x00, 0x02},
        {READ_SUBKEY, false, 0x10, 0x04},    {WRITE_SUBKEY, false, 0x10, 0x08},
        {WRITE_PASSWORD, false, 0x00, 0x10}, {COPY_SCRATCHPAD, false, 0x00, 0x20},
        {READ_SCRATCHPAD, true, 0x00, 0x40}, {READ_SCRATCHPAD, true, 0x00, 0x80},
    };
    refuses_all(key, openings, COUNT_OF(openings));
}

static void refuses_unsuitable_addresses(trial *key) {
    static const opening openings[] = {
        {READ_SCRATCHPAD, false, 0x00, 0}, {WRITE_SCRATCHPAD, false, 0x10, 0},
        {READ_SUBKEY, false, 0x0F, 0},     {READ_SUBKEY, true, 0x10, 0},
        {WRITE_SUBKEY, false, 0x08, 0},    {WRITE_PASSWORD, false, 0x01, 0},
        {COPY_SCRATCHPAD, false, 0x01, 0},
    };
    refuses_all(key, openings, COUNT_OF(openings));
}

/* The old Read ROM, Alarm Search, Resume, and the two that start overdrive. */
static void refuses_unknown_rom_commands(trial *key) {
    static const uint8_t commands[] = {0x0F, 0xEC, 0xA5, 0x3C, 0x69};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        char what[sizeof "after 00h"];
        snprintf(what, sizeof what, "after %02Xh", commands[i]);
        trial_select(key); /* for Resume to go back to */
        trial_reset(key);
        trial_send(key, &commands[i], 1);
        trial_is_not_selected(key, what);
    }
}

const check_line refusal_lines[] = {
    {"grade B", "An unknown ROM command leaves the key silent", ALONE | PAD | SPARE,
     refuses_unknown_rom_commands},
    {"grade B", "An unknown function does nothing", PAD | SUBKEY, refuses_unknown_functions},
    {"grade B", "A command with a bad complement does nothing", PAD | SUBKEY,
     refuses_bad_complements},
    {"grade B", "A command with an unsuitable address does nothing", PAD | SUBKEY,
     refuses_unsuitable_addresses},
    {0},
};
