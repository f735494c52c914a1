#include "tb/sim/storage/exhaustive/search.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Over twice what the search needs. Passing it means that the worlds have no end. */
enum { MOST_WORLDS = 1 << 23 };

typedef struct {
    world world;
    uint32_t parent; /* its place in `kept` */
    const char *event;
} entry;

/* The entries in the order that they came, which makes them the queue too, and a hash table of
 * their places, counted from 1. */
typedef struct {
    entry *entries;
    uint32_t *table;
    uint32_t count, room;
} world_set;

/* Most worlds come from quiet steps. To save memory, only those that follow an event are kept for
 * good. The quiet ones are dropped once all ways to the next event have been followed. */
static world_set kept, quiet;
static uint32_t present; /* the kept world that is being followed */
static search_result result;

_Noreturn static void give_up(const char *reason) {
    fprintf(stderr, "journal: the search cannot finish: %s\n", reason);
    exit(EXIT_FAILURE);
}

/* The table's cell that has this world, or else the free one where it belongs. Worlds are compared
 * as bytes: at worst, padding makes the search follow one of them twice. */
static uint32_t *find(const world_set *set, const world *w) {
    uint64_t words[(sizeof *w + 7) / 8] = {0};
    memcpy(words, w, sizeof *w);
    uint64_t hash = 0;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        hash = (hash ^ hash >> 29 ^ words[i]) * 0x9E3779B97F4A7C15U;
    }
    for (uint32_t at = (uint32_t)(hash >> 32);; at++) {
        uint32_t *cell = &set->table[at & (2 * set->room - 1)];
        if (!*cell || memcmp((const void *)&set->entries[*cell - 1].world, words, sizeof *w) == 0) {
            return cell;
        }
    }
}

static void grow(world_set *set) {
    if (set->room == MOST_WORLDS) {
        give_up("there are too many worlds");
    }
    set->room = set->room ? 2 * set->room : 1024;
    free(set->table);
    set->table = calloc(2 * (size_t)set->room, sizeof *set->table);
    entry *entries = realloc(set->entries, set->room * sizeof *entries);
    if (!set->table || !entries) {
        give_up("out of memory");
    }
    set->entries = entries;
    for (uint32_t i = 0; i < set->count; i++) {
        *find(set, &entries[i].world) = i + 1;
    }
}

static void empty(world_set *set) {
    while (set->count) { /* the last first, so that `find` still finds the others */
        *find(set, &set->entries[--set->count].world) = 0;
    }
}

static void add(const world *w, const char *event) {
    world_set *set = event ? &kept : &quiet;
    if (set->count == set->room) {
        grow(set);
    }
    uint32_t *cell = find(set, w);
    if (*cell) {
        return;
    }
    if (w->stage_number > HIGHEST_NUMBER) {
        give_up("the sequence numbers drift apart");
    }
    set->entries[set->count] = (entry){*w, present, event};
    *cell = ++set->count;
}

static void print_step(const entry *step) {
    static const char *const names[] = {"rubbish", "OLD", "NEW", "foreign"};
    const world *w = &step->world;
    printf("    %-38s", step->event);
    if (w->powered) {
        printf(" slot %u, key %s;", (unsigned)w->control.slot, names[w->memory]);
    }
    printf("%s%s records:", w->promised ? " NEW was reported saved;" : "",
           w->trouble >= DISTURBED ? " disturbed;" : "");
    for (unsigned at = 0; at < SLOTS; at++) {
        const slot s = w->flash.slots[at];
        if (s.number && slot_may_read_good(s)) {
            printf("  %u: #%u %s%s%s", at, (unsigned)s.number, names[s.contents],
                   slot_is_whole(s) ? "" : " torn", s.seal == FIRM ? " sealed" : "");
        }
    }
    printf("\n");
}

static void print_way_to(uint32_t place) {
    for (uint32_t printed = 0; printed != place;) {
        uint32_t next = place;
        while (kept.entries[next].parent != printed) {
            next = kept.entries[next].parent;
        }
        print_step(&kept.entries[next]);
        printed = next;
    }
}

/* `w` is a copy, as adding worlds moves the entries. */
static void follow(world w, variant tried) {
    result.finds_loss |= world_breaks_promise(&w);
    if (w.promised && w.control.begun && w.control.state == JOURNAL_IDLE) {
        result.slots_saved_in |= 1U << w.control.newest_slot;
    }
    world_visit_next(&w, tried, add);
}

search_result search(variant tried, bool explains) {
    result = (search_result){0};
    present = 0;
    add(&first_world, "a new board");
    for (; present < kept.count && !result.finds_loss; present++) {
        follow(kept.entries[present].world, tried);
        for (uint32_t i = 0; i < quiet.count; i++) {
            follow(quiet.entries[i].world, tried);
        }
        empty(&quiet);
    }
    if (result.finds_loss && explains) {
        print_way_to(present - 1);
    }
    result.worlds = kept.count;
    empty(&kept);
    return result;
}
