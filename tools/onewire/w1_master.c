#include "tools/onewire/w1_master.h"

#include "tools/base/protocol.h"

/* Whether these first slots of a transaction only select a chip, or only read a DS1991. */
static bool only_read(const uint8_t *bytes, size_t slots) {
    const size_t start = bytes[0] == SKIP_ROM ? 1 : bytes[0] == SEARCH_ROM ? SEARCH_SIZE : 9;
    const uint8_t code = bytes[start];
    const command_layout *layout = command_layout_of(code);
    return slots <= 8 * start || code == READ_SUBKEY || code == READ_SCRATCHPAD ||
           (layout && layout->fields[0]->from_key && slots <= 8 * (start + OPENING_SIZE + ID_SIZE));
}

static bool append(w1_master *w1, const uint8_t *bits, size_t count) {
    if (!only_read(w1->bytes, w1->slots_sent) || w1->slots + count > 8 * sizeof w1->bytes) {
        return report_error(&w1->bus.at,
                            "w1 sends a transaction whole: at most %zu bytes, and it must end at "
                            "the first read after a write to the key; add a reset before this step",
                            sizeof w1->bytes);
    }
    for (size_t i = 0; i < count; i++) {
        set_bit_at(w1->bytes, w1->slots++, bit_at(bits, i));
    }
    return true;
}

static bool queue(void *context, const uint8_t *bytes, size_t count, bool checks_echo) {
    w1_master *w1 = context;
    w1->checks_echo = checks_echo;
    return append(w1, bytes, 8 * count);
}

/* w1 sends whole bytes, so read slots pad the last one. A write must not be padded. */
static bool touch(void *context, uint8_t *bits, size_t count) {
    w1_master *w1 = context;
    const size_t queued = w1->slots_sent / 8;
    const size_t first = w1->slots;
    if (first + count == w1->slots_sent) {
        return true;
    }
    if (!append(w1, bits, count) || (w1->slots % 8 && !only_read(w1->bytes, w1->slots))) {
        return false;
    }
    uint8_t line[sizeof w1->bytes];
    memcpy(line, w1->bytes, sizeof line);
    w1->slots_sent = w1->slots;
    w1->answer = w1_bus_transact(&w1->bus, line, (w1->slots + 7) / 8);
    for (size_t i = 0; i < count; i++) {
        set_bit_at(bits, i, bit_at(line, first + i));
    }
    return w1->answer == BUS_PRESENCE &&
           (!w1->checks_echo || memcmp(line + queued, w1->bytes + queued, first / 8 - queued) == 0);
}

/* A reset alone is a whole transaction too, and gives the caller its answer at once. Only a byte
 * can show a short, so after a short the reset is followed by a harmless one. */
static bus_answer reset(void *context) {
    w1_master *w1 = context;
    memset(w1->bytes, 0xFF, sizeof w1->bytes);
    w1->slots = w1->slots_sent = 0;
    if (w1->answer != BUS_GONE) {
        w1->answer = w1_bus_transact(&w1->bus, &(uint8_t){READ_ROM}, w1->answer == BUS_SHORTED);
    }
    return w1->answer;
}

const master_driver w1_driver = {"Linux w1 bus", reset, touch, queue};
