/* izkey verify. */
#include "tools/commands/port_options.h"

#include "tools/formats/identity/rom_code.h"
#include "tools/formats/key_file.h"
#include "tools/tasks/key_verifying.h"

static bool perform(const arguments *given, const report *to) {
    key_data file;
    if (!key_file_load(given->operands[0], &file, to)) {
        return false;
    }
    key_route route = port_route(given);
    route.likely_rom = file.rom;
    real_key key;
    if (!real_key_find(&key, route, to)) {
        return false;
    }
    const unsigned subkeys = given->subkeys ? given->subkeys : ALL_SUBKEYS;
    const bool is_true = key_verify(&key.link, &file, subkeys, given->rom, stdout);
    real_key_close(&key);
    if (is_true) {
        const bool has_other_rom = file.rom != (key.link.code & ROM_MASK);
        printf("%s is a true copy of %s%s%s\n", given->operands[0],
               subkeys != ALL_SUBKEYS ? "those subkeys of "
               : has_other_rom        ? "the subkeys of "
                                      : "",
               rom_to_name(key.link.code).text, has_other_rom ? ", but has another ROM code" : "");
    }
    return is_true;
}

const command verify_command = {
    .name = "verify",
    .usage = "FILE (" PORT_USAGE " | --owserver HOST:PORT) [--rom ROM] [--subkey N]...",
    .summary = "Tell whether a key file is a true copy of a real key, passwords included",
    .help =
        "It tries only the file's passwords. To confirm them it writes to the scratchpad, and "
        "then\n"
        "puts that back. Keep the key in place until it ends. Through owserver no password can be\n"
        "confirmed.\n\n" PORT_HELP OWSERVER_HELP
        "  --rom ROM    pick the key; its code may then differ from FILE's, as after a write\n"
        "  --subkey N   verify only subkey N (0, 1 or 2); may be repeated\n",
    .options = PORT_OPTIONS | OPTION_OWSERVER | OPTION_SUBKEY,
    .fewest_operands = 1,
    .most_operands = 1,
    .is_well_used = port_options_are_valid,
    .perform = perform,
};
