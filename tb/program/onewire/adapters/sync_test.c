/* When a served DS2480B's changes reach the disk, by the bench's clock. */
#include "tb/program/onewire/adapters/bench.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { START_LIMIT_MS = 20000 };

static void exchange(int port, const char *sent, size_t reply_count) {
    ck_assert_int_eq(write(port, sent, strlen(sent)), (ssize_t)strlen(sent));
    for (; reply_count > 0; reply_count--) {
        ck_assert_int_eq(read(port, &(char){0}, 1), 1);
    }
}

START_TEST(each_change_reaches_the_disk_within_a_second_though_the_host_never_pauses) {
    const pid_t server =
        izkey_start(WORDS("serve", "a.key", "--link", "p", "--adapter", "ds2480b"));
    for (unsigned waited_ms = 0; !strstr(izkey_output(), "Serving"); waited_ms++) {
        if (waited_ms == START_LIMIT_MS) {
            kill(server, SIGKILL);
            ck_abort_msg("the server did not start: %s", izkey_output());
        }
        usleep(1000);
    }
    const int port = open("p", O_RDWR | O_NOCTTY);
    exchange(port, "\xC1", 0);
    for (char value = 1; value <= 3; value++) {
        exchange(port, "\xC5\xE1\xCC\x96\xC0\x3F", 5);
        const unsigned before = bench->syncs;
        exchange(port, (char[]){value, '\xE3', 0}, 1);
        for (int poll = 0; poll < 10; poll++) {
            bench->now_ms += 100;
            exchange(port, "\xC5", 1);
        }
        ck_assert_uint_gt(bench->syncs, before);
    }
    kill(server, SIGTERM);
    ck_assert_int_eq(ending_of(server), 0);
}
END_TEST

void add_sync_tests(TCase *tests) {
    tcase_add_test(tests,
                   each_change_reaches_the_disk_within_a_second_though_the_host_never_pauses);
}
