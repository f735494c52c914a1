#include "tb/harness/rig/rig.h"

#include "tb/harness/rig/places.h"

static rig the_rig;

static void connect(rig *bench, izkey_key *models, uint32_t real_hz, unsigned master) {
    onewire_bus_init(&bench->bus, models, bench->key_count, real_hz);
    bench->bus.advance = key_lockstep_hook;
    bench->bus.advance_context = bench->keys;
    bench->master = (onewire_master){&bench->bus, masters[master]};
    bench->slots_left = UINT64_MAX;
    bench->polls = master == MASTER_POLLING;
    bench->jitters = false;
    bench->before_slot = NULL;
    for (size_t i = 0; i < bench->key_count; i++) {
        bench->pulses_seen[i] = bench->keys[i].monitor.pulses;
        bench->judged_until[i] = bench->keys[i].chip.cycle;
    }
}

rig *rig_open(rig_setup setup) {
    rig *bench = &the_rig;
    const uint32_t clock_hz = setup.clock_hz ? setup.clock_hz : 12000000;
    bench->key_count = setup.key_count ? setup.key_count : 1;
    bench->keys = bench->own_keys;
    for (size_t i = 0; i < bench->key_count; i++) {
        uint8_t random[IZKEY_MEMORY_SIZE];
        sim_random_bytes(random, sizeof random);
        const uint8_t *memory = setup.new_key ? NULL : setup.memory ? setup.memory : random;
        const uint64_t rom_id = setup.rom_ids ? setup.rom_ids[i] : EXAMPLE_ROM_ID;
        ck_assert_int_eq(izkey_init(&bench->models[i], clock_hz, rom_id, memory), IZKEY_OK);
        key_lockstep_open(&bench->keys[i], &bench->models[i]);
        scoreboard_init(&bench->boards[i], rom_id, memory);
    }
    const int64_t error_hz = (int64_t)clock_hz * setup.clock_error_percent / 100;
    connect(bench, bench->models, (uint32_t)(clock_hz + error_hz), setup.master);
    rig_rst(bench, 1);
    if (!setup.skips_power_up) {
        rig_high(bench, 200 * (uint64_t)US);
        rig_was_reset(bench);
    }
    return bench;
}

rig *rig_open_on(key_lockstep *key, const uint8_t *memory, unsigned master) {
    rig *bench = &the_rig;
    const iz1991 *twin = iz1991_of(key->model);
    bench->key_count = 1;
    bench->keys = key;
    scoreboard_init(&bench->boards[0], twin->rom_id, memory);
    connect(bench, key->model, twin->clock_hz, master);
    return bench;
}

static rtl_comparison byte_comparison(const char *subject, const char *judge, uint64_t first_cycle,
                                      uint8_t actual, uint8_t expected) {
    rtl_comparison byte = {.subject = subject,
                           .judge = judge,
                           .first_cycle = first_cycle,
                           .is_wrong = actual != expected};
    snprintf(byte.actual, sizeof byte.actual, "%02Xh", actual);
    snprintf(byte.expected, sizeof byte.expected, "%02Xh", expected);
    return byte;
}

/* Memory must agree at each reset. After a slot it need not, because the scoreboard copies a block
 * at once and the key takes time. A trace still shows it there, to reveal where the two parted. */
static void compare_memory(const rig *bench, size_t key, bool must_agree) {
    const rtl_chip *chip = &bench->keys[key].chip;
    const uint8_t *expected = bench->boards[key].memory;
    uint8_t memory[IZKEY_MEMORY_SIZE];
    izkey_read_memory(bench->keys[key].model, memory);
    for (unsigned at = 0; at < IZKEY_MEMORY_SIZE; at++) {
        if (memory[at] != expected[at] || rtl_chip_is_watched(chip)) {
            char subject[sizeof "memory at 00h"];
            snprintf(subject, sizeof subject, "memory at %02Xh", at);
            const rtl_comparison byte =
                byte_comparison(subject, "scoreboard", chip->cycle, memory[at], expected[at]);
            rtl_chip_show(chip, &byte);
            if (byte.is_wrong && must_agree) {
                rtl_chip_fail_softly(chip, &byte, "%s is %s, but the scoreboard expects %s",
                                     subject, byte.actual, byte.expected);
            }
        }
    }
}

