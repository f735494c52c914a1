#include "tools/tasks/virtual_keys.h"

#include "tools/formats/identity/rom_code.h"
#include "tools/onewire/virtual/lockstep_hook.h"

#include <stdlib.h>
#include <string.h>

enum {
    CLOCK_HZ = 12000000,
    POWER_UP_NS = 500000, /* for the presence pulse that a key sends when it starts */
    /* A last bit of 1 counts 33 us into its slot; a copy or an erase then takes 300 cycles. */
    SETTLE_NS = 60000
};

static bool load_source(key_source *sources, size_t index, char *const *paths, bool hold,
                        const report *to) {
    key_source *source = &sources[index];
    report at = report_about(to, paths[index]);
    if (!key_source_open(source, paths[index], to)) {
        return false;
    }
    for (size_t other = 0; other < index; other++) {
        if (sources[other].saved.rom == source->saved.rom) {
            return report_error(&at, "%s has the ROM code %s too; each key on a bus needs its own",
                                paths[other], rom_to_name(source->saved.rom).text);
        }
    }
    return !hold || file_hold(&source->file, paths[index], to);
}

static void free_all(izkey_key *models, key_source *sources, size_t count) {
    for (size_t i = 0; sources && i < count; i++) {
        key_source_close(&sources[i]);
    }
    free(sources);
    free(models);
}

bool virtual_keys_open(virtual_keys *keys, char *const *paths, size_t count, bool hold,
                       const report *to) {
    izkey_key *models = calloc(count, sizeof *models);
    key_source *sources = calloc(count, sizeof *sources);
    bool ready = (models && sources) || report_error(to, "out of memory");
    for (size_t i = 0; ready && i < count; i++) {
        ready = load_source(sources, i, paths, hold, to);
        if (ready) {
            const key_data *key = &sources[i].saved;
            izkey_status status = izkey_init(&models[i], CLOCK_HZ, key->rom, key->memory);
            ready = status == IZKEY_OK || report_error(to, "%s", izkey_status_text(status));
        }
    }
    if (ready) {
        onewire_bus_init(&keys->bus, models, count, CLOCK_HZ);
        ready = lockstep_attach(&keys->bus);
    }
    if (!ready) {
        free_all(models, sources, count);
        return false;
    }
    keys->sources = sources;
    onewire_bus_drive(&keys->bus, false, POWER_UP_NS);
    return true;
}

static bool has_changed(const virtual_keys *keys, size_t index, uint8_t memory[IZKEY_MEMORY_SIZE]) {
    izkey_read_memory(&keys->bus.keys[index], memory);
    return memcmp(memory, keys->sources[index].saved.memory, IZKEY_MEMORY_SIZE) != 0;
}

bool virtual_keys_settle(virtual_keys *keys) {
    onewire_bus_drive(&keys->bus, false, SETTLE_NS);
    uint8_t memory[IZKEY_MEMORY_SIZE];
    for (size_t i = 0; i < keys->bus.key_count; i++) {
        if (has_changed(keys, i, memory)) {
            return true;
        }
    }
    return false;
}

bool virtual_keys_save(virtual_keys *keys, bool quickly, const report *to) {
    virtual_keys_settle(keys);
    for (size_t i = 0; i < keys->bus.key_count; i++) {
        key_data key = keys->sources[i].saved;
        if (has_changed(keys, i, key.memory) &&
            !key_source_save(&keys->sources[i], &key, quickly, to)) {
            return false;
        }
    }
    return true;
}

bool virtual_keys_sync(virtual_keys *keys, const report *to) {
    bool synced = true;
    for (size_t i = 0; i < keys->bus.key_count; i++) {
        synced &= file_sync(&keys->sources[i].file, to);
    }
    return synced;
}

void virtual_keys_close(virtual_keys *keys) {
    lockstep_detach(&keys->bus);
    free_all(keys->bus.keys, keys->sources, keys->bus.key_count);
}
