/* What the files of the suite real-keys-world share. Each test starts with no messages and no kept
 * file. */
#ifndef IZKEY_WORLD_TEST_H
#define IZKEY_WORLD_TEST_H

#include "tb/program/onewire/real/world/jobs.h"

#include <check.h>

extern report listener;
void listen_afresh(void);
bool was_said(const char *text);
const char *all_said(void);

#define assert_said(text)                                                                          \
    ck_assert_msg(was_said(text), "wanted '%s' in '%.3000s'", text, all_said())

/* verify_key, with only this run's messages in the listener. */
bool verifies(const uint8_t *file, unsigned subkeys);

void add_verify_tests(TCase *tests);
void add_kept_tests(TCase *tests);

#endif
