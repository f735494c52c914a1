/* Twin of rtl/iz1991_selector.v. */
#ifndef IZKEY_IZ1991_SELECTOR_H
#define IZKEY_IZ1991_SELECTOR_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t bank, block, start_index;
    bool whole;
} iz1991_selector;

static inline bool iz1991_next_code_fits(const iz1991_selector *selector, uint8_t byte_index) {
    static const uint8_t bytes_shared_with_next[8] = {2, 1, 0, 0, 0, 1, 2, 0};
    return !selector->whole && byte_index <= bytes_shared_with_next[selector->block];
}

static inline void iz1991_selector_tick(iz1991_selector *selector, bool take_address, uint8_t data,
                                        bool next_block) {
    if (take_address) {
        selector->bank = data >> 6;
        selector->block = data >> 3 & 7;
        selector->start_index = data & 7;
        selector->whole = false;
    } else if (next_block) {
        selector->whole = selector->whole || selector->block == 7;
        selector->block = (selector->block + 1) & 7;
    }
}

#endif
