#include "tb/sim/storage/exhaustive/world.h"

#include <string.h>

const world first_world = {.memory = OLD};

/* The arguments of world_visit_next. */
static variant tried;
static world_visitor *visitor;

bool world_breaks_promise(const world *w) {
    return w->control.ready && w->memory != NEW && (w->promised || w->memory != OLD);
}

/* Every next world passes through here. */
static void reach(world w, const char *event) {
    const journal_control *control = &w.control;
    if (control->ready && !w.written && !control->changed) { /* the LED is dark */
        w.promised |= w.memory == NEW;
    }
    w.newest_hit &= control->changed;
    w.sector_spoilt &= control->erased;
    if (event) { /* nothing else changes the flash */
        const unsigned sector_end = (control->slot / SECTOR_SLOTS + 1U) * SECTOR_SLOTS;
        ring_forget_outdated(&w.flash, control->slot, control->erased ? sector_end : 0);
        w.stage_number = (uint8_t)ring_lower_numbers(&w.flash, w.stage_number);
    }
    visitor(&w, event);
}

/* ---- The power */

static void cut(world w, const char *event) {
    if (w.newest_hit && tried != WITH_A_CUT_AFTER_A_STRAY) {
        return;
    }
    memset(&w.control, 0, sizeof w.control);
    w.powered = w.written = false;
    w.memory = OLD;
    w.stage = RUBBISH;
    w.stage_number = 0;
    w.trouble = w.trouble == DISTURBED ? WAS_DISTURBED : w.trouble;
    reach(w, event);
}

/* `w` has the half-done work in its flash. */
static void tearing_cut(world w, const char *event) {
    if (tried == WITH_TEARS_AND_A_DISTURBANCE) {
        cut(w, event);
    } else if (w.trouble == NO_TROUBLE || w.trouble == TORN) {
        w.trouble = TORN;
        cut(w, event);
    }
}

static void flash_another_key(world w) {
    for (unsigned at = 0; at < SLOTS; at++) {
        if (w.flash.slots[at].contents != RUBBISH) {
            w.flash.slots[at].contents = FOREIGN;
        }
    }
    w.chosen = w.promised = false;
    reach(w, "the board is flashed with another key");
}

/* ---- Disturbances */

/* A disturbance starts with the first operation that goes wrong. Until it ends, each further one
 * may go right or wrong. Returns whether this operation may go wrong, and if so notes that it has.
 */
static bool disturb(world *w) {
    if (w->trouble != NO_TROUBLE && w->trouble != DISTURBED) {
        return false;
    }
    w->trouble = DISTURBED;
    return true;
}

/* ---- The state machine's steps */

static void tick(world w, journal_record verdict, journal_control_inputs inputs,
                 const char *event) {
    variant_tick(tried, &w.control, verdict, inputs);
    w.control.odd_code = false; /* `identify` does not look at the parity */
    w.powered = true;
    reach(w, event);
}

static void end_sweep(world w, bool differs, const char *event) {
    tick(w, (journal_record){0}, (journal_control_inputs){.swept = true, .differs = differs},
         event);
}

static void end_read(world w, journal_record verdict, const char *event) {
    tick(w, verdict, (journal_control_inputs){.finished = true}, event);
}

static void end_command(world w, bool answered, const char *event) {
    tick(w, (journal_record){0},
         (journal_control_inputs){.finished = true, .answered = answered, .millisecond = true},
         event);
}

/* ---- Restoring */

/* A right answer shows that a disturbance has ended. But an inverted line gives an ID of the right
 * parity, so in a restore only the status is taken to show that. */
static void identify(const world w) {
    world next = w;
    if (w.trouble == DISTURBED && (w.control.ready || journal_control_by_status(&w.control))) {
        next.trouble = WAS_DISTURBED;
    }
    end_command(next, true, NULL);
    next = w;
    if (disturb(&next)) {
        end_command(next, false, NULL);
    }
}

