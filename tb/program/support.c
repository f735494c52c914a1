#include "tb/program/support.h"

#include <stdlib.h>
#include <string.h>

const char *izkey_program, *work_folder;

static buffer messages;
static report listener = {.source = "in"};
static char *kept[64];
static size_t kept_count;

static char *keep(char *bytes) {
    ck_assert_uint_lt(kept_count, COUNT_OF(kept));
    return kept[kept_count++] = bytes;
}

static void free_kept(void) {
    while (kept_count > 0) {
        free(kept[--kept_count]);
    }
}

bool is_long_run(void) {
    return getenv("LONG_RUN");
}

const report *listen_afresh(void) {
    if (listener.stream) {
        fclose(listener.stream);
        free(messages.bytes);
    }
    listener.stream = buffer_open(&messages);
    return &listener;
}

const char *messages_so_far(void) {
    fflush(listener.stream);
    return messages.bytes;
}

void assert_said(const char *text) {
    fflush(listener.stream);
    ck_assert_msg(*text ? strstr(messages.bytes, text) != NULL : messages.size == 0,
                  "wanted '%s', but the messages were '%s'", text, messages.bytes);
}

void assert_not_said(const char *text) {
    fflush(listener.stream);
    ck_assert_msg(!strstr(messages.bytes, text), "'%s' is in '%s'", text, messages.bytes);
}

buffer contents_of(const char *path) {
    const report to = {.stream = stderr};
    buffer contents;
    ck_assert(file_read(path, 1 << 20, &contents, &to));
    keep(contents.bytes)[contents.size] = '\0';
    return contents;
}

const char *replaced(const char *text, const char *old, const char *new) {
    ck_assert_msg(strstr(text, old), "there is no '%s' to replace", old);
    buffer result;
    FILE *out = buffer_open(&result);
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old)) {
        fprintf(out, "%.*s%s", (int)(found - text), text, new);
    }
    fputs(text, out);
    fclose(out);
    return keep(result.bytes);
}

void assert_fixture_key(const key_data *key, unsigned parts) {
    if (parts & PART_ROM) {
        ck_assert_uint_eq(key->rom, FIXTURE_ROM);
    }
    if (parts & PART_TAG) {
        ck_assert_uint_eq(key->tag, FIXTURE_TAG);
    }
    if (parts & PART_RATE) {
        ck_assert_uint_eq(key->clocks_per_bit, 32);
    }
    for (size_t i = 0; i < IZKEY_MEMORY_SIZE; i++) {
        if (parts & (i < 192 ? PART_SUBKEYS : PART_SCRATCHPAD)) {
            ck_assert_uint_eq(key->memory[i], i);
        }
    }
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*add)(TCase *tests);
    } groups[] = {{"identities", add_identity_tests}, {"key files", add_key_file_tests},
                  {"files", add_file_tests},          {"formats", add_format_tests},
                  {"journals", add_journal_tests},    {"scripts", add_script_tests},
                  {"serve", add_serve_tests}};
    if (argc != 3) {
        fprintf(stderr, "Usage: %s IZKEY EMPTY_FOLDER\n", argv[0]);
        return EXIT_FAILURE;
    }
    izkey_program = argv[1];
    work_folder = argv[2];
    Suite *suite = suite_create("izkey");
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        TCase *tests = tcase_create(groups[i].name);
        tcase_set_timeout(tests, 120); /* only to end a hang */
        tcase_add_checked_fixture(tests, NULL, free_kept);
        groups[i].add(tests);
        suite_add_tcase(suite, tests);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
