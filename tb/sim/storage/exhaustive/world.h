/* A board at one moment, and all that can happen to it next. The journal's state machine is the
 * real twin, which the lockstep holds equal to the RTL. The rest is reduced: a flash operation is
 * one step, and each way that it can end is a different next world.
 *
 * This assumes that a wrong reading always fails the CRC, that a disturbance spoils any reading of
 * the status that it covers (and, in a save, of the manufacturer ID), and that it never turns one
 * command into another. ring.h says what a cut can do to the cells.
 */
#ifndef IZKEY_WORLD_H
#define IZKEY_WORLD_H

#include "tb/sim/storage/exhaustive/variants.h"

/* What has happened since the last new record was saved. The promise does not cover two
 * disturbances in that time, nor a disturbance and a cut that tears a program or an erase. */
typedef enum { NO_TROUBLE, TORN, DISTURBED, WAS_DISTURBED } trouble;

typedef struct {
    ring flash;
    journal_control control;
    uint8_t memory, stage; /* a `contents` each */
    uint8_t stage_number;
    uint8_t trouble;
    bool powered;
    bool written;       /* since the last capture */
    bool chosen;        /* the chosen write has been made */
    bool promised;      /* the LED has been dark while the key held a NEW state */
    bool sector_spoilt; /* a command strayed, so any slot left in this sector may be RUINED */
    bool newest_hit;    /* a command strayed onto the newest record, and the LED is still lit */
} world;

extern const world first_world;

/* The check: the key is on the bus with a state that it never had, or has lost a saved write. */
bool world_breaks_promise(const world *w);

/* Calls `visit` for each world that can follow `w`. `event` says what happened. It is NULL for a
 * quiet step, such as a read, that changes neither the flash nor the power and is no write. */
typedef void world_visitor(const world *next, const char *event);
void world_visit_next(const world *w, variant variant_tried, world_visitor *visit);

#endif
