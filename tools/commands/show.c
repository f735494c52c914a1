/* izkey show. */
#include "tools/commands/command.h"

#include "tools/base/bytes.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/identity/tag_id.h"
#include "tools/formats/key_file.h"

enum { ROW_SIZE = 16 };

static void show_row(const char *label, const uint8_t *bytes, size_t count) {
    printf("  %-15s ", label);
    bytes_print_with_text(stdout, bytes, count);
    putchar('\n');
}

static void show_data(const uint8_t *bank, unsigned from) {
    for (unsigned address = from; address < BANK_SIZE; address += ROW_SIZE) {
        char label[ROW_SIZE];
        snprintf(label, sizeof label, "Data at %02X", address);
        show_row(label, bank + address, ROW_SIZE);
    }
}

static bool perform(const arguments *given, const report *to) {
    key_data key;
    if (!key_file_load(given->operands[0], &key, to)) {
        return false;
    }
    puts("ROM code");
    rom_print_spellings(stdout, key.rom);
    printf("Tag, %u clocks a bit\n", key.clocks_per_bit);
    tag_print_spellings(stdout, key.tag);
    for (size_t subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        const uint8_t *bank = key.memory + subkey * BANK_SIZE;
        printf("Subkey %zu\n", subkey);
        show_row("ID", bank, ID_SIZE);
        if (given->secrets) {
            show_row("Password", bank + PASSWORD_ADDRESS, PASSWORD_SIZE);
            show_data(bank, DATA_ADDRESS);
        }
    }
    if (given->secrets) {
        puts("Scratchpad");
        show_data(key.memory + SUBKEYS_SIZE, 0);
    } else {
        puts("Passwords, data and the scratchpad are hidden; --secrets shows them.");
    }
    return true;
}

const command show_command = {
    .name = "show",
    .usage = "FILE [--secrets]",
    .summary = "Print a key's ROM code and tag ID as each common tool writes them",
    .help = "\n  --secrets    print the passwords, the data and the scratchpad too\n",
    .options = OPTION_SECRETS,
    .fewest_operands = 1,
    .most_operands = 1,
    .perform = perform,
};
