/* izkey read. */
#include "tools/commands/port_options.h"

#include "tools/base/terminal.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/tasks/key_reading.h"
#include "tools/tasks/new_key.h"

#include <ctype.h>

/* Prints `before`, and then the text as one word for a POSIX shell. */
static void print_word(const char *before, const char *text) {
    bool is_plain = true;
    for (const char *next = text; *next; next++) {
        is_plain = is_plain && (isalnum((unsigned char)*next) || strchr("_-+.,/:", *next));
    }
    printf("%s%s", before, is_plain ? "" : "'");
    for (; *text; text++) {
        printf(*text == '\'' ? "'\\%c'" : "%c", *text);
    }
    fputs(is_plain ? "" : "'", stdout);
}

/* It needs no --rom, since verify picks the key that the file names. */
static void print_next_step(const arguments *given, const given_password *passwords) {
    unsigned known = 0;
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        known += passwords[subkey].given;
    }
    if (known == 0) {
        return;
    }
    printf("To confirm the passwords, %srun:\n",
           given->owserver ? "stop owserver, name the adapter's port or w1 bus, and " : "");
    print_word("    ", given->program);
    print_word(given->operands[0][0] == '-' ? " verify ./" : " verify ", given->operands[0]);
    const char *bus = given->w1 ? given->w1 : given->port;
    print_word(given->w1 ? " --w1 " : " --port ", bus ? bus : "PORT");
    if (given->adapter) {
        print_word(" --adapter ", given->adapter);
    }
    for (unsigned subkey = 0; known < SUBKEY_COUNT && subkey < SUBKEY_COUNT; subkey++) {
        if (passwords[subkey].given) {
            printf(" --subkey %u", subkey);
        }
    }
    putchar('\n');
}

static bool perform(const arguments *given, const report *to) {
    const char *path = given->operands[0];
    given_password passwords[SUBKEY_COUNT] = {0};
    key_data copy;
    real_key key;
    if (!new_key_make(&copy, to) ||
        (!given->force && !new_key_spares(path, PART_ROM | PART_MEMORY, "", to)) ||
        !file_can_write(path, given->force, to) ||
        (!terminal_is_there() && !key_reading_take_passwords(passwords, to)) ||
        !real_key_find(&key, port_route(given), to)) {
        return false;
    }
    const bool copied = (!terminal_is_there() || key_reading_ask_passwords(&key, passwords, to)) &&
                        key_reading_fill(&key.link, passwords, &copy) &&
                        key_reading_save(&key.link, passwords, &copy, path, given->force, to);
    real_key_close(&key);
    if (copied) {
        printf("Wrote %s, ROM %s\n", path, rom_to_name(copy.rom).text);
        print_next_step(given, passwords);
    }
    return copied;
}

const command read_command = {
    .name = "read",
    .usage = "FILE (" PORT_USAGE " | --owserver HOST:PORT) [--rom ROM] [--force]",
    .summary = "Copy a real key into a key file",
    .help =
        "It changes nothing on the key. It asks for the three subkeys' passwords, or takes three\n"
        "lines from standard input: 16 hex digits, or 8 characters in \"quotes\". An empty line\n"
        "skips its subkey. A wrong password gives decoy data and no error.\n\n" PORT_HELP
            OWSERVER_HELP ROM_CHOICE_HELP "  --force      replace FILE if it exists\n",
    .options = PORT_OPTIONS | OPTION_OWSERVER | OPTION_FORCE,
    .fewest_operands = 1,
    .most_operands = 1,
    .is_well_used = port_options_are_valid,
    .perform = perform,
};
