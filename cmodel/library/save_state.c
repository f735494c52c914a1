/* Save states. Numbers go high byte first, and spare bytes are zeros. Each state starts with four
 * letters and a version of 2 bytes, and ends with the CRC-32/MPEG-2 of all the rest. In version 1:
 *
 *     key   0   "IZKS"     6    clock in Hz, 4 bytes     10   ROM ID, 7 bytes
 *           17  memory     273  iz1991_registers, then the RAM's output, 2 bytes each
 *
 *     tag   0   "IZKT"     6    ID, 5 bytes              11   clocks per bit
 *           12  invert     13   iz2804_registers, 2 bytes each
 *
 * The link's state is stored as four flags: see link_flags. A change to a list of registers needs
 * a new version, and a migration from this one.
 */
#include "cmodel/iz1991.h"
#include "cmodel/iz2804.h"
#include "cmodel/library/registers.h"
#include "cmodel/storage/journal_crc32.h"

#include <string.h>

enum { MAGIC_SIZE = 4, AT_VERSION = 4, CRC_SIZE = 4, REGISTER_SIZE = 2 };
enum { AT_CLOCK = 6, AT_ROM_ID = 10, AT_MEMORY = 17, AT_REGISTERS = AT_MEMORY + IZKEY_MEMORY_SIZE };
enum { AT_TAG_ID = 6, AT_RATE = 11, AT_INVERT = 12, AT_TAG_REGISTERS = 13 };

typedef struct {
    char magic[MAGIC_SIZE + 1];
    unsigned version; /* we write this version, and read every one up to it */
    size_t size;
} state_format;

static const state_format key_format = {"IZKS", 1, IZKEY_STATE_SIZE};
static const state_format tag_format = {"IZKT", 1, IZKEY_TAG_STATE_SIZE};

static void put(uint8_t *bytes, size_t count, uint64_t value) {
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(value >> 8 * (count - 1 - i));
    }
}

