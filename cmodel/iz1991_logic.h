/* Twin of rtl/iz1991_logic.v: the wiring between the key's modules. */
#ifndef IZKEY_IZ1991_LOGIC_H
#define IZKEY_IZ1991_LOGIC_H

#include "cmodel/iz1991_functions.h"
#include "cmodel/iz1991_ram.h"
#include "cmodel/onewire_crc8.h"
#include "cmodel/onewire_link.h"
#include "cmodel/onewire_rom.h"

typedef struct {
    onewire_link link;
    onewire_byte shifter;
    onewire_crc8 crc8;
    onewire_rom rom;
    iz1991_command command;
    iz1991_functions functions;
} iz1991_logic;

static inline bool iz1991_logic_rom_bit(const iz1991_logic *logic, uint64_t rom_id) {
    return onewire_rom_bit(rom_id, &logic->shifter, onewire_crc8_bit(&logic->crc8));
}

static inline bool iz1991_logic_sends_zero(const iz1991_logic *logic, uint64_t rom_id) {
    const iz1991_functions *functions = &logic->functions;
    if (logic->rom.in_code) {
        return onewire_rom_sends_zero(&logic->rom, iz1991_logic_rom_bit(logic, rom_id));
    }
    const bool sends = functions->in_send_id || (functions->in_transfer && !logic->command.writes);
    const bool mask = functions->password.wrong && onewire_crc8_bit(&logic->crc8);
    return sends && (logic->shifter.data & 1) == mask;
}

static inline bool iz1991_logic_single(const iz1991_logic *logic) {
    return logic->rom.in_command || logic->rom.selected || logic->command.in_address ||
           logic->command.in_complement;
}

static inline iz1991_ram_port iz1991_logic_ram_port(const iz1991_logic *logic) {
    return (iz1991_ram_port){
        .address = iz1991_ram_address(&logic->functions, &logic->command, &logic->shifter),
        .write = iz1991_ram_write(&logic->functions, &logic->command, &logic->shifter),
        .write_data = logic->shifter.data,
    };
}

/* Whether a byte's pulses are under way. */
static inline bool iz1991_logic_is_stepping(const iz1991_logic *logic) {
    const iz1991_functions *functions = &logic->functions;
    return logic->shifter.byte_done | logic->shifter.advance | functions->fetch | functions->load |
           functions->retry;
}

/* One tick of the CRC generator and the ROM functions. Returns `shift`. */
static inline bool iz1991_logic_tick_rom(iz1991_logic *logic, uint64_t rom_id, bool restart,
                                         bool bit_done, bool field_done) {
    const bool bit_value = logic->link.bit_value;
    const bool shift = bit_done && onewire_rom_shifts(&logic->rom);
    const bool rom_bit = logic->rom.in_code && iz1991_logic_rom_bit(logic, rom_id);
    onewire_crc8_tick(&logic->crc8, logic->rom.in_command || logic->functions.in_send_id, shift,
                      logic->rom.in_code ? rom_bit : bit_value, logic->functions.in_transfer);
    onewire_rom_tick(&logic->rom, (onewire_rom_inputs){restart, bit_done, bit_value, field_done,
                                                       rom_bit, logic->shifter.data});
    return shift;
}

/* One tick of everything above the link. A module must see the other modules' old register values,
 * so it is ticked before them, or is given a copy. */
static inline void iz1991_logic_tick_layers(iz1991_logic *logic, uint64_t rom_id,
                                            uint8_t ram_data) {
    const onewire_link *link = &logic->link;
    const bool field_done = logic->shifter.field_done;
    const iz1991_command_inputs command = {link->restart, link->bit_done,      link->bit_value,
                                           field_done,    logic->rom.selected, logic->shifter.data};
    onewire_byte_inputs byte = {
        .restart = link->restart,
        .bit_value = link->bit_value,
        .single = iz1991_logic_single(logic),
    };
    iz1991_functions_drive(&logic->functions, &logic->command, &logic->shifter, ram_data, &byte);

    byte.shift = iz1991_logic_tick_rom(logic, rom_id, link->restart, link->bit_done, field_done);
    iz1991_functions_tick(&logic->functions, &logic->command, &logic->shifter, link->restart,
                          ram_data, byte.hold);
    iz1991_command_tick(&logic->command, command);
    onewire_byte_tick(&logic->shifter, byte);
}

/* A faster form of that tick for the commonest case: the layers are at rest, and a bit arrives that
 * is not part of a command byte. */
static inline void iz1991_logic_take_bit(iz1991_logic *logic, uint64_t rom_id) {
    const bool shift = iz1991_logic_tick_rom(logic, rom_id, false, true, false);
    onewire_byte_tick(&logic->shifter,
                      (onewire_byte_inputs){.shift = shift, .bit_value = logic->link.bit_value});
}

#endif
