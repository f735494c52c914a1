#include "tools/tasks/replay/verdict.h"

#include "tools/formats/identity/rom_code.h"

#include <inttypes.h>

/* If the original's 0s are longer than this, its reader may sample after our key has let go. */
enum { LONG_ZERO = KEY_LATEST_RELEASE + 4 * US };

static size_t unconfirmed(const replay_findings *findings, size_t bank, size_t first, size_t size) {
    size_t count = 0;
    for (size_t address = first; address < first + size; address++) {
        count += findings->bytes[bank * BANK_SIZE + address] != BYTE_CONFIRMED;
    }
    return count;
}

/* Returns whether one of the doubts rules out agreement. */
static bool print_doubts(FILE *out, const replay_findings *findings) {
    bool doubts = findings->grades[GRADE_DOUBT] > 0;
    if ((findings->rom_missed || findings->other_key) && !findings->rom_confirmed) {
        fprintf(out, "No chip was seen to have the file's ROM code, %s.\n",
                rom_to_name(findings->rom).text);
        doubts = true;
    }
    if (findings->grades[GRADE_UNEXPLAINED] > 0 && !findings->other_chip) {
        fputs(
            "Something gave an answer that our key would not give. It may have been the original,\n"
            "  because the capture shows no other chip's ROM code.\n",
            out);
        doubts = true;
    }
    for (size_t bank = 0; bank < SUBKEY_COUNT; bank++) {
        if (findings->other_password[bank] && unconfirmed(findings, bank, PASSWORD_ADDRESS, 1)) {
            fprintf(
                out,
                "Subkey %zu: the reader offers a password that is not the file's.\n"
                "  Either the reader tries a wrong one on purpose, or the file has a wrong one.\n",
                bank);
            doubts = true;
        }
    }
    if (findings->saw_unopened && findings->grades[GRADE_DIFFERS] > 0) {
        fputs("The capture lacks the start of a transaction. A write there could explain a "
              "difference.\n",
              out);
    }
    return doubts;
}

/* Returns why the capture does not agree, or NULL. */
static const char *objection(const replay_findings *findings, timing_fit fit, bool doubts) {
    if (findings->other_key && !findings->rom_confirmed) {
        return "differs. The capture's DS1991 does not have the file's ROM code";
    }
    if (fit == TIMING_OUTSIDE) {
        return "differs. The reader's timing is outside our key's limits";
    }
    if (!findings->key_agreed) {
        return "no telling. The capture has no answer of a DS1991 to compare with";
    }
    if (doubts) {
        return "no telling, for the reasons above";
    }
    const time_range *ranges = findings->timing.ranges;
    if (!timing_is_chips_zero(ranges[TIME_ZERO_SENT].most, ranges[TIME_LONG_LOW].least)) {
        return "no telling. The original's 0s are as long as the reader's, so the two cannot be "
               "told apart, and the original may have answered where our key is silent";
    }
    if (fit == TIMING_CLOSE) {
        return "no telling. The timing is too close to our limits for this capture; record again "
               "at 4 MHz or more";
    }
    if (findings->grades[GRADE_OTHER_DECOY] > 0) {
        return "differs in decoy data only. The reader tries a wrong password, and our key's decoy "
               "data for it is not the original's. That matters only if the reader checks that "
               "data";
    }
    return NULL;
}

static void print_unconfirmed(FILE *out, const replay_findings *findings) {
    fputs(findings->rom_confirmed ? " Unconfirmed: " : " Unconfirmed: the ROM code, ", out);
    bool saw_secret = false;
    for (size_t bank = 0; bank < SUBKEY_COUNT; bank++) {
        const bool id = unconfirmed(findings, bank, 0, ID_SIZE);
        const bool password = unconfirmed(findings, bank, PASSWORD_ADDRESS, PASSWORD_SIZE);
        const size_t data = unconfirmed(findings, bank, DATA_ADDRESS, DATA_SIZE);
        saw_secret = saw_secret || !password || data < DATA_SIZE;
        if (id && password && data == DATA_SIZE) {
            fprintf(out, "subkey %zu, ", bank);
        } else if (id || password || data > 0) {
            fprintf(out, "subkey %zu (%s%s%zu of %d data bytes), ", bank, id ? "ID, " : "",
                    password ? "password, " : "", data, DATA_SIZE);
        }
    }
    const size_t scratchpad = unconfirmed(findings, SCRATCHPAD_BANK, 0, BANK_SIZE);
    fprintf(out, scratchpad < BANK_SIZE ? "%zu bytes of the scratchpad." : "the scratchpad.",
            scratchpad);
    fputs(saw_secret ? "" : " No password or data was seen to match.", out);
}

bool verdict_print(FILE *out, const replay_findings *findings, int64_t sample_period, bool written,
                   const char *line) {
    timing_print(out, &findings->timing, sample_period);
    fputc('\n', out);
    if (!findings->saw_chip) {
        fprintf(out, "Verdict: no telling. No chip answers a reset: %s.\n", line);
        return false;
    }
    if (written) {
        fputs("The reader writes to the key. The file is not changed, and must hold what the\n"
              "  original held when the capture began.\n",
              out);
    }
    const bool doubts = print_doubts(out, findings);
    const uint64_t differences = findings->grades[GRADE_DIFFERS];
    if (differences > 0) {
        fprintf(out,
                "Verdict: differs. Our key would have answered differently in %" PRIu64 " %s.\n",
                differences, differences == 1 ? "transaction" : "transactions");
        return false;
    }
    const char *fault = objection(findings, timing_judge(&findings->timing, sample_period), doubts);
    fprintf(out, "Verdict: %s.",
            fault ? fault : "agrees. Our key would have answered as the original did");
    if (findings->key_agreed) {
        print_unconfirmed(out, findings);
    }
    const int64_t zero = findings->timing.ranges[TIME_ZERO_SENT].least;
    if (!fault && zero > LONG_ZERO) {
        fprintf(out,
                " Caution: the original holds a 0 for %.0f us, and our key for only %.0f to %.0f "
                "us. The reader may sample too late to see it.",
                in_us(zero), in_us(KEY_EARLIEST_RELEASE), in_us(KEY_LATEST_RELEASE));
    }
    fputc('\n', out);
    return !fault;
}
