/* Cuts a recording into transactions, and plays each one to our key. Every low is one of these:
 *
 * - A reset: over 250 us, or from 130 us if a presence pulse answers it.
 * - The presence pulse of a key that has just touched the probe: 90 us or more, and not a 0 that
 *   the reader wrote. The lows of the millisecond before it are contact bounce, and are dropped.
 * - A slot. Each ROM command shows how long the reader's own 1s and 0s are. A low that is longer
 *   than its 1s and shorter than its 0s is not the reader's, so a chip has answered there.
 *
 * Our key gets the reader's bits at the standard timing. The recorded times are only measured,
 * because our key acts the same anywhere inside the limits of timing.h.
 */
#ifndef IZKEY_REPLAY_PLAYER_H
#define IZKEY_REPLAY_PLAYER_H

#include "tools/tasks/replay/pulses.h"
#include "tools/tasks/transaction.h"

/* What lies between two transactions. */
typedef enum { RECORDING_EDGE, ANSWERED_RESET, UNANSWERED_RESET, ARRIVAL } boundary;

typedef struct {
    int64_t time;
    boundary opened_by, closed_by;
    uint64_t lows;
    transaction heard;
    uint8_t ours[TRANSACTION_BYTES]; /* heard.bytes, but with our key's answers */
    line_timing timing;
    bool paused;       /* the line has been idle for 1 ms */
    bool stray_answer; /* a chip sent a 0 after the command had ended, or had been ignored */
    bool unclear_low;  /* in the reader's turn, a low was neither its 1 nor its 0 */
    bool broken;       /* a key arrived in the middle of it, so contact had been lost */
} played_transaction;

typedef void transaction_hook(void *context, const played_transaction *done);

/* Start it as {keys, on_transaction, context}. */
typedef struct {
    virtual_keys *keys;
    transaction_hook *on_transaction;
    void *context;

    time_range ones, zeros; /* the reader's own lows, in its last ROM command */
    int64_t longest_zero;   /* of all that the reader has written */
    pulse reset, presence, previous;
    bool is_open, previous_was_readers;
    int64_t first_lows[8];
    line_timing measured; /* becomes current.timing once it is known not to be bounce */
    played_transaction current;
    played_transaction when_idle; /* `current` before the lows that may be bounce */
    int64_t idle_until;           /* when those lows began */
} replay_player;

/* A pulse_hook, whose context is the player. */
void player_take(void *context, const pulse *low, const pulse *next);

#endif
