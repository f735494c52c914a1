#include "tools/onewire/virtual/ds2480b.h"

/* The bits of a bus command are 1ffv ssp1: a function, a value, a speed, and a request for a
 * pull-up. Those of a parameter command are 0ppp vvv1: a parameter and its value. */
enum { IS_COMMAND = 0x01, PULL_UP = 0x02, VALUE = 0x10, IS_BUS_COMMAND = 0x80 };
enum { SLOT_FUNCTION, SEARCH_FUNCTION, RESET_FUNCTION, PULSE_FUNCTION };
enum { FLEXIBLE_SPEED = 1, OVERDRIVE_SPEED = 2, PULSE_SPEED = 3 };
enum { TO_DATA_MODE = 0xE1, TO_COMMAND_MODE = 0xE3 };

enum { GET_PARAMETER, SLEW, PROGRAM_TIME, PULL_UP_TIME, WRITE_1_LOW, SAMPLE_OFFSET, LOAD, BAUD };
enum { ENDLESS = 7 };

enum { RESET_REPLY = 0xCC, SHORTED = 0, PRESENCE = 1, ALARM = 2, NOBODY = 3 };
enum { SLOT_PULSE_REPLY = 0xEC, BYTE_PULSE_REPLY = 0x76, LEVEL_BITS = 0x03 };

/* In microseconds, each counted from the end of the one before it. */
typedef struct {
    unsigned reset_low, to_short_sample, to_presence_sample, reset_rest;
    unsigned one_low, to_sample, one_rest;
    unsigned zero_low, zero_rest;
} waveforms;

enum { ALARM_WAIT_US = 4096 };

typedef struct {
    uint8_t *bytes;
    size_t count;
} reply_list;

static void reply(reply_list *replies, unsigned byte) {
    replies->bytes[replies->count++] = (uint8_t)byte;
}

static waveforms waveforms_of(const ds2480b *chip) {
    if (chip->speed == OVERDRIVE_SPEED) {
        return (waveforms){64, 2, 8, 64, 1, 1, 8, 7, 3};
    }
    waveforms times = {512, 8, 64, 512, 8, 3, 49, 57, 3};
    if (chip->speed == FLEXIBLE_SPEED) {
        times.one_low += chip->parameters[WRITE_1_LOW];
        times.to_sample += chip->parameters[SAMPLE_OFFSET];
        times.zero_rest += chip->parameters[SAMPLE_OFFSET];
    }
    return times;
}

/* Returns the line's level at the end. */
static bool drive(const ds2480b *chip, bool pulls, unsigned microseconds) {
    onewire_bus_drive(chip->bus, pulls, UINT64_C(1000) * microseconds);
    return onewire_bus_level(chip->bus);
}

static unsigned reset_bus(const ds2480b *chip) {
    const waveforms times = waveforms_of(chip);
    drive(chip, true, times.reset_low);
    unsigned result = SHORTED;
    if (drive(chip, false, times.to_short_sample)) {
        result = drive(chip, false, times.to_presence_sample) ? NOBODY : PRESENCE;
    } else if (drive(chip, false, ALARM_WAIT_US)) {
        result = ALARM;
    }
    drive(chip, false, times.reset_rest);
    return result;
}

static bool touch_bit(const ds2480b *chip, bool bit) {
    const waveforms times = waveforms_of(chip);
    drive(chip, true, bit ? times.one_low : times.zero_low);
    const bool level = bit && drive(chip, false, times.to_sample);
    drive(chip, false, bit ? times.one_rest : times.zero_rest);
    return level;
}

static unsigned touch_byte(const ds2480b *chip, unsigned byte) {
    unsigned seen = 0;
    for (unsigned place = 0; place < 8; place++) {
        seen |= (unsigned)touch_bit(chip, byte >> place & 1) << place;
    }
    return seen;
}

/* Of each pair of bits, the upper is the way to go at a fork. In the reply it is the way taken,
 * and the lower says that the two reads were alike. */
