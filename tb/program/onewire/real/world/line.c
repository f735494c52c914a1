/* The line and its chips, a pulse at a time. */
#include "tb/program/onewire/real/world/world.h"

#include "tools/base/protocol.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLE_NS = 30000,
    RESET_NS = 270000,
    PRESENCE_FROM_NS = 30000,
    PRESENCE_UNTIL_NS = 150000,
    SLOTS_IN_A_PRESENCE = 2
};

test_world world;

const char *const fault_names[FAULT_COUNT] = {"no fault",
                                              "the key hears a wrong bit",
                                              "the host hears a wrong bit",
                                              "the key misses a slot",
                                              "the contact bounces",
                                              "the key is lifted",
                                              "the line is shorted for a while",
                                              "the key is swapped for a while",
                                              "a stray byte",
                                              "a lost byte",
                                              "the adapter browns out",
                                              "the key is taken away",
                                              "the key is swapped",
                                              "the adapter is unplugged",
                                              "the adapter falls silent"};

void world_start(cable_end end, const uint8_t *memory) {
    memset(&world, 0, offsetof(test_world, queue));
    world.end = end;
    world.latency_ms = 16;
    scoreboard_init(&world.chips[world.chip_count++], WORLD_ROM, memory);
    scoreboard_init(&world.stranger, WORLD_ROM ^ UINT64_C(1) << 55, NULL);
    ds2480b_master_reset(&world.ds2480b, &world.bus);
}

void world_fail(const char *file, int line, const char *rule) {
    fprintf(stderr, "%s:%d: the driver broke a rule: %s\n", file, line, rule);
    exit(EXIT_FAILURE);
}

void world_add_chip(uint64_t rom) {
    scoreboard_init(&world.chips[world.chip_count++], rom, NULL);
}

void world_mend(void) {
    world.fault.times = world.sequel.times = 0;
    world.cable_fault = NO_FAULT;
    world.away_until_us = 0;
}

static unsigned data_bit(const scoreboard_place *place) {
    return 8 * (place->address % 64U) + place->bit;
}

static bool is_due(const fault *planned) {
    const scoreboard_place *place = &world.chips[0].place;
    switch (planned->trigger) {
    case AT_PULSE: return world.pulses == planned->point;
    case AT_SLOT_AFTER_RESET: return world.slots_after_reset == planned->point;
    case AT_PASSWORD_BIT:
    case AT_COPY_BIT:
        return !world.lifted && place->field == SCOREBOARD_FIELD_OFFER &&
               (planned->trigger == AT_PASSWORD_BIT || place->function == COPY_SCRATCHPAD) &&
               place->bit == planned->point;
    default:
        return !world.lifted && place->field == SCOREBOARD_FIELD_DATA &&
               data_bit(place) == planned->point;
    }
}

static void strike(fault_kind kind) {
    switch (kind) {
    case KEY_HEARS_WRONG: world.flips_for_key = true; break;
    case HOST_HEARS_WRONG: break;
    case MISSED_SLOT: world.misses_slot = true; break;
    case BOUNCE:
        world.misses_slot = true;
        world.presence_slots = 1 + SLOTS_IN_A_PRESENCE;
        break;
    case LIFTED: world.lifted = true; break;
    case SHORTED: world.lifted = world.held_low = true; break;
    case SWAPPED_AWHILE:
    case SWAPPED:
    case TAKEN_AWAY:
        world.lifted = true;
        world.swapped = kind != TAKEN_AWAY;
        world.away_until_us =
            kind == SWAPPED_AWHILE ? world.now_us + UINT64_C(1000) * SWAP_MS : UINT64_MAX;
        break;
    default: world.cable_fault = kind;
    }
}

/* What stands in the first chip's place, if anything. */
static scoreboard *chip_at(size_t index) {
    if (index > 0 || !world.lifted) {
        return index == 0 && (world.misses_slot || world.presence_slots) ? NULL
                                                                         : &world.chips[index];
    }
    return world.swapped && world.now_us < world.away_until_us ? &world.stranger : NULL;
}

static bool sends_0(const scoreboard *chip) {
    const scoreboard_drive drive = scoreboard_next_slot(chip);
    if (drive != SCOREBOARD_SENDS_DECOY) {
        return drive == SCOREBOARD_SENDS_0;
    }
    const uint64_t mixer = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = scoreboard_offer(chip) * mixer + scoreboard_data_bit(chip);
    hash = (hash ^ hash >> 31) * mixer;
    return (hash ^ hash >> 29) * mixer >> 63;
}

