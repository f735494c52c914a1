/* `izkey read` through a stand-in for owserver 3.2p4 on a DS9490R, on a loopback port of its own.
 * That adapter has an ID chip, so a reset always sees presence and a lifted key reads as FFh. */
#include "tb/program/onewire/adapters/bench.h"

#include "tools/formats/key_file.h"

#include <arpa/inet.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { READ = 2, PRESENCE = 6, DIRALL = 7, NO_SUCH_FILE = -2 };

static struct {
    bool has_alias, is_silent;
    bool has_random_decoy;      /* and subkey 1 refuses its password */
    unsigned listing_s;         /* it sends a ping each second */
    unsigned lifted_from, back; /* the key is away for these requests, counted from 1 */
} quirks;

static void answer(int client, int32_t result, const void *payload, int32_t size) {
    uint32_t message[6 + 32] = {0, htonl((uint32_t)size), htonl((uint32_t)result), 0,
                                htonl(size > 0 ? (uint32_t)size : 0)};
    const size_t length = size > 0 ? (size_t)size : 0;
    memcpy(message + 6, payload, length);
    if (send(client, message, 24 + length, MSG_NOSIGNAL) < 0) {
        _exit(EXIT_SUCCESS); /* izkey has given up */
    }
}

static void list(int client, const char *path) {
    for (unsigned second = 0; second < quirks.listing_s; second++) {
        usleep(1000);
        bench->now_ms += 1000;
        answer(client, 0, "", -1);
    }
    char text[128];
    const int length =
        snprintf(text, sizeof text, "%.40s/81.5A0B31000000,%.40s/%s", path, path,
                 quirks.has_alias && !strstr(path, "/unaliased") ? "dongle" : BENCH_KEY);
    answer(client, 0, text, length + 1);
}

static void read_file(int client, const char *path, uint32_t size, uint32_t offset, bool is_there) {
    const char *subkey = strstr(path, BENCH_KEY "/subkey");
    if (strstr(path, BENCH_KEY "/present")) {
        answer(client, 1, is_there || !strstr(path, "/uncached") ? "1" : "0", 1);
    } else if (subkey && size <= 48 && offset <= 48) {
        const size_t bank = (size_t)(subkey[sizeof BENCH_KEY "/subkey" - 1] - '0');
        uint8_t bytes[48];
        memset(bytes, 0xFF, sizeof bytes);
        if (is_there) {
            memcpy(bytes, bench->key.memory + 64 * bank + (strstr(path, "/id.") ? 0 : 16) + offset,
                   size);
        }
        static uint8_t decoys;
        if (quirks.has_random_decoy && strstr(path, "/subkey1/secure_data")) {
            memset(bytes, ++decoys, sizeof bytes);
        }
        answer(client, (int32_t)size, bytes, (int32_t)size);
    } else {
        answer(client, NO_SUCH_FILE, "", 0);
    }
}

static void serve(int door) {
    for (unsigned count = 1;; count++) {
        const int client = accept(door, NULL, NULL);
        uint32_t header[6];
        char path[256] = "";
        if (recv(client, header, sizeof header, MSG_WAITALL) != sizeof header ||
            ntohl(header[1]) >= sizeof path ||
            recv(client, path, ntohl(header[1]), MSG_WAITALL) <= 0) {
            _exit(EXIT_FAILURE);
        }
        if (quirks.is_silent) {
            pause();
        } else if (ntohl(header[2]) == DIRALL) {
            list(client, path);
        } else if (ntohl(header[2]) == READ) {
            read_file(client, path, ntohl(header[4]), ntohl(header[5]),
                      count < quirks.lifted_from || count >= quirks.back);
        } else { /* presence comes from a cache, even under /uncached */
            answer(client, ntohl(header[2]) == PRESENCE ? 0 : NO_SUCH_FILE, "", 0);
        }
        close(client);
    }
}

/* Returns izkey's exit status. After a success the copy must be true, and else there is none. */
static int read_through_server(void) {
    struct sockaddr_in place = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof place;
    const int door = socket(AF_INET, SOCK_STREAM, 0);
    ck_assert(door >= 0 && bind(door, (struct sockaddr *)&place, size) == 0 &&
              listen(door, 1) == 0 && getsockname(door, (struct sockaddr *)&place, &size) == 0);
    const pid_t server = fork();
    if (server == 0) {
        serve(door);
    }
    ck_assert_int_gt(server, 0);
    close(door);
    char address[sizeof "127.0.0.1:65535"];
    snprintf(address, sizeof address, "127.0.0.1:%d", ntohs(place.sin_port));
    unlink("copy.key");
    const int status = IZKEY("read", "copy.key", "--owserver", address);
    kill(server, SIGKILL);
    ending_of(server);
    ck_assert_int_eq(access("copy.key", F_OK) == 0, status == 0);
    if (status == 0) {
        key_data copy;
        ck_assert(key_file_load("copy.key", &copy, &(report){.stream = stderr}));
        ck_assert_mem_eq(copy.memory, bench->key.memory, 192);
    }
    return status;
}

static void assert_read_fails(const char *text) {
    ck_assert_int_eq(read_through_server(), 1);
    ck_assert_msg(strstr(izkey_output(), text), "wanted '%s' in: %s", text, izkey_output());
}

START_TEST(a_key_that_is_lifted_is_not_saved_as_ffh) {
    quirks.lifted_from = 20;
    quirks.back = UINT32_MAX;
    assert_read_fails("contact with the key was lost");
}
END_TEST

START_TEST(a_key_that_is_lifted_and_put_back_is_read_truly) {
    for (quirks.lifted_from = 2; quirks.lifted_from < 40;
         quirks.lifted_from += is_long_run ? 1 : 13) {
        quirks.back = quirks.lifted_from + 60;
        ck_assert_msg(read_through_server() == 0, "%s", izkey_output());
    }
}
END_TEST

START_TEST(a_decoy_that_is_new_at_each_read_is_put_down_to_the_password) {
    quirks.has_random_decoy = true;
    assert_read_fails("password of subkey 1 is probably wrong");
}
END_TEST

START_TEST(a_key_with_an_alias_is_found) {
    quirks.has_alias = true;
    ck_assert_msg(read_through_server() == 0, "%s", izkey_output());
}
END_TEST

START_TEST(a_slow_listing_is_waited_for) {
    quirks.listing_s = 75; /* 64 chips on a passive cable */
    ck_assert_msg(read_through_server() == 0, "%s", izkey_output());
}
END_TEST

START_TEST(a_server_that_is_for_ever_busy_is_given_up) {
    quirks.listing_s = UINT32_MAX;
    assert_read_fails("still busy after 120 s");
}
END_TEST

START_TEST(a_silent_server_is_given_up) {
    quirks.is_silent = true;
    assert_read_fails("no answer in 8 s");
}
END_TEST

void add_owserver_tests(TCase *tests) {
    tcase_add_test(tests, a_key_that_is_lifted_is_not_saved_as_ffh);
    tcase_add_test(tests, a_key_that_is_lifted_and_put_back_is_read_truly);
    tcase_add_test(tests, a_decoy_that_is_new_at_each_read_is_put_down_to_the_password);
    tcase_add_test(tests, a_key_with_an_alias_is_found);
    tcase_add_test(tests, a_slow_listing_is_waited_for);
    tcase_add_test(tests, a_server_that_is_for_ever_busy_is_given_up);
    if (is_long_run) { /* this wait takes real time */
        tcase_add_test(tests, a_silent_server_is_given_up);
    }
}