static journal_record good_reading(const world *w, slot s) {
    return (journal_record){.good = true,
                            .newer = !w->control.found || s.number > w->stage_number,
                            .same = w->control.found && s.number == w->stage_number,
                            .ours = s.contents != FOREIGN};
}

/* A scan reads no CRC, so a wrong reading can say anything. */
static void scan(world w, slot s) {
    if (slot_is_whole(s)) {
        end_read(w, good_reading(&w, s), NULL);
    }
    if (!slot_is_whole(s) || disturb(&w)) {
        end_read(w, (journal_record){.good = true, .newer = true}, NULL);
        end_read(w, (journal_record){.good = false}, NULL);
    }
}

static void read_good(world w, slot s, bool shows_seal) {
    journal_record verdict = good_reading(&w, s);
    verdict.torn = !shows_seal;
    if (journal_control_adopts(&w.control, &verdict, true)) {
        w.stage_number = s.number;
    }
    w.stage = w.control.state == JOURNAL_LOAD ? s.contents : RUBBISH;
    const bool misread = s.seal == (shows_seal ? UNFINISHED : FIRM);
    if (!misread || disturb(&w)) {
        end_read(w, verdict, NULL);
    }
}

static void read_record(world w, slot s) {
    if (slot_may_read_good(s)) {
        read_good(w, s, true);
        read_good(w, s, false);
    }
    if (!slot_is_whole(s) || disturb(&w)) {
        /* It reads bad: in the same way as the last time, or in another. */
        w.stage = RUBBISH;
        end_read(w, (journal_record){.last_remainder = 0}, NULL);
        end_read(w, (journal_record){.last_remainder = 1}, NULL);
    }
}

/* ---- Saving */

static void write_to_key(world w) {
    w.written = true;
    if (!w.chosen) {
        reach(w, "a write");
    }
    w.memory = NEW;
    w.chosen = true;
    reach(w, "a NEW write");
}

static void capture(world w) {
    const contents before = (contents)w.stage;
    w.stage = w.memory;
    w.written = false;
    end_sweep(w, true, NULL);
    if (before != OLD && before != NEW) {
        return;
    }
    /* The writes may have changed nothing. If no record follows, the last one stands for them. */
    journal_control after = w.control;
    variant_tick(tried, &after, (journal_record){0}, (journal_control_inputs){.swept = true});
    for (unsigned at = 0; at < SLOTS && !after.changed; at++) {
        if (w.flash.slots[at].number == w.stage_number) {
            w.flash.slots[at].contents = w.memory == NEW ? NEW : OLD;
        }
    }
    end_sweep(w, false, "the writes changed nothing");
}

/* A disturbance can hold address bits high, and the command then strays. */
static bool may_stray(unsigned from, unsigned to) {
    return to != from && (to & from) == from;
}

/* `strayed` is `before` with the stray command's damage. */
static void end_stray(world strayed, const world *before, bool answered, const char *event) {
    const unsigned newest = before->control.newest_slot;
    strayed.newest_hit |= slot_may_read_good(before->flash.slots[newest]) &&
                          !slot_may_read_good(strayed.flash.slots[newest]);
    end_command(strayed, answered, event);
}

static void erase(world w) {
    const unsigned sector = w.control.slot / SECTOR_SLOTS;
    world next = w;
    ring_tear_erase(&next.flash, sector);
    tearing_cut(next, "a cut tears the erase");
    ring_erase(&next.flash, sector);
    end_command(next, true, "erased");
    if (!disturb(&w)) {
        return;
    }
    next.trouble = w.trouble;
    end_command(next, false, "erased, but not seen to be");
    end_command(w, false, "the erase is ignored");

    /* The key may also see the end of an erase that went elsewhere, or nowhere. A record in the
     * sector that was missed is assumed to come out whole or RUINED, never marginal. */
    for (unsigned other = 0; other < SECTORS; other++) {
        if (other == sector || may_stray(sector, other)) {
            world strayed = w;
            if (other != sector) {
                ring_erase(&strayed.flash, other);
            }
            end_stray(strayed, &w, false, "the erase strays, and the key notices");
            ring_erase(&strayed.flash, sector); /* at best it was blank already */
            strayed.sector_spoilt = true;
            end_stray(strayed, &w, true, "the erase strays");
        }
    }
}