static uint64_t get(const uint8_t *bytes, size_t count) {
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static void seal(uint8_t *state, const state_format *format) {
    const size_t at_crc = format->size - CRC_SIZE;
    memcpy(state, format->magic, MAGIC_SIZE);
    put(&state[AT_VERSION], 2, format->version);
    put(&state[at_crc], CRC_SIZE, journal_crc32_of(state, at_crc));
}

static izkey_status check_seal(const uint8_t *state, size_t size, const state_format *format) {
    if (size != format->size || memcmp(state, format->magic, MAGIC_SIZE) != 0) {
        return IZKEY_BAD_STATE;
    }
    const uint64_t version = get(&state[AT_VERSION], 2);
    if (version > format->version) {
        return IZKEY_NEWER_STATE;
    }
    return version > 0 && journal_crc32_of(state, size) == 0 ? IZKEY_OK : IZKEY_BAD_STATE;
}

static bool restore_register(const twin_register *reg, void *twin, const uint8_t *bytes) {
    const uint32_t value = (uint32_t)get(bytes, REGISTER_SIZE);
    if (value >> reg->bits != 0) {
        return false;
    }
    twin_register_set(reg, twin, value);
    return true;
}

/* Version 1 stores the link's state as four flags of 2 bytes. From the left they mean: the link
 * waits for an edge; it is answering a reset; a high line does not end the state early; the key has
 * touched a reader before. Release 1.0 left the last flag 0 during the first presence pulse, so
 * restore_link_state takes it as 1 whenever the second flag is set. */
static const uint64_t link_flags[8] = {
    [LINK_CONTACT] = 0x0000000000000000, [LINK_IDLE] = 0x0001000000010001,
    [LINK_SLOT] = 0x0000000000010001,    [LINK_SAMPLED] = 0x0000000000000001,
    [LINK_RESET] = 0x0001000100010001,   [LINK_PRESENCE] = 0x0000000100010001,
    [LINK_TAIL] = 0x0000000100000001,
};
enum { LINK_FLAGS_SIZE = 8 };

static bool is_link_state(const twin_register *reg) {
    return reg->offset == offsetof(iz1991_logic, link.state);
}

static bool restore_link_state(onewire_link *link, const uint8_t *bytes) {
    const uint64_t flags = get(bytes, LINK_FLAGS_SIZE);
    const uint64_t answers = flags >> 32 & 1;
    for (uint8_t state = 0; state < 8; state++) {
        if (link_flags[state] == (flags | answers)) {
            link->state = state;
            return true;
        }
    }
    return false;
}

void izkey_save(const izkey_key *key, uint8_t state[IZKEY_STATE_SIZE]) {
    const iz1991 *twin = iz1991_of_const(key);
    memset(state, 0, IZKEY_STATE_SIZE);
    put(&state[AT_CLOCK], 4, twin->clock_hz);
    put(&state[AT_ROM_ID], 7, twin->rom_id);
    izkey_read_memory(key, &state[AT_MEMORY]);
    uint8_t *at = &state[AT_REGISTERS];
    for (size_t i = 0; i < iz1991_register_count; i++) {
        const twin_register *reg = &iz1991_registers[i];
        const uint32_t value = twin_register_get(reg, &twin->core);
        const size_t size = is_link_state(reg) ? LINK_FLAGS_SIZE : REGISTER_SIZE;
        put(at, size, is_link_state(reg) ? link_flags[value] : value);
        at += size;
    }
    put(at, REGISTER_SIZE, twin->ram.read_data);
    seal(state, &key_format);
}

/* A crafted state could make izkey_advance loop for ever. So require what holds in every real run:
 * the key is in at most one field, it is processing at most one byte, and no bit of the next byte
 * has arrived meanwhile. */
static bool is_coherent(const iz1991_logic *core) {
    const iz1991_functions *functions = &core->functions;
    const int fields = core->rom.in_command + core->rom.in_code + core->rom.selected +
                       core->command.in_address + core->command.in_complement +
                       functions->in_send_id + functions->in_selector + functions->in_offer +
                       functions->in_sweep + functions->in_transfer;
    const int bytes = core->shifter.byte_done + core->shifter.advance + functions->fetch +
                      functions->retry + (functions->load && core->command.copies);
    const bool is_busy = bytes > 0 || core->shifter.field_done || functions->in_sweep;
    return fields <= 1 && bytes <= 1 && (!is_busy || core->shifter.bit_index == 0);
}

static bool restore_key_registers(iz1991 *twin, const uint8_t *at) {
    onewire_link *link = &twin->core.link;
    for (size_t i = 0; i < iz1991_register_count; i++) {
        const twin_register *reg = &iz1991_registers[i];
        if (is_link_state(reg) ? !restore_link_state(link, at)
                               : !restore_register(reg, &twin->core, at)) {
            return false;
        }
        at += is_link_state(reg) ? LINK_FLAGS_SIZE : REGISTER_SIZE;
    }
    /* Release 1.0 still saved LINK_PRESENCE's flags for a while after the pulse had ended. */
    if (link->state == LINK_PRESENCE && !link->dq_pull && link->delay.steps >= LINK_PRESENCE_ENDS) {
        link->state = LINK_TAIL;
    }
    return restore_register(&(twin_register)TWIN_REGISTER(iz1991, ram.read_data, 8), twin, at) &&
           link->delay.cycles < twin->step_cycles && link->filter.samples <= twin->spike_samples &&
           is_coherent(&twin->core);
}

izkey_status izkey_restore(izkey_key *key, const uint8_t *state, size_t size) {
    const izkey_status status = check_seal(state, size, &key_format);
    if (status != IZKEY_OK) {
        return status;
    }
    izkey_key restored;
    if (izkey_init(&restored, (uint32_t)get(&state[AT_CLOCK], 4), get(&state[AT_ROM_ID], 7),
                   &state[AT_MEMORY]) != IZKEY_OK ||
        !restore_key_registers(iz1991_of(&restored), &state[AT_REGISTERS])) {
        return IZKEY_BAD_STATE;
    }
    memcpy(key, &restored, sizeof restored);
    return IZKEY_OK;
}

void izkey_tag_save(const izkey_tag *tag, uint8_t state[IZKEY_TAG_STATE_SIZE]) {
    const iz2804 *twin = iz2804_of_const(tag);
    memset(state, 0, IZKEY_TAG_STATE_SIZE);
    put(&state[AT_TAG_ID], 5, twin->id);
    state[AT_RATE] = (uint8_t)twin->clocks_per_bit;
    state[AT_INVERT] = twin->invert;
    for (size_t i = 0; i < iz2804_register_count; i++) {
        put(&state[AT_TAG_REGISTERS + REGISTER_SIZE * i], REGISTER_SIZE,
            twin_register_get(&iz2804_registers[i], twin));
    }
    seal(state, &tag_format);
}

static bool restore_tag_registers(iz2804 *twin, const uint8_t *at) {
    for (size_t i = 0; i < iz2804_register_count; i++) {
        if (!restore_register(&iz2804_registers[i], twin, &at[REGISTER_SIZE * i])) {
            return false;
        }
    }
    return twin->position < 64 * twin->clocks_per_bit;
}

izkey_status izkey_tag_restore(izkey_tag *tag, const uint8_t *state, size_t size) {
    const izkey_status status = check_seal(state, size, &tag_format);
    if (status != IZKEY_OK) {
        return status;
    }
    izkey_tag restored;
    if (state[AT_INVERT] > 1 ||
        izkey_tag_init(&restored, get(&state[AT_TAG_ID], 5), state[AT_RATE], state[AT_INVERT]) !=
            IZKEY_OK ||
        !restore_tag_registers(iz2804_of(&restored), &state[AT_TAG_REGISTERS])) {
        return IZKEY_BAD_STATE;
    }
    memcpy(tag, &restored, sizeof restored);
    return IZKEY_OK;
}
