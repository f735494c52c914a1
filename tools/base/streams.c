#include "tools/base/streams.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

static bool output_is_optional;

bool streams_start(const report *to) {
    /* open takes the lowest free number. Opening in the wrong direction makes each use fail. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0) {
            return report_errno(to, "open /dev/null");
        }
    }
    signal(SIGXFSZ, SIG_IGN);         /* a limit on file size is then an error like any other */
    setvbuf(stdout, NULL, _IOLBF, 0); /* keeps results and messages in order, in a log too */
    return true;
}

bool streams_check_output(const report *to) {
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return true;
    }
    clearerr(stdout); /* so that it is said once */
    report at = report_about(to, NULL);
    if (!output_is_optional) {
        return report_error(&at, "cannot write to standard output");
    }
    report_note(&at, "the changes were saved, but standard output could not be written");
    return true;
}

void streams_make_optional(void) {
    output_is_optional = true;
    signal(SIGPIPE, SIG_IGN);
}

void streams_make_required(void) {
    output_is_optional = false;
}