static world programmed(world w, part which, progress reached) {
    slot_program(&w.flash.slots[w.control.slot], (contents)w.stage, w.stage_number, which, reached);
    return w;
}

static void program(world w, part which) {
    static const char *const done[] = {"memory programmed", "trailer programmed", "sealed"};
    tearing_cut(programmed(w, which, MARGINAL), "a cut tears the program");
    end_command(programmed(w, which, FIRM), true, done[which]);
    if (w.sector_spoilt && which == MEMORY) {
        world ruined = w;
        ruined.flash.slots[w.control.slot] = (slot){.flaw = RUINED};
        end_command(ruined, true, "the slot was not blank");
    }
    if (!disturb(&w)) {
        return;
    }
    end_command(programmed(w, which, UNFINISHED), false, "the program is ignored or cut short");

    /* A program that strays ruins the slot that it hits. */
    for (unsigned other = 0; other < SLOTS; other++) {
        if (may_stray(w.control.slot, other)) {
            world strayed = w;
            if (w.control.erased && other / SECTOR_SLOTS == w.control.slot / SECTOR_SLOTS) {
                strayed.sector_spoilt = true;
            } else {
                strayed.flash.slots[other] = (slot){.flaw = RUINED};
            }
            end_stray(strayed, &w, true, "the program strays");
        }
    }
}

static void verify(world w, slot s) {
    const bool is_staged = s.contents == w.stage && s.number == w.stage_number;
    if (is_staged && slot_may_read_good(s) && s.seal != UNFINISHED) {
        world saved = w;
        if (!journal_control_repairs(&w.control)) {
            saved.trouble = NO_TROUBLE;
        }
        end_read(saved, (journal_record){.exact = true}, "it reads back right");
    }
    if (!is_staged || !slot_is_whole(s) || s.seal != FIRM || disturb(&w)) {
        end_read(w, (journal_record){.exact = false}, "it reads back wrong");
    }
}

static void step_journal(world w) {
    const slot s = w.flash.slots[w.control.slot];
    switch (w.control.state) {
    case JOURNAL_WAKE: end_command(w, false, NULL); break;
    case JOURNAL_IDENTIFY: identify(w); break;
    case JOURNAL_SCAN: scan(w, s); break;
    case JOURNAL_CHECK:
    case JOURNAL_LOAD: read_record(w, s); break;
    case JOURNAL_RESTORE:
        w.memory = w.stage;
        end_sweep(w, false, NULL);
        break;
    case JOURNAL_CAPTURE: capture(w); break;
    case JOURNAL_COUNT:
        w.stage_number++;
        end_sweep(w, false, NULL);
        break;
    case JOURNAL_ERASE: erase(w); break;
    case JOURNAL_PROGRAM_MEMORY: program(w, MEMORY); break;
    case JOURNAL_PROGRAM_TRAILER: program(w, TRAILER); break;
    case JOURNAL_SEAL: program(w, SEAL); break;
    case JOURNAL_VERIFY: verify(w, s); break;
    default:
        tick(w, (journal_record){0}, (journal_control_inputs){.due = w.written, .may_retry = true},
             w.control.state == JOURNAL_IDLE && !w.control.ready ? "the restore ends" : NULL);
    }
}

void world_visit_next(const world *w, variant variant_tried, world_visitor *visit) {
    tried = variant_tried;
    visitor = visit;
    step_journal(*w);
    if (!w->powered) {
        flash_another_key(*w);
    }
    /* A restore only reads, so a cut in it would lead back to the same power-up. */
    if (w->control.ready) {
        cut(*w, "a cut");
    }
    /* A write during a save acts like one made just after it, and only keeps the LED lit longer. */
    if (w->control.ready && w->control.state == JOURNAL_IDLE) {
        write_to_key(*w);
    }
}
