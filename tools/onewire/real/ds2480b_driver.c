/* A DS2480B line driver (DS9097U, LinkUSB), at 9600 baud and its flexible bus speed. At that rate a
 * byte leaves on the bus before the next has arrived, so its one-byte buffer cannot overflow.
 * Each request (a "trip") ends in command mode, so the chip is left there even if izkey is killed.
 */
#include "tools/onewire/real/drivers.h"

#include "tools/base/clock.h"

enum {
    CALIBRATE = 0xC1, /* the first byte after a restart only sets the chip's clock */
    TO_DATA_MODE = 0xE1,
    TO_COMMAND_MODE = 0xE3, /* in data mode it is doubled to stand for itself */
    RESET = 0xC5,
    SLOT_OF_0 = 0x85,
    SLOT_OF_1 = 0x95,
    RESULT_BITS = 0x03,
    BYTES_PER_TRIP = 32,
    FLOOD_SIZE = 64
};

/* Slew 1.37 V/us, a 1 low for 10 us and sampled 8 us later, and "which baud rate?". */
static const uint8_t settings[] = {0x17, 0x45, 0x5B, 0x0F};
static const uint8_t settings_taken[] = {0x16, 0x44, 0x5A, 0x00};

/* Only the end of what is heard counts, since old replies may still be on their way. */
greeting_result ds2480b_greet(serial_line *line, unsigned reply_ms) {
    serial_line_send(line, &(const uint8_t){CALIBRATE}, 1);
    clock_wait_ms(STEP_MS);
    serial_line_send(line, settings, sizeof settings);
    uint8_t heard[FLOOD_SIZE];
    for (size_t count = 0; count < FLOOD_SIZE;) {
        const unsigned wait_ms = count < sizeof settings ? reply_ms : LATE_BYTES_MS;
        if (serial_line_receive(line, &heard[count], 1, wait_ms) == 0) {
            return count ? HEARD_A_LITTLE : HEARD_NOTHING;
        }
        if (++count >= sizeof settings &&
            memcmp(heard + count - sizeof settings, settings_taken, sizeof settings) == 0) {
            return HEARD_A_DS2480B;
        }
    }
    return HEARD_A_FLOOD;
}

/* The port powers the chip, so a short at the probe may have restarted it. */
static bool start_afresh(serial_line *line) {
    adapter_restart(line);
    return ds2480b_greet(line, REPLY_TIME_MS) != HEARD_NOTHING;
}

static bus_answer decode_reset(uint8_t reply) {
    static const bus_answer answers[] = {BUS_SHORTED, BUS_PRESENCE, BUS_PRESENCE, BUS_EMPTY};
    return (reply & 0xC0) == 0xC0 ? answers[reply & RESULT_BITS] : BUS_GONE;
}

static bus_answer reset(void *line) {
    return adapter_reset(line, RESET, decode_reset, start_afresh);
}

static bool touch_bytes(serial_line *line, uint8_t *bytes, size_t count) {
    uint8_t request[2 + 2 * BYTES_PER_TRIP] = {TO_DATA_MODE};
    size_t size = 1;
    for (size_t i = 0; i < count; i++) {
        request[size++] = bytes[i];
        if (bytes[i] == TO_COMMAND_MODE) {
            request[size++] = bytes[i];
        }
    }
    request[size++] = TO_COMMAND_MODE;
    serial_line_send(line, request, size);
    return serial_line_receive(line, bytes, count, REPLY_TIME_MS) == count;
}

/* For fewer than eight slots. Each reply is its command, with the level in both low bits. */
static bool touch_bits(serial_line *line, uint8_t *bits, size_t count) {
    uint8_t request[8];
    uint8_t replies[8];
    for (size_t i = 0; i < count; i++) {
        request[i] = bit_at(bits, i) ? SLOT_OF_1 : SLOT_OF_0;
    }
    serial_line_send(line, request, count);
    bool sound = serial_line_receive(line, replies, count, REPLY_TIME_MS) == count;
    for (size_t i = 0; sound && i < count; i++) {
        sound = (replies[i] | RESULT_BITS) == (request[i] | RESULT_BITS);
        set_bit_at(bits, i, replies[i] & 1);
    }
    return sound;
}

static bool touch(void *context, uint8_t *bits, size_t count) {
    const size_t whole = count / 8;
    for (size_t done = 0; done < whole; done += BYTES_PER_TRIP) {
        if (!touch_bytes(context, bits + done,
                         whole - done < BYTES_PER_TRIP ? whole - done : BYTES_PER_TRIP)) {
            return false;
        }
    }
    return count % 8 == 0 || touch_bits(context, bits + whole, count % 8);
}

const master_driver ds2480b_driver = {.name = "DS2480B", .reset = reset, .touch = touch};
