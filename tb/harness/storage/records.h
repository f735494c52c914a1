/* Journal records made from the format's table in docs/hardware-key.md, to fill a flash with. */
#ifndef IZKEY_RECORDS_H
#define IZKEY_RECORDS_H

#include "tb/harness/storage/stored_key.h"

enum { AT_MAGIC = 256, AT_VERSION, AT_NUMBER, AT_FINGERPRINT = 262, AT_TAG = 277 };
enum { AT_SEAL = 283, AT_CRC, RECORD_BYTES = 288 };

/* Puts a good record of this key, with random memory, into a slot. */
uint8_t *record_put(stored_key *key, size_t slot, uint32_t number);

/* Puts `count` records into the slots up to `newest`, which gets `number`. Returns that one. */
uint8_t *records_fill(stored_key *key, size_t count, size_t newest, uint32_t number);

/* Makes the CRC fit again after an edit. */
void record_mend_crc(uint8_t *record);

/* Leaves a record as a cut at the very end of its trailer's program would: it has no seal, and the
 * zeros of byte `at` are marginal. */
void record_tear(stored_key *key, size_t slot, size_t at);

#endif
