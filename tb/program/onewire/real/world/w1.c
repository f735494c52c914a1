/* Linux's w1, in place of w1_bus.c. As through a DS9490R, every reset reports presence. Between two
 * messages the kernel has searched the bus, which leaves a key selected. */
#include "tb/program/onewire/real/world/world.h"

#include "tools/base/protocol.h"
#include "tools/onewire/w1/w1_bus.h"

static void drive(bool pulls, unsigned duration_us) {
    onewire_bus_drive(&world.bus, pulls, UINT64_C(1000) * duration_us);
    world.now_us += duration_us;
}

static void reset(void) {
    drive(true, 500);
    drive(false, 1070);
}

static bool slot(bool bit) {
    drive(true, bit ? 6 : 60);
    drive(false, 9);
    const bool level = bit && !world.bus.keys_pull;
    drive(false, bit ? 55 : 1);
    return level;
}

static uint8_t touch(uint8_t byte) {
    uint8_t shown = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        shown |= (uint8_t)(slot(byte >> bit & 1) << bit);
    }
    return shown;
}

static void select_unasked(void) {
    scoreboard_reset(&world.chips[0]);
    for (unsigned bit = 0; bit < 8; bit++) {
        scoreboard_slot(&world.chips[0], SKIP_ROM >> bit & 1);
    }
}

static bus_answer end_message(const w1_bus *bus, bus_answer answer) {
    if (world.cable_fault >= FIRST_LASTING_FAULT) {
        report_print(&bus->at, "", "the w1 bus has stopped answering");
        return BUS_GONE;
    }
    world.cable_fault = NO_FAULT;
    select_unasked();
    return answer;
}

bool w1_bus_open(w1_bus *bus, uint32_t number, const report *to) {
    *bus = (w1_bus){.number = number, .at = *to};
    return true;
}

/* The kernel does not pass on a USB adapter's errors: a byte that failed reads as 00h. */
bus_answer w1_bus_transact(w1_bus *bus, uint8_t *bytes, size_t count) {
    world_require(count == 0 || bytes[0] == MATCH_ROM || bytes[0] == SEARCH_ROM ||
                      bytes[0] == READ_ROM || bytes[0] == SKIP_ROM,
                  "a message holds a whole transaction, from its ROM command on");
    if (world.cable_fault < FIRST_LASTING_FAULT) {
        reset();
    }
    for (size_t i = 0; i < count; i++) {
        const fault_kind kind = world.cable_fault;
        if (kind == STRAY_BYTE || kind == LOST_BYTE) {
            world.cable_fault = NO_FAULT;
        }
        const uint8_t shown = kind == NO_FAULT || kind == STRAY_BYTE ? touch(bytes[i]) : 0;
        bytes[i] = kind == NO_FAULT ? shown : 0;
    }
    return end_message(bus, count > 0 && bytes[0] == 0 ? BUS_SHORTED : BUS_PRESENCE);
}

void w1_bus_close(w1_bus *bus) {
    (void)bus;
}
