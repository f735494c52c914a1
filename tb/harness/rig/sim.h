/* What a co-simulation suite needs from the runner. */
#ifndef IZKEY_SIM_H
#define IZKEY_SIM_H

#include <check.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Registers a START_TEST that runs `cases` times, with _i counting from 0. Each case is a test of
 * its own, named test.N, in its own process. */
void sim_add(const TTest *test, int cases);

/* The same, but reported as skipped if there is a reason. */
void sim_add_unless(const char *skip_reason, const TTest *test, int cases);

/* Random numbers that depend only on the seed and the test's name. */
uint64_t sim_random(void);
uint32_t sim_random_in(uint32_t least, uint32_t most);
void sim_random_bytes(uint8_t *bytes, size_t count);

/* The runner calls this before each test. */
void sim_seed(uint64_t seed, const char *test_name);

/* Runs `action`, which must fail a check of the lockstep, the pulse monitor or the scoreboard.
 * Returns the failure's message. */
const char *sim_expect_failure(void (*action)(void *context), void *context);

/* Prints a figure that the test has measured, if the environment has V=1. */
void sim_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

typedef struct {
    const char *name;
    void (*add_tests)(void);
    const char *libraries; /* the RTL libraries that its tests may load, with spaces between */
    bool on_request;       /* runs only if T starts with "suite/", or is a test's whole name */
} sim_suite;

/* The program's suites, ending with an empty one. */
extern const sim_suite sim_suites[];

#endif
