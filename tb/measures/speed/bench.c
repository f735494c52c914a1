/* Simulation speed, as ratios to the bare Verilated key. Each contender plays the same traffic, in
 * turn, several times over; the figures are medians of the rounds, in processor time.
 */
#include "cmodel/bench/onewire_master.h"
#include "tb/harness/lockstep/key_lockstep.h"

#include <stdlib.h>
#include <time.h>

RTL_LIBRARY(tuned_key);

/* The baseline is linked into the program, as a plain Verilator bench has it. */
RTL_DECLARE(bare_key);

enum { CLOCK_HZ = 12000000, ROUNDS = 7, MAX_STRETCHES = 8192, MAX_KEYS = 1000 };

static const uint64_t rom_id = 0x000000FBC52B02;

/* The master's side of the line: low and high in turn, in cycles. */
static uint32_t stretches[MAX_STRETCHES];
static size_t stretch_count;
static uint64_t traffic_cycles;
static uint64_t zeros_sent; /* in the traffic, and presence pulses */

static void add_pulse(uint32_t low_ns, uint32_t period_ns) {
    const uint32_t cycles_per_us = CLOCK_HZ / 1000000;
    stretches[stretch_count++] = low_ns / 1000 * cycles_per_us;
    stretches[stretch_count++] = (period_ns - low_ns) / 1000 * cycles_per_us;
    traffic_cycles += (uint64_t)period_ns / 1000 * cycles_per_us;
}

static void add_bytes(const uint8_t *bytes, size_t count, bool reads) {
    const onewire_timing *timing = &onewire_standard_timing;
    for (size_t bit = 0; bit < 8 * count; bit++) {
        const bool one = bytes[bit / 8] >> bit % 8 & 1;
        add_pulse(reads || one ? timing->write_1_low : timing->write_0_low, timing->write_slot);
        zeros_sent += reads && !one;
    }
}

/* Writes and reads back the scratchpad and a subkey of a new key, with no idle time. */
static void make_traffic(void) {
    static const uint8_t commands[][4] = {{0xCC, 0x96, 0xC0, 0x3F},
                                          {0xCC, 0x69, 0xC0, 0x3F},
                                          {0xCC, 0x99, 0x10, 0xEF},
                                          {0xCC, 0x66, 0x10, 0xEF}};
    const onewire_timing *timing = &onewire_standard_timing;
    uint8_t data[64];
    for (unsigned i = 0; i < sizeof data; i++) {
        data[i] = (uint8_t)((i + 1) * 2654435761U >> 24);
    }
    for (size_t i = 0; i < 4; i++) {
        add_pulse(timing->reset_low, timing->reset_low + timing->reset_high);
        zeros_sent++;
        add_bytes(commands[i], 4, false);
        if (i >= 2) {
            add_bytes((const uint8_t *)"UUUUUUUU", 8, true);
            add_bytes((const uint8_t *)"UUUUUUUU", 8, false);
        }
        add_bytes(data, i >= 2 ? 48 : 64, i % 2);
    }
}

typedef struct {
    rtl_chip bare, tuned;
    izkey_key model, twin;
    key_lockstep lockstep;
    bool pulls;
} contenders;

/* Each runs up to `cycles`, stops when the key's output changes, and leaves that in `pulls`. */
typedef uint64_t stepper(contenders *all, bool level, uint64_t cycles);

static uint64_t step_alone(contenders *all, rtl_chip *chip, bool level, uint64_t cycles) {
    uint64_t done = 0;
    rtl_chip_drive(chip, (uint64_t)level, false);
    for (; done < cycles && chip->state[0] == all->pulls; done++) {
        rtl_chip_tick(chip);
    }
    all->pulls = chip->state[0];
    return done;
}

static uint64_t step_verilator(contenders *all, bool level, uint64_t cycles) {
    return step_alone(all, &all->bare, level, cycles);
}

static uint64_t step_tuned(contenders *all, bool level, uint64_t cycles) {
    return step_alone(all, &all->tuned, level, cycles);
}

static uint64_t step_lockstep(contenders *all, bool level, uint64_t cycles) {
    return key_lockstep_hook(&all->lockstep, 0, level, cycles, &all->pulls);
}

static uint64_t step_tick(contenders *all, bool level, uint64_t cycles) {
    const bool pulled = all->pulls;
    bool pulls = pulled;
    uint64_t done = 0;
    for (; done < cycles && pulls == pulled; done++) {
        pulls = izkey_tick(&all->model, level);
    }
    all->pulls = pulls;
    return done;
}

