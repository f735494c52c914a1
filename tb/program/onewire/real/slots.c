/* Prints how long read, verify and write keep a key on the probe, and fails if one needs more slots
 * than its limit. Resets count as slots. The times are calculated by the model in world/cable.c. */
#include "tb/program/onewire/real/world/jobs.h"
#include "tools/base/bytes.h"

#include <stdlib.h>

#define DS9490R_OWN_CHIP UINT64_C(0x000000310B5A81)

static const report quiet = {0};

static bool read_job(void) {
    return read_whole_key(old_memory, &(key_data){0}, &quiet);
}

static bool verify_job(void) {
    return verify_key(old_memory, ALL_SUBKEYS, NULL, &quiet);
}

/* As `izkey write` does, it shows the old IDs first. */
static bool write_from(const uint8_t *memory) {
    real_key key;
    return find_key(&key, NULL, NULL, &quiet) && real_key_print(nowhere(), &key.link) &&
           key_write(&key.link, memory, nowhere());
}

static bool write_job(void) {
    return write_from(new_memory);
}

static bool rewrite_job(void) {
    return write_from(old_memory);
}

static const struct {
    const char *name;
    bool (*run)(void);
    unsigned limit; /* for one key on a DS2480B */
} jobs[] = {{"read", read_job, 11400},
            {"verify", verify_job, 25000},
            {"write, new passwords", write_job, 20000},
            {"write, same passwords", rewrite_job, 20000}};

/* Returns UINT32_MAX if the job fails. */
static unsigned slots_of(size_t job, cable_end end, bool ends_in_ffh) {
    make_memories();
    if (ends_in_ffh) {
        old_memory[IZKEY_MEMORY_SIZE - 1] = new_memory[IZKEY_MEMORY_SIZE - 1] = 0xFF;
    }
    world_start(end, old_memory);
    if (end == W1) {
        world_add_chip(DS9490R_OWN_CHIP);
    }
    return jobs[job].run() ? world.pulses : UINT32_MAX;
}

int main(int argc, char **argv) {
    (void)argc;
    state_folder_start(argv[0]);
    unsigned passed = 0;
    printf("%-22s %8s %8s %25s %8s %8s\n", "Slots for one key", "DS2480B", "seconds",
           "scratchpad ending in FFh", "limit", "DS9490R");
    for (size_t job = 0; job < COUNT_OF(jobs); job++) {
        const unsigned on_w1 = slots_of(job, W1, false);
        const unsigned with_ffh = slots_of(job, ACTIVE, true);
        const unsigned usual = slots_of(job, ACTIVE, false);
        printf("%-22s %8u %8.1f %25u %8u %8u\n", jobs[job].name, usual, (double)world.now_us / 1e6,
               with_ffh, jobs[job].limit, on_w1);
        passed += usual <= jobs[job].limit && with_ffh <= jobs[job].limit && on_w1 < UINT32_MAX;
    }
    state_folder_end();
    printf("real-keys-slots: %u passed, %zu failed\n", passed, COUNT_OF(jobs) - passed);
    return passed == COUNT_OF(jobs) ? EXIT_SUCCESS : EXIT_FAILURE;
}
