/* Read Subkey without the password. Only two fixed passwords are ever offered to a subkey that
 * --erase does not name. */
#include "tools/onewire/check/trial.h"

enum { SHORTEST_PERIOD = 32 };

static reading read_decoy(trial *key, unsigned subkey, unsigned address) {
    return trial_read(key, subkey, unlikely_password, address, BANK_SIZE - address);
}

static bool have_same_data(reading a, reading b, unsigned address) {
    return memcmp(a.bytes + address, b.bytes + address, BANK_SIZE - address) == 0;
}

static void sends_the_id_first(trial *key) {
    bool has_answered = false;
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        const reading first = trial_read_id(key, subkey);
        const reading second = trial_read(key, subkey, NULL, SOME_ADDRESS, 0);
        trial_require(key, memcmp(first.bytes, second.bytes, ID_SIZE) == 0,
                      "subkey %u's ID changed with the address", subkey);
        has_answered = has_answered || !all_are(0xFF, first.bytes, ID_SIZE);
    }
    trial_assume(key, has_answered, "every ID is all FFh, which looks the same as no answer");
}

static void sends_a_decoy(trial *key) {
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        const reading seen = read_decoy(key, subkey, SOME_ADDRESS);
        const uint8_t *data = seen.bytes + SOME_ADDRESS;
        trial_require(key, !all_are(*data, data, BANK_SIZE - SOME_ADDRESS), "subkey %u sent %s",
                      subkey, *data == 0xFF ? "nothing" : "one byte over and over");
    }
}

static void decoy_repeats(trial *key) {
    const reading first = read_decoy(key, 0, SOME_ADDRESS);
    trial_require(key, have_same_data(first, read_decoy(key, 0, SOME_ADDRESS), SOME_ADDRESS),
                  "two reads gave different bytes");
}

static void decoy_follows_the_offer(trial *key) {
    const reading offer = other_bytes(unlikely_password, PASSWORD_SIZE);
    const reading first = read_decoy(key, 0, SOME_ADDRESS);
    const reading second = trial_read(key, 0, offer.bytes, SOME_ADDRESS, BANK_SIZE - SOME_ADDRESS);
    trial_require(key, !have_same_data(first, second, SOME_ADDRESS),
                  "two passwords got the same bytes");
}

static void decoy_stops_at_end(trial *key) {
    read_decoy(key, 0, SOME_ADDRESS);
    trial_is_silent(key, "past the end");
}

static void decoy_reads_like_memory(trial *key) {
    const reading whole = read_decoy(key, key->subkey.bank, DATA_ADDRESS);
    const reading part = read_decoy(key, key->subkey.bank, SOME_ADDRESS);
    trial_require(key, have_same_data(whole, part, SOME_ADDRESS),
                  "its bytes changed with the start address");
}

static void decoy_looks_random(trial *key) {
    const reading seen = read_decoy(key, key->subkey.bank, DATA_ADDRESS);
    const uint8_t *data = seen.bytes + DATA_ADDRESS;
    for (size_t period = 1; period < SHORTEST_PERIOD; period++) {
        trial_require(key, memcmp(data, data + period, DATA_SIZE - period) != 0,
                      "its period was %zu", period);
    }
    const size_t bits = (size_t)8 * DATA_SIZE;
    size_t ones = 0;
    for (size_t bit = 0; bit < bits; bit++) {
        ones += bit_at(data, bit);
    }
    trial_require(key, 3 * ones > bits && 3 * ones < 2 * bits,
                  "it had at least twice as many 0s as 1s, or the reverse");
}

static void decoy_hides_what_is_stored(trial *key) {
    const reading before = read_decoy(key, key->subkey.bank, DATA_ADDRESS);
    trial_write_password(key, other_bytes(key->subkey.bytes, DATA_ADDRESS).bytes, DATA_ADDRESS);
    const reading after = read_decoy(key, key->subkey.bank, DATA_ADDRESS);
    trial_require(key, have_same_data(before, after, DATA_ADDRESS),
                  "it changed when the subkey did");
}

const check_line decoy_lines[] = {
    {"datasheet", "Read Subkey sends the same ID from any address", 0, sends_the_id_first},
    {"datasheet", "A wrong password gets decoy data", 0, sends_a_decoy},
    {"grade A", "The same wrong password gets the same decoy", 0, decoy_repeats},
    {"grade A", "Another wrong password gets another decoy", 0, decoy_follows_the_offer},
    {"grade A", "The decoy is silent past 3Fh", 0, decoy_stops_at_end},
    {"grade C", "The decoy has a fixed byte for each address", SUBKEY, decoy_reads_like_memory},
    {"grade C", "The decoy is balanced, with no short period", SUBKEY, decoy_looks_random},
    {"grade C", "The decoy depends on nothing stored", SUBKEY, decoy_hides_what_is_stored},
    {0},
};
