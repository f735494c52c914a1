#include "cmodel/bench/onewire_bus.h"

#include "cmodel/iz1991.h"

static const uint64_t ns_per_second = 1000000000;

void onewire_bus_init(onewire_bus *bus, izkey_key *keys, size_t key_count, uint32_t clock_hz) {
    *bus = (onewire_bus){.keys = keys, .key_count = key_count, .clock_hz = clock_hz};
}

/* value * numerator / denominator, without overflow for factors under 2^32. */
static uint64_t scale(uint64_t value, uint64_t numerator, uint64_t denominator) {
    return value / denominator * numerator + value % denominator * numerator / denominator;
}

static void set_pulls(onewire_bus *bus, bool master_pulls, bool keys_pull, uint64_t time_ns) {
    const bool level = onewire_bus_level(bus);
    bus->master_pulls = master_pulls;
    bus->keys_pull = keys_pull;
    if (bus->on_edge && onewire_bus_level(bus) != level) {
        bus->on_edge(bus->edge_context, time_ns, !level);
    }
}

static uint64_t advance_key(onewire_bus *bus, size_t index, bool level, uint64_t cycles,
                            bool *pulls) {
    if (bus->advance) {
        return bus->advance(bus->advance_context, index, level, cycles, pulls);
    }
    const uint64_t done = izkey_advance(&bus->keys[index], level, cycles);
    *pulls = izkey_pulls(&bus->keys[index]);
    return done;
}

/* Advances all keys alike, but stops where the line might change. Returns the cycles that passed.
 */
static uint64_t advance_keys(onewire_bus *bus, uint64_t cycles, bool *keys_pull) {
    const bool level = onewire_bus_level(bus);
    if (bus->key_count == 1) {
        return advance_key(bus, 0, level, cycles, keys_pull);
    }
    for (size_t i = 0; i < bus->key_count && !bus->master_pulls; i++) {
        const uint64_t horizon = iz1991_horizon(iz1991_of(&bus->keys[i]), level);
        cycles = horizon < cycles ? horizon : cycles;
    }
    for (size_t i = 0; i < bus->key_count; i++) {
        bool pulls = false;
        for (uint64_t left = cycles; left > 0;) {
            left -= advance_key(bus, i, level, left, &pulls);
        }
        *keys_pull = *keys_pull || pulls;
    }
    return cycles;
}

void onewire_bus_drive(onewire_bus *bus, bool master_pulls, uint64_t duration_ns) {
    if (duration_ns == 0) {
        return;
    }
    set_pulls(bus, master_pulls, bus->keys_pull, bus->time_ns);
    bus->time_ns += duration_ns;
    const uint64_t last_cycle = scale(bus->time_ns, bus->clock_hz, ns_per_second);
    while (bus->cycle < last_cycle) {
        bool keys_pull = false;
        bus->cycle += advance_keys(bus, last_cycle - bus->cycle, &keys_pull);
        if (keys_pull != bus->keys_pull) {
            set_pulls(bus, master_pulls, keys_pull,
                      scale(bus->cycle, ns_per_second, bus->clock_hz));
        }
    }
}
