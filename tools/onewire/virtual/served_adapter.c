#include "tools/onewire/virtual/served_adapter.h"

#include "cmodel/bench/onewire_master.h"
#include "tools/base/bytes.h"

#include <string.h>

enum { CALIBRATION = 0xC1, TO_COMMAND_MODE = 0xE3, SEARCH_OFF = 0xA1, SEARCH_PASS_BYTES = 16 };
enum { HANDSHAKE_BAUD = 9600, BREAK_BAUD = 4800 };

/* A host may flush the port just after it sends C1h, and that byte is then lost. So the two longest
 * handshakes are also recognised without it. */
static const struct {
    uint8_t bytes[LONGEST_HANDSHAKE];
    size_t count;
} handshakes[] = {
    {{CALIBRATION, 0x17, 0x45, 0x5B, 0x0F}, 5},       /* izkey */
    {{CALIBRATION, 0x17, 0x45, 0x5B, 0x0F, 0x91}, 6}, /* Maxim's C kit, digitemp */
    {{0x17, 0x45, 0x5B, 0x0F, 0x91}, 5},
    {{CALIBRATION, 0x17, 0x45, 0x59, 0x3F, 0x0F, 0x95}, 7}, /* Maxim's Java API */
    {{0x17, 0x45, 0x59, 0x3F, 0x0F, 0x95}, 6},
    {{CALIBRATION, 0x71, 0x0F}, 3}, /* OWFS */
};

static void end_transaction(const served_adapter *adapter) {
    onewire_reset(&(onewire_master){adapter->bus, onewire_standard_timing});
}

/* A DS9097's host makes one low pulse of each character, and only a reset at 9600 baud or less. */
static bool is_reset_or_slot(uint8_t character, uint32_t baud) {
    const unsigned zeros = ~(unsigned)character & 0xFF;
    const bool is_one_pulse = (zeros & (zeros + 1)) == 0;
    return is_one_pulse && (baud > HANDSHAKE_BAUD || (zeros & 3) == 3);
}

static void answer_as_ds9097(served_adapter *adapter, const host_burst *burst,
                             adapter_replies *replies) {
    for (size_t i = 0; i < burst->count; i++) {
        if (!is_reset_or_slot(burst->bytes[i], burst->format.baud)) {
            end_transaction(adapter);
        }
        replies->bytes[replies->count++] =
            ds9097_exchange(adapter->bus, &burst->format, burst->bytes[i]);
    }
}

/* A handshake ends by sending a slot, so reset the bus to keep that slot out of a write. */
static void restart(served_adapter *adapter) {
    ds2480b_master_reset(&adapter->chip, adapter->bus);
    end_transaction(adapter);
    adapter->begun_count = adapter->held_count = 0;
}

static void send_for_host(served_adapter *adapter, uint8_t command) {
    uint8_t unwanted[DS2480B_MOST_REPLIES];
    ds2480b_receive(&adapter->chip, command, unwanted);
}

/* A host does not wait for C1h or for the two bytes that end a search, so its next flush may drop
 * them. They are therefore supplied here. If they arrive after all, they do no harm. */
static void feed_chip(served_adapter *adapter, const uint8_t *bytes, size_t count,
                      adapter_replies *replies) {
    ds2480b *chip = &adapter->chip;
    for (size_t i = 0; i < count; i++) {
        if (chip->mode == DS2480B_UNCALIBRATED && bytes[i] == 0) {
            continue;
        }
        if (chip->mode == DS2480B_UNCALIBRATED && bytes[i] != CALIBRATION) {
            send_for_host(adapter, CALIBRATION);
        }
        replies->count += ds2480b_receive(chip, bytes[i], replies->bytes + replies->count);
        if (chip->search_bytes == SEARCH_PASS_BYTES) {
            send_for_host(adapter, TO_COMMAND_MODE);
            send_for_host(adapter, (uint8_t)(SEARCH_OFF | chip->speed << 2));
        }
    }
}

void served_adapter_release(served_adapter *adapter, adapter_replies *replies) {
    const size_t played = adapter->begun_count - adapter->held_count;
    feed_chip(adapter, adapter->begun + played, adapter->held_count, replies);
    adapter->held_count = 0;
}

typedef enum { NO_HANDSHAKE, START_OF_HANDSHAKE, WHOLE_HANDSHAKE } likeness;

/* Adds the burst to `begun`, if together they are a handshake or the start of one. */
static likeness extend(served_adapter *adapter, const host_burst *burst) {
    const size_t total = adapter->begun_count + burst->count;
    for (size_t i = 0; i < COUNT_OF(handshakes); i++) {
        const uint8_t *known = handshakes[i].bytes;
        if (total <= handshakes[i].count &&
            memcmp(known, adapter->begun, adapter->begun_count) == 0 &&
            memcmp(known + adapter->begun_count, burst->bytes, burst->count) == 0) {
            memcpy(adapter->begun, known, total);
            adapter->begun_count = total;
            return total == handshakes[i].count ? WHOLE_HANDSHAKE : START_OF_HANDSHAKE;
        }
    }
    return NO_HANDSHAKE;
}

static void answer_as_ds2480b(served_adapter *adapter, const host_burst *burst,
                              adapter_replies *replies) {
    const uint32_t baud = burst->format.baud;
    if (burst->follows_open || (burst->bytes[0] == 0 && baud > 0 && baud <= BREAK_BAUD)) {
        restart(adapter);
    }
    likeness found = extend(adapter, burst);
    if (found == NO_HANDSHAKE) { /* the earlier bursts were data, but this one may start anew */
        served_adapter_release(adapter, replies);
        adapter->begun_count = 0;
        found = extend(adapter, burst);
    }
    if (found == START_OF_HANDSHAKE && adapter->chip.mode == DS2480B_DATA_MODE) {
        adapter->held_count += burst->count;
        return;
    }
    if (found == WHOLE_HANDSHAKE) { /* the host waits only for the replies to its last burst */
        const size_t earlier = adapter->begun_count - burst->count;
        restart(adapter);
        feed_chip(adapter, adapter->begun, earlier, &(adapter_replies){0});
    }
    feed_chip(adapter, burst->bytes, burst->count, replies);
}

void served_adapter_answer(served_adapter *adapter, const host_burst *burst,
                           adapter_replies *replies) {
    (adapter->is_ds2480b ? answer_as_ds2480b : answer_as_ds9097)(adapter, burst, replies);
}