void rig_close(rig *bench) {
    rig_high(bench, 100 * (uint64_t)US);
    rig_was_nothing(bench);
    for (size_t i = 0; i < bench->key_count; i++) {
        compare_memory(bench, i, true);
        key_lockstep_close(&bench->keys[i]);
    }
}

void rig_low(rig *bench, uint64_t ns) {
    onewire_bus_drive(&bench->bus, true, ns);
}

void rig_high(rig *bench, uint64_t ns) {
    onewire_bus_drive(&bench->bus, false, ns);
}

void rig_rst(rig *bench, uint64_t cycles) {
    const uint64_t pins = PIN_RST | (onewire_bus_level(&bench->bus) ? PIN_DQ_IN : 0);
    for (size_t i = 0; i < bench->key_count; i++) {
        for (uint64_t left = cycles; left > 0;) {
            left -= key_lockstep_advance(&bench->keys[i], pins, left);
        }
    }
    bench->bus.keys_pull = false;
}

static uint64_t new_pulses(rig *bench, size_t key) {
    const uint64_t count = bench->keys[key].monitor.pulses - bench->pulses_seen[key];
    bench->pulses_seen[key] += count;
    return count;
}

/* Judges the key's answer since the last slot or reset. `when` begins the failure's message. */
static void judge_answer(rig *bench, size_t key, const char *when, bool is_right,
                         const char *actual, const char *expected) {
    const rtl_chip *chip = &bench->keys[key].chip;
    if (!is_right || rtl_chip_is_watched(chip)) {
        rtl_comparison answer = {.subject = "answer",
                                 .judge = "scoreboard",
                                 .first_cycle = bench->judged_until[key] + 1,
                                 .is_wrong = !is_right};
        snprintf(answer.actual, sizeof answer.actual, "%s", actual);
        snprintf(answer.expected, sizeof answer.expected, "%s", expected);
        rtl_chip_show(chip, &answer);
        if (!is_right) {
            rtl_chip_fail_softly(chip, &answer,
                                 "%s the key's answer is %s, but the scoreboard expects %s", when,
                                 actual, expected);
        }
    }
    bench->judged_until[key] = chip->cycle;
}

static const char *name_of_pulses(const pulse_monitor *monitor, uint64_t count) {
    return count == 0 ? "none" : count > 1 ? "multiple" : monitor->was_presence ? "presence" : "0";
}

/* A key sends a 0 with one pulse, and a 1 by leaving the line alone. Returns true for a pulse. */
static bool judge_slot(rig *bench, size_t key) {
    static const char *const expected[] = {
        [SCOREBOARD_RELEASES] = "1", [SCOREBOARD_SENDS_0] = "0", [SCOREBOARD_SENDS_DECOY] = "0/1"};
    const scoreboard_drive drive = scoreboard_next_slot(&bench->boards[key]);
    const uint64_t count = new_pulses(bench, key);
    const bool is_right =
        count == 0 ? drive != SCOREBOARD_SENDS_0 : count == 1 && drive != SCOREBOARD_RELEASES;
    judge_answer(bench, key, "in this slot", is_right,
                 count == 0 ? "1" : name_of_pulses(&bench->keys[key].monitor, count),
                 expected[drive]);
    return count > 0;
}

bool rig_was_slot(rig *bench, bool master_bit) {
    bool line = master_bit;
    for (size_t i = 0; i < bench->key_count; i++) {
        line &= !judge_slot(bench, i);
    }
    for (size_t i = 0; i < bench->key_count; i++) {
        scoreboard_slot(&bench->boards[i], line);
        if (rtl_chip_is_watched(&bench->keys[i].chip)) {
            compare_memory(bench, i, false);
        }
    }
    return line;
}

void rig_was_reset(rig *bench) {
    for (size_t i = 0; i < bench->key_count; i++) {
        /* A reset begins like a slot, so the key may send a 0 before its presence pulse. */
        const bool may_send = scoreboard_next_slot(&bench->boards[i]) != SCOREBOARD_RELEASES;
        const pulse_monitor *monitor = &bench->keys[i].monitor;
        const uint64_t count = new_pulses(bench, i);
        const bool is_right = monitor->was_presence && (count == 1 || (count == 2 && may_send));
        judge_answer(bench, i, "after this reset", is_right,
                     is_right ? "presence" : name_of_pulses(monitor, count), "presence");
        places_note_reset(&bench->boards[i]);
        scoreboard_reset(&bench->boards[i]);
        compare_memory(bench, i, true);
    }
    bench->slots_left = UINT64_MAX;
}

