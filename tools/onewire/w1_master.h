/* The master interface on a bus of Linux's w1, where a transaction must be one message.
 *
 * Writes wait until an answer is needed. If the caller goes on after that, the whole transaction is
 * sent again from its reset, never just the rest. That is refused once it may have changed a key.
 */
#ifndef IZKEY_W1_MASTER_H
#define IZKEY_W1_MASTER_H

#include "tools/onewire/w1/w1_bus.h"

/* Start one as zeros, and open `bus`. */
typedef struct {
    w1_bus bus;
    uint8_t bytes[W1_TRANSACTION_LIMIT]; /* the transaction so far */
    size_t slots, slots_sent;
    bool checks_echo;
    bus_answer answer; /* to the last message */
} w1_master;

/* Its context is a w1_master. */
extern const master_driver w1_driver;

#endif
