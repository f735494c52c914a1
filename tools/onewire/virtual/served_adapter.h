/* An adapter behind a pseudo-terminal. A "burst" is the bytes that one read() gets from the host.
 *
 * A host restarts a DS2480B with a break and then sends a handshake. A pseudo-terminal carries no
 * break, so the chip restarts, with a reset of the bus:
 *
 *   - when the port is opened, and at 00h sent at 4800 baud or less, as the real chip does;
 *   - when one or more bursts in a row hold a known handshake and nothing else.
 *
 * In data mode the start of a handshake could be stored in the key, so bursts that may be one are
 * held back for HOLD_MS. If no more comes, they go to the key as data.
 *
 * A DS9097 has no state. A character that is neither a reset nor a slot comes from a host of some
 * other adapter, so the bus is reset first, to keep that character out of a half-done write.
 */
#ifndef IZKEY_SERVED_ADAPTER_H
#define IZKEY_SERVED_ADAPTER_H

#include "tools/onewire/virtual/ds2480b.h"
#include "tools/onewire/virtual/ds9097.h"

enum { BURST_SIZE = 4096, LONGEST_HANDSHAKE = 7 };
enum { HOLD_MS = 6 }; /* Maxim's C kit pauses 4 ms in its handshake, and allows 10 for an echo */

typedef struct {
    uint8_t bytes[BURST_SIZE];
    size_t count;
    uart_format format; /* its baud may be 0, which means to hang up */
    bool follows_open;  /* the port has been opened since the last burst */
} host_burst;

typedef struct {
    uint8_t bytes[(LONGEST_HANDSHAKE + BURST_SIZE) * DS2480B_MOST_REPLIES];
    size_t count;
} adapter_replies;

/* Start one as {.bus = ..., .is_ds2480b = ...}. Its first burst must follow an open. */
typedef struct {
    onewire_bus *bus;
    bool is_ds2480b;
    ds2480b chip;
    uint8_t begun[LONGEST_HANDSHAKE]; /* the latest bursts, while they start a handshake */
    size_t begun_count, held_count;   /* the last held_count of them have not been played */
} served_adapter;

/* Plays a burst, whose speed a DS9097 must know, and adds to the replies. */
void served_adapter_answer(served_adapter *adapter, const host_burst *burst,
                           adapter_replies *replies);

/* Plays the bytes that are held back. Call it when the host has been silent for HOLD_MS. */
void served_adapter_release(served_adapter *adapter, adapter_replies *replies);

#endif
