#include "tb/sim/storage/restoring.h"

stored_key *key_with_a_quick_flash(void) {
    stored_key *key = stored_key_new();
    key->flash.erase_cycles = key->flash.program_cycles = CYCLES_PER_MS / 20;
    return key;
}

void expect_and_cut(stored_key *key, const uint8_t *memory) {
    stored_key_expect_at_power_up(key, memory);
    stored_key_cut_power(key);
}

void expect_always(stored_key *key, const uint8_t *memory) {
    for (marginal_reading reading = 0; reading <= MARGINAL_READS_1; reading++) {
        key->flash.cells.reading = reading;
        expect_and_cut(key, memory);
    }
}

const uint8_t *change(stored_key *key, const uint8_t *memory) {
    static uint8_t changed[IZKEY_MEMORY_SIZE];
    rig *bench = stored_key_expect_at_power_up(key, memory);
    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
    memcpy(changed, rig_memory(bench), sizeof changed);
    stored_key_cut_power(key);
    return changed;
}

void expect_and_change(stored_key *key, const uint8_t *memory) {
    expect_and_cut(key, change(key, memory));
}
