/* Usage: sweep IZKEY FOLDER sample|long
 * FOLDER holds old.key, old.vcd, change.script and passwords.
 *
 * Makes each system call of each command that writes fail, in turn and in four ways. No fault may
 * make it hang. The file must be the old one or the new one, whole; the exit status must say which;
 * and no copy may be left behind. If the fault made its removal impossible, the next write must
 * remove it. is_worth_its_time leaves some trials out, unless SWEEP=1 is in the environment. */
#include "tb/program/base/faults/trial.h"
#include "tools/base/bytes.h"
#include "tools/base/files.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define TARGET "file"
#define IDENTITY " --rom 02.010203040506 --tag 0x0102030405"

typedef struct {
    const char *words;
    const char *old; /* what TARGET starts as; NULL for nothing */
    file_system disk;
    bool serves;
    const char *bystander; /* the arguments of a server that the command talks to */
} scenario;

static const scenario scenarios[] = {
    {.words = "new " TARGET IDENTITY},
    {.words = "new " TARGET IDENTITY, .disk = NO_NAMELESS_FILES},
    {.words = "new " TARGET IDENTITY, .disk = NO_HARD_LINKS_EITHER},
    {.words = "new " TARGET " --force" IDENTITY, .old = "../old.key"},
    {.words = "convert ../old.key " TARGET " --force --to keyflasher", .old = "../old.key"},
    {.words = "run " TARGET " ../change.script --save", .old = "../old.key"},
    {.words = "run " TARGET " ../change.script --save",
     .old = "../old.key",
     .disk = NO_HARD_LINKS_EITHER},
    {.words = "run ../old.key ../change.script --vcd " TARGET, .old = "../old.vcd"},
    {.words = "serve " TARGET " --link ../port", .old = "../old.key", .serves = true},
    {.words = "serve " TARGET " --link ../port --adapter ds2480b",
     .old = "../old.key",
     .serves = true},
    {.words = "read " TARGET " --force --port ../port --adapter ds2480b",
     .old = "../old.key",
     .bystander = "serve ../old.key --link ../port --adapter ds2480b"},
};

typedef enum { FAIL_ONCE, FAIL_FOR_GOOD, INTERRUPT, KILL, FAULT_KINDS } fault_kind;

static const struct {
    const char *effect, *repeat, *sign; /* the sign in strace's log that it struck */
} faults[FAULT_KINDS] = {{"error=EIO", "", "(INJECTED)"},
                         {"error=ENOSPC", "+", "(INJECTED)"},
                         {"signal=TERM", "", "SI_KERNEL"},
                         {"signal=KILL", "", "killed by SIGKILL"}};

typedef struct {
    char name[32];
    unsigned first, last; /* the calls of that name from main onward, counted from 1 */
} call;

typedef struct {
    const scenario *story;
    trial plan;
    buffer old, new;
    unsigned struck, kept_old, got_new, strays;
} sweep;

static const report quiet;
static bool is_sample;
static unsigned passed, failed;

#define require(condition, what) ((condition) ? (void)0 : give_up(__LINE__, what))

_Noreturn static void give_up(int line, const char *what) {
    fprintf(stderr, "%s:%d: cannot %s\n", __FILE__, line, what);
    exit(EXIT_FAILURE);
}

/* No bytes stands for no file. */
static buffer contents_of(const char *path) {
    buffer contents;
    if (file_read(path, 1 << 20, &contents, &quiet)) {
        contents.bytes[contents.size] = '\0';
    }
    return contents;
}

/* `read` picks the tag at random, so the tag's digits are left out of each comparison. */
static buffer without_tag(buffer contents) {
    char *tag = contents.bytes ? strstr(contents.bytes, "\nid = 0x") : NULL;
    if (tag) {
        tag += strlen("\nid = 0x");
        memset(tag, '0', strspn(tag, HEX_DIGITS));
    }
    return contents;
}

static bool target_is(const buffer *wanted) {
    buffer found = without_tag(contents_of(TARGET));
    bool same = found.bytes && wanted->bytes
                    ? found.size == wanted->size && !memcmp(found.bytes, wanted->bytes, found.size)
                    : found.bytes == wanted->bytes;
    free(found.bytes);
    return same;
}

