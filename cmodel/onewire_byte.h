/* Twin of rtl/onewire_byte.v. */
#ifndef IZKEY_ONEWIRE_BYTE_H
#define IZKEY_ONEWIRE_BYTE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t data, bit_index, byte_index;
    bool byte_done, advance, field_done;
} onewire_byte;

typedef struct {
    bool restart, shift, bit_value, load, clear, single, again, hold, seek;
    uint8_t load_data, seek_index;
} onewire_byte_inputs;

static inline void onewire_byte_tick(onewire_byte *byte, onewire_byte_inputs in) {
    const bool advance = byte->advance;
    byte->advance = byte->byte_done && !in.hold;
    byte->field_done = byte->byte_done && byte->byte_index == 7;
    byte->byte_done = (in.shift && byte->bit_index == 7) || in.again;

    if (in.clear) {
        byte->data = 0;
    } else if (in.shift) {
        byte->data = (uint8_t)(in.bit_value << 7 | byte->data >> 1);
    } else if (in.load) {
        byte->data = in.load_data;
    }

    byte->bit_index = in.restart ? 0 : (byte->bit_index + in.shift) & 7;

    if (in.shift && in.single) {
        byte->byte_index = 7;
    } else if (advance) {
        byte->byte_index = in.seek ? in.seek_index : (byte->byte_index + 1) & 7;
    }
}

#endif
