/* `izkey serve` as a process, mostly as a DS9097, with this test as the host on its port. */
#include "tb/program/onewire/virtual/server.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static void transmit(int port, speed_t speed, const uint8_t *characters, size_t count) {
    struct termios settings;
    ck_assert(tcgetattr(port, &settings) == 0 && cfsetspeed(&settings, speed) == 0 &&
              tcsetattr(port, TCSANOW, &settings) == 0);
    ck_assert(write(port, characters, count) == (ssize_t)count);
}

static uint8_t echo_of(int port, speed_t speed, uint8_t character) {
    transmit(port, speed, &character, 1);
    ck_assert_int_eq(read(port, &character, 1), 1);
    return character;
}

static uint8_t exchange_byte(int port, unsigned byte) {
    uint8_t seen = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        seen |= (uint8_t)((echo_of(port, B115200, byte >> bit & 1 ? 0xFF : 0x00) & 1) << bit);
    }
    return seen;
}

/* A reset, Skip ROM, then the bytes. Returns what the line showed for the last of them. */
static uint8_t transact(int port, const char *hex) {
    uint8_t bytes[64];
    size_t count = 0;
    ck_assert(bytes_parse(hex, bytes, sizeof bytes, &count));
    ck_assert_uint_ne(echo_of(port, B9600, 0xF0), 0xF0);
    uint8_t last = exchange_byte(port, 0xCC);
    for (size_t i = 0; i < count; i++) {
        last = exchange_byte(port, bytes[i]);
    }
    return last;
}

static bool link_exists(void) {
    struct stat status;
    return lstat("port", &status) == 0;
}

START_TEST(the_echo_is_what_a_uart_would_sample) {
    serve_fixture(NULL);
    int port = open_port();
    /* Presence, from about 30 to 160 us after the release, covers the sample at 52 us and perhaps
     * the one at 156. */
    ck_assert_uint_eq(echo_of(port, B9600, 0xF0) | 0x20, 0xE0);
    ck_assert_uint_eq(exchange_byte(port, 0x33), 0x33);
    /* The family code starts 0, 1. A 0 lasts 28 to 36 us; the samples are at 13, 22, 30 and 39. */
    ck_assert_uint_eq(echo_of(port, B115200, 0xFF) | 0x04, 0xFC);
    ck_assert_uint_eq(echo_of(port, B115200, 0xFF), 0xFF);
    /* Only the waveform counts. At 19200 baud F8h is 208 us low and no reset; E0h is 313. */
    ck_assert_uint_eq(echo_of(port, B19200, 0xF8), 0xF8);
    ck_assert_uint_ne(echo_of(port, B19200, 0xE0), 0xE0);
    ck_assert_int_eq(stop_server(SIGTERM), 0);
}
END_TEST

static const struct {
    const char *transaction;
    size_t address;
    uint8_t value;
} last_writes[] = {
    {"96 C5 3A 12", 0xC5, 0x12},
    {"99 50 AF FFFFFFFFFFFFFFFF 48494A4B4C4D4E4F 80", 0x50, 0x80},
    /* Copies, whose password ends in a 0 and in a 1: the last byte copied, and the last erased. */
    {"3C 40 BF 56567F51575D5A7F 48494A4B4C4D4E4F", 0x7F, 0xFF},
    {"3C 40 BF 56567F51575D5A7F 48494A4B4C4D4E4F", 0xFF, 0x00},
    {"3C 80 7F 56567F51575D5A7F 88898A8B8C8D8E8F", 0xFF, 0x00},
    {"5A 00 FF FFFFFFFFFFFFFFFF 0001020304050607", 0x3F, 0x00},
};

START_TEST(kill_9_loses_nothing_that_the_host_saw_finish) {
    serve_fixture(NULL);
    transact(open_port(), last_writes[_i].transaction);
    stop_server(SIGKILL);
    ck_assert_uint_eq(saved_key().memory[last_writes[_i].address], last_writes[_i].value);
    struct stat status;
    ck_assert(stat("a.key", &status) == 0 && (status.st_mode & 0777) == 0600);

    ck_assert(link_exists());
    start_server(NULL);
    ck_assert_uint_eq(transact(open_port(), "96 C0 3F 5A"), 0x5A);
    ck_assert_int_eq(stop_server(SIGTERM), 0);
}
END_TEST

/* Sends a reset, leaves its echo unread, and returns the port as the next host finds it. */
static int leave_and_return(int descriptor) {
    struct pollfd port = {.fd = descriptor, .events = POLLIN};
    transmit(port.fd, B9600, (const uint8_t *)"\xF0", 1);
    ck_assert_int_eq(poll(&port, 1, -1), 1);
    while (poll(&port, 1, 0) == 1) { /* until the server has seen the port closed */
        close(port.fd);
        usleep(10000);
        port.fd = open_port();
    }
    return port.fd;
}

START_TEST(hosts_may_come_and_go_and_an_unread_echo_does_not_reach_the_next) {
    int output = serve_fixture(NULL);
    int port = open_port();
    for (int visit = 0; visit < 5; visit++) {
        ck_assert_uint_eq(transact(port, "69 C7 38 FF"), 0xC7);
        port = leave_and_return(port);
        await(output, "Skip ROM; Read Scratchpad, 1 byte at 07");
    }
    await(output, "Reset"); /* which only the quiet ends */
    ck_assert_int_eq(stop_server(SIGTERM), 0);
}
END_TEST

