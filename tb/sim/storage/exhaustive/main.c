/* make test-journal: no write that was reported saved is ever lost. docs/hardware-key.md gives the
 * scope. Read world.h first, and then ring.h. With V=1 it prints each loss that it finds, step by
 * step.
 */
#include "tb/sim/storage/exhaustive/search.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const descriptions[VARIANT_COUNT] = {
    [AS_BUILT] = "as built",
    [WITHOUT_SECOND_SCAN] = "if the ring is scanned only once",
    [WITHOUT_IDENTIFYING] = "if the flash need not identify itself",
    [WITHOUT_ERASING] = "if a sector is used without being erased",
    [WITHOUT_VERIFYING] = "if a record need not read back",
    [WITHOUT_SPARING_THE_NEWEST_SECTOR] = "if the newest record's sector may be erased",
    [WITHOUT_WAITING_AT_THE_WRAP] = "if the first sector is erased ahead of need",
    [WITHOUT_SAVING_THE_FIRST_WRITE] = "if a first write that changes nothing is not saved",
    [WITHOUT_SKIPPING_A_NUMBER] = "if the first record skips no number",
    [WITHOUT_REPAIRS] = "if a record with no seal is not repaired",
    [WITHOUT_REPAIRS_FOR_OTHER_KEYS] = "if only this key's records are repaired",
    [WITH_TEARS_AND_A_DISTURBANCE] = "beyond the promise: torn work and a disturbance together",
    [WITH_A_CUT_AFTER_A_STRAY] = "beyond the promise: a cut after a command strayed at the wrap",
};

int main(void) {
    const char *verbose = getenv("V");
    int failed = 0;
    for (variant tried = AS_BUILT; tried < VARIANT_COUNT; tried++) {
        const search_result found =
            search(tried, tried == AS_BUILT || (verbose && strcmp(verbose, "1") == 0));
        const bool passes = tried == AS_BUILT
                                ? !found.finds_loss && found.slots_saved_in == UINT32_MAX
                                : found.finds_loss;
        printf("%-4s %-15s in %9lu worlds, %s\n", passes ? "ok" : "FAIL",
               found.finds_loss ? "a write is lost" : "nothing is lost", found.worlds,
               descriptions[tried]);
        fflush(stdout);
        failed += !passes;
    }
    printf("journal: %d passed, %d failed\n", VARIANT_COUNT - failed, failed);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
