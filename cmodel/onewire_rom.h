/* Twin of rtl/onewire_rom.v. */
#ifndef IZKEY_ONEWIRE_ROM_H
#define IZKEY_ONEWIRE_ROM_H

#include "cmodel/onewire_byte.h"

enum { READ_ROM = 0x33, MATCH_ROM = 0x55, SKIP_ROM = 0xCC, SEARCH_ROM = 0xF0 };

typedef struct {
    bool in_command, in_code, selected;
    bool searching, sends_bit, sends_complement;
} onewire_rom;

typedef struct {
    bool restart, bit_done, bit_value, field_done, rom_bit;
    uint8_t data;
} onewire_rom_inputs;

static inline bool onewire_rom_bit(uint64_t rom_id, const onewire_byte *byte, bool crc_bit) {
    return byte->byte_index == 7 ? crc_bit : rom_id >> (byte->byte_index * 8 + byte->bit_index) & 1;
}

static inline bool onewire_rom_listens(const onewire_rom *rom) {
    return !rom->sends_bit && !rom->sends_complement;
}

static inline bool onewire_rom_shifts(const onewire_rom *rom) {
    return !rom->searching || onewire_rom_listens(rom);
}

/* Valid only while `in_code` is set. */
static inline bool onewire_rom_sends_zero(const onewire_rom *rom, bool rom_bit) {
    return rom_bit ? rom->sends_complement : rom->sends_bit;
}

static inline void onewire_rom_tick(onewire_rom *rom, onewire_rom_inputs in) {
    const bool listens = onewire_rom_listens(rom);
    if (rom->in_command) {
        rom->sends_bit = in.data >> 5 & 1;
        rom->sends_complement = false;
    } else if (in.bit_done && rom->searching) {
        rom->sends_complement = rom->sends_bit;
        rom->sends_bit = listens;
    }

    if (in.restart) {
        rom->in_command = true;
        rom->in_code = rom->selected = rom->searching = false;
    } else if (in.field_done) {
        const bool has_code = in.data == READ_ROM || in.data == MATCH_ROM || in.data == SEARCH_ROM;
        rom->searching = rom->in_command && (in.data & 0xA0) == 0xA0;
        rom->selected = rom->in_code || (rom->in_command && in.data == SKIP_ROM);
        rom->in_code = rom->in_command && has_code;
        rom->in_command = false;
    } else if (in.bit_done && rom->in_code && listens && in.bit_value != in.rom_bit) {
        rom->in_code = false;
    }
}

#endif
