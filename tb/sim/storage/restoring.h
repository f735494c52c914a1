/* What the three files of the suite "restoring" share. */
#ifndef IZKEY_RESTORING_H
#define IZKEY_RESTORING_H

#include "tb/harness/storage/records.h"

void add_scanning_tests(void);
void add_torn_record_tests(void);

/* Its programs and erases take 50 us, which saves simulating thousands of equal status reads. */
stored_key *key_with_a_quick_flash(void);

/* Powers up, checks that the key holds `memory`, and cuts the power. */
void expect_and_cut(stored_key *key, const uint8_t *memory);
/* The same twice: with the marginal cells reading 0, and reading 1. */
void expect_always(stored_key *key, const uint8_t *memory);

/* Checks that the key starts from `memory`, saves a change, and cuts the power. Returns the changed
 * memory, which the next call overwrites. */
const uint8_t *change(stored_key *key, const uint8_t *memory);
/* The same, and then checks that the change is restored. */
void expect_and_change(stored_key *key, const uint8_t *memory);

#endif
