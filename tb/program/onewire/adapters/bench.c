/* Usage: bench KEY_FILE EMPTY_FOLDER [long] */
#include "tb/program/onewire/adapters/bench.h"

#include "tools/base/clock.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

int izkey_main(int argc, char **argv); /* the program's main, which the build renames */

test_bench *bench;
bool is_long_run;
static char key_text[8192];

uint64_t clock_now_ms(void) {
    return bench->now_ms;
}

void clock_wait_ms(unsigned duration) {
    bench->now_ms += duration;
}

int fsync(int descriptor) { /* NOLINT: the C library's parameter has a reserved name */
    bench->syncs++;
    return fcntl(descriptor, F_GETFD) < 0 ? -1 : 0;
}

void bench_start(adapter_kind kind) {
    uint8_t memory[sizeof bench->key.memory];
    for (size_t i = 0; i < sizeof memory; i++) {
        memory[i] = (uint8_t)i;
    }
    *bench = (test_bench){.kind = kind, .latency_ms = 16};
    scoreboard_init(&bench->key, UINT64_C(0x000000FBC52B02), memory);
}

bool bench_key_is_intact(void) {
    for (size_t i = 0; i < sizeof bench->key.memory; i++) {
        if (bench->key.memory[i] != i) {
            return false;
        }
    }
    return true;
}

pid_t izkey_start(const char *const *words) {
    put_file("output", "");
    const pid_t child = fork();
    if (child == 0) {
        char *arguments[16] = {0};
        int count = 0;
        for (; words[count]; count++) {
            arguments[count] = (char *)words[count];
        }
        signal(SIGINT, SIG_DFL); /* as at a terminal, not as Check or a background job has them */
        signal(SIGTERM, SIG_DFL);
        signal(SIGHUP, SIG_DFL);
        dup2(open("passwords", O_RDONLY), STDIN_FILENO);
        dup2(open("output", O_WRONLY), STDOUT_FILENO);
        dup2(STDOUT_FILENO, STDERR_FILENO);
        const int status = izkey_main(count, arguments);
        fflush(NULL);
        _exit(status);
    }
    ck_assert_int_gt(child, 0);
    return child;
}

int ending_of(pid_t process) {
    int status = 0;
    ck_assert_int_eq(waitpid(process, &status, 0), process);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static bool read_file(const char *path, char *text, size_t size) {
    FILE *in = fopen(path, "r");
    text[in ? fread(text, 1, size - 1, in) : 0] = '\0';
    return in && fclose(in) == 0;
}

const char *izkey_output(void) {
    static char text[3072]; /* Check's messages have a limit */
    ck_assert(read_file("output", text, sizeof text));
    ck_assert_msg(!strstr(text, "Sanitizer") && !strstr(text, "runtime error"), "%s", text);
    return text;
}

void put_file(const char *path, const char *text) {
    FILE *out = fopen(path, "w");
    ck_assert(out && fputs(text, out) >= 0 && fclose(out) == 0);
}

static void set_up(void) {
    char folder[] = "test-XXXXXX";
    char *state = NULL;
    ck_assert(mkdtemp(folder) && chdir(folder) == 0 && (state = realpath(".", NULL)) &&
              setenv("XDG_STATE_HOME", state, 1) == 0);
    free(state);
    put_file("a.key", key_text);
    put_file("passwords", "08090A0B0C0D0E0F\n48494A4B4C4D4E4F\n88898A8B8C8D8E8F\n");
    bench = mmap(NULL, sizeof *bench, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    ck_assert(bench != MAP_FAILED);
    bench_start(GENUINE);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*add)(TCase *tests);
    } groups[] = {{"serial", add_serial_tests},
                  {"owserver", add_owserver_tests},
                  {"prompt", add_prompt_tests},
                  {"sync", add_sync_tests}};
    if (argc < 3 || !read_file(argv[1], key_text, sizeof key_text) || chdir(argv[2]) != 0) {
        fprintf(stderr, "Usage: %s KEY_FILE EMPTY_FOLDER [long]\n", argv[0]);
        return EXIT_FAILURE;
    }
    /* izkey runs in a fork of this process, and cannot change the buffering of a stream that Check
     * has already printed to. */
    setvbuf(stdout, NULL, _IOLBF, 0);
    is_long_run = argc > 3;
    Suite *suite = suite_create("adapters");
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++) {
        TCase *tests = tcase_create(groups[i].name);
        tcase_set_timeout(tests, is_long_run ? 300 : 120); /* only to end a hang */
        tcase_add_checked_fixture(tests, set_up, NULL);
        groups[i].add(tests);
        suite_add_tcase(suite, tests);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
