/* A passive adapter: the UART's transmitter and receiver are both wired to the line, so each
 * character is one pulse and comes back as the line showed it. */
#include "tools/onewire/real/drivers.h"

#include "tools/base/clock.h"

enum {
    RESET_BAUD = 9600,
    RESET_CHARACTER = 0xF0, /* low for 521 us; a presence pulse clears some of the high bits */
    SLOT_BAUD = 115200,     /* FFh is low for 8.7 us, and 00h for 78 us */
    LATE_ECHOES = 8,
    SLOTS_PER_TRIP = 128 /* their echoes fit in the buffer of a USB serial chip */
};

static bus_answer decode_reset(uint8_t echo) {
    if (echo & ~RESET_CHARACTER) {
        return BUS_GONE;
    }
    return echo == RESET_CHARACTER ? BUS_EMPTY : echo == 0 ? BUS_SHORTED : BUS_PRESENCE;
}

static bool await_late_echoes(serial_line *line) {
    (void)line;
    clock_wait_ms(LATE_BYTES_MS);
    return true;
}

static bus_answer reset(void *line) {
    serial_line_set_baud(line, RESET_BAUD);
    return adapter_reset(line, RESET_CHARACTER, decode_reset, await_late_echoes);
}

static bool touch(void *line, uint8_t *bits, size_t count) {
    serial_line_set_baud(line, SLOT_BAUD);
    for (size_t done = 0; done < count; done += SLOTS_PER_TRIP) {
        const size_t length = count - done < SLOTS_PER_TRIP ? count - done : SLOTS_PER_TRIP;
        uint8_t characters[SLOTS_PER_TRIP];
        for (size_t i = 0; i < length; i++) {
            characters[i] = bit_at(bits, done + i) ? 0xFF : 0x00;
        }
        serial_line_send(line, characters, length);
        if (serial_line_receive(line, characters, length, REPLY_TIME_MS) != length) {
            return false;
        }
        for (size_t i = 0; i < length; i++) {
            set_bit_at(bits, done + i, characters[i] & 1); /* sampled 13 us into the slot */
        }
    }
    return true;
}

/* It needs two echoes, since a DS2480B's late reply to the greeting looks like one. */
bool ds9097_answers(serial_line *line) {
    serial_line_send(line, (const uint8_t[]){RESET_CHARACTER, RESET_CHARACTER}, 2);
    unsigned echoes = 0;
    uint8_t echo = 0;
    for (unsigned heard = 0; echoes < 2 && heard < 2 + LATE_ECHOES &&
                             serial_line_receive(line, &echo, 1, GREETING_REPLY_MS);
         heard++) {
        echoes += decode_reset(echo) != BUS_GONE;
    }
    return echoes == 2;
}

const master_driver ds9097_driver = {.name = "DS9097", .reset = reset, .touch = touch};
