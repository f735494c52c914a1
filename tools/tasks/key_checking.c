#include "tools/tasks/key_checking.h"

#include "tools/base/terminal.h"
#include "tools/onewire/check/trial.h"
#include "tools/tasks/kept_scratchpad.h"

static const check_line *const groups[] = {rom_lines,      scratchpad_lines, decoy_lines,
                                           password_lines, subkey_lines,     copy_lines,
                                           refusal_lines};

static finding judge(trial *key, const check_plan *plan, const check_line *line) {
    if (line->needs & SLOTS && !master_has_slots(key->master)) {
        return (finding){NOT_TRIED, "needs an adapter that can send single bits"};
    }
    if (line->needs & SPARE && !plan->may_erase) {
        return (finding){NOT_TRIED, "needs --erase"};
    }
    if (line->needs & ALONE && plan->shares_bus) {
        return (finding){NOT_TRIED, "other chips are on the bus"};
    }
    return trial_settle(key, line, &plan->link);
}

/* This avoids Copy Scratchpad, since that may be the command that the key gets wrong. */
static bool renew_subkey(const key_link *link, unsigned subkey) {
    uint8_t fresh[BANK_SIZE];
    memset(fresh, FACTORY_BYTE, sizeof fresh);
    read_result result = READ_DIFFERS;
    for (unsigned tries = 0; result == READ_DIFFERS && tries < WRITE_TRIES; tries++) {
        key_link_send(link,
                      (ds1991_command){WRITE_PASSWORD, subkey, .new_id = fresh, .password = fresh});
        key_link_send(link, (ds1991_command){WRITE_SUBKEY, subkey, DATA_ADDRESS, .password = fresh,
                                             .data = fresh, .count = DATA_SIZE});
        result = key_link_compare(link, subkey, BANK_SIZE, fresh);
    }
    if (result == READ_DONE) {
        report_note(&link->at, "subkey %u now holds 55h throughout, as on a new key", subkey);
    }
    return result == READ_DONE;
}

bool key_check(const check_plan *plan, FILE *out) {
    static const char *const words[] = {"agrees", "differs", "not tried"};
    bus_master *master = plan->link.context;
    unsigned totals[COUNT_OF(words)] = {0};
    trial key = {master, plan->link.code,
                 .pad = {.bank = SCRATCHPAD_BANK, .name = "the scratchpad"},
                 .subkey = {plan->spare, DATA_ADDRESS, .name = "the subkey's data"}};
    key_link link = plan->link;
    link.never_searches = true;
    kept_scratchpad kept;
    for (unsigned address = 0; address < BANK_SIZE; address++) {
        kept.planned[0][address] = (uint8_t)(FIRST_PAD_BYTE + address);
        kept.planned[1][address] = kept.planned[0][address] ^ TOP_BIT;
        kept.planned[2][address] = kept.planned[1][address] ^ 0xFF;
    }
    if (!scratchpad_read(&link, true, kept.bytes)) {
        return report_error(&link.at, "cannot back up the scratchpad, so nothing was checked");
    }
    const unsigned backup = scratchpad_keep(&link, &kept);

    master->allows_collisions = true; /* a key that answers out of turn is a finding */
    for (unsigned i = 0; i < COUNT_OF(groups); i++) {
        for (const check_line *line = groups[i]; line->test; line++) {
            terminal_show_progress(i, COUNT_OF(groups));
            const finding found = judge(&key, plan, line);
            fprintf(out, "%-9s  %-9s  %s%s%s\n", words[found.verdict], line->basis, line->sentence,
                    *found.text ? ": " : "", found.text);
            totals[found.verdict]++;
        }
    }
    master->allows_collisions = false;
    link.stop = NULL; /* even after Ctrl-C, the clean-up waits for a key that has slipped */
    bool is_tidy = scratchpad_give_back(&link, kept.bytes, backup);
    if (key.subkey.was_written && !(is_tidy && renew_subkey(&link, plan->spare))) {
        is_tidy = report_error(
            &link.at, "subkey %u may hold test bytes; `izkey write` replaces them", plan->spare);
    }

    fprintf(out, "\n%u agree, %u differ, %u not tried\n", totals[AGREES], totals[DIFFERS],
            totals[NOT_TRIED]);
    if (key.given_up.verdict == NOT_TRIED) {
        return report_error(&link.at, "%s, so the report is not complete", key.given_up.text);
    }
    if (key.was_unsteady) {
        return report_error(&link.at, "a result kept changing; clean the contacts, and try again");
    }
    return is_tidy && totals[DIFFERS] == 0;
}