static unsigned search_four_bits(const ds2480b *chip, unsigned byte) {
    unsigned seen = 0;
    for (unsigned place = 0; place < 8; place += 2) {
        const bool bit = touch_bit(chip, true);
        const bool alike = bit == touch_bit(chip, true);
        const bool taken = bit || (alike && byte >> (place + 1) & 1);
        touch_bit(chip, taken);
        seen |= ((taken ? 2U : 0U) | (alike ? 1U : 0U)) << place;
    }
    return seen;
}

static void start_pulse(ds2480b *chip, unsigned duration, unsigned last_word, reply_list *replies) {
    if (chip->parameters[duration] == ENDLESS) {
        chip->pulse_reply = (uint8_t)last_word;
    } else {
        reply(replies, last_word);
    }
}

static void take_data(ds2480b *chip, unsigned byte, reply_list *replies) {
    const unsigned seen = chip->searching ? search_four_bits(chip, byte) : touch_byte(chip, byte);
    chip->search_bytes += chip->searching;
    reply(replies, seen);
    if (chip->armed) {
        start_pulse(chip, PULL_UP_TIME, BYTE_PULSE_REPLY | (seen & 0x80), replies);
    }
}

static void take_parameter_command(ds2480b *chip, unsigned byte, reply_list *replies) {
    const unsigned code = byte >> 4;
    const unsigned value = byte >> 1 & 7;
    if (code == GET_PARAMETER) {
        reply(replies, (unsigned)chip->parameters[value] << 1);
    } else {
        chip->parameters[code] = (uint8_t)value;
        reply(replies, byte - IS_COMMAND);
    }
}

static void take_bus_command(ds2480b *chip, unsigned byte, reply_list *replies) {
    const unsigned function = byte >> 5 & 3;
    const unsigned speed = byte >> 2 & 3;
    const unsigned echo = byte & ~(unsigned)LEVEL_BITS;
    if (function != PULSE_FUNCTION) {
        chip->speed = speed;
    }
    if (function == SLOT_FUNCTION) {
        const unsigned level = touch_bit(chip, byte & VALUE) ? LEVEL_BITS : 0;
        reply(replies, echo | level);
        if (byte & PULL_UP) {
            start_pulse(chip, PULL_UP_TIME, SLOT_PULSE_REPLY | level, replies);
        }
    } else if (function == SEARCH_FUNCTION) {
        chip->searching = byte & VALUE;
        chip->search_bytes = 0;
    } else if (function == RESET_FUNCTION) {
        reply(replies, RESET_REPLY | reset_bus(chip));
    } else if (speed == PULSE_SPEED) {
        chip->armed = byte & PULL_UP;
        start_pulse(chip, byte & VALUE ? PROGRAM_TIME : PULL_UP_TIME, echo, replies);
    } else if (byte == TO_DATA_MODE) {
        chip->mode = DS2480B_DATA_MODE;
    }
}

void ds2480b_master_reset(ds2480b *chip, onewire_bus *bus) {
    *chip =
        (ds2480b){.bus = bus, .parameters = {[PROGRAM_TIME] = 4, [PULL_UP_TIME] = 4, [LOAD] = 4}};
}

size_t ds2480b_receive(ds2480b *chip, uint8_t byte, uint8_t replies[DS2480B_MOST_REPLIES]) {
    reply_list list = {0};
    list.bytes = replies;
    if (chip->pulse_reply) { /* hosts end a pulse with F1h, which does nothing else */
        reply(&list, chip->pulse_reply);
        chip->pulse_reply = 0;
    }
    const bool is_escape = byte == TO_COMMAND_MODE;
    if (chip->mode == DS2480B_UNCALIBRATED) {
        chip->mode = DS2480B_COMMAND_MODE;
    } else if (chip->mode == DS2480B_DATA_MODE && is_escape) {
        chip->mode = DS2480B_ESCAPED;
    } else if (chip->mode == DS2480B_DATA_MODE || (chip->mode == DS2480B_ESCAPED && is_escape)) {
        chip->mode = DS2480B_DATA_MODE;
        take_data(chip, byte, &list);
    } else {
        chip->mode = DS2480B_COMMAND_MODE;
        if (byte & IS_COMMAND) {
            (byte & IS_BUS_COMMAND ? take_bus_command : take_parameter_command)(chip, byte, &list);
        }
    }
    return list.count;
}
