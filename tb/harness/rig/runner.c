/* Runs the suites on all cores, one test to a process. The environment steers it:
 *
 *   T     only the test of this name, or else all whose "suite/name" contains it (with * and ?)
 *   SEED  for the random tests; 1 by default
 *   JOBS  processes at a time; all cores by default
 *
 * With --list it only names the tests, and with --libraries the RTL libraries that they need. With
 * --junit FILE it also writes their results there.
 */
#include "tb/harness/lockstep/rtl_chip.h"
#include "tb/harness/rig/junit.h"
#include "tb/harness/rig/sim.h"

#include <errno.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_JOBS = 4096, MAX_SUITES = 32, NAME_SIZE = 160, TIMEOUT_SECONDS = 300 };

typedef struct {
    const TTest *test;
    int index;
    size_t suite;
    const char *skip_reason;
    char name[NAME_SIZE];
} job;

typedef struct {
    atomic_uint left, passed, failed;
    atomic_uint_least64_t cycles, microseconds;
} suite_tally;

/* Shared by all processes. */
typedef struct {
    atomic_size_t next_job;
    suite_tally suites[MAX_SUITES];
    junit_case results[MAX_JOBS];
} tally;

static job jobs[MAX_JOBS];
static size_t job_count, adding_suite;
static const job *running;
static tally *shared;
static uint64_t seed;

void sim_add_unless(const char *skip_reason, const TTest *test, int cases) {
    for (int index = 0; index < cases; index++) {
        if (job_count == MAX_JOBS) {
            fputs("sim: too many tests; raise MAX_JOBS\n", stderr);
            exit(EXIT_FAILURE);
        }
        job *added = &jobs[job_count++];
        *added = (job){test, index, adding_suite, skip_reason, ""};
        snprintf(added->name, NAME_SIZE, cases > 1 ? "%s.%d" : "%s", test->name, index);
    }
}

void sim_add(const TTest *test, int cases) {
    sim_add_unless(NULL, test, cases);
}

static void keep_jobs_matching(const char *wanted) {
    for (size_t i = 0; i < job_count; i++) {
        if (strcmp(jobs[i].name, wanted) == 0) {
            jobs[0] = jobs[i];
            job_count = 1;
            return;
        }
    }
    char pattern[2 * NAME_SIZE];
    snprintf(pattern, sizeof pattern, "*%s*", wanted);
    size_t kept = 0;
    for (size_t i = 0; i < job_count; i++) {
        char path[2 * NAME_SIZE];
        snprintf(path, sizeof path, "%s/%.*s", sim_suites[jobs[i].suite].name, NAME_SIZE,
                 jobs[i].name);
        const bool is_requested = strncmp(wanted, path, strcspn(path, "/") + 1) == 0;
        if (fnmatch(pattern, path, 0) == 0 &&
            (is_requested || !sim_suites[jobs[i].suite].on_request)) {
            jobs[kept++] = jobs[i];
        }
    }
    job_count = kept;
}

/* The setting that a capture's test needs to run again, quoted for the shell. */
static const char *captures_setting(void) {
    static char setting[1024] = " CAPTURES='";
    const char *tree = getenv("CAPTURES");
    if (!tree || strcmp(sim_suites[running->suite].name, "captures") != 0) {
        return "";
    }
    size_t length = strlen(setting);
    for (; *tree && length < sizeof setting - 8; tree++) {
        length += (size_t)sprintf(&setting[length], *tree == '\'' ? "'\\%c'" : "%c", *tree);
    }
    setting[length] = '\'';
    return setting;
}

static void fail_test(const rtl_chip *chip, const char *message) {
    ck_abort_msg(
        "cycle %" PRIu64 ": %s\n  make waves T=%s SEED=%" PRIu64 " CHIP=%u AT=%" PRIu64 "%s",
        chip->cycle, message, running->name, seed, chip->ordinal, chip->cycle, captures_setting());
}

static void before_test(void) {
    rtl_this_session.on_failure = fail_test;
    rtl_library_allow_only(sim_suites[running->suite].libraries);
    sim_seed(seed, running->name);
}

static void after_test(void) {
    shared->suites[running->suite].cycles += rtl_this_session.cycles_compared;
}

static uint64_t now_us(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

/* Check places a lockstep failure in fail_test, which tells the user nothing. So such a failure is
 * reported at the test's first line. */
static void note_failure(TestResult *failure, junit_case *result) {
    const char *file = tr_lfile(failure);
    const bool is_placed = file && strcmp(file, __FILE__) != 0;
    snprintf(result->text, sizeof result->text, "%s\n  at %s:%d", tr_msg(failure),
             is_placed ? file : running->test->file,
             is_placed ? tr_lno(failure) : running->test->line);
    printf("FAIL %s/%s, seed %" PRIu64 ", %s\n", result->suite, result->name, seed, result->text);
}

static bool run_job(junit_case *result) {
    TCase *tcase = tcase_create(running->name);
    tcase_add_checked_fixture(tcase, before_test, after_test);
    tcase_add_loop_test(tcase, running->test, running->index, running->index + 1);
    tcase_set_timeout(tcase, TIMEOUT_SECONDS);
    Suite *suite = suite_create(sim_suites[running->suite].name);
    suite_add_tcase(suite, tcase);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_SILENT);

    const bool passed = srunner_ntests_run(runner) == 1 && srunner_ntests_failed(runner) == 0;
    TestResult **failures = srunner_failures(runner);
    for (int i = 0; i < srunner_ntests_failed(runner); i++) {
        note_failure(failures[i], result);
    }
    free(failures);
    srunner_free(runner);
    return passed;
}

