/* The journal's promise as a check. After any power-up the key must hold a state that the
 * scoreboard went through, no older than the last one that it reported saved or restored.
 */
#ifndef IZKEY_HISTORY_H
#define IZKEY_HISTORY_H

#include "tb/harness/storage/stored_key.h"

/* Starts afresh with what the flash holds. A process has only one history. */
void history_start(const uint8_t *saved);

/* Adds a state that the flash may hold, though it was never reported saved. */
void history_allow(const uint8_t *memory);

/* Call this after every cycle. */
void history_watch(stored_key *key);

/* Powers up, checks what was restored, and follows the rig's scoreboard from there. */
rig *history_power_up(stored_key *key);

#endif
