/* The test rig: keys in lockstep on one line, a timed master, and a scoreboard for each key.
 *
 * In every slot the rig checks that each key sent the bit that its scoreboard expects, and that
 * the master read it. At every reset it checks the presence pulses and all of memory.
 */
#ifndef IZKEY_RIG_H
#define IZKEY_RIG_H

#include "tb/harness/lockstep/key_lockstep.h"
#include "tb/harness/rig/masters.h"
#include "tb/harness/rig/sim.h"
#include "tb/harness/scoreboard/scoreboard.h"

enum { RIG_MAX_KEYS = 32, US = 1000 };

#define EXAMPLE_ROM_ID 0x000000FBC52B02U

/* Zeros give one key with EXAMPLE_ROM_ID and random memory at 12 MHz, and the datasheet's fastest
 * master. */
typedef struct {
    uint32_t clock_hz;
    int clock_error_percent;
    unsigned master;
    size_t key_count;
    const uint64_t *rom_ids;
    const uint8_t *memory;
    bool new_key;        /* 55h everywhere */
    bool skips_power_up; /* the test itself waits for the first presence pulse */
} rig_setup;

/* The setup with the fewest cycles to a slot, for long tests that are not about timing. */
#define QUICK .clock_hz = 8000000, .master = MASTER_TIGHTEST

typedef struct rig rig;

struct rig {
    size_t key_count;
    izkey_key models[RIG_MAX_KEYS];
    key_lockstep own_keys[RIG_MAX_KEYS];
    key_lockstep *keys;
    scoreboard boards[RIG_MAX_KEYS];
    uint64_t pulses_seen[RIG_MAX_KEYS];
    uint64_t judged_until[RIG_MAX_KEYS]; /* the cycle in which the last slot or reset ended */
    onewire_bus bus;
    onewire_master master;
    uint64_t slots_left; /* once at 0, slots are left out until the next reset */
    bool polls;          /* as MASTER_POLLING does */
    bool jitters;        /* adds up to 125 ns before each slot, for random clock phases */
    void (*before_slot)(const rig *bench, bool master_bit); /* optional */
};

/* A process can have only one rig at a time. */
rig *rig_open(rig_setup setup);
void rig_close(rig *bench);

/* Puts the rig on a key that the caller has opened and will close. `memory` is what it holds. */
rig *rig_open_on(key_lockstep *key, const uint8_t *memory, unsigned master);

void rig_reset(rig *bench);
void rig_write_bit(rig *bench, bool bit);
bool rig_read_bit(rig *bench);
void rig_write_byte(rig *bench, uint8_t byte);
void rig_write(rig *bench, const uint8_t *bytes, size_t count);
void rig_read(rig *bench, uint8_t *bytes, size_t count);
void rig_expect(rig *bench, const uint8_t *bytes, size_t count);
void rig_expect_silence(rig *bench, size_t slots);

/* A test can make its own waveform: it drives the line with the first four, and then calls a
 * rig_was_ function to say what that was. The rig then checks the keys' answers. */
void rig_low(rig *bench, uint64_t ns);
void rig_high(rig *bench, uint64_t ns);
void rig_await_high(
    rig *bench); /* releases the line and waits, for at most 1 ms, until it is high */
void rig_rst(rig *bench, uint64_t cycles);
bool rig_was_slot(rig *bench, bool master_bit); /* returns the line at the sample point */
void rig_was_reset(rig *bench);
void rig_was_nothing(rig *bench);
void rig_was_noise(rig *bench); /* any pulses are fine, within their windows */

/* Key 0's memory, as the scoreboard has it. */
static inline const uint8_t *rig_memory(const rig *bench) {
    return bench->boards[0].memory;
}

#endif