START_TEST(an_old_link_is_replaced_though_its_terminal_has_a_new_owner) {
    serve_fixture(NULL);
    stop_server(SIGTERM);
    int someone_elses = posix_openpt(O_RDWR | O_NOCTTY);
    const struct timespec long_ago[2] = {{.tv_sec = 1}, {.tv_sec = 1}};
    ck_assert(someone_elses >= 0 && symlink(ptsname(someone_elses), "port") == 0 &&
              utimensat(AT_FDCWD, "port", long_ago, AT_SYMLINK_NOFOLLOW) == 0);
    start_server(NULL);
    ck_assert_uint_eq(transact(open_port(), "69 C7 38 FF"), 0xC7);
    ck_assert_int_eq(stop_server(SIGTERM), 0);
}
END_TEST

START_TEST(a_live_link_is_kept_whatever_its_times_say) {
    serve_fixture(NULL);
    const struct timespec long_ago[2] = {{.tv_sec = 1}, {.tv_sec = 1}};
    ck_assert(utimensat(AT_FDCWD, "port", long_ago, AT_SYMLINK_NOFOLLOW) == 0 &&
              chmod("port", 0666) == 0 && symlink(".", "here") == 0);
    ASSERT_REFUSED("port: already exists", "serve", "b.key", "--link", "port");
    transact(open_port(), "96 C0 3F 12");
    ASSERT_REFUSED("port: already exists", "serve", "b.key", "--link", "here/port");
    ck_assert_uint_eq(transact(open_port(), "69 C0 3F FF"), 0x12);
    ck_assert_int_eq(stop_server(SIGTERM), 0);
}
END_TEST

START_TEST(another_programs_link_is_kept_after_a_chmod) {
    serve_fixture(NULL);
    stop_server(SIGTERM);
    int theirs = posix_openpt(O_RDWR | O_NOCTTY);
    const struct timespec long_ago[2] = {{.tv_sec = 1}, {.tv_sec = 1}};
    ck_assert(theirs >= 0 && symlink(ptsname(theirs), "port") == 0 &&
              utimensat(AT_FDCWD, "port", long_ago, AT_SYMLINK_NOFOLLOW) == 0 &&
              utimensat(AT_FDCWD, "port", long_ago, 0) == 0 && chmod("port", 0666) == 0);
    ASSERT_REFUSED("port: already exists", "serve", "b.key", "--link", "port");
}
END_TEST

START_TEST(a_signal_removes_the_link) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    signal(SIGHUP, SIG_DFL);
    serve_fixture(NULL);
    ck_assert(link_exists());
    ck_assert_int_eq(stop_server(signals[_i]), 0);
    ck_assert(!link_exists());
}
END_TEST

START_TEST(a_served_file_and_its_link_are_safe_from_other_commands) {
    serve_fixture(NULL);
    int port = open_port();
    put_text("script", "reset");
    for (int saves = 0; saves < 2; saves++) {
        ASSERT_REFUSED("a.key: is in use", "serve", "a.key", "--link", "other");
        ASSERT_REFUSED("a.key: is in use", "new", "a.key", "--force");
        ASSERT_REFUSED("a.key: is in use", "run", "a.key", "script", "--save");
        transact(port, "96 C0 3F 12");
    }
    ASSERT_REFUSED("port: already exists", "serve", "b.key", "--link", "port");
    ASSERT_REFUSED("script: already exists", "serve", "b.key", "--link", "script");
    ASSERT_REFUSED("each key on a bus needs its own", "serve", "b.key", "a.key", "--link", "other");
    ck_assert_uint_eq(transact(open_port(), "69 C0 3F FF"), 0x12);
    ck_assert_int_eq(stop_server(SIGTERM), 0);
}
END_TEST

START_TEST(a_write_that_cannot_be_saved_gets_no_echo) {
    int output = serve_fixture(NULL);
    int port = open_port();
    const char *edited = replaced(contents_of("a.key").bytes, "0E 0F", "EE FF");
    put_text("a.key", edited);
    transact(port, "96 C0 3F");
    uint8_t slots[8] = {0};
    transmit(port, B115200, slots, sizeof slots);
    await(output, "a.key: was changed by another program");
    ck_assert_int_eq(exit_status(server), 1);
    ck_assert_int_lt(read(port, slots, sizeof slots), 8);
    ck_assert_str_eq(contents_of("a.key").bytes, edited);
    ck_assert(!link_exists());
}
END_TEST

void add_serve_tests(TCase *tests) {
    tcase_add_test(tests, the_echo_is_what_a_uart_would_sample);
    ADD_TABLE_TEST(tests, kill_9_loses_nothing_that_the_host_saw_finish, last_writes);
    tcase_add_test(tests, hosts_may_come_and_go_and_an_unread_echo_does_not_reach_the_next);
    tcase_add_test(tests, an_old_link_is_replaced_though_its_terminal_has_a_new_owner);
    tcase_add_test(tests, a_live_link_is_kept_whatever_its_times_say);
    tcase_add_test(tests, another_programs_link_is_kept_after_a_chmod);
    tcase_add_loop_test(tests, a_signal_removes_the_link, 0, 3);
    tcase_add_test(tests, a_served_file_and_its_link_are_safe_from_other_commands);
    tcase_add_test(tests, a_write_that_cannot_be_saved_gets_no_echo);
    add_ds2480b_tests(tests);
    add_handshake_tests(tests);
    add_numbered_speed_tests(tests);
}
