#include "tools/formats/identity/readings.h"

#include <assert.h>

void readings_add(readings *found, reading next) {
    for (reading *same = found->list; same < found->list + found->count; same++) {
        if (same->value == next.value) {
            same->is_customary |= next.is_customary;
            same->is_doubtful &= next.is_doubtful;
            return;
        }
    }
    assert(found->count < MOST_READINGS);
    /* Implausible readings go last, because users tend to paste the first one shown. */
    size_t place = found->count++;
    for (; place > 0 && found->list[place - 1].is_implausible > next.is_implausible; place--) {
        found->list[place] = found->list[place - 1];
    }
    found->list[place] = next;
}

typedef struct {
    char text[MOST_READINGS * 128];
} phrase;

/* "A (how) or B (how)", without `left_out`. */
static phrase list_of(const readings *found, const reading *left_out) {
    phrase list = {""};
    for (const reading *each = found->list; each < found->list + found->count; each++) {
        size_t length = strlen(list.text);
        if (each != left_out) {
            snprintf(list.text + length, sizeof list.text - length, "%s%s (%s%s)",
                     length ? " or " : "", found->name(each->value).text, each->how,
                     each->is_implausible ? "; unlikely" : "");
        }
    }
    return list;
}

static const reading *choose(const readings *found, bool is_stored) {
    const reading *first = found->list;
    if (found->count == 1) {
        return first->is_customary || !first->is_doubtful ? first : NULL;
    }
    const reading *customary = NULL;
    for (const reading *each = first; each < first + found->count; each++) {
        if (each->is_customary && customary) {
            return NULL;
        }
        customary = each->is_customary ? each : customary;
    }
    return customary && (is_stored || !customary->is_implausible) ? customary : NULL;
}

bool readings_decide(const readings *found, bool is_stored, uint64_t *value, const report *to) {
    const reading *taken = choose(found, is_stored);
    if (!taken && found->count == 1) {
        return report_error(
            to, "'%.60s' may be mistyped; check the digits, and if it is %s, write that",
            found->text, list_of(found, NULL).text);
    }
    if (!taken) {
        return report_error(to, "'%.60s' could be %s; write the one that you mean", found->text,
                            list_of(found, NULL).text);
    }
    identity_name name = found->name(taken->value);
    if (found->count > 1) {
        report_note(to, "took '%.60s' as %s (%s), but it could be %s; if so, give that instead",
                    found->text, name.text, taken->how, list_of(found, taken).text);
    } else if (taken->is_doubtful) {
        report_note(to, "took '%.60s' as %s (%s), but it may be mistyped; check the digits",
                    found->text, name.text, taken->how);
    }
    if (taken->caveat) {
        report_note(to, "%s %s", taken->caveat, name.text);
    }
    *value = taken->value;
    return true;
}
