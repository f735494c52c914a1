#include "tb/harness/rig/sim.h"

#include "tb/harness/lockstep/rtl_chip.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

static uint64_t random_state;

/* SplitMix64. */
uint64_t sim_random(void) {
    uint64_t z = random_state += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

uint32_t sim_random_in(uint32_t least, uint32_t most) {
    return least + (uint32_t)(sim_random() % ((uint64_t)most - least + 1));
}

void sim_random_bytes(uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)sim_random();
    }
}

void sim_seed(uint64_t seed, const char *test_name) {
    random_state = seed;
    for (const char *c = test_name; *c; c++) {
        random_state = sim_random() ^ (uint8_t)*c;
    }
}

void sim_note(const char *format, ...) {
    const char *verbose = getenv("V");
    if (verbose && strcmp(verbose, "1") == 0) {
        va_list arguments;
        va_start(arguments, format);
        printf("%s: ", tcase_name());
        vprintf(format, arguments);
        va_end(arguments);
        putchar('\n');
        fflush(stdout);
    }
}

static jmp_buf failed;
static char failure[256];

static void catch_failure(const rtl_chip *chip, const char *message) {
    (void)chip;
    snprintf(failure, sizeof failure, "%s", message);
    longjmp(failed, 1);
}

const char *sim_expect_failure(void (*action)(void *context), void *context) {
    void (*const usual)(const rtl_chip *, const char *) = rtl_this_session.on_failure;
    rtl_this_session.on_failure = catch_failure;
    if (setjmp(failed) == 0) {
        action(context);
        ck_abort_msg("the test seeded a fault, but no check failed");
    }
    rtl_this_session.on_failure = usual;
    return failure;
}
