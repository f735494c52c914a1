#include "cmodel/library/registers.h"

#include "cmodel/iz1991_logic.h"
#include "cmodel/iz2804.h"

#include <string.h>

/* Save states store the registers in this order. Each width is the largest for any CLK_HZ. */
const twin_register iz1991_registers[] = {
    TWIN_REGISTER(iz1991_logic, link.delay.cycles, 12),
    TWIN_REGISTER(iz1991_logic, link.delay.steps, 4),
    TWIN_REGISTER(iz1991_logic, link.filter.synchroniser, 2),
    TWIN_REGISTER(iz1991_logic, link.filter.samples, 5),
    TWIN_REGISTER(iz1991_logic, link.filter.level, 1),
    TWIN_REGISTER(iz1991_logic, link.state, 3),
    TWIN_REGISTER(iz1991_logic, link.dq_pull, 1),
    TWIN_REGISTER(iz1991_logic, link.bit_done, 1),
    TWIN_REGISTER(iz1991_logic, link.bit_value, 1),
    TWIN_REGISTER(iz1991_logic, link.restart, 1),
    TWIN_REGISTER(iz1991_logic, shifter.data, 8),
    TWIN_REGISTER(iz1991_logic, shifter.bit_index, 3),
    TWIN_REGISTER(iz1991_logic, shifter.byte_index, 3),
    TWIN_REGISTER(iz1991_logic, shifter.byte_done, 1),
    TWIN_REGISTER(iz1991_logic, shifter.advance, 1),
    TWIN_REGISTER(iz1991_logic, shifter.field_done, 1),
    TWIN_REGISTER(iz1991_logic, crc8.crc, 8),
    TWIN_REGISTER(iz1991_logic, rom.in_command, 1),
    TWIN_REGISTER(iz1991_logic, rom.in_code, 1),
    TWIN_REGISTER(iz1991_logic, rom.selected, 1),
    TWIN_REGISTER(iz1991_logic, rom.searching, 1),
    TWIN_REGISTER(iz1991_logic, rom.sends_bit, 1),
    TWIN_REGISTER(iz1991_logic, rom.sends_complement, 1),
    TWIN_REGISTER(iz1991_logic, command.in_address, 1),
    TWIN_REGISTER(iz1991_logic, command.in_complement, 1),
    TWIN_REGISTER(iz1991_logic, command.on_scratchpad, 1),
    TWIN_REGISTER(iz1991_logic, command.writes, 1),
    TWIN_REGISTER(iz1991_logic, command.copies, 1),
    TWIN_REGISTER(iz1991_logic, command.sets_password, 1),
    TWIN_REGISTER(iz1991_logic, functions.in_send_id, 1),
    TWIN_REGISTER(iz1991_logic, functions.in_selector, 1),
    TWIN_REGISTER(iz1991_logic, functions.in_offer, 1),
    TWIN_REGISTER(iz1991_logic, functions.in_sweep, 1),
    TWIN_REGISTER(iz1991_logic, functions.in_transfer, 1),
    TWIN_REGISTER(iz1991_logic, functions.fetch, 1),
    TWIN_REGISTER(iz1991_logic, functions.load, 1),
    TWIN_REGISTER(iz1991_logic, functions.retry, 1),
    TWIN_REGISTER(iz1991_logic, functions.password.wrong, 1),
    TWIN_REGISTER(iz1991_logic, functions.selector.bank, 2),
    TWIN_REGISTER(iz1991_logic, functions.selector.block, 3),
    TWIN_REGISTER(iz1991_logic, functions.selector.start_index, 3),
    TWIN_REGISTER(iz1991_logic, functions.selector.whole, 1),
};
const size_t iz1991_register_count = sizeof iz1991_registers / sizeof(twin_register);

const twin_register iz2804_registers[] = {
    TWIN_REGISTER(iz2804, position, 12),
    TWIN_REGISTER(iz2804, load_on, 1),
};
const size_t iz2804_register_count = sizeof iz2804_registers / sizeof(twin_register);

typedef union {
    uint8_t byte;
    uint16_t half;
    uint32_t word;
} register_value;

uint32_t twin_register_get(const twin_register *reg, const void *twin) {
    register_value value = {.word = 0};
    memcpy(&value, (const char *)twin + reg->offset, reg->size);
    return reg->size == 1 ? value.byte : reg->size == 2 ? value.half : value.word;
}

void twin_register_set(const twin_register *reg, void *twin, uint32_t value) {
    register_value stored = {.word = value};
    if (reg->size == 1) {
        stored.byte = (uint8_t)value;
    } else if (reg->size == 2) {
        stored.half = (uint16_t)value;
    }
    memcpy((char *)twin + reg->offset, &stored, reg->size);
}
