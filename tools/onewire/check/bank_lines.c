/* Writing and reading the scratchpad and the subkey that --erase names. Many tests serve both. */
#include "tools/onewire/check/trial.h"

enum { FEW_BYTES = 5 };

static void holds_every_bit(trial *key) {
    bank_image *image = key->subject;
    trial_fill(key, image);
    image->is_filled = false;
    for (unsigned address = image->first; address < BANK_SIZE; address++) {
        image->bytes[address] ^= 0xFF;
    }
    trial_write(key, image, password_of(image), image->first, BANK_SIZE - image->first);
    trial_holds(key, image);
}

static void write_starts_at_address(trial *key) {
    trial_change(key, key->subject, SOME_ADDRESS, FEW_BYTES);
    trial_holds(key, key->subject);
}

static void read_starts_at_address(trial *key) {
    const bank_image *image = key->subject;
    const reading seen = trial_read(key, image->bank, password_of(image), SOME_ADDRESS, FEW_BYTES);
    trial_expect(key, image->name, seen.bytes, image->bytes, SOME_ADDRESS, FEW_BYTES);
}

static void read_stops_at_end(trial *key) {
    trial_read_all(key, key->subject, password_of(key->subject));
    trial_is_silent(key, "past the end");
}

/* A faulty key might run on into the next bank, so the extra byte is the one that is there. */
static void write_stops_at_end(trial *key) {
    bank_image *image = key->subject;
    const unsigned bank = (image->bank + 1) % (SUBKEY_COUNT + 1);
    const uint8_t next =
        bank == SCRATCHPAD_BANK ? key->pad.bytes[0] : trial_read_id(key, bank).bytes[0];
    trial_assume(key, image == &key->pad || next != image->bytes[0],
                 "the next subkey's ID starts with the test byte; try another subkey");
    if (next == image->bytes[image->first]) {
        trial_change(key, image, image->first, 1);
    }
    trial_write(key, image, password_of(image), image->first, BANK_SIZE - image->first);
    trial_send(key, &next, 1);
    trial_holds(key, image);
}

/* A reset opens like a write-0, so it must not pass for the eighth bit. */
static void drops_a_cut_byte(trial *key) {
    trial_change(key, &key->pad, 0, 1);
    master_touch(key->master, &(uint8_t){(uint8_t)~key->pad.bytes[1]}, 7);
    trial_holds(key, &key->pad);
}

static void write_sends_the_id(trial *key) {
    trial_begin(key, WRITE_SUBKEY, key->subkey.bank, DATA_ADDRESS, 0);
    trial_expect(key, "the ID", trial_receive(key, ID_SIZE).bytes, key->subkey.bytes, 0, ID_SIZE);
}

static void read_needs_the_password(trial *key) {
    const bank_image *image = &key->subkey;
    for (unsigned place = 0; place < PASSWORD_SIZE; place++) {
        const reading offer = with_wrong_bit(password_of(image), place);
        const reading seen = trial_read(key, image->bank, offer.bytes, DATA_ADDRESS, BLOCK_SIZE);
        trial_require(
            key, memcmp(seen.bytes + DATA_ADDRESS, image->bytes + DATA_ADDRESS, BLOCK_SIZE) != 0,
            "it sent the data though password byte %u was wrong", place);
    }
}

static void write_needs_the_password(trial *key) {
    const bank_image zeros = {.bank = key->subkey.bank};
    for (unsigned place = 0; place < PASSWORD_SIZE; place++) {
        const reading offer = with_wrong_bit(password_of(&key->subkey), place);
        trial_write(key, &zeros, offer.bytes, DATA_ADDRESS + place, 1);
    }
    trial_holds(key, &key->subkey);
}

const check_line scratchpad_lines[] = {
    {"datasheet", "The scratchpad holds 64 bytes, with no stuck bit", 0, holds_every_bit},
    {"datasheet", "Write Scratchpad starts at its address", PAD, write_starts_at_address},
    {"datasheet", "Read Scratchpad starts at its address", PAD, read_starts_at_address},
    {"grade A", "Read Scratchpad is silent past 3Fh", PAD, read_stops_at_end},
    {"grade A", "Write Scratchpad does not wrap past 3Fh", PAD, write_stops_at_end},
    {"grade C", "A byte cut short by a reset is dropped", PAD | SPARE | SLOTS, drops_a_cut_byte},
    {0},
};

const check_line subkey_lines[] = {
    {"datasheet", "A subkey holds 48 bytes, with no stuck bit", SPARE, holds_every_bit},
    {"datasheet", "Write Subkey sends the ID first", SUBKEY, write_sends_the_id},
    {"datasheet", "Write Subkey starts at its address", SUBKEY, write_starts_at_address},
    {"datasheet", "Read Subkey starts at its address", SUBKEY, read_starts_at_address},
    {"datasheet", "A password with one wrong bit reads no data", SUBKEY, read_needs_the_password},
    {"grade A", "A password with one wrong bit writes nothing", SUBKEY, write_needs_the_password},
    {"grade A", "Read Subkey is silent past 3Fh", SUBKEY, read_stops_at_end},
    {"grade A", "Write Subkey does not wrap past 3Fh", PAD | SUBKEY, write_stops_at_end},
    {0},
};
