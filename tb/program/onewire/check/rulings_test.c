/* read, verify and write on keys that break one of our guesses about silicon. */
#include "tb/program/onewire/check/rulings_test.h"

#include "tb/program/onewire/check/altered_key.h"
#include "tb/program/onewire/real/helpers/state_folder.h"
#include "tools/base/files.h"
#include "tools/onewire/check/trial.h"
#include "tools/onewire/key_writing.h"
#include "tools/tasks/key_reading.h"
#include "tools/tasks/key_verifying.h"

#include <stdlib.h>

static altered_key key;
static key_data original;
static buffer said;
static key_link to_key;

static bus_answer reset(void *context) {
    return altered_key_reset(context) ? BUS_PRESENCE : BUS_EMPTY;
}

static bool touch(void *context, uint8_t *bits, size_t count) {
    for (size_t i = 0; i < count; i++) {
        set_bit_at(bits, i, altered_key_slot(context, bit_at(bits, i)));
    }
    return true;
}

#define ALTERATION_LINE(name, line) line,

/* Whether `izkey check` gives the behaviour grade B or C. */
static bool is_a_guess(alteration altered) {
    static const char *const sentences[] = {ALTERATIONS(ALTERATION_LINE)};
    const check_line *const groups[] = {rom_lines,    scratchpad_lines, decoy_lines,
                                        subkey_lines, password_lines,   copy_lines,
                                        refusal_lines};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        for (const check_line *line = groups[i]; line->test; line++) {
            if (strcmp(line->sentence, sentences[altered]) == 0) {
                return strcmp(line->basis, "grade B") == 0 || strcmp(line->basis, "grade C") == 0;
            }
        }
    }
    return false;
}

static void stop_listening(void) {
    if (to_key.at.stream) {
        fclose(to_key.at.stream);
        free(said.bytes);
    }
}

/* Subkey 1's ID is eight bytes of `id_byte`, unless that is negative. */
static void start(alteration altered, int id_byte) {
    static const master_driver driver = {.name = "test bus", .reset = reset, .touch = touch};
    static bus_master master;
    key = (altered_key){.altered = altered, .code = UINT64_C(0x21000000FBC52B02)};
    original.rom = key.code & ROM_MASK;
    for (unsigned i = 0; i < IZKEY_MEMORY_SIZE; i++) {
        original.memory[i] = (uint8_t)(id_byte >= 0 && i / ID_SIZE == 8 ? id_byte : 7 * (int)i + 3);
    }
    memcpy(key.memory, original.memory, sizeof key.memory);
    master = (bus_master){.driver = &driver, .context = &key};
    stop_listening();
    to_key = key_link_on(&master, key.code, &(report){.stream = buffer_open(&said)});
}

static bool was_said(const char *text) {
    fflush(to_key.at.stream);
    return strstr(said.bytes, text);
}

#define ASSERT(condition)                                                                          \
    ck_assert_msg(condition, "%s, with alteration %d\n%.2000s", #condition, (int)key.altered,      \
                  was_said("") ? said.bytes : "")

static bool key_holds(const key_data *file) {
    return memcmp(key.memory, file->memory, sizeof key.memory) == 0;
}

static bool reads(const key_data *typed, key_data *copy) {
    given_password passwords[SUBKEY_COUNT];
    for (size_t i = 0; i < SUBKEY_COUNT; i++) {
        passwords[i].given = true;
        memcpy(passwords[i].bytes, typed->memory + i * BANK_SIZE + PASSWORD_ADDRESS, PASSWORD_SIZE);
    }
    *copy = *typed;
    return key_reading_fill(&to_key, passwords, copy);
}

static bool verifies(const key_data *file) {
    return key_verify(&to_key, file, ALL_SUBKEYS, false, to_key.at.stream);
}

static bool writes(const key_data *file) {
    return key_write(&to_key, file->memory, to_key.at.stream);
}

/* An ID of 55h throughout cannot show an erasure that leaves 55h. verify must then say so. */
static void with_the_right_passwords(alteration altered, int id_byte) {
    start(altered, id_byte);
    key_data copy;
    ASSERT(reads(&original, &copy) && key_holds(&copy));
    const bool is_hidden = altered == PAD_ERASES_TO_55 && id_byte == 0x55;
    ASSERT(verifies(&original) != is_hidden && was_said("ID are the same") == is_hidden);
    ASSERT(key_holds(&original) && state_folder_clear() == 0);
}

static void with_a_wrong_password(alteration altered, int id_byte) {
    start(altered, id_byte);
    key_data typed = original;
    key_data copy;
    typed.memory[BANK_SIZE + PASSWORD_ADDRESS] ^= 0x11;
    if (altered == DECOY_IS_RANDOM) {
        ASSERT(!reads(&typed, &copy) && was_said("password of subkey 1 is probably wrong"));
    } else {
        ASSERT(reads(&typed, &copy));
    }
    ASSERT(!verifies(&typed) && !verifies(&copy));
    ASSERT(was_said("Subkey 1 password  differs") ||
           (id_byte >= 0 && was_said("Subkey 1 password  may be wrong")));
    ASSERT(was_said("Subkey 2 password  is confirmed") && !was_said("1 password  is confirmed"));
    ASSERT(!was_said("clean the contacts") && key_holds(&original) && state_folder_clear() == 0);
}

/* The second write finds its passwords in place. */
static void with_other_contents(alteration altered, int id_byte) {
    start(altered, id_byte);
    key_data file = original;
    for (unsigned i = 0; i < IZKEY_MEMORY_SIZE; i++) {
        file.memory[i] = (uint8_t)(id_byte >= 0 ? id_byte : 11 * (int)i + 1);
    }
    ASSERT(writes(&file) && key_holds(&file));
    file.memory[DATA_ADDRESS] ^= 1;
    ASSERT(writes(&file) && key_holds(&file));
}

START_TEST(each_command_does_its_job_or_names_the_true_cause) {
    static const int id_bytes[] = {-1, 0x00, 0x55, 0xFF};
    unsigned tried = 0;
    for (alteration altered = 0; altered < UNALTERED; altered++) {
        if (is_a_guess(altered) || altered == DECOY_IS_RANDOM) {
            with_the_right_passwords(altered, id_bytes[_i]);
            with_a_wrong_password(altered, id_bytes[_i]);
            with_other_contents(altered, id_bytes[_i]);
            tried++;
        }
    }
    stop_listening();
    ck_assert_uint_ge(tried, 16);
}
END_TEST

void add_rulings_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_command_does_its_job_or_names_the_true_cause, 0, 4);
}
