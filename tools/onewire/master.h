/* The one interface to a 1-Wire bus, whether virtual keys or a real adapter stand behind it.
 *
 * A transaction is a reset and the slots that follow it. It is "spoiled" if the adapter loses slots
 * or a written bit comes back changed. Nothing more is then sent until the next reset, and reads
 * give 1s. So a caller may send a whole transaction and check only the last result.
 *
 * The w1 driver sends each transaction as one message. It has no single slots or pauses, and holds
 * writes back until the next read, master_finish or reset. w1_master.h gives its one other limit.
 */
#ifndef IZKEY_MASTER_H
#define IZKEY_MASTER_H

#include "tools/base/bytes.h"

typedef enum {
    BUS_PRESENCE,
    BUS_EMPTY,
    BUS_SHORTED,
    BUS_GONE /* the adapter has failed for good, and its driver has said why */
} bus_answer;

typedef struct {
    const char *name;
    bus_answer (*reset)(void *context);
    /* As master_touch. After a failure, the next reset finds out whether the adapter is gone. */
    bool (*touch)(void *context, uint8_t *bits, size_t count);

    /* Only a driver that sends whole transactions has this. It holds a write back until the next
     * touch, which may be of no slots. */
    bool (*queue)(void *context, const uint8_t *bytes, size_t count, bool checks_echo);
} master_driver;

/* Is shown each labelled field of a transaction, once it has crossed the bus. */
typedef void field_observer(void *context, bool sent, const char *label, const uint8_t *bytes,
                            size_t count);

/* Start one as {.driver = ..., .context = ...}. */
typedef struct {
    const master_driver *driver;
    void *context;
    bool allows_collisions;   /* a written 1 that comes back as 0 does not spoil the transaction */
    field_observer *observer; /* optional */
    void *observer_context;

    bool spoiled;
    bool gone; /* a reset has given BUS_GONE, as every later one will */
} bus_master;

bus_answer master_reset(bus_master *master);

/* The rest return false if the transaction is spoiled. */

/* Makes `count` slots, from the low bit of bits[0] on, and replaces each bit with what the line
 * showed. A 1 is also a read slot. */
bool master_touch(bus_master *master, uint8_t *bits, size_t count);

/* `count` is in bytes. The label is for the observer. */
bool master_write(bus_master *master, const char *label, const uint8_t *bytes, size_t count);
bool master_read(bus_master *master, const char *label, uint8_t *bytes, size_t count);

/* Sends what has been held back. */
bool master_finish(bus_master *master);

static inline bool master_has_slots(const bus_master *master) {
    return !master->driver->queue;
}

/* Shows the observer a field that was gathered with master_touch. */
void master_show(const bus_master *master, bool sent, const char *label, const uint8_t *bytes,
                 size_t count);

#endif
