/* The part of trial.h that repeats a test until poor contact cannot explain its result. */
#include "tools/onewire/check/trial.h"

/* Lost contact reads as silence, so it can look like agreement as well as like a difference. */
enum { RUNS_TO_AGREE = 2, RUNS_TO_DIFFER = 5, MOST_EXTRA_RUNS = 10 };

/* A search has 200 slots, and no transaction of a test has 700. */
enum { SEARCHES_PER_RESET = 4 };

enum { FEWEST_RETRIES = 20 }; /* one run may take seconds */

/* Returns whether contact held. Searches test that, since their right answer is known. After any
 * result but agreement, they must go on for longer than the test took. */
static bool run_once(const check_line *line, trial *key) {
    key->resets = 0;
    key->lost_contact = key->master->spoiled = false;
    key->found = (finding){.verdict = AGREES};
    key->subject = line->needs & SPARE ? &key->subkey : &key->pad;
    if (line->needs & PAD && !key->pad.is_filled) {
        trial_fill(key, &key->pad);
        trial_excuse(key, "the scratchpad did not store test bytes");
    }
    if ((line->needs & SUBKEY) == SUBKEY && !key->subkey.is_filled &&
        key->found.verdict == AGREES) {
        trial_fill(key, &key->subkey);
        trial_excuse(key, "the subkey did not store test bytes");
    }
    if (key->found.verdict == AGREES) {
        line->test(key);
    }
    const bool agrees = key->found.verdict == AGREES;
    bool held = !key->lost_contact && (!agrees || master_finish(key->master));
    for (unsigned left = agrees ? 1 : SEARCHES_PER_RESET * key->resets; held && left > 0; left--) {
        held = rom_is_present(key->master, key->code);
    }
    if (!agrees || !held) {
        key->pad.is_filled = key->subkey.is_filled = false;
    }
    return held;
}

static unsigned runs_needed(verdict found, unsigned faults) {
    const unsigned extra = faults < MOST_EXTRA_RUNS ? faults : MOST_EXTRA_RUNS;
    return found == AGREES ? RUNS_TO_AGREE + (faults > 0) : RUNS_TO_DIFFER + extra;
}

finding trial_settle(trial *key, const check_line *line, const key_link *link) {
    finding last = {0};
    unsigned alike = 0;
    bool goes_on = key->given_up.verdict != NOT_TRIED;
    patience so_far = {CONTACT_PATIENCE_MS, FEWEST_RETRIES, link->stop, .at = &link->at};
    while (goes_on && !key->master->gone && !is_stopped(link->stop)) {
        const bool held = run_once(line, key);
        const bool is_alike =
            key->found.verdict == last.verdict && strcmp(key->found.text, last.text) == 0;
        if (!held || (alike > 0 && !is_alike)) {
            alike = 0;
            key->faults++;
            goes_on = patience_lasts(&so_far, !held);
        }
        last = key->found;
        if (held && ++alike >= runs_needed(last.verdict, key->faults)) {
            return last;
        }
    }
    if (is_stopped(link->stop)) {
        key->given_up = (finding){NOT_TRIED, "the check was interrupted"};
    } else if (key->master->gone) {
        key->given_up = (finding){NOT_TRIED, "the adapter has gone"};
    } else if (patience_saw_losses(&so_far)) {
        key->given_up = (finding){NOT_TRIED, "contact with the key was lost"};
    } else if (so_far.faults > 0) {
        key->was_unsteady = true;
        return (finding){NOT_TRIED, "the result kept changing"};
    }
    return key->given_up;
}
