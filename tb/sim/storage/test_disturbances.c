/* Each flash operation of a restore, and of the saves after it, is disturbed in turn and in each
 * way. The ring starts empty, part full or full, and some runs add a power cut. The flash has any
 * of the boards' sizes, and a manufacturer ID of either parity. history.h has the check.
 */
#include "tb/harness/storage/history.h"
#include "tb/harness/storage/records.h"
#include "tb/sim/suites.h"

#include <stdlib.h>

typedef struct {
    size_t count, newest;
    unsigned saves;
    bool torn_on_top, even_maker;
} fill;

static const fill fills[] = {
    {.count = 0, .saves = 1},
    {.count = 3, .newest = 2, .saves = 2, .even_maker = true},
    {.count = 9, .newest = 8, .saves = 1}, /* first in its sector */
    {.count = SMALL_SLOTS, .newest = SMALL_SLOTS - 1, .saves = 1, .even_maker = true},
    {.count = SMALL_SLOTS - 1, .newest = 15, .torn_on_top = true, .saves = 1},
    {.count = SMALL_SLOTS, .newest = 20, .saves = 9}, /* into a second sector, round the wrap */
};

typedef enum {
    ONE_BIT,
    ONE_OPERATION,
    USB_ENUMERATION,
    UNTIL_THE_CUT,
    LONGEST,
    LENGTH_COUNT
} length;

enum { MOST_OPERATIONS = 9000, POLLS_KEPT = 3, LONGEST_CYCLES = 300 * CYCLES_PER_MS };

typedef struct {
    uint64_t from, to;
    uint8_t opcode;
} operation;

/* The life that is being disturbed. */
static struct {
    fill flash;
    uint8_t bytes[FULL_SLOTS * SLOT_SIZE], marginal[FULL_SLOTS * SLOT_SIZE];
    uint8_t saved[IZKEY_MEMORY_SIZE];
    operation operations[MOST_OPERATIONS];
    size_t operation_count;
    uint64_t cut_at;
    unsigned runs;
} scene;

static void watch(stored_key *key) {
    history_watch(key);
    if (!key->twin.control.ready && key->flash.power_on.write_enabled) {
        rtl_chip_fail(&key->lockstep.chip, "the flash is being changed before it has been read");
    }
    if (key->flash.power_on.now == scene.cut_at) {
        stored_key_pull_plug();
    }
}

/* Of a run of status reads it keeps the first two and the last. */
static void list_operations(stored_key *key) {
    static operation present;
    if (key->flash.power_on.selected) {
        present = (operation){present.from ? present.from : key->flash.power_on.now,
                              key->flash.power_on.now, key->flash.power_on.opcode};
    } else if (present.from) {
        const size_t count = scene.operation_count;
        size_t polls = 0;
        while (present.opcode == FLASH_READ_STATUS && polls < count &&
               scene.operations[count - 1 - polls].opcode == FLASH_READ_STATUS) {
            polls++;
        }
        scene.operation_count -= polls == POLLS_KEPT;
        ck_assert_uint_lt(scene.operation_count, MOST_OPERATIONS);
        scene.operations[scene.operation_count++] = present;
        present.from = 0;
    }
}

static void save_once(stored_key *key) {
    rig *bench = history_power_up(key);
    rig_change_one_byte(bench);
    stored_key_await_save(key, bench);
}

static void save_all(stored_key *key) {
    rig *bench = history_power_up(key);
    for (unsigned save = 0; save < scene.flash.saves; save++) {
        rig_change_one_byte(bench);
        stored_key_await_save(key, bench);
    }
    ck_assert(!iz1991_stored_fault(&key->twin));
}

static void only_restore(stored_key *key) {
    history_power_up(key);
}

static void set_scene_again(stored_key *key) {
    const size_t size = stored_key_slots(key) * SLOT_SIZE;
    memcpy(&key->flash.cells.bytes[FLASH_JOURNAL], scene.bytes, size);
    memcpy(&key->flash.cells.marginal[FLASH_JOURNAL], scene.marginal, size);
    key->flash.cells.reading = MARGINAL_READS_0;
    history_start(scene.saved);
    if (scene.flash.torn_on_top) {
        history_allow(stored_key_slot(key, scene.flash.newest + 1));
    }
}

/* Fills the flash, and lives once undisturbed to learn when each operation comes. */
static stored_key *set_scene(fill flash, bool full_size, bool model_only) {
    stored_key *key = stored_key_new();
    key->full_size = full_size;
    key->patience_ms = 3000;
    key->flash.maker = flash.even_maker ? MAKER_EVEN : MAKER_ODD;
    /* Most of a real flash's time is status reads that are all alike. */
    key->flash.program_cycles = CYCLES_PER_MS / 20;
    key->flash.erase_cycles = CYCLES_PER_MS / 2;
    const uint8_t *newest = records_fill(key, flash.count, flash.newest, 0x1FFFE);
    memcpy(scene.saved, flash.count ? newest : key->first_contents, IZKEY_MEMORY_SIZE);
    if (flash.torn_on_top) {
        record_put(key, flash.newest + 1, 0x1FFFF);
        record_tear(key, flash.newest + 1, AT_TAG);
    }
    scene.flash = flash;
    memcpy(scene.bytes, &key->flash.cells.bytes[FLASH_JOURNAL], sizeof scene.bytes);
    memcpy(scene.marginal, &key->flash.cells.marginal[FLASH_JOURNAL], sizeof scene.marginal);

    set_scene_again(key);
    key->model_only = true;
    key->watch = list_operations;
    stored_key_live(key, save_all);
    key->model_only = model_only;
    key->watch = watch;
    return key;
}

