/* izkey write. */
#include "tools/commands/port_options.h"

#include "tools/base/streams.h"
#include "tools/base/terminal.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/key_file.h"
#include "tools/onewire/key_writing.h"
#include "tools/tasks/kept_scratchpad.h"

static bool show_plan(const key_link *link, const key_data *file, const char *path,
                      const report *to) {
    puts("This will erase all three subkeys, with their passwords, and the scratchpad of");
    if (!real_key_print(stdout, link)) {
        return false;
    }
    printf("and replace them with the contents of %s\n", path);
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        const uint8_t *bank = file->memory + (size_t)subkey * BANK_SIZE;
        real_key_print_id(stdout, subkey, bank);
        if (all_are(FACTORY_BYTE, bank + ID_SIZE, BANK_SIZE - ID_SIZE)) {
            puts("    Its password and data are all 55h: it is new, or `izkey read` skipped it.");
        }
    }
    if (file->rom != (link->code & ROM_MASK)) {
        printf("The key keeps its ROM code, which is not the file's %s.\n",
               rom_to_name(file->rom).text);
    }
    return streams_check_output(to);
}

static bool is_agreed(real_key *key, const arguments *given, const report *to) {
    if (given->force) {
        return true;
    }
    if (!terminal_is_there()) {
        return report_error(
            to, "nothing was written, since there is no terminal to ask at; add --force");
    }
    return real_key_confirm(key, "Erase the key and write it? Type yes: ") ||
           report_error(to, "nothing was written");
}

static bool perform(const arguments *given, const report *to) {
    key_data file;
    real_key key;
    if (!key_file_load(given->operands[0], &file, to) ||
        !real_key_find(&key, port_route(given), to)) {
        return false;
    }
    bool written =
        show_plan(&key.link, &file, given->operands[0], to) && is_agreed(&key, given, to);
    if (written) {
        streams_make_optional();
        written = key_write(&key.link, file.memory, stdout);
    }
    if (written) {
        scratchpad_forget(&key.link);
        printf("Wrote all three subkeys to %s, and read them back\n",
               rom_to_name(key.link.code).text);
    }
    real_key_close(&key);
    return written;
}

const command write_command = {
    .name = "write",
    .usage = "FILE (" PORT_USAGE ") [--rom ROM] [--force]",
    .summary = "Put a key file's subkeys on a real key",
    .help =
        "It erases the key's three subkeys and scratchpad, and needs none of its old passwords.\n"
        "If it is interrupted, run it again.\n\n" PORT_HELP ROM_CHOICE_HELP
        "  --force      do not ask first\n",
    .options = PORT_OPTIONS | OPTION_FORCE,
    .fewest_operands = 1,
    .most_operands = 1,
    .is_well_used = port_options_are_valid,
    .perform = perform,
};
