/* An IZ2804-5 as RTL and as model, compared after every field cycle. */
#ifndef IZKEY_TAG_LOCKSTEP_H
#define IZKEY_TAG_LOCKSTEP_H

#include "cmodel/izkey.h"
#include "tb/harness/lockstep/rtl_chip.h"

typedef struct {
    izkey_tag model;
    rtl_chip chip;
    uint64_t variant_pins;
} tag_lockstep;

void tag_lockstep_open(tag_lockstep *tag, uint64_t id, unsigned clocks_per_bit, bool invert);
void tag_lockstep_close(tag_lockstep *tag);

/* Returns load_on. */
bool tag_lockstep_tick(tag_lockstep *tag, bool rst);

/* One cycle, after which load_on must be as the scoreboard expects. */
void tag_lockstep_expect(tag_lockstep *tag, bool rst, bool expected);

#endif
