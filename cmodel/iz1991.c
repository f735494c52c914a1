/* The key's public functions: izkey_tick runs one cycle, and izkey_advance skips over many. */
#include "cmodel/iz1991.h"

#include <string.h>

izkey_status izkey_init(izkey_key *key, uint32_t clock_hz, uint64_t rom_id, const uint8_t *memory) {
    if (clock_hz < 8000000 || clock_hz > 100000000) {
        return IZKEY_BAD_CLOCK;
    }
    if (rom_id >> 56 != 0) {
        return IZKEY_BAD_ID;
    }
    memset(key, 0, sizeof *key);
    iz1991 *twin = iz1991_of(key);
    iz1991_ram_init(&twin->ram, memory);
    twin->settling = IZ1991_SETTLING_TICKS;
    twin->spike_samples = onewire_spike_samples(clock_hz);
    twin->step_cycles = onewire_step_cycles(clock_hz);
    twin->clock_hz = clock_hz;
    twin->rom_id = rom_id;
    return IZKEY_OK;
}

static inline bool layers_are_busy(const iz1991 *key) {
    return key->settling | key->core.link.bit_done | key->core.link.restart;
}

static void tick_all_layers(iz1991 *key) {
    iz1991_logic *core = &key->core;
    const bool pulse = core->link.bit_done | core->link.restart | iz1991_logic_is_stepping(core);
    const iz1991_ram_port port = iz1991_logic_ram_port(core);
    iz1991_logic_tick_layers(core, key->rom_id, key->ram.read_data);
    iz1991_ram_tick(&key->ram, port);
    key->settling = pulse ? IZ1991_SETTLING_TICKS : (uint8_t)(key->settling - 1);
}

/* Call this only while layers_are_busy(). */
static inline void tick_layers(iz1991 *key) {
    iz1991_logic *core = &key->core;
    if (key->settling || core->link.restart || iz1991_logic_single(core)) {
        tick_all_layers(key);
    } else {
        iz1991_logic_take_bit(core, key->rom_id);
        key->settling = core->shifter.byte_done;
    }
}

static inline void tick(iz1991 *key, bool rst, bool dq_in) {
    const bool send_zero = iz1991_sends_zero(key);
    if (layers_are_busy(key)) {
        tick_layers(key);
    }
    iz1991_tick_link(key, rst, dq_in, send_zero);
}

/* False for a zeroed struct, which must never run. */
static inline bool is_made(const iz1991 *key) {
    return key->step_cycles != 0;
}

bool izkey_tick(izkey_key *key, bool dq_in) {
    iz1991 *twin = iz1991_of(key);
    if (layers_are_busy(twin) || onewire_link_starts_slot(&twin->core.link)) {
        tick(twin, false, dq_in);
    } else if (is_made(twin)) {
        iz1991_tick_link(twin, false, dq_in, false); /* all that most ticks need */
    }
    return izkey_pulls(key);
}

void iz1991_tick_in_rst(iz1991 *key, bool dq_in) {
    tick(key, true, dq_in);
}

void izkey_reset(izkey_key *key) {
    iz1991 *twin = iz1991_of(key);
    iz1991_tick_in_rst(twin, twin->core.link.filter.synchroniser & 1);
}

/* How many ticks, up to `limit`, skip() may take at once. */
static inline uint64_t skippable(const iz1991 *key, bool dq_in, uint64_t limit) {
    const onewire_link *link = &key->core.link;
    if (!onewire_filter_is_steady(&link->filter)) {
        return 0;
    }
    const uint64_t quiet = onewire_link_quiet(link, key->step_cycles);
    const uint64_t ticks = quiet < limit ? quiet : limit;
    if (link->filter.level == dq_in) {
        return ticks;
    }
    const uint32_t latency = onewire_filter_latency(key->spike_samples);
    return ticks >= latency ? latency : 0;
}

static inline void skip(iz1991 *key, bool dq_in, uint64_t ticks) {
    onewire_link *link = &key->core.link;
    if (layers_are_busy(key)) {
        tick_layers(key);
    }
    onewire_link_skip(link, key->step_cycles, ticks);
    /* The link gives the layers no new pulse in a skip, so this loop lasts one copy at most. */
    for (uint64_t left = ticks - 1; key->settling && left > 0; left--) {
        tick_all_layers(key);
    }
    if (link->filter.level != dq_in) {
        onewire_filter_pass_edge(&link->filter);
    }
}

uint64_t izkey_advance(izkey_key *key, bool dq_in, uint64_t cycles) {
    iz1991 *twin = iz1991_of(key);
    const bool pulled = izkey_pulls(key);
    uint64_t left = is_made(twin) ? cycles : 0;
    while (left > 0) {
        const uint64_t ticks = skippable(twin, dq_in, left);
        if (ticks > 0) {
            skip(twin, dq_in, ticks);
            left -= ticks;
        } else {
            tick(twin, false, dq_in);
            left--;
            if (izkey_pulls(key) != pulled) {
                break;
            }
        }
    }
    return cycles - left;
}

uint64_t iz1991_horizon(const iz1991 *key, bool dq_in) {
    return skippable(key, dq_in, ONEWIRE_FOREVER - 1) + 1;
}

bool izkey_pulls(const izkey_key *key) {
    return iz1991_of_const(key)->core.link.dq_pull;
}

void izkey_read_memory(const izkey_key *key, uint8_t memory[IZKEY_MEMORY_SIZE]) {
    memcpy(memory, &iz1991_of_const(key)->ram.bytes[IZ1991_MEMORY_BASE], IZKEY_MEMORY_SIZE);
}
