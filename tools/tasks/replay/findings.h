/* Compares our key's answers with the original's, and gathers the results for a whole capture. One
 * answer that differs, or cannot be compared, rules out agreement.
 *
 * Answers are compared whole, and no finding says which byte differs. So replay cannot be used to
 * work out a password or data. */
#ifndef IZKEY_REPLAY_FINDINGS_H
#define IZKEY_REPLAY_FINDINGS_H

#include "tools/tasks/replay/player.h"

/* A transaction's result, from best to worst. */
typedef enum {
    GRADE_NOTHING,
    GRADE_AGREES,
    GRADE_UNEXPLAINED, /* an answer that our key would not give; it may be another chip's */
    GRADE_OTHER_CHIP,  /* a valid ROM code that is not the file's */
    GRADE_OTHER_DECOY,
    GRADE_DOUBT,
    GRADE_DIFFERS,
    GRADE_COUNT
} transaction_grade;

/* What happened first to a byte of the file. Once it is overwritten, no read says what it held. */
typedef enum { BYTE_UNSEEN, BYTE_CONFIRMED, BYTE_OVERWRITTEN } byte_fate;

/* Start it as {.rom = the key file's}. */
typedef struct {
    uint64_t rom;
    uint64_t grades[GRADE_COUNT]; /* how many transactions had each */
    bool saw_chip, saw_unopened;
    bool key_agreed; /* in something that only a DS1991 could have sent */
    bool rom_confirmed;
    bool rom_missed;                   /* a transaction went on as if no chip had our ROM code */
    bool other_chip, other_key;        /* the capture names another chip; another DS1991 */
    bool other_password[SUBKEY_COUNT]; /* the reader offered one, and the file's may be wrong */
    byte_fate bytes[IZKEY_MEMORY_SIZE];
    line_timing timing;
} replay_findings;

/* Adds a transaction to the findings, and prints its line, without the time or the line's end. It
 * prints nothing for a few stray pulses. */
void findings_add(replay_findings *findings, const played_transaction *done, int64_t sample_period,
                  FILE *out);

#endif
