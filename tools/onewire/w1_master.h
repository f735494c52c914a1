/* The master interface on a bus of Linux's w1, where a transaction must be one message.
 *
 * Each read sends all of the transaction so far, from its reset on. Repeating a command that
 * changes the key could do harm, so such a transaction must end with its first read after a write.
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
