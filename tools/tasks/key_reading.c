#include "tools/tasks/key_reading.h"

#include "tools/base/files.h"
#include "tools/base/interrupts.h"
#include "tools/base/terminal.h"
#include "tools/formats/identity/rom_code.h"
#include "tools/formats/key_file.h"
#include "tools/tasks/kept_scratchpad.h"

#include <stdlib.h>
#include <unistd.h>

enum { INPUT_LIMIT = 65536 };

/* Reading stops after three lines, so that a pipe need not be closed. UTF-16 and UTF-32, which hold
 * NULs, are read to their end. */
static bool has_three_lines(const uint8_t *input, size_t size) {
    size_t lines = 0;
    for (size_t i = 0; i < size; i++) {
        lines += input[i] == '\n';
    }
    return lines >= SUBKEY_COUNT && !memchr(input, 0, size);
}

bool key_reading_take_passwords(given_password passwords[SUBKEY_COUNT], const report *to) {
    const report at = report_about(to, "standard input");
    uint8_t input[INPUT_LIMIT];
    size_t size = 0;
    for (ssize_t count = 1; count > 0 && !has_three_lines(input, size); size += (size_t)count) {
        if (size == sizeof input) {
            return report_error(&at, "too long to be three passwords");
        }
        count = read(STDIN_FILENO, input + size, sizeof input - size);
        if (count < 0) {
            return report_errno(&at, "read");
        }
    }
    return password_lines_parse(input, size, passwords, &at);
}

/* Asks again after a line that is not a password. Nothing goes to the key meanwhile. */
static bool ask_password(unsigned subkey, given_password *password, const report *to) {
    char question[sizeof "Password of subkey 0: "];
    snprintf(question, sizeof question, "Password of subkey %c: ", '0' + subkey);
    for (bool understood = false; !understood;) {
        char *answer = terminal_ask(question);
        if (!answer) {
            return report_error(to, "the input ended, so no file was written");
        }
        understood = password_parse(answer, password, to);
        free(answer);
    }
    return true;
}

bool key_reading_ask_passwords(real_key *key, given_password passwords[SUBKEY_COUNT],
                               const report *to) {
    if (!real_key_print(stderr, &key->link)) {
        return false;
    }
    real_key_rest(key);
    if (!terminal_hide_typing(to)) {
        return false;
    }
    fputs("Give each password as 16 hex digits or 8 characters in \"quotes\". It is not shown.\n"
          "Enter alone skips a subkey. You may let go of the key while you type.\n",
          stderr);
    bool asked = true;
    for (unsigned subkey = 0; asked && subkey < SUBKEY_COUNT; subkey++) {
        asked = ask_password(subkey, &passwords[subkey], to);
    }
    terminal_show_typing();
    interrupts_defer();
    return asked;
}

static bool data_is_all_ones(const uint8_t *bank) {
    return all_are(0xFF, bank + DATA_ADDRESS, DATA_SIZE);
}

bool key_reading_fill(const key_link *link, const given_password passwords[SUBKEY_COUNT],
                      key_data *key) {
    bool only_ones = true;
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        const given_password *password = &passwords[subkey];
        uint8_t *bank = key->memory + (size_t)subkey * BANK_SIZE;
        if (password->given) {
            memcpy(bank + PASSWORD_ADDRESS, password->bytes, PASSWORD_SIZE);
        }
        const read_result result =
            key_link_goes_on(link, subkey, SUBKEY_COUNT + 1)
                ? key_link_read(link, subkey, password->given ? BANK_SIZE : ID_SIZE, bank)
                : READ_FAILED;
        if (result != READ_DONE) {
            return result == READ_RANDOM &&
                   report_error(&link->at,
                                "the password of subkey %u is probably wrong: its ID reads "
                                "steadily, but its data is new at each read. Give the right "
                                "password, or skip this subkey",
                                subkey);
        }
        only_ones = only_ones && all_are(0xFF, bank, ID_SIZE) &&
                    (!password->given || data_is_all_ones(bank));
    }
    if (link->reaches_scratchpad) {
        if (!key_link_goes_on(link, SUBKEY_COUNT, SUBKEY_COUNT + 1) ||
            !scratchpad_read(link, false, key->memory + SUBKEYS_SIZE)) {
            return false;
        }
        scratchpad_warn_of_secrets(key->memory + SUBKEYS_SIZE, key->memory, &link->at);
        only_ones = only_ones && all_are(0xFF, key->memory + SUBKEYS_SIZE, BANK_SIZE);
    }
    key->rom = link->code & ROM_MASK;
    return !only_ones ||
           report_error(&link->at,
                        "the chip gives its ROM code, but all its memory reads as FFh, "
                        "as if silent; it may be dead, or a clone that has only the ROM code");
}

/* Puts a sentence at the head of the file, and gives it as a note. */
static void remark(FILE *out, const report *to, const char *sentence) {
    fprintf(out, "; Note: %s.\n", sentence);
    report_note(to, "%s", sentence);
}

static void print_remarks(FILE *out, const key_link *link, const given_password *passwords,
                          const key_data *key, const report *to) {
    bool any_given = false;
    for (unsigned subkey = 0; subkey < SUBKEY_COUNT; subkey++) {
        const bool given = passwords[subkey].given;
        any_given = any_given || given;
        if (!given || data_is_all_ones(key->memory + (size_t)subkey * BANK_SIZE)) {
            char sentence[100];
            snprintf(
                sentence, sizeof sentence, "subkey %u %s", subkey,
                given ? "has only FFh as data, which may mean that the key did not answer"
                      : "was skipped, so the file lacks its password and data, and has 55h there");
            remark(out, to, sentence);
        }
    }
    if (!link->reaches_scratchpad) {
        remark(out, to, "OWFS cannot read the scratchpad, so the file has 55h there");
    }
    remark(out, to, "a DS1991 has no tag, so the tag's ID is random");
    if (any_given) {
        remark(
            out, to,
            "a wrong password gives decoy data and no error, so confirm each with `izkey verify`");
    }
}

bool key_reading_save(const key_link *link, const given_password passwords[SUBKEY_COUNT],
                      const key_data *key, const char *path, bool replace, const report *to) {
    const report at = report_about(to, path);
    buffer contents;
    FILE *out = buffer_open(&contents);
    if (out) {
        print_remarks(out, link, passwords, key, &at);
        key_file_print(out, key);
    }
    bool saved = buffer_close(out, &at) && file_write(path, &contents, replace, to);
    free(contents.bytes);
    return saved;
}
