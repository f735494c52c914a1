/* Records one chip of a test for `make waves`. Only rtl_chip.c calls this.
 *
 * Nobody knows which value will be wrong until the test has failed, so tb/sim/waves/waves.sh runs a
 * failing test twice. The first run notes the failure. The second run records both sides of the
 * comparison that failed, and carries on for a while after it.
 *
 * The environment steers each run:
 *
 *   IZKEY_RECORD  the folder for the files below; without it nothing is recorded
 *   IZKEY_CHIP    the number of the chip to record; by default chip 0, and any chip's failure
 *   IZKEY_AT      the cycle of the failure; by default the first failure counts
 *   IZKEY_WATCH   second run: the subject of the comparison that failed, which may be empty
 *   IZKEY_FROM    second run: the first cycle in which to record that comparison
 *   IZKEY_UNTIL   second run: the process ends soon after this cycle
 *
 * The files are:
 *
 *   stimulus.txt  "library identity", then "cycle pins model_output" for each change
 *   failure.txt   four lines: "chip cycle library", the subject, the judge and the message
 *   compared.txt  "first_cycle is_wrong actual expected" for each change
 */
#ifndef IZKEY_RTL_RECORDER_H
#define IZKEY_RTL_RECORDER_H

#include "tb/harness/lockstep/rtl_chip.h"

/* If this is the chip to record, sets its `is_recorded` and `watched_from`. */
void rtl_recorder_open(rtl_chip *chip);

/* Call these three only for that chip. */
void rtl_recorder_pins(bool pins_changed, bool model_output);
void rtl_recorder_comparison(const rtl_comparison *comparison);
void rtl_recorder_close(void);

bool rtl_recorder_watches(const char *subject);

/* Takes a failure of any chip. Returns true if the test should carry on in spite of it. */
bool rtl_recorder_failure(const rtl_chip *chip, const rtl_comparison *comparison,
                          const char *message);

#endif