static void pull(uint64_t from_ns, uint64_t until_ns) {
    world.pull_from_ns = world.bus.time_ns + from_ns;
    world.pull_until_ns = world.bus.time_ns + until_ns;
}

static void fall(void) {
    const bool strikes = world.fault.times > 0 && is_due(&world.fault);
    if (strikes) {
        world.fault.times--;
        world.has_struck = true;
        strike(world.fault.kind);
    }
    world.fell_ns = world.bus.time_ns;
    world.chips_send_0 = world.held_low || (world.presence_slots > 0 && !world.misses_slot);
    for (size_t i = 0; i < world.chip_count; i++) {
        const scoreboard *chip = chip_at(i);
        world.chips_send_0 = world.chips_send_0 || (chip && sends_0(chip));
    }
    if (world.chips_send_0 != (strikes && world.fault.kind == HOST_HEARS_WRONG)) {
        pull(0, SAMPLE_NS);
    }
    if (strikes && world.sequel.times > 0) {
        world.fault = world.sequel;
        world.fault.point += world.pulses;
        world.sequel.times = 0;
    }
}

static void take_reset(void) {
    world.held_low = false;
    world.lifted = world.now_us < world.away_until_us;
    world.slots_after_reset = world.presence_slots = 0;
    for (size_t i = 0; i < world.chip_count; i++) {
        scoreboard *chip = chip_at(i);
        if (chip) {
            scoreboard_reset(chip);
            pull(PRESENCE_FROM_NS, PRESENCE_UNTIL_NS);
        }
    }
}

static void take_first_chips_slot(scoreboard *chip, bool level) {
    const scoreboard_place *place = &chip->place;
    const bool was_offering = place->field == SCOREBOARD_FIELD_OFFER;
    if (world.knows_rom_only && place->field == SCOREBOARD_FIELD_FUNCTION) {
        return;
    }
    if (world.forgets_writes) {
        uint8_t memory[sizeof chip->memory];
        memcpy(memory, chip->memory, sizeof memory);
        scoreboard_slot(chip, level);
        memcpy(chip->memory, memory, sizeof memory);
    } else {
        scoreboard_slot(chip, level != world.flips_for_key);
    }
    if (place->function == READ_SUBKEY) {
        const bool offered = was_offering && place->field != SCOREBOARD_FIELD_OFFER;
        world.offers += offered;
        world.wrong_offers += offered && place->outcome == SCOREBOARD_WRONG_OFFER;
    } else if (place->function != READ_SCRATCHPAD && place->field > SCOREBOARD_FIELD_COMPLEMENT &&
               place->field != SCOREBOARD_FIELD_SILENT) {
        world.heard_a_write = true;
    }
}

static void take_slot(bool level) {
    for (size_t i = 0; i < world.chip_count; i++) {
        scoreboard *chip = chip_at(i);
        if (chip) {
            (i == 0 ? take_first_chips_slot : scoreboard_slot)(chip, level);
        }
    }
    world.slots_after_reset++;
    if (world.presence_slots > 0 && --world.presence_slots == 0) {
        scoreboard_reset(&world.chips[0]); /* it takes what comes next for a ROM command */
    }
}

static void rise(void) {
    const uint64_t low_ns = world.bus.time_ns - world.fell_ns;
    if (low_ns >= RESET_NS) {
        take_reset();
    } else {
        take_slot(low_ns < SAMPLE_NS && !world.chips_send_0);
    }
    world.flips_for_key = world.misses_slot = false;
    world.pulses++;
    if (world.on_pulse) {
        world.on_pulse();
    }
}

/* Kept apart, so that what is left of onewire_bus_drive is small enough to be inlined. */
__attribute__((noinline)) static void take_edge(bool falls) {
    if (world.shorted) {
        pull(0, INT64_MAX);
    } else {
        (falls ? fall : rise)();
    }
}

void onewire_bus_drive(onewire_bus *bus, bool master_pulls, uint64_t duration_ns) {
    if (master_pulls != bus->master_pulls) {
        take_edge(master_pulls);
        bus->master_pulls = master_pulls;
    }
    bus->time_ns += duration_ns;
    bus->keys_pull = bus->time_ns < world.pull_until_ns && bus->time_ns >= world.pull_from_ns;
}