static void work(void) {
    for (size_t i = shared->next_job++; i < job_count; i = shared->next_job++) {
        running = &jobs[i];
        if (running->skip_reason) {
            continue;
        }
        suite_tally *suite = &shared->suites[running->suite];
        const uint64_t start = now_us();
        junit_case *result = &shared->results[i];
        const bool passed = run_job(result);
        result->outcome = passed ? JUNIT_PASSED : JUNIT_FAILED;
        result->microseconds = now_us() - start;
        ++*(passed ? &suite->passed : &suite->failed);
        suite->microseconds += result->microseconds;
        if (--suite->left == 0) {
            printf("%-10s %4u tests %12" PRIu64 " cycles compared %6.1f s  %s\n",
                   sim_suites[running->suite].name, suite->passed + suite->failed,
                   (uint64_t)suite->cycles, (double)suite->microseconds / 1e6,
                   suite->failed ? "FAILED" : "ok");
        }
        fflush(stdout);
    }
}

static uint64_t number_from(const char *variable, uint64_t usual) {
    const char *text = getenv(variable);
    if (!text || !*text) {
        return usual;
    }
    errno = 0;
    const uint64_t number = strtoull(text, NULL, 10);
    if (errno != 0 || text[strspn(text, "0123456789")] != '\0') {
        fprintf(stderr, "sim: %s must be a whole number, not '%s'\n", variable, text);
        exit(2);
    }
    return number;
}

/* Counts each suite's work, and returns the number of tests skipped. Each of the others counts as
 * failed until it has run, since its worker may die. */
static unsigned plan(void) {
    unsigned skipped = 0;
    for (size_t i = 0; i < job_count; i++) {
        const char *reason = jobs[i].skip_reason;
        shared->suites[jobs[i].suite].left += !reason;
        skipped += reason != NULL;
        junit_case *result = &shared->results[i];
        *result = (junit_case){sim_suites[jobs[i].suite].name, jobs[i].name,
                               reason ? JUNIT_SKIPPED : JUNIT_FAILED, 0, ""};
        snprintf(result->text, sizeof result->text, "%s",
                 reason ? reason : "its process ended without a result");
        if (reason && (i == 0 || jobs[i - 1].skip_reason != reason)) {
            printf("%-10s skipped: %s\n", sim_suites[jobs[i].suite].name, reason);
        }
    }
    fflush(stdout);
    return skipped;
}

static void list_libraries(void) {
    size_t listed = SIZE_MAX;
    for (size_t i = 0; i < job_count; i++) {
        if (!jobs[i].skip_reason && jobs[i].suite != listed) {
            listed = jobs[i].suite;
            puts(sim_suites[listed].libraries);
        }
    }
}

int main(int argc, char **argv) {
    const char *junit = argc > 2 && strcmp(argv[1], "--junit") == 0 ? argv[2] : NULL;
    if (junit) {
        remove(junit); /* or a crash would leave an earlier run's results */
    }
    seed = number_from("SEED", 1);
    const uint64_t workers = number_from("JOBS", (uint64_t)sysconf(_SC_NPROCESSORS_ONLN));
    for (; sim_suites[adding_suite].name; adding_suite++) {
        sim_suites[adding_suite].add_tests();
    }
    const char *wanted = getenv("T");
    keep_jobs_matching(wanted ? wanted : "");
    if (job_count == 0) {
        fprintf(stderr, "sim: no test matches T='%s'; `make list-tests` names them\n", wanted);
        return 2;
    }
    if (argc > 1 && strcmp(argv[1], "--list") == 0) {
        for (size_t i = 0; i < job_count; i++) {
            printf("%s/%s\n", sim_suites[jobs[i].suite].name, jobs[i].name);
        }
        return EXIT_SUCCESS;
    }
    if (argc > 1 && strcmp(argv[1], "--libraries") == 0) {
        list_libraries();
        return EXIT_SUCCESS;
    }

    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        perror("sim");
        return EXIT_FAILURE;
    }
    const unsigned skipped = plan();
    if (skipped == job_count) {
        fprintf(stderr, "sim: nothing was tested, as every chosen test was skipped: %s\n",
                jobs[0].skip_reason);
        return 2;
    }
    for (uint64_t i = 1; i < workers && i < job_count; i++) {
        if (fork() == 0) {
            work();
            return EXIT_SUCCESS;
        }
    }
    work();
    while (wait(NULL) > 0) {
    }

    unsigned passed = 0;
    for (size_t i = 0; i < MAX_SUITES; i++) {
        passed += shared->suites[i].passed;
    }
    const unsigned failed = (unsigned)job_count - skipped - passed;
    const bool is_written = !junit || junit_write(junit, shared->results, job_count);
    printf(skipped ? "%u passed, %u failed, %u skipped\n" : "%u passed, %u failed\n", passed,
           failed, skipped);
    return failed || !is_written ? EXIT_FAILURE : EXIT_SUCCESS;
}
