/* izkey check. */
#include "tools/commands/port_options.h"

#include "tools/base/terminal.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/tasks/key_checking.h"

static bool may_go_on(real_key *key, const check_plan *plan, const report *to) {
    if (!plan->may_erase) {
        return true;
    }
    report_print(to, "warning: ",
                 "this erases subkey %u of %s, with its ID and password. It also sends commands "
                 "that the datasheet does not define, so use a key that holds nothing of value",
                 plan->spare, rom_to_name(plan->link.code).text);
    return !terminal_is_there() || real_key_confirm(key, "Go on? Type yes: ") ||
           report_error(to, "nothing was checked or changed");
}

static bool perform(const arguments *given, const report *to) {
    real_key key;
    if (!real_key_find(&key, port_route(given), to)) {
        return false;
    }
    const check_plan plan = {key.link, .shares_bus = key.chips.count > 1, .may_erase = given->erase,
                             .spare = given->subkeys / 2}; /* from its one bit: 1, 2 or 4 */
    bool agrees = may_go_on(&key, &plan, to);
    if (agrees) {
        /* Equipment may accept a key for its serial number alone, so the report omits it. */
        printf("izkey %s, checking a key of family %02Xh through a %s\n\n", IZKEY_VERSION,
               (unsigned)(plan.link.code & 0xFF), key.master.driver->name);
        agrees = key_check(&plan, stdout);
    }
    real_key_close(&key);
    return agrees;
}

const command check_command = {
    .name = "check",
    .usage = "(" PORT_USAGE ") [--rom ROM] [--erase N]",
    .summary = "Compare a real key's behaviour with the datasheet and with izkey's model",
    .help =
        "For each behaviour it prints \"agrees\", \"differs\" or \"not tried\". The report holds "
        "no\n"
        "serial number, password or stored data. Without --erase it changes only the scratchpad,\n"
        "and puts that back. Keep the key in place until it ends.\n\n" PORT_HELP ROM_CHOICE_HELP
        "  --erase N    also try the other commands, which erases subkey N (0, 1 or 2);\n"
        "               use a key that holds nothing of value\n",
    .options = PORT_OPTIONS | OPTION_ERASE,
    .is_well_used = port_options_are_valid,
    .perform = perform,
};
