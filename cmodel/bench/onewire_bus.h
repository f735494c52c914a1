/* An open-drain line with a master's pull-down and any number of keys, all on one clock.
 * Time moves from edge to edge, so the cost does not grow with idle time.
 */
#ifndef IZKEY_ONEWIRE_BUS_H
#define IZKEY_ONEWIRE_BUS_H

#include "cmodel/izkey.h"

typedef struct onewire_bus onewire_bus;

/* Replaces the calls of izkey_advance and izkey_pulls on keys[index]. The lockstep uses it to run
 * the RTL beside each key. A bus with this hook and only one key never looks at `keys`. */
typedef uint64_t onewire_advance_hook(void *context, size_t index, bool level, uint64_t cycles,
                                      bool *pulls);
/* Called after each change of the line's level. */
typedef void onewire_edge_hook(void *context, uint64_t time_ns, bool level);

struct onewire_bus {
    izkey_key *keys;
    size_t key_count;
    uint32_t clock_hz; /* the real clock, which may differ from the keys' nominal one */
    uint64_t time_ns;
    uint64_t cycle; /* clock edges so far */
    bool master_pulls;
    bool keys_pull;

    onewire_advance_hook *advance; /* optional, like on_edge: set them after onewire_bus_init */
    void *advance_context;
    onewire_edge_hook *on_edge;
    void *edge_context;
};

/* The bus borrows `keys`, which must not be pulling. The line starts high, at time 0. */
void onewire_bus_init(onewire_bus *bus, izkey_key *keys, size_t key_count, uint32_t clock_hz);

/* The master pulls the line low, or lets it go, for this long. */
void onewire_bus_drive(onewire_bus *bus, bool master_pulls, uint64_t duration_ns);

static inline bool onewire_bus_level(const onewire_bus *bus) {
    return !bus->master_pulls && !bus->keys_pull;
}

#endif
