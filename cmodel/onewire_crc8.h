/* Twin of rtl/onewire_crc8.v. */
#ifndef IZKEY_ONEWIRE_CRC8_H
#define IZKEY_ONEWIRE_CRC8_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t crc;
} onewire_crc8;

static inline bool onewire_crc8_bit(const onewire_crc8 *crc8) {
    return crc8->crc & 1;
}

static inline void onewire_crc8_tick(onewire_crc8 *crc8, bool clear, bool shift, bool bit_in,
                                     bool rotate) {
    const unsigned taps = 0x8C;
    if (clear) {
        crc8->crc = 0;
    } else if (shift && rotate) {
        crc8->crc = (uint8_t)(crc8->crc << 7 | crc8->crc >> 1);
    } else if (shift) {
        crc8->crc = (uint8_t)((crc8->crc >> 1U) ^ (onewire_crc8_bit(crc8) != bit_in) * taps);
    }
}

#endif