static void disturb(stored_key *key, disturbance trouble, bool cuts) {
    set_scene_again(key);
    key->flash.size = (uint32_t)FLASH_SIZE << sim_random_in(0, FLASH_SIZE_COUNT - 1);
    key->flash.power_on.trouble = trouble;
    const uint64_t passes = trouble.cycles == FOR_GOOD ? 0 : trouble.cycles;
    scene.cut_at = cuts ? trouble.from + passes + sim_random_in(1, 4 * CYCLES_PER_MS) : 0;
    stored_key_live(key, save_all);
    scene.cut_at = 0;
    if (cuts) {
        stored_key_live(key, save_once);
    }
    stored_key_live(key, only_restore);
    scene.runs++;
}

static void disturb_operation(stored_key *key, size_t place, disturbance_kind kind, length lasts) {
    const operation *victim = &scene.operations[place];
    const uint64_t whole = victim->to - victim->from + 1;
    const uint64_t lengths[] = {2, whole, 27 * CYCLES_PER_MS / 10, FOR_GOOD, LONGEST_CYCLES};
    disturbance trouble = {kind, victim->from, lengths[lasts], lasts == ONE_BIT ? 0 : 2};
    const bool cuts = lasts == UNTIL_THE_CUT || sim_random_in(0, 3) == 0;
    /* No key can keep its promise if one bit on MOSI turns a command into another, or if the power
     * fails just after MOSI has sent an erase to the newest record's sector. */
    const bool may_stray = kind == LINES_HIGH && victim->opcode == FLASH_SECTOR_ERASE;
    if (kind == LINES_HIGH && lasts == ONE_BIT) {
        trouble.cycles = lengths[USB_ENUMERATION];
    }
    if (lasts != ONE_OPERATION && !(may_stray && cuts)) {
        trouble.from += sim_random_in(0, (uint32_t)whole - 1);
    }
    disturb(key, trouble, cuts);
}

/* A scan has too many operations to try each in each way on every run. SWEEP=1 does. */
static bool sweeps_all(void) {
    const char *sweep = getenv("SWEEP");
    return sweep && strcmp(sweep, "1") == 0;
}

START_TEST(no_disturbed_operation_loses_a_saved_write) {
    const disturbance_kind kind = (disturbance_kind)(_i % DISTURBANCE_KINDS);
    const size_t which = (size_t)_i / DISTURBANCE_KINDS;
    stored_key *key = set_scene(fills[which], false, true);
    for (size_t place = 0; place < scene.operation_count; place++) {
        for (length lasts = 0; lasts < LONGEST; lasts++) {
            if (sweeps_all() || (place + which + kind) % LONGEST == lasts) {
                disturb_operation(key, place, kind, lasts);
            }
        }
    }
    sim_note("%u runs over %zu operations", scene.runs, scene.operation_count);
}
END_TEST

static size_t any_operation(void) {
    /* Half of the time one of the last, which belong to a save. */
    const uint32_t count = (uint32_t)scene.operation_count;
    return sim_random_in(sim_random_in(0, 1) ? count - 25 : 0, count - 1);
}

START_TEST(nor_does_a_disturbance_of_300_ms) {
    stored_key *key = set_scene(fills[_i % COUNT_OF(fills)], false, true);
    for (int run = 0; run < (sweeps_all() ? 20 : 2); run++) {
        disturb_operation(key, any_operation(), (disturbance_kind)_i, LONGEST);
    }
}
END_TEST

START_TEST(nor_does_one_in_lockstep) {
    stored_key *key = set_scene(fills[_i % COUNT_OF(fills)], false, false);
    for (length run = 0; run < (sweeps_all() ? 80 : 8); run++) {
        disturb_operation(key, any_operation(), (disturbance_kind)_i, run % LONGEST);
    }
}
END_TEST

START_TEST(nor_does_usb_enumeration_at_any_time_of_a_full_sized_restore) {
    const size_t count = (const size_t[]){3, 500, FULL_SLOTS}[_i];
    stored_key *key = set_scene((fill){count, (count - 1) % 1500, 1, false, _i % 2}, true, true);
    const uint64_t end = scene.operations[scene.operation_count - 1].to;
    const uint64_t cycles = 27 * CYCLES_PER_MS / 10;
    /* Over each reading of the newest record, or at every moment. */
    for (size_t place = 0; place < scene.operation_count && !sweeps_all(); place++) {
        const operation *read = &scene.operations[place];
        if (read->opcode == FLASH_READ && read->to - read->from > 16 * (uint64_t)RECORD_BYTES) {
            disturb(key, (disturbance){MISO_HIGH, read->from - cycles / 8, cycles, 0}, false);
        }
    }
    for (uint64_t from = 1; from < end && sweeps_all(); from += cycles / 2) {
        disturb(key, (disturbance){MISO_HIGH, from, cycles, 0}, false);
    }
    ck_assert_uint_ge(scene.runs, 3);
}
END_TEST

START_TEST(nor_does_noise_so_thin_that_most_reads_are_right) {
    stored_key *key = set_scene((fill){500, 499, 1, false, _i % 2}, true, true);
    for (int run = 0; run < (sweeps_all() ? 20 : 1); run++) {
        disturb(key, (disturbance){MISO_NOISY, 1, LONGEST_CYCLES, 1000U << 2 * _i}, false);
    }
}
END_TEST

void add_disturbance_tests(void) {
    sim_add(no_disturbed_operation_loses_a_saved_write, COUNT_OF(fills) * DISTURBANCE_KINDS);
    sim_add(nor_does_a_disturbance_of_300_ms, DISTURBANCE_KINDS);
    sim_add(nor_does_one_in_lockstep, DISTURBANCE_KINDS);
    sim_add(nor_does_usb_enumeration_at_any_time_of_a_full_sized_restore, 3);
    sim_add(nor_does_noise_so_thin_that_most_reads_are_right, 4);
}
