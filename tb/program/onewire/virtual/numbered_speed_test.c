/* A host that gives its speed as a number, with Linux's BOTHER, as Wine does for a Windows program.
 * The kernel's header for that clashes with <termios.h>, so these tests have a file of their own.
 */
#include "tb/program/onewire/virtual/server.h"

#include <signal.h>
#include <unistd.h>

#ifdef __linux__
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <sys/syscall.h>
#endif

#ifdef TCSETS2
static void send_at(int port, unsigned baud, uint8_t character) {
    struct termios2 settings;
    ck_assert_int_eq(syscall(SYS_ioctl, port, TCGETS2, &settings), 0);
    settings.c_cflag = (settings.c_cflag & ~(tcflag_t)CBAUD) | BOTHER;
    settings.c_ospeed = baud;
    settings.c_cc[VMIN] = 0;
    settings.c_cc[VTIME] = 100; /* a read gives up after 10 s */
    ck_assert_int_eq(syscall(SYS_ioctl, port, TCSETS2, &settings), 0);
    ck_assert_int_eq(write(port, &character, 1), 1);
}

static uint8_t reply_at(int port, unsigned baud, uint8_t character) {
    send_at(port, baud, character);
    ck_assert_msg(read(port, &character, 1) == 1, "no reply at %u baud", baud);
    return character;
}

static const unsigned slot_speeds[] = {115200, 128000}; /* Windows has a name for both */

START_TEST(a_ds9097_follows_a_speed_that_is_set_by_number) {
    serve_fixture(NULL);
    const int port = open_port();
    uint8_t bytes[9] = {0x33, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    ck_assert_uint_ne(reply_at(port, 9600, 0xF0), 0xF0);
    for (size_t slot = 0; slot < 8 * sizeof bytes; slot++) {
        set_bit_at(bytes, slot, reply_at(port, slot_speeds[_i], bit_at(bytes, slot) * 0xFF) & 1);
    }
    assert_bytes(bytes, sizeof bytes, "33 02 2B C5 FB 00 00 00 21");
    ck_assert_int_eq(stop_server(SIGTERM), 0);
}
END_TEST

START_TEST(a_ds9097_outlasts_any_speed) {
    const int output = serve_fixture(NULL);
    const int port = open_port();
    reply_at(port, 1, 0xF0);
    reply_at(port, UINT32_MAX, 0xFF);
    send_at(port, 0, 0xF0);
    await(output, "dropped bytes that were sent at 0 baud");
    ck_assert_uint_ne(reply_at(port, 9600, 0xF0), 0xF0);
    ck_assert_int_eq(stop_server(SIGTERM), 0);
}
END_TEST

void add_numbered_speed_tests(TCase *tests) {
    ADD_TABLE_TEST(tests, a_ds9097_follows_a_speed_that_is_set_by_number, slot_speeds);
    tcase_add_test(tests, a_ds9097_outlasts_any_speed);
}
#else
void add_numbered_speed_tests(TCase *tests) {
    (void)tests;
    puts("The tests of speeds that are set by number are skipped: this system has no TCSETS2.");
}
#endif