static bool has_text(const char *path, const char *text) {
    buffer contents = contents_of(path);
    bool found = contents.bytes && strstr(contents.bytes, text);
    free(contents.bytes);
    return found;
}

static bool is_private(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && (status.st_mode & 0777) == 0600;
}

/* Whether there is a file besides TARGET for which `visit` holds. It visits them all. */
static bool any_stray(bool (*visit)(const char *name)) {
    DIR *folder = opendir(".");
    require(folder, "list the folder");
    bool any = false;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        const char *name = entry->d_name;
        any |= name[strspn(name, ".")] && strcmp(name, TARGET) != 0 && visit(name);
    }
    closedir(folder);
    return any;
}

static bool is_public(const char *name) {
    return !is_private(name);
}

static bool exists(const char *name) {
    return access(name, F_OK) == 0;
}

static bool resists_removal(const char *name) {
    return unlink(name) != 0;
}

static outcome run_afresh(const sweep *state) {
    unlink(TARGET);
    require(!any_stray(resists_removal), "empty the folder");
    if (state->old.bytes) {
        FILE *out = fopen(TARGET, "w");
        require(out && fwrite(state->old.bytes, state->old.size, 1, out) == 1 && fclose(out) == 0,
                "write the old file");
    }
    const char *bystander = state->story->bystander;
    pid_t server = bystander ? bystander_start(state->plan.izkey, bystander) : 0;
    outcome result = trial_run(&state->plan);
    result.hung |= bystander && !bystander_stop(server);
    return result;
}

static bool stray_is_excused(const sweep *state, fault_kind kind) {
    const char *name = state->plan.call;
    if (kind <= FAIL_FOR_GOOD && strncmp(name, "unlink", 6) == 0) {
        return true;
    }
    return kind == KILL && (state->story->disk != FULL_FEATURED || strncmp(name, "rename", 6) == 0);
}

static const char *judge_strays(sweep *state, fault_kind kind) {
    if (!any_stray(exists)) {
        return NULL;
    }
    state->strays++;
    if (!stray_is_excused(state, kind) || any_stray(is_public)) {
        return "a stray file is left";
    }
    trial next = {state->plan.izkey, "new --force " TARGET, .disk = state->story->disk};
    return trial_run(&next).status != 0 || any_stray(exists) ? "the next write leaves the stray"
                                                             : NULL;
}

/* Returns what is wrong, or NULL. A server's exit status covers many writes, so its echo tells. */
static const char *judge(sweep *state, fault_kind kind, const outcome *result) {
    bool is_new = target_is(&state->new);
    bool serves = state->story->serves;
    if (result->hung) {
        return "it hung";
    }
    if (!is_new && !target_is(&state->old)) {
        return "the file is neither the old one nor the new";
    }
    ++*(is_new ? &state->got_new : &state->kept_old);
    if (result->status > 1 || (result->status < 0 && kind <= FAIL_FOR_GOOD && !serves)) {
        return "it crashed";
    }
    if (!is_new && (serves ? result->echoed : result->status == 0)) {
        return "it claims a write, but the file is the old one";
    }
    if (is_new && !serves && result->status == 1) {
        return "it failed, but the file is the new one";
    }
    if (is_new && !is_private(TARGET)) {
        return "others can read the new file";
    }
    if (result->status == 1 && kind == FAIL_ONCE && !has_text(TRIAL_MESSAGES, "izkey: ")) {
        return "it failed without a word";
    }
    return judge_strays(state, kind);
}

static void try_fault(sweep *state, const char *name, unsigned number, fault_kind kind) {
    char fault[64];
    snprintf(fault, sizeof fault, "%s:when=%u%s", faults[kind].effect, number, faults[kind].repeat);
    state->plan.call = name;
    state->plan.fault = fault;
    outcome result = run_afresh(state);
    state->struck += has_text(TRIAL_CALLS, faults[kind].sign);
    const char *wrong = judge(state, kind, &result);
    if (wrong) {
        printf("FAILED: izkey %s, on file system %d, with %s:%s: %s (exit status %d)\n",
               state->plan.words, state->story->disk, name, fault, wrong, result.status);
    }
    ++*(wrong ? &failed : &passed);
    state->plan.call = state->plan.fault = NULL;
}

