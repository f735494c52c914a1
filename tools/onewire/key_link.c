#include "tools/onewire/key_link.h"

#include "tools/base/terminal.h"
#include "tools/onewire/rom_commands.h"

enum { AGREEING_PASSES = 3, RANDOM_PASSES = 8, FEWEST_RETRIES = 2 };

/* A search selects the key as Match ROM does, but also shows that the key is there. And it is
 * longer, so a fault that strikes at the same slot of every transaction hits other bits. */
static bool perform(const key_link *link, bool by_search, ds1991_command command) {
    return (by_search && !link->never_searches ? rom_is_present : rom_select)(link->context,
                                                                              link->code) &&
           ds1991_perform(link->context, &command);
}

/* It reads in one piece, since a decoy may depend on the address at which a read starts. */
static pass_result read_on_bus(const key_link *link, unsigned bank, size_t size, unsigned style,
                               uint8_t *bytes) {
    const bus_master *master = link->context;
    const bool is_subkey = bank != SCRATCHPAD_BANK;
    ds1991_command command = {is_subkey ? READ_SUBKEY : READ_SCRATCHPAD, bank,
                              .address = is_subkey ? DATA_ADDRESS : 0};
    command.id = bytes;
    command.password = size > ID_SIZE ? bytes + PASSWORD_ADDRESS : NULL;
    command.into = bytes + command.address;
    command.count = is_subkey ? DATA_SIZE : size;
    const bool done = perform(link, style & SELECT_BY_SEARCH, command) &&
                      (!(style & END_WITH_SEARCH) || rom_is_present(link->context, link->code));
    return done ? PASS_DONE : master->gone ? PASS_FAILED : PASS_NO_CONTACT;
}

key_link key_link_on(bus_master *master, uint64_t code, const report *to) {
    return (key_link){read_on_bus, master, code, .reaches_scratchpad = true, .at = *to};
}

bool key_link_goes_on(const key_link *link, unsigned done, unsigned total) {
    terminal_show_progress(done, total);
    return !is_stopped(link->stop) || report_error(&link->at, "interrupted");
}

static const char *name_of(unsigned bank) {
    static const char *const names[] = {"subkey 0", "subkey 1", "subkey 2", "the scratchpad"};
    return names[bank];
}

static read_result give_up(const patience *spent, unsigned bank) {
    static const char advice[] = "clean the contacts, and hold the same key firmly";
    if (is_stopped(spent->stop)) {
        report_print(spent->at, "", "interrupted while contact was poor");
    } else if (patience_saw_losses(spent)) {
        report_print(spent->at, "", "contact with the key was lost, and did not come back; %s",
                     advice);
    } else {
        report_print(spent->at, "", "%s gives different bytes each time that it is read; %s",
                     name_of(bank), advice);
    }
    return READ_FAILED;
}

/* Whether a subkey's ID stayed the same while most of its data changed. Noise changes a few bytes,
 * and lost contact leaves FFh at the end. */
static bool has_new_data(const uint8_t *pass, const uint8_t *last) {
    unsigned changed = 0;
    for (unsigned at = DATA_ADDRESS; at < BANK_SIZE; at++) {
        changed += pass[at] != last[at];
    }
    return memcmp(pass, last, ID_SIZE) == 0 && changed > DATA_SIZE / 2 &&
           pass[BANK_SIZE - 1] != 0xFF;
}

/* How far the key was seen to send: the bytes before the FFh at a pass's end. */
typedef struct {
    size_t longest, second_longest;
} sent_lengths;

/* Whether two earlier passes got further than this one. One would not do, as it may be noise. */
static bool is_cut_short(sent_lengths *seen, const uint8_t *pass, size_t length) {
    while (length > 0 && pass[length - 1] == 0xFF) {
        length--;
    }
    if (length > seen->longest) {
        *seen = (sent_lengths){length, seen->longest};
    } else if (length > seen->second_longest) {
        seen->second_longest = length;
    }
    return length < seen->second_longest;
}

