/* What the fault sweep cannot see: when file_replace_quickly overwrites in place, and two writers
 * at once. */
#include "tb/program/support.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static held_file file;

static buffer text(const char *bytes) {
    return (buffer){(char *)bytes, strlen(bytes)};
}

static struct stat status_of(const char *path) {
    struct stat status;
    ck_assert_int_eq(stat(path, &status), 0);
    return status;
}

static void hold_old_file(void) {
    char folder[] = "files-XXXXXX";
    buffer old = text("old text");
    ck_assert(chdir(work_folder) == 0 && mkdtemp(folder) && chdir(folder) == 0);
    ck_assert(file_write("f", &old, false, listen_afresh()) && chmod("f", 0644) == 0);
    ck_assert(file_hold(&file, "f", listen_afresh()));
}

static void save_quickly(const char *bytes) {
    buffer contents = text(bytes);
    const report *to = listen_afresh();
    ck_assert(file_replace_quickly(&file, &contents, to) && file_sync(&file, to));
    ck_assert_str_eq(contents_of("f").bytes, bytes);
    ck_assert_uint_eq(status_of("f").st_mode & 0777, 0600);
}

START_TEST(a_quick_save_works_in_place_only_if_the_size_stays) {
    hold_old_file();
    ino_t first = status_of("f").st_ino;
    save_quickly("new text");
    ck_assert_uint_eq(status_of("f").st_ino, first);
    save_quickly("short");
    ck_assert_uint_ne(status_of("f").st_ino, first);
}
END_TEST

START_TEST(a_quick_save_leaves_a_hard_link_as_it_was) {
    hold_old_file();
    ck_assert_int_eq(link("f", "backup"), 0);
    save_quickly("new text");
    assert_said("a hard link");
    ck_assert_str_eq(contents_of("backup").bytes, "old text");
}
END_TEST

START_TEST(a_quick_save_that_is_cut_short_is_undone) {
    hold_old_file();
    buffer contents = text("new TEXT");
    struct rlimit usual;
    ck_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &usual) == 0);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    bool saved = file_replace_quickly(&file, &contents, listen_afresh());
    setrlimit(RLIMIT_FSIZE, &usual);
    ck_assert(!saved);
    ck_assert_str_eq(contents_of("f").bytes, "old text");
}
END_TEST

START_TEST(a_held_file_stays_held_when_it_is_replaced) {
    hold_old_file();
    buffer contents = text("new text");
    ck_assert(file_replace(&file, &contents, listen_afresh()));
    ck_assert(!file_write("f", &contents, true, listen_afresh()));
    assert_said("in use by another izkey");
    file_release(&file);
    ck_assert(file_write("f", &contents, true, listen_afresh()));
}
END_TEST

START_TEST(a_draft_spares_a_file_that_took_its_name_meanwhile) {
    hold_old_file();
    file_draft draft;
    ck_assert(file_draft_start(&draft, "g", false, listen_afresh()));
    ck_assert_int_eq(rename("f", "g"), 0);
    ck_assert(!file_draft_commit(&draft, listen_afresh()));
    assert_said("File exists");
    ck_assert_str_eq(contents_of("g").bytes, "old text");
}
END_TEST

void add_file_tests(TCase *tests) {
    tcase_add_test(tests, a_held_file_stays_held_when_it_is_replaced);
    tcase_add_test(tests, a_draft_spares_a_file_that_took_its_name_meanwhile);
    tcase_add_test(tests, a_quick_save_works_in_place_only_if_the_size_stays);
    tcase_add_test(tests, a_quick_save_leaves_a_hard_link_as_it_was);
    tcase_add_test(tests, a_quick_save_that_is_cut_short_is_undone);
}
