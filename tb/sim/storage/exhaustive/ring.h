/* The journal's slots, reduced to what decides how they can read. */
#ifndef IZKEY_RING_H
#define IZKEY_RING_H

#include "cmodel/storage/journal_control.h"

enum { SECTORS = 4, SLOTS = SECTORS * SECTOR_SLOTS, HIGHEST_NUMBER = 63 };

/* Which 256 bytes a record, the stage or the key's memory holds. The search picks one write, in
 * every possible way, so it needs to know only whether a state is older than that write. */
typedef enum {
    RUBBISH, /* no state that the key ever had */
    OLD,     /* from before the chosen write; the key file's contents are OLD */
    NEW,     /* the chosen write, or a later one */
    FOREIGN  /* a state of a key that the board was flashed with before */
} contents;

/* A record is programmed in three parts, and each has got this far. */
typedef enum { MEMORY, TRAILER, SEAL } part;
typedef enum {
    UNFINISHED, /* some of its bits are still erased, so it reads bad */
    MARGINAL,   /* a cut left cells between 0 and 1, so each reading may be good or bad */
    FIRM
} progress;

/* What else is in a slot's cells. Programming cannot mend these; only an erase does. */
typedef enum {
    CLEAN,
    UNRELIABLE, /* marginal cells that are no part of this record */
    RUINED      /* zeros that are no part of this record, so it reads bad */
} flaw;

/* Bit fields, because millions of rings are kept. An erased slot is all zeros. */
typedef struct {
    uint16_t memory : 2, trailer : 2, seal : 2; /* a `progress` each */
    uint16_t flaw : 2;
    uint16_t contents : 2;
    uint16_t number : 6;
} slot;

typedef struct {
    slot slots[SLOTS];
} ring;

static inline bool slot_is_erased(slot s) {
    return s.contents == RUBBISH && s.flaw == CLEAN;
}

static inline bool slot_may_read_good(slot s) {
    return s.memory != UNFINISHED && s.trailer != UNFINISHED && s.flaw != RUINED;
}

/* It reads good every time, unless there is a disturbance. The CRC ignores the seal. */
static inline bool slot_is_whole(slot s) {
    return s.memory == FIRM && s.trailer == FIRM && s.flaw == CLEAN;
}

/* Programs one part of a record, as far as `reached`. */
void slot_program(slot *s, contents what, unsigned number, part which, progress reached);

void ring_erase(ring *r, unsigned sector);
void ring_tear_erase(ring *r, unsigned sector);

/* These two keep the number of different rings finite and small. Neither hides a loss.
 *
 * Once the ring has a whole record, each slot that cannot compete with it is replaced by the worst
 * that it could be: an OLD record with the number 0, which reads good or bad as it likes. The slots
 * from `first_in_use` up to `end_of_use`, which the journal is about to program, are left alone. */
void ring_forget_outdated(ring *r, unsigned first_in_use, unsigned end_of_use);

/* Only the differences between sequence numbers matter, so all are lowered together. Returns the
 * stage's number, lowered with them. */
unsigned ring_lower_numbers(ring *r, unsigned stage_number);

#endif
