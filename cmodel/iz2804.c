#include "cmodel/iz2804.h"

#include "cmodel/iz2804_frame.h"

#include <string.h>

izkey_status izkey_tag_init(izkey_tag *tag, uint64_t id, unsigned clocks_per_bit, bool invert) {
    if (id >> 40 != 0) {
        return IZKEY_BAD_ID;
    }
    if (clocks_per_bit != 64 && clocks_per_bit != 32 && clocks_per_bit != 16) {
        return IZKEY_BAD_RATE;
    }
    memset(tag, 0, sizeof *tag);
    *iz2804_of(tag) = (iz2804){
        .invert = invert, .clocks_per_bit = clocks_per_bit, .id = id, .frame = iz2804_frame(id)};
    return IZKEY_OK;
}

static void iz2804_tick(iz2804 *twin, bool rst) {
    if (rst) {
        twin->position = 0;
        twin->load_on = false;
    } else {
        const unsigned half_bits = twin->position / (twin->clocks_per_bit / 2);
        twin->load_on = ((twin->frame >> (63 - half_bits / 2)) ^ half_bits ^ twin->invert) & 1;
        twin->position = (uint16_t)((twin->position + 1U) % (64 * twin->clocks_per_bit));
    }
}

bool izkey_tag_tick(izkey_tag *tag, bool rst) {
    iz2804 *twin = iz2804_of(tag);
    if (twin->clocks_per_bit != 0) { /* 0 means that the tag was never initialised */
        iz2804_tick(twin, rst);
    }
    return twin->load_on;
}
