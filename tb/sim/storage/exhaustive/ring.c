#include "tb/sim/storage/exhaustive/ring.h"

static progress further(unsigned had, progress reached) {
    return had > reached ? (progress)had : reached;
}

void slot_program(slot *s, contents what, unsigned number, part which, progress reached) {
    if (s->contents != what || s->number != number) {
        const flaw left_over = s->flaw == RUINED ? RUINED : slot_is_erased(*s) ? CLEAN : UNRELIABLE;
        *s = (slot){.flaw = left_over & 3, .contents = what & 3, .number = number & HIGHEST_NUMBER};
    }
    switch (which) {
    case MEMORY: s->memory = further(s->memory, reached) & 3; break;
    case TRAILER: s->trailer = further(s->trailer, reached) & 3; break;
    case SEAL: s->seal = further(s->seal, reached) & 3; break;
    }
}

void ring_erase(ring *r, unsigned sector) {
    for (unsigned at = sector * SECTOR_SLOTS; at < (sector + 1) * SECTOR_SLOTS; at++) {
        r->slots[at] = (slot){0};
    }
}

void ring_tear_erase(ring *r, unsigned sector) {
    for (unsigned at = sector * SECTOR_SLOTS; at < (sector + 1) * SECTOR_SLOTS; at++) {
        slot *s = &r->slots[at];
        if (slot_may_read_good(*s)) {
            s->memory = s->trailer = MARGINAL;
            s->seal = s->seal == UNFINISHED ? UNFINISHED : MARGINAL;
        } else {
            *s = (slot){.flaw = UNRELIABLE};
        }
    }
}

void ring_forget_outdated(ring *r, unsigned first_in_use, unsigned end_of_use) {
    static const slot outdated = {MARGINAL, MARGINAL, MARGINAL, UNRELIABLE, OLD, 0};
    static const slot no_record = {.flaw = UNRELIABLE};
    unsigned highest_whole = 0;
    for (unsigned at = 0; at < SLOTS; at++) {
        if (slot_is_whole(r->slots[at]) && r->slots[at].number > highest_whole) {
            highest_whole = r->slots[at].number;
        }
    }
    for (unsigned at = 0; at < SLOTS; at++) {
        slot *s = &r->slots[at];
        const bool in_use = at >= first_in_use && at < end_of_use;
        if (!in_use && (!slot_may_read_good(*s) || s->number < highest_whole)) {
            *s = highest_whole ? outdated : no_record;
        }
    }
}

unsigned ring_lower_numbers(ring *r, unsigned stage_number) {
    /* A key that finds no record starts at 2. Higher numbers must stay higher than that. */
    enum { FLOOR = 3 };
    unsigned lowest = stage_number ? stage_number : HIGHEST_NUMBER;
    for (unsigned at = 0; at < SLOTS; at++) {
        if (r->slots[at].number && r->slots[at].number < lowest) {
            lowest = r->slots[at].number;
        }
    }
    if (lowest <= FLOOR) {
        return stage_number;
    }
    for (unsigned at = 0; at < SLOTS; at++) {
        if (r->slots[at].number) {
            r->slots[at].number = (r->slots[at].number - (lowest - FLOOR)) & HIGHEST_NUMBER;
        }
    }
    return stage_number ? stage_number - (lowest - FLOOR) : 0;
}
