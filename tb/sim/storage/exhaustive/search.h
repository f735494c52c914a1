/* A breadth-first search of every world that a board with a blank flash can reach. */
#ifndef IZKEY_SEARCH_H
#define IZKEY_SEARCH_H

#include "tb/sim/storage/exhaustive/world.h"

typedef struct {
    bool finds_loss;
    unsigned long worlds;
    uint32_t slots_saved_in; /* a bit for each, to show that the search went round the ring */
} search_result;

/* It stops at the first world that breaks the promise, and if `explains` prints the way there. */
search_result search(variant tried, bool explains);

#endif
