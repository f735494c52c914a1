#include "tb/program/onewire/real/world/jobs.h"

#include "tools/base/files.h"
#include "tools/tasks/key_reading.h"

#include <stdlib.h>

uint8_t old_memory[IZKEY_MEMORY_SIZE], new_memory[IZKEY_MEMORY_SIZE];

void make_memories(void) {
    for (size_t i = 0; i < IZKEY_MEMORY_SIZE; i++) {
        old_memory[i] = (uint8_t)(37 * i + 11);
        new_memory[i] = (uint8_t)(101 * i + 70);
    }
    /* A DS2480B's own commands must pass as data. */
    static const uint8_t awkward[] = {0xE3, 0xE3, 0xE1, 0xF1, 0xE3, 0xC5, 0x00, 0xE3};
    memcpy(old_memory + PASSWORD_ADDRESS, awkward, sizeof awkward);
    memcpy(new_memory + BANK_SIZE - sizeof awkward, awkward, sizeof awkward);
}

bool key_holds(const uint8_t *memory) {
    return memcmp(world.chips[0].memory, memory, IZKEY_MEMORY_SIZE) == 0;
}

bool find_key(real_key *key, const char *adapter, const char *rom, const report *to) {
    return real_key_find(key, (key_route){world.end == W1 ? NULL : "port", adapter, .rom = rom},
                         to);
}

FILE *nowhere(void) {
    static FILE *stream;
    stream = stream ? stream : fopen("/dev/null", "w");
    return stream;
}

bool read_whole_key(const uint8_t *memory, key_data *result, const report *to) {
    given_password passwords[SUBKEY_COUNT];
    for (size_t i = 0; i < SUBKEY_COUNT; i++) {
        passwords[i].given = true;
        memcpy(passwords[i].bytes, memory + i * BANK_SIZE + PASSWORD_ADDRESS, PASSWORD_SIZE);
    }
    real_key key;
    *result = (key_data){0};
    return find_key(&key, NULL, "02.2BC5FB000000", to) &&
           key_reading_fill(&key.link, passwords, result);
}

/* Whether the key is in the states that were reported, if it began with old_memory. */
static bool states_are_true(const char *told, const uint8_t *memory) {
    static const uint8_t zeros[DATA_SIZE];
    bool are_true = true;
    for (size_t bank = 0; bank <= SCRATCHPAD_BANK; bank++) {
        const size_t start = bank * BANK_SIZE;
        const uint8_t *held = world.chips[0].memory + start;
        const bool is_old = memcmp(held, old_memory + start, BANK_SIZE) == 0;
        const bool is_new = memcmp(held, memory + start, BANK_SIZE) == 0;
        char line[sizeof "izkey: subkey 0 "];
        snprintf(line, sizeof line, "izkey: subkey %c ", (char)('0' + bank));
        const char *state = strstr(told, line) ? strstr(told, line) + strlen(line) : "";
        are_true &=
            bank == SCRATCHPAD_BANK ? is_old || is_new || strstr(told, "may hold a password")
            : strncmp(state, "is unchanged", 12) == 0 ? is_old
            : strncmp(state, "is written", 10) == 0   ? is_new
            : strncmp(state, "was written", 11) == 0
                ? !is_new
                : *state && (is_old || is_new || !memcmp(held + DATA_ADDRESS, zeros, DATA_SIZE));
    }
    return are_true;
}

bool write_whole_key(const uint8_t *memory, const volatile sig_atomic_t *stop, const report *to) {
    real_key key;
    if (!find_key(&key, NULL, "02.2BC5FB000000", to)) {
        return false;
    }
    buffer told;
    key.link.stop = stop;
    key.link.at.stream = buffer_open(&told);
    key.line.at = key.w1.bus.at = key.link.at;
    const bool written = key_write(&key.link, memory, nowhere());
    fclose(key.link.at.stream);
    fputs(told.bytes, to->stream ? to->stream : nowhere());
    world_require(written || states_are_true(told.bytes, memory), "a write reports true states");
    free(told.bytes);
    return written;
}

bool verify_key(const uint8_t *memory, unsigned subkeys, const volatile sig_atomic_t *stop,
                const report *to) {
    key_data file = {.rom = WORLD_ROM};
    memcpy(file.memory, memory, sizeof file.memory);
    real_key key;
    if (!find_key(&key, NULL, "02.2BC5FB000000", to)) {
        return false;
    }
    key.link.stop = stop;
    return key_verify(&key.link, &file, subkeys, false, to->stream ? to->stream : nowhere());
}

bool holds_a_secret(const uint8_t *bytes, size_t size, const uint8_t *memory) {
    enum { PIECE = 4 };
    for (size_t at = 0; at + PIECE <= size; at++) {
        for (size_t piece = 0; piece < SUBKEYS_SIZE; piece += PIECE) {
            if (piece % BANK_SIZE >= ID_SIZE && memcmp(bytes + at, memory + piece, PIECE) == 0) {
                return true;
            }
        }
    }
    return false;
}

bool script_restores(const uint8_t *scratchpad) {
    char line[sizeof "\nwrite-scratchpad data" + 3 * (size_t)BANK_SIZE] = "\nwrite-scratchpad data";
    for (size_t i = 0; i < BANK_SIZE; i++) {
        snprintf(line + strlen(line), sizeof " 00", " %02X", scratchpad[i]);
    }
    char *script = file_read_text(state_folder_path(KEPT_NAME ".script"), &(report){0});
    const bool has_line = script && strstr(script, line);
    free(script);
    return has_line;
}
