#include "tb/harness/rig/sigrok.h"

#include <check.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

const char *sigrok_missing(void) {
    for (const char *folder = getenv("PATH"); folder && *folder; folder += *folder == ':') {
        const size_t length = strcspn(folder, ":");
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%.*s/sigrok-cli", (int)length, folder);
        if (access(path, X_OK) == 0) {
            return NULL;
        }
        folder += length;
    }
    return "sigrok-cli is not installed";
}

FILE *sigrok(const char *const *arguments, FILE *input) {
    const char *command[16] = {"sigrok-cli"};
    for (size_t i = 0; arguments[i]; i++) {
        ck_assert_uint_lt(i + 2, sizeof command / sizeof *command);
        command[i + 1] = arguments[i];
    }
    FILE *output = tmpfile();
    ck_assert_ptr_nonnull(output);
    if (input) {
        rewind(input);
    }
    const pid_t child = fork();
    if (child == 0) {
        dup2(input ? fileno(input) : STDIN_FILENO, STDIN_FILENO);
        dup2(fileno(output), STDOUT_FILENO);
        dup2(fileno(output), STDERR_FILENO);
        execvp(command[0], (char *const *)command);
        _exit(127);
    }
    int status = 0;
    ck_assert_msg(waitpid(child, &status, 0) == child && status == 0,
                  "sigrok-cli failed, with wait status %d", status);
    rewind(output);
    return output;
}