/* Reads the log of a run with no fault. main's first call is about standard input. */
static size_t list_calls(call *calls, size_t capacity) {
    FILE *log = fopen(TRIAL_CALLS, "r");
    require(log, "read strace's log");
    size_t count = 0;
    bool in_main = false;
    for (char line[4096], name[sizeof calls->name]; fgets(line, sizeof line, log);) {
        if (sscanf(line, "%31[a-z0-9_]", name) != 1) {
            continue;
        }
        size_t i = 0;
        while (i < count && strcmp(calls[i].name, name) != 0) {
            i++;
        }
        if (i == count) {
            require(count++ < capacity, "list so many kinds of call");
            calls[i] = (call){.first = 1};
            memcpy(calls[i].name, name, sizeof name);
        }
        in_main |= strstr(line, "(0, F_GETFD)") != NULL;
        calls[i].last++;
        calls[i].first += !in_main;
    }
    fclose(log);
    return count;
}

/* Three have no way to report an error, and the last fails only for a bad argument. */
static bool can_fail(const char *name) {
    return !strstr(" brk exit_group rt_sigreturn rt_sigprocmask ", name);
}

/* Every call is failed once and killed, but for the middle of a long talk with a serial port.
 * A sample keeps to the calls that put a file on the disk and give it its name. */
static bool is_worth_its_time(const sweep *state, const call *each, unsigned number,
                              fault_kind kind) {
    enum { LONG_TALK = 24, ENDS = 3 };
    const char *extent = getenv("SWEEP");
    if (extent && strcmp(extent, "1") == 0) {
        return true;
    }
    if (is_sample && !strstr("write pwrite64 fsync linkat renameat2", each->name)) {
        return false;
    }
    if (kind == FAIL_FOR_GOOD || kind == INTERRUPT) {
        return number == each->last;
    }
    return !state->story->bystander || each->last - each->first < LONG_TALK ||
           number < each->first + ENDS || number > each->last - ENDS;
}

static void sweep_scenario(const char *izkey, const scenario *story) {
    sweep state = {.story = story, .plan = {izkey, story->words, story->disk, story->serves}};
    state.old = story->old ? without_tag(contents_of(story->old)) : (buffer){0};
    outcome plain = run_afresh(&state);
    state.new = without_tag(contents_of(TARGET));
    require(!plain.hung && plain.status == 0 && plain.echoed == story->serves &&
                !target_is(&state.old),
            story->words);
    call calls[64];
    size_t count = list_calls(calls, COUNT_OF(calls));
    for (const call *each = calls; each < calls + count; each++) {
        for (unsigned number = each->first; number <= each->last; number++) {
            for (fault_kind kind = can_fail(each->name) ? FAIL_ONCE : INTERRUPT; kind < FAULT_KINDS;
                 kind++) {
                if (is_worth_its_time(&state, each, number, kind)) {
                    try_fault(&state, each->name, number, kind);
                }
            }
        }
    }
    printf("izkey-faults: %4u faults: %4u old, %3u new, %3u with a draft left: %s%s\n",
           state.struck, state.kept_old, state.got_new, state.strays, story->words,
           (const char *[]){"", " (as on NFS)", " (as on FAT)"}[story->disk]);
    /* A talk with a serial port takes more calls on one day than on another. */
    unsigned least_percent = story->serves || story->bystander ? 60 : 90;
    require(100 * state.struck >= least_percent * (state.kept_old + state.got_new),
            "make the faults strike");
    require(state.kept_old > 0 && state.got_new > 0, "see both outcomes");
    free(state.old.bytes);
    free(state.new.bytes);
}

int main(int argc, char **argv) {
    char izkey[PATH_MAX];
    umask(0);
    require(argc == 4 && realpath(argv[1], izkey) && chdir(argv[2]) == 0 &&
                mkdir("trial", 0700) == 0 && chdir("trial") == 0,
            "start; give IZKEY, FOLDER and sample or long");
    is_sample = strcmp(argv[3], "sample") == 0;
    if (!trials_are_possible()) {
        puts("izkey-faults: SKIPPED, since this machine forbids ptrace or seccomp\n"
             "izkey-faults: 0 passed, 0 failed, 1 skipped");
        return EXIT_SUCCESS;
    }
    for (size_t i = 0; i < COUNT_OF(scenarios); i++) {
        sweep_scenario(izkey, &scenarios[i]);
    }
    printf("izkey-faults: %u passed, %u failed\n", passed, failed);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