static unsigned passes_needed(bool is_expected, bool ends_in_ffh) {
    return (is_expected ? 1 : AGREEING_PASSES) * (ends_in_ffh ? 2U : 1U);
}

static read_result read_steadily(const key_link *link, unsigned bank, size_t size, bool is_expected,
                                 uint8_t *bytes) {
    patience so_far = {CONTACT_PATIENCE_MS, FEWEST_RETRIES, link->stop, .at = &link->at};
    uint8_t last[BANK_SIZE] = {0};
    memcpy(last, bytes, size);
    unsigned agreeing = 0;
    unsigned random = 0;
    sent_lengths seen = {0};
    for (unsigned passes = 0; random < RANDOM_PASSES;) {
        uint8_t pass[BANK_SIZE];
        memcpy(pass, last, sizeof pass);
        const bool ends_in_ffh = last[size - 1] == 0xFF;
        const bool is_last = agreeing + 1 == passes_needed(is_expected, ends_in_ffh);
        const unsigned style =
            (passes % 2 ? SELECT_BY_SEARCH : 0) | (is_last && ends_in_ffh ? END_WITH_SEARCH : 0);
        pass_result result = link->read_pass(link, bank, size, style, pass);
        if (result == PASS_FAILED) {
            return READ_FAILED;
        }
        if (result == PASS_DONE && is_cut_short(&seen, pass, size)) {
            result = PASS_NO_CONTACT;
        }
        const bool differs = result == PASS_DONE && memcmp(pass, last, size) != 0;
        random = differs && bank != SCRATCHPAD_BANK && has_new_data(pass, last) ? random + 1 : 0;
        if ((result == PASS_NO_CONTACT || (differs && passes > 0)) &&
            !patience_lasts(&so_far, !differs) && random == 0) {
            return give_up(&so_far, bank);
        }
        if (result == PASS_DONE) {
            memcpy(last, pass, size);
            passes++;
            agreeing = differs ? 1 : agreeing + 1;
            is_expected = is_expected && !differs;
        }
        if (agreeing == passes_needed(is_expected, last[size - 1] == 0xFF)) {
            break;
        }
    }
    memcpy(bytes, last, size);
    return random == RANDOM_PASSES ? READ_RANDOM : READ_DONE;
}

read_result key_link_read(const key_link *link, unsigned bank, size_t size, uint8_t *bytes) {
    return read_steadily(link, bank, size, false, bytes);
}

read_result key_link_reread(const key_link *link, unsigned bank, size_t size, uint8_t *bytes) {
    return read_steadily(link, bank, size, true, bytes);
}

read_result key_link_compare(const key_link *link, unsigned bank, size_t size,
                             const uint8_t *image) {
    uint8_t bytes[BANK_SIZE];
    memcpy(bytes, image, size);
    if (key_link_reread(link, bank, size, bytes) == READ_FAILED) {
        return READ_FAILED;
    }
    return memcmp(bytes, image, size) == 0 ? READ_DONE : READ_DIFFERS;
}

void key_link_send(const key_link *link, ds1991_command command) {
    perform(link, false, command);
}

bool key_link_blame(const key_link *link, unsigned bank) {
    return report_error(&link->at,
                        "the key does not keep what is written to %s; clean the contacts. If "
                        "that does not help, its battery may be dead",
                        name_of(bank));
}

/* The write selects by a search and the reads do not, so that one recurring fault cannot both
 * damage a bit and hide the damage. */
bool key_link_stage(const key_link *link, size_t size, const uint8_t *image) {
    read_result staged = READ_DIFFERS;
    for (unsigned tries = 0; staged == READ_DIFFERS && tries < WRITE_TRIES; tries++) {
        perform(link, true,
                (ds1991_command){WRITE_SCRATCHPAD, SCRATCHPAD_BANK, .data = image, .count = size});
        staged = key_link_compare(link, SCRATCHPAD_BANK, size, image);
        staged =
            staged == READ_DONE ? key_link_compare(link, SCRATCHPAD_BANK, size, image) : staged;
    }
    return staged == READ_DONE || (staged == READ_DIFFERS && key_link_blame(link, SCRATCHPAD_BANK));
}
