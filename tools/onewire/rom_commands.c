#include "tools/onewire/rom_commands.h"

#include "tools/base/bytes.h"
#include "tools/base/protocol.h"

enum { CODE_BITS = 8 * ROM_SIZE, SLOTS_PER_BIT = 3 };

static bool send_command(bus_master *master, uint8_t command) {
    return master_write(master, "command", &command, 1);
}

bool rom_skip(bus_master *master) {
    return send_command(master, SKIP_ROM);
}

bool rom_match(bus_master *master, uint64_t code) {
    uint8_t wire[ROM_SIZE];
    bytes_put_le(wire, ROM_SIZE, code);
    return send_command(master, MATCH_ROM) && master_write(master, "ROM", wire, ROM_SIZE);
}

bool rom_read(bus_master *master, uint64_t *code) {
    uint8_t wire[ROM_SIZE];
    send_command(master, READ_ROM);
    bool sound = master_read(master, "ROM", wire, ROM_SIZE);
    *code = bytes_get_le(wire, ROM_SIZE);
    return sound;
}

/* Every exchange with a USB adapter is slow, so each choice goes out with the next two reads. */
bool rom_search(bus_master *master, uint64_t preferred, uint64_t *code) {
    *code = 0;
    uint8_t reads = 3;
    send_command(master, SEARCH_ROM);
    master_touch(master, &reads, 2);
    for (unsigned position = 0; position < CODE_BITS; position++) {
        const bool choice = (reads == 0 ? preferred >> position : reads) & 1;
        *code |= (uint64_t)choice << position;
        uint8_t slots = 3 << 1 | choice;
        master_touch(master, &slots, position + 1 < CODE_BITS ? SLOTS_PER_BIT : 1);
        reads = slots >> 1;
    }
    uint8_t wire[ROM_SIZE];
    bytes_put_le(wire, ROM_SIZE, *code);
    master_show(master, false, "ROM", wire, ROM_SIZE);
    return !master->spoiled;
}

bool rom_select(bus_master *master, uint64_t code) {
    return master_reset(master) == BUS_PRESENCE && rom_match(master, code);
}

/* Sends a search along the first `length` bits of `path`, all at once. In `missed` it marks the
 * bits at which no chip had the path's value, and in `forks` those at which some had the other. */
static bool send_path(bus_master *master, uint64_t path, size_t length, uint64_t *missed,
                      uint64_t *forks) {
    uint8_t slots[SLOTS_PER_BIT * ROM_SIZE] = {0};
    for (size_t slot = 0; slot < 8 * sizeof slots; slot++) {
        set_bit_at(slots, slot, slot % SLOTS_PER_BIT < 2 || path >> slot / SLOTS_PER_BIT & 1);
    }
    bool sound =
        send_command(master, SEARCH_ROM) && master_touch(master, slots, SLOTS_PER_BIT * length);
    *missed = *forks = 0;
    for (size_t position = 0; sound && position < length; position++) {
        /* A chip pulls the first slot low for a 0 and the second for a 1. A short pulls all. */
        const bool bit = path >> position & 1;
        *missed |= (uint64_t)bit_at(slots, SLOTS_PER_BIT * position + bit) << position;
        *forks |= (uint64_t)!bit_at(slots, SLOTS_PER_BIT * position + !bit) << position;
        sound = bit_at(slots, SLOTS_PER_BIT * position + 2) == bit;
    }
    return sound;
}

bool rom_follow(bus_master *master, uint64_t code, uint64_t *forks) {
    uint64_t missed = 0;
    return send_path(master, code, CODE_BITS, &missed, forks) && !missed;
}

bool rom_is_present(bus_master *master, uint64_t code) {
    return master_reset(master) == BUS_PRESENCE && rom_follow(master, code, &(uint64_t){0});
}

/* Corrects a guess at a code until a chip answers all of it. The `settled` bits may not change.
 *
 * The usual search waits for each bit before it sends the next, which takes 65 trips over USB, and
 * which w1 cannot do. But the answers to a whole guess are good up to its first wrong bit, and they
 * show which bit that is. */
static bool find_chip(bus_master *master, uint64_t *code, uint64_t settled, uint64_t *forks) {
    for (size_t length = CODE_BITS;;) {
        uint64_t missed = 0;
        *code = rom_with_crc(*code & ROM_MASK);
        if (master_reset(master) != BUS_PRESENCE ||
            !send_path(master, *code, length, &missed, forks) || missed & settled) {
            return false;
        }
        if (!missed && length == CODE_BITS) {
            /* A line that is held low answers the code 0. No two chips differ only in the CRC. */
            return *code != 0 && !(*forks & ~ROM_MASK);
        }
        const uint64_t wrong = missed & ~(missed - 1);
        *code ^= wrong;
        settled |= wrong ? 2 * wrong - 1 : 0;
        /* The next wrong bit is probably near, so stop after the byte that follows this one. */
        for (length = 16; length < CODE_BITS && (!wrong || wrong >> (length - 8));) {
            length += 8;
        }
    }
}

static uint64_t highest_bit_of(uint64_t value) {
    while (value & (value - 1)) {
        value &= value - 1;
    }
    return value;
}

/* Each code is first guessed to be `guess`. So at a fork the guess's branch is taken first, and the
 * next chip lies down the other branch of the last such fork. One misread slot could hide a fork,
 * so each path is sent a second time, and must show the same forks. */
static bool search_all(bus_master *master, uint64_t guess, chip_list *chips) {
    uint64_t code = guess;
    uint64_t settled = 0;
    do {
        uint64_t forks = 0;
        uint64_t again = 0;
        if (!find_chip(master, &code, settled, &forks) || forks & (code ^ guess) & ~settled ||
            master_reset(master) != BUS_PRESENCE || !rom_follow(master, code, &again) ||
            again != forks) {
            return false;
        }
        chips->codes[chips->count++] = code;
        const uint64_t turn = highest_bit_of(forks & ~(code ^ guess));
        settled = 2 * turn - 1;
        code = ((code ^ turn) & settled) | (guess & ~settled);
        chips->has_more = turn != 0;
    } while (chips->has_more && chips->count < CHIP_LIMIT);
    return true;
}

bus_answer rom_list(bus_master *master, chip_list *chips) {
    *chips = (chip_list){0};
    bus_answer answer = master_reset(master);
    /* Read ROM gives the AND of all the codes: a good guess, and for a lone chip the right one. */
    uint64_t guess = 0;
    if (answer == BUS_PRESENCE && !(rom_read(master, &guess) && search_all(master, guess, chips))) {
        chips->count = 0;
        /* Through w1, a DS9490R reports presence even on an empty bus. */
        answer = guess == UINT64_MAX && !master_has_slots(master) ? BUS_EMPTY : answer;
    }
    return master->gone ? BUS_GONE : answer;
}
