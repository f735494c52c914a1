#include "tools/onewire/real/adapter.h"

#include "tools/base/clock.h"

#include <strings.h>

/* An adapter may reboot when its port opens, or report a key's arrival while it is being set up. */
enum { GREETING_PATIENCE_MS = 3000 };

static bool names(const char *name, const master_driver *driver) {
    return name && strcasecmp(name, driver->name) == 0;
}

bool adapter_name_is_valid(const char *name, const report *to) {
    return !name || names(name, &ds9097_driver) || names(name, &ds2480b_driver) ||
           report_error(to, "there is no adapter '%s'; give ds9097 or ds2480b", name);
}

/* The last host may have died with a key in the middle of a write, where any slot would be stored.
 * So no slot is made until the keys have been reset. The greeting is a DS2480B's set-up bytes:
 *
 *                   to a DS2480B                       through a DS9097
 *     restart       the chip restarts                  a reset
 *     greeting      four replies; the bus stays idle   resets, and 0s, which spell no command
 *     F0h, twice    (not sent)                         resets
 *
 * A DS9097's echo of the greeting tells little: presence pulses fall on its stop bits.
 */
static bool identify(serial_line *line, const char *name, const master_driver **found) {
    const bool named_passive = names(name, &ds9097_driver);
    bool heard_any = false;
    for (uint64_t start = 0, end = clock_now_ms() + GREETING_PATIENCE_MS; start < end;) {
        start = clock_now_ms(); /* an adapter that wakes at the very end gets a whole greeting */
        adapter_restart(line);
        const greeting_result heard =
            named_passive ? HEARD_A_LITTLE : ds2480b_greet(line, GREETING_REPLY_MS);
        if (heard == HEARD_A_DS2480B) {
            *found = &ds2480b_driver;
            return true;
        }
        if (heard == HEARD_A_LITTLE && ds9097_answers(line)) {
            *found = &ds9097_driver;
            return !name || named_passive ||
                   report_error(&line->at, "the adapter answers as a DS9097; leave --adapter out");
        }
        if (line->failed) {
            return false;
        }
        heard_any = heard_any || heard != HEARD_NOTHING;
    }
    return report_error(&line->at, "no %s answers; %s", named_passive ? "DS9097" : "1-Wire adapter",
                        named_passive ? "check the wiring, or leave --adapter out"
                        : heard_any   ? "some other device seems to be on this port"
                                      : "check the port's name and the wiring; a passive adapter "
                                        "also sends nothing while its line is shorted");
}

const master_driver *adapter_open(serial_line *line, const char *path, const char *name,
                                  const report *to) {
    const master_driver *found = NULL;
    if (adapter_name_is_valid(name, to) && serial_line_open(line, path, to) &&
        !identify(line, name, &found)) {
        serial_line_close(line);
        return NULL;
    }
    return found;
}
