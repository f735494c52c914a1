/* `izkey serve` as a process, for tests that are the host on its serial port. */
#ifndef IZKEY_TEST_SERVER_H
#define IZKEY_TEST_SERVER_H

#include "tb/program/support.h"

#include <sys/types.h>

void add_ds2480b_tests(TCase *tests);
void add_handshake_tests(TCase *tests);
void add_numbered_speed_tests(TCase *tests);

extern pid_t server;

/* In a new folder, copies the fixtures' key to a.key and b.key, and serves a.key on "port".
 * `adapter` is NULL for the default. Both return the server's output. */
int serve_fixture(const char *adapter);
int start_server(const char *adapter);

/* Both return the exit status, or -1 after a fatal signal. */
int stop_server(int signal_number);
int exit_status(pid_t child);

/* Runs izkey, which must print `text` and fail. */
#define ASSERT_REFUSED(text, ...) assert_refused(text, (const char *[]){"izkey", __VA_ARGS__, NULL})
void assert_refused(const char *text, const char *const *words);

/* Reads a process's output up to the line that holds `text`. */
void await(int output, const char *text);

int open_port(void);
void put_text(const char *path, const char *text);

/* What a.key holds now. */
key_data saved_key(void);

typedef struct {
    uint8_t bytes[128];
    size_t count;
} byte_string;

/* The text may be empty. */
byte_string from_hex(const char *hex);
void assert_bytes(const uint8_t *bytes, size_t count, const char *hex);

#endif
