/* EM4100 tag IDs, 40 bits, in each ecosystem's spelling. */
#ifndef IZKEY_TAG_ID_H
#define IZKEY_TAG_ID_H

#include "tools/formats/identity/readings.h"

#include <stdint.h>

enum { TAG_SIZE = 5 };

/* Reads any spelling, by the rule in readings.h. A wrong check byte or parity is refused. */
bool tag_parse(const char *text, uint64_t *id, const report *to);

/* Hex after 0x, which can be read in one way only. */
identity_name tag_to_name(uint64_t id);

static inline bool tag_rate_is_valid(uint64_t clocks_per_bit) {
    return clocks_per_bit == 16 || clocks_per_bit == 32 || clocks_per_bit == 64;
}

bool tag_rate_parse(const char *text, unsigned *clocks_per_bit, const report *to);

/* Prints every spelling and the frame, one a line. */
void tag_print_spellings(FILE *out, uint64_t id);

#endif
