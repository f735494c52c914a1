/* The one interface to a 1-Wire bus, whether virtual keys or a real adapter stand behind it.
 *
 * A transaction is a reset and the slots that follow it. Once one is spoiled, nothing more is sent
 * until the next reset, and reads give 1s. So a caller may send it all and look only at the last
 * result.
 *
 * A driver may send each transaction as one message. Then a write goes out only with the next read,
 * master_finish or reset; there are no single slots or pauses; and a transaction that changes a key
 * can go no further than the first read after the change.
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

    bool spoiled; /* since the last reset, slots were lost or a written bit came back changed */
    bool gone;    /* a reset has given BUS_GONE, as every later one will */
} bus_master;

bus_answer master_reset(bus_master *master);

/* The rest return whether the transaction is still sound. */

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
