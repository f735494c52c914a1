#include "cmodel/iz1991_registers.h"

#include "cmodel/iz1991.h"

#include <string.h>

/* This order is also that of save state version 1. Widths are those at the fastest clock. */
const twin_register iz1991_registers[IZ1991_REGISTER_COUNT] = {
    TWIN_REGISTER(iz1991, core.link.delay.cycles, 12),
    TWIN_REGISTER(iz1991, core.link.delay.steps, 4),
    TWIN_REGISTER(iz1991, core.link.filter.synchroniser, 2),
    TWIN_REGISTER(iz1991, core.link.filter.samples, 5),
    TWIN_REGISTER(iz1991, core.link.filter.level, 1),
    TWIN_REGISTER(iz1991, core.link.waiting, 1),
    TWIN_REGISTER(iz1991, core.link.answering, 1),
    TWIN_REGISTER(iz1991, core.link.blind, 1),
    TWIN_REGISTER(iz1991, core.link.connected, 1),
    TWIN_REGISTER(iz1991, core.link.dq_pull, 1),
    TWIN_REGISTER(iz1991, core.link.bit_done, 1),
    TWIN_REGISTER(iz1991, core.link.bit_value, 1),
    TWIN_REGISTER(iz1991, core.link.restart, 1),
    TWIN_REGISTER(iz1991, core.shifter.data, 8),
    TWIN_REGISTER(iz1991, core.shifter.bit_index, 3),
    TWIN_REGISTER(iz1991, core.shifter.byte_index, 3),
    TWIN_REGISTER(iz1991, core.shifter.byte_done, 1),
    TWIN_REGISTER(iz1991, core.shifter.advance, 1),
    TWIN_REGISTER(iz1991, core.shifter.field_done, 1),
    TWIN_REGISTER(iz1991, core.crc8.crc, 8),
    TWIN_REGISTER(iz1991, core.rom.in_command, 1),
    TWIN_REGISTER(iz1991, core.rom.in_code, 1),
    TWIN_REGISTER(iz1991, core.rom.selected, 1),
    TWIN_REGISTER(iz1991, core.rom.searching, 1),
    TWIN_REGISTER(iz1991, core.rom.sends_bit, 1),
    TWIN_REGISTER(iz1991, core.rom.sends_complement, 1),
    TWIN_REGISTER(iz1991, core.command.in_address, 1),
    TWIN_REGISTER(iz1991, core.command.in_complement, 1),
    TWIN_REGISTER(iz1991, core.command.on_scratchpad, 1),
    TWIN_REGISTER(iz1991, core.command.writes, 1),
    TWIN_REGISTER(iz1991, core.command.copies, 1),
    TWIN_REGISTER(iz1991, core.command.sets_password, 1),
    TWIN_REGISTER(iz1991, core.functions.in_send_id, 1),
    TWIN_REGISTER(iz1991, core.functions.in_selector, 1),
    TWIN_REGISTER(iz1991, core.functions.in_offer, 1),
    TWIN_REGISTER(iz1991, core.functions.in_sweep, 1),
    TWIN_REGISTER(iz1991, core.functions.in_transfer, 1),
    TWIN_REGISTER(iz1991, core.functions.fetch, 1),
    TWIN_REGISTER(iz1991, core.functions.load, 1),
    TWIN_REGISTER(iz1991, core.functions.retry, 1),
    TWIN_REGISTER(iz1991, core.functions.password.wrong, 1),
    TWIN_REGISTER(iz1991, core.functions.selector.bank, 2),
    TWIN_REGISTER(iz1991, core.functions.selector.block, 3),
    TWIN_REGISTER(iz1991, core.functions.selector.start_index, 3),
    TWIN_REGISTER(iz1991, core.functions.selector.whole, 1),
    TWIN_REGISTER(iz1991, ram.read_data, 8),
};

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
