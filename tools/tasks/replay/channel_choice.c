#include "tools/tasks/replay/channel_choice.h"

#include "tools/base/text.h"

enum { MOST_ACCOUNTS = 8 };

static void add_to_list(char list[CHANNEL_LIST_SIZE], const char *name) {
    const size_t length = strlen(list);
    if (length + strlen(name) + sizeof ", '', ..." <= CHANNEL_LIST_SIZE) {
        snprintf(list + length, CHANNEL_LIST_SIZE - length, "%s'%s'", length ? ", " : "", name);
    } else if (length > 0 && list[length - 1] != '.') {
        snprintf(list + length, CHANNEL_LIST_SIZE - length, ", ...");
    }
}

static void on_pulse(void *context, const pulse *low, const pulse *next) {
    candidate *channel = context;
    channel->has_presence |= pulse_length(low) > KEY_LONGEST_SLOT && pulse_is_presence(low, next);
    time_range_add(&channel->lows, pulse_length(low));
    channel->digest = (channel->digest * 31 + (uint64_t)low->fall) * 31 + (uint64_t)low->rise;
}

bool channel_offer(channel_choice *choice, const char *scope, const char *name) {
    add_to_list(choice->offered, name);
    const size_t length = strlen(scope);
    const bool wanted = !choice->wanted || text_same_name(choice->wanted, name) ||
                        (strncmp(choice->wanted, scope, length) == 0 &&
                         text_same_name(choice->wanted + length, name));
    if (wanted && choice->count < CAPTURE_CHANNEL_LIMIT) {
        candidate *channel = &choice->candidates[choice->count++];
        *channel =
            (candidate){.name_start = length, .pulses = {on_pulse, channel, .level = LINE_UNKNOWN}};
        snprintf(channel->path, sizeof channel->path, "%s%s", scope, name);
    }
    return wanted;
}

static const char *likely_cause(const time_range *lows, const channel_values *values,
                                const char *hint) {
    if (lows->most > KEY_LONGEST_SLOT && lows->most < 100000 * US && lows->least < 2000 * US) {
        return "record the reader with the original key in place, at 1 MHz or more";
    }
    if (values->is_analog && values->most < HIGH_VOLTS) {
        return "a high needs 1.6 V or more; is the probe switched to x10?";
    }
    if (values->is_analog && !values->has_fraction && !lows->seen) {
        return "if each number packs several channels, export a column for each channel; if the "
               "numbers are millivolts, end the heading with (mV)";
    }
    if (values->is_analog && values->least > LOW_VOLTS) {
        return "a low needs 1.2 V or less; check the unit and the ground";
    }
    return hint ? hint
           : lows->seen
               ? "a reset lasts about 480 us, so the time's unit or the channel may be wrong"
               : "it may be the wrong channel";
}

void channel_account(const channel_choice *choice, const capture_listener *read, size_t channel,
                     char account[CHANNEL_ACCOUNT_SIZE]) {
    const candidate *line = &choice->candidates[channel];
    const channel_values *values = &read->values[channel];
    char range[64];
    char lows[80];
    snprintf(range, sizeof range, "values from %g to %g and ", values->least, values->most);
    snprintf(lows, sizeof lows, "lows of %.10g to %.10g us", in_us(line->lows.least),
             in_us(line->lows.most));
    snprintf(account, CHANNEL_ACCOUNT_SIZE, "'%s' has %s%s; %s", line->path + line->name_start,
             values->is_analog ? range : "", line->lows.seen ? lows : "no low pulse",
             likely_cause(&line->lows, values, read->hint));
}

const candidate *channel_choose(const channel_choice *choice, const capture_listener *read,
                                const report *at) {
    const candidate *chosen = NULL;
    bool several = false;
    char lines[CHANNEL_LIST_SIZE] = "";
    for (size_t i = 0; i < choice->count; i++) {
        const candidate *each = &choice->candidates[i];
        if (each->has_presence) {
            chosen = chosen ? chosen : each;
            several = several || each->digest != chosen->digest;
            add_to_list(lines, each->path);
        }
    }
    if (several) {
        report_print(at, "", "several channels carry 1-Wire: %s; name one with --channel", lines);
    } else if (!*choice->offered) {
        report_print(at, "", "the capture has no one-bit channel%s%s", read->hint ? ": " : "",
                     read->hint ? read->hint : "");
    } else if (choice->count == 0) {
        report_print(at, "", "there is no channel '%s'; the capture has %s", choice->wanted,
                     choice->offered);
    } else if (!chosen) {
        report_print(at, "", "no chip answers a 1-Wire reset on %s", choice->offered);
        for (size_t i = 0; i < choice->count && i < MOST_ACCOUNTS; i++) {
            char account[CHANNEL_ACCOUNT_SIZE];
            channel_account(choice, read, i, account);
            report_note(at, "%s", account);
        }
    }
    return several ? NULL : chosen;
}
