/* Twin of rtl/iz2804_frame.v. */
#ifndef IZKEY_IZ2804_FRAME_H
#define IZKEY_IZ2804_FRAME_H

#include <stdint.h>

/* The first bit sent is bit 63. */
static inline uint64_t iz2804_frame(uint64_t id) {
    const unsigned parity_of_nibble = 0x6996;
    uint64_t frame = 0x1FF;
    unsigned column_parity = 0;
    for (int row = 9; row >= 0; row--) {
        const unsigned nibble = id >> 4 * row & 15;
        frame = frame << 5 | nibble << 1 | (parity_of_nibble >> nibble & 1);
        column_parity ^= nibble;
    }
    return frame << 5 | column_parity << 1;
}

#endif