static uint64_t step_advance(contenders *all, bool level, uint64_t cycles) {
    const uint64_t done = izkey_advance(&all->model, level, cycles);
    all->pulls = izkey_pulls(&all->model);
    return done;
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void require(bool condition, const char *otherwise) {
    if (!condition) {
        fprintf(stderr, "bench: %s\n", otherwise);
        exit(EXIT_FAILURE);
    }
}

static double cycles_per_second(contenders *all, stepper *step, uint64_t repeats) {
    const double start = seconds();
    uint64_t pulses = 0;
    for (uint64_t repeat = 0; repeat < repeats; repeat++) {
        for (size_t i = 0; i < stretch_count; i++) {
            for (uint64_t left = stretches[i]; left > 0;) {
                const bool pulled = all->pulls;
                left -= step(all, i % 2 && !pulled, left);
                pulses += all->pulls && !pulled;
            }
        }
    }
    const double taken = seconds() - start;
    require(pulses == repeats * zeros_sent, "a key did not answer the traffic");
    return (double)(repeats * traffic_cycles) / taken;
}

static int by_size(const void *one, const void *other) {
    return (*(const double *)one > *(const double *)other) -
           (*(const double *)one < *(const double *)other);
}

static void print_median(const char *name, const char *suffix, double *values) {
    qsort(values, ROUNDS, sizeof *values, by_size);
    printf("%s%s %.2f\n", name, suffix, values[ROUNDS / 2]);
}

static void compare_speeds(void) {
    enum { WAYS = 5 };
    static const struct {
        const char *name;
        stepper *step;
        uint64_t repeats;
    } ways[WAYS] = {{"verilator", step_verilator, 2},
                    {"tuned", step_tuned, 2},
                    {"lockstep", step_lockstep, 2},
                    {"tick", step_tick, 16},
                    {"advance", step_advance, 1000}};
    static contenders all;
    izkey_init(&all.model, CLOCK_HZ, rom_id, NULL);
    all.twin = all.model;
    key_lockstep_open(&all.lockstep, &all.twin);
    all.bare = (rtl_chip){
        .library = &(rtl_library){"bare_key"},
        .functions = {RTL_FUNCTION(bare_key, RTL_CREATE), RTL_FUNCTION(bare_key, RTL_SET_INPUTS),
                      RTL_FUNCTION(bare_key, RTL_SET_CLOCK), RTL_FUNCTION(bare_key, RTL_DESTROY)},
        .handle = RTL_FUNCTION(bare_key, RTL_CREATE)("bare"),
        .identity = rom_id};
    rtl_chip_open(&all.tuned, &rtl_tuned_key, rom_id);

    double millions[WAYS][ROUNDS];
    double ratios[WAYS][ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t way = 0; way < WAYS; way++) {
            millions[way][round] = cycles_per_second(&all, ways[way].step, ways[way].repeats) / 1e6;
            ratios[way][round] = millions[way][round] / millions[0][round];
        }
    }
    for (size_t way = 0; way < WAYS; way++) {
        print_median(ways[way].name, "_mcycles_per_s", millions[way]);
    }
    for (size_t way = 1; way < WAYS; way++) {
        print_median(ways[way].name, "_vs_verilator", ratios[way]);
    }
    key_lockstep_close(&all.lockstep);
    rtl_chip_close(&all.bare);
    rtl_chip_close(&all.tuned);
}

/* A full search is one pass of 200 slots for each key. */
static double search_ns_per_key_and_slot(size_t count) {
    static izkey_key keys[MAX_KEYS];
    for (uint64_t i = 0; i < count; i++) {
        izkey_init(&keys[i], CLOCK_HZ, (i * 0x9E3779B97F4BU << 16 >> 8) | 0x02, NULL);
    }
    onewire_bus bus;
    onewire_bus_init(&bus, keys, count, CLOCK_HZ);
    onewire_master master = {&bus, onewire_standard_timing};
    const double start = seconds();
    size_t found = 0;
    for (onewire_search search = {0}; onewire_search_next(&master, &search);) {
        found++;
    }
    require(found == count, "the search missed keys");
    return (seconds() - start) * 1e9 / (double)(count * count * 200);
}

int main(void) {
    make_traffic();
    compare_speeds();
    for (size_t count = 10; count <= MAX_KEYS; count *= 10) {
        fflush(stdout);
        double costs[ROUNDS];
        for (size_t round = 0; round < ROUNDS; round++) {
            /* The largest search is long enough to be its own average. */
            costs[round] =
                round > 0 && count == MAX_KEYS ? costs[0] : search_ns_per_key_and_slot(count);
        }
        char name[32];
        snprintf(name, sizeof name, "search_%zu_keys", count);
        print_median(name, "_ns_per_key_and_slot", costs);
    }
    return EXIT_SUCCESS;
}
