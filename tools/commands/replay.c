/* izkey replay. */
#include "tools/commands/command.h"

#include "tools/base/terminal.h"
#include "tools/formats/capture/capture.h"
#include "tools/tasks/replay/replay.h"

static bool perform(const arguments *given, const report *to) {
    if (capture_is_named(given->operands[0]) && !capture_is_named(given->operands[1])) {
        const report at = report_about(to, given->operands[0]);
        return report_error(&at, "this looks like a capture, but the key file comes first");
    }
    virtual_keys keys;
    if (!virtual_keys_open(&keys, given->operands, 1, false, to)) {
        return false;
    }
    const replay_request request = {.path = given->operands[1],
                                    .channel = given->channel,
                                    .out = stdout,
                                    .on_progress = terminal_show_progress};
    const replay_result result = replay_capture(&request, &keys, to);
    virtual_keys_close(&keys);
    return result == REPLAY_AGREES;
}

const command replay_command = {
    .name = "replay",
    .usage = "FILE CAPTURE [--channel NAME]",
    .summary = "Compare a key file with a recording of the original key",
    .help = "\n  --channel NAME  the capture's 1-Wire line; by default izkey finds it\n\n"
            "CAPTURE records your equipment with the original key, at 1 MHz or more. It is a\n"
            "VCD, a Saleae CSV, or a sigrok .sr file, which needs sigrok-cli.\n"
            "No password or data is shown, and FILE is never changed. The exit status is 0 only\n"
            "if an IZ1991 that holds FILE would have answered as the original did.\n",
    .options = OPTION_CHANNEL,
    .fewest_operands = 2,
    .most_operands = 2,
    .perform = perform,
};
