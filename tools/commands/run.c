/* izkey run. */
#include "tools/commands/port_options.h"

#include "tools/base/streams.h"
#include "tools/formats/capture/vcd.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/key_file.h"
#include "tools/formats/script.h"
#include "tools/tasks/script_player.h"
#include "tools/tasks/virtual_keys.h"

#include <stdlib.h>

static bool is_well_used(const arguments *given, const report *to) {
    if (!given->port && !given->w1) {
        if (given->rom || given->adapter) {
            return report_error(to, "--rom and --adapter go with --port or --w1");
        }
        return given->operand_count == 2 || report_error(to, "a file name is missing");
    }
    if (given->operand_count == 2 || given->save || given->vcd) {
        return report_error(to, "with --port or --w1, give no key file, --save or --vcd");
    }
    return port_options_are_valid(given, to);
}

static bool play_to_file(const arguments *given, const char *script, virtual_keys *keys,
                         const report *at) {
    vcd_trace trace;
    if (given->vcd && !vcd_start(&trace, given->vcd, &keys->bus, at)) {
        return false;
    }
    bool passed = script_play(script, &keys->bus, keys->sources[0].saved.rom, stdout, at);
    bool printed = streams_check_output(at);
    /* The trace of a failed script is the one that is wanted most. */
    if ((given->vcd && !vcd_finish(&trace, printed)) || !printed || !passed) {
        return false;
    }
    if (given->save) {
        return virtual_keys_save(keys, false, at);
    }
    if (virtual_keys_settle(keys)) {
        report key_file = report_about(at, given->operands[0]);
        report_note(&key_file, "the script's changes were not saved; --save keeps them");
    }
    return true;
}

static bool play_to_bus(const arguments *given, const char *script, const report *at) {
    const report to = report_about(at, NULL);
    real_key key;
    if (!real_key_find(&key, port_route(given), &to)) {
        return false;
    }
    if (key.chips.count > 1) {
        report_note(&key.link.at,
                    "other chips share the bus; skip-rom and read-rom reach them too");
    }
    streams_make_optional(); /* a closed pipe must not stop the script halfway through a write */
    bool passed =
        script_play_on(script, &key.master, key.link.code & ROM_MASK, key.link.stop, stdout, at);
    real_key_close(&key);
    return passed;
}

static bool perform(const arguments *given, const report *to) {
    report at = report_about(to, given->operands[given->operand_count - 1]);
    char *script = file_read_text(at.source, to);
    const bool is_real = given->port || given->w1;
    bool passed = false;
    if (script && key_file_detect(script)) {
        (void)report_error(&at, "this is a key file, not a script; %s",
                           is_real ? "to put it on a key, use `izkey write`"
                                   : "the key file comes first");
    } else if (script && script_check(script, &at)) {
        virtual_keys keys;
        if (is_real) {
            passed = play_to_bus(given, script, &at);
        } else if (virtual_keys_open(&keys, given->operands, 1, given->save, to)) {
            passed = play_to_file(given, script, &keys, &at);
            virtual_keys_close(&keys);
        }
    }
    free(script);
    return passed;
}

const command run_command = {
    .name = "run",
    .usage = "FILE SCRIPT [--save] [--vcd TRACE]\n"
             "       izkey run SCRIPT (" PORT_USAGE ") [--rom ROM]",
    .summary = "Run a script of 1-Wire commands on a key, and print the traffic",
    .help = "\n  --save       keep the script's changes in FILE, if every `expect` passed\n"
            "  --vcd TRACE  write the line's waveform, for sigrok or GTKWave\n" PORT_HELP
                ROM_CHOICE_HELP
            "\nWith --port or --w1 the script runs on a real key, and changes it at once.\n"
            "A script has one step a line, and # starts a comment. BYTES are hex or \"text\".\n"
            "  reset\n"
            "  select [ROM] | skip-rom | read-rom | search-rom    (each starts with a reset)\n"
            "  write-scratchpad [at ADDRESS] data BYTES\n"
            "  read-scratchpad [at ADDRESS] [count N]\n"
            "  copy-scratchpad SUBKEY [block all|id|password|0-7] password BYTES\n"
            "  write-password SUBKEY id BYTES password BYTES\n"
            "  write-subkey SUBKEY [at ADDRESS] password BYTES data BYTES\n"
            "  read-subkey SUBKEY [at ADDRESS] password BYTES [count N]\n"
            "  write BYTES | read N\n"
            "  expect [not] BYTES | expect [not] id BYTES | expect [not] presence\n",
    .options = OPTION_SAVE | OPTION_VCD | PORT_OPTIONS,
    .fewest_operands = 1,
    .most_operands = 2,
    .is_well_used = is_well_used,
    .perform = perform,
};