void rig_was_nothing(rig *bench) {
    for (size_t i = 0; i < bench->key_count; i++) {
        const uint64_t count = new_pulses(bench, i);
        judge_answer(bench, i, "with no slot or reset", count == 0,
                     name_of_pulses(&bench->keys[i].monitor, count), "none");
    }
}

void rig_was_noise(rig *bench) {
    for (size_t i = 0; i < bench->key_count; i++) {
        judge_answer(bench, i, "during noise", true,
                     name_of_pulses(&bench->keys[i].monitor, new_pulses(bench, i)), "any");
    }
}

static bool starts_slot(rig *bench, bool master_bit) {
    if (bench->slots_left == 0) {
        return false;
    }
    bench->slots_left--;
    if (bench->before_slot) {
        bench->before_slot(bench, master_bit);
    }
    rig_high(bench, bench->jitters ? sim_random_in(0, 125) : 0);
    return true;
}

void rig_await_high(rig *bench) {
    for (uint64_t ns = 0; !onewire_bus_level(&bench->bus); ns += 10) {
        if (ns > 1000 * (uint64_t)US) {
            rtl_chip_fail(&bench->keys[0].chip,
                          "the line is still low 1 ms after the master let go");
        }
        rig_high(bench, 10);
    }
}

void rig_reset(rig *bench) {
    if (!onewire_reset(&bench->master)) {
        rtl_chip_fail_softly(&bench->keys[0].chip, NULL, "the master saw no presence pulse");
    }
    if (bench->polls) {
        rig_await_high(bench);
        rig_high(bench, 2 * (uint64_t)US);
    }
    rig_was_reset(bench);
}

void rig_write_bit(rig *bench, bool bit) {
    if (starts_slot(bench, bit)) {
        onewire_write_bit(&bench->master, bit);
        rig_was_slot(bench, bit);
    }
}

bool rig_read_bit(rig *bench) {
    if (!starts_slot(bench, true)) {
        return true;
    }
    const bool bit = onewire_read_bit(&bench->master);
    if (bit != rig_was_slot(bench, true)) {
        rtl_chip_fail_softly(&bench->keys[0].chip, NULL,
                             "the master sampled %d in this slot, but the keys sent %d", bit, !bit);
    }
    return bit;
}

void rig_write_byte(rig *bench, uint8_t byte) {
    for (unsigned bit = 0; bit < 8; bit++) {
        rig_write_bit(bench, byte >> bit & 1);
    }
}

void rig_write(rig *bench, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        rig_write_byte(bench, bytes[i]);
    }
}

void rig_read(rig *bench, uint8_t *bytes, size_t count) {
    memset(bytes, 0, count);
    for (size_t bit = 0; bit < 8 * count; bit++) {
        bytes[bit / 8] |= (uint8_t)(rig_read_bit(bench) << bit % 8);
    }
}

void rig_expect(rig *bench, const uint8_t *bytes, size_t count) {
    const rtl_chip *chip = &bench->keys[0].chip;
    for (size_t i = 0; i < count; i++) {
        const uint64_t first_cycle = chip->cycle + 1;
        uint8_t actual = 0;
        rig_read(bench, &actual, 1);
        const rtl_comparison byte =
            byte_comparison("byte read", "test", first_cycle, actual, bytes[i]);
        rtl_chip_show(chip, &byte);
        if (byte.is_wrong) {
            rtl_chip_fail_softly(chip, &byte,
                                 "byte %zu of %zu was read as %s, but the test expects %s", i + 1,
                                 count, byte.actual, byte.expected);
        }
    }
}

void rig_expect_silence(rig *bench, size_t slots) {
    for (size_t i = 0; i < slots; i++) {
        if (!rig_read_bit(bench)) {
            rtl_chip_fail_softly(&bench->keys[0].chip, NULL,
                                 "a key sent a 0, but the test expects silence");
        }
    }
}
