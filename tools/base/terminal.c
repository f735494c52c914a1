#include "tools/base/terminal.h"

#include "tools/base/bytes.h"

#include <signal.h>
#include <stdlib.h>
#include <strings.h>
#include <termios.h>
#include <unistd.h>

bool terminal_is_there(void) {
    return isatty(STDIN_FILENO);
}

void terminal_show_progress(unsigned done, unsigned total) {
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, done < total ? "%2u%% done\r" : "        \r", 100 * done / total);
    }
}

char *terminal_ask(const char *question) {
    char *answer = NULL;
    size_t capacity = 0;
    fputs(question, stderr);
    if (getline(&answer, &capacity, stdin) < 0) {
        fputc('\n', stderr);
        free(answer);
        return NULL;
    }
    return answer;
}

bool terminal_confirm(const char *question) {
    char *answer = terminal_ask(question);
    bool agreed = answer && (strcasecmp(answer, "yes\n") == 0 || strcasecmp(answer, "y\n") == 0);
    free(answer);
    return agreed;
}

/* At any of these, typing is shown, the signal has its usual effect, and typing is hidden again if
 * the program is still there and in the foreground. */
static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGTSTP, SIGCONT};
static struct sigaction old_actions[NSIG];
static struct termios shown;
static volatile sig_atomic_t is_hidden;

/* It drops what was typed and not read, which would otherwise reach the shell. */
static void show(void) {
    if (is_hidden) {
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &shown);
        is_hidden = false;
    }
}

static bool hide(void) {
    struct termios hidden = shown;
    hidden.c_lflag = (hidden.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
    const pid_t foreground = tcgetpgrp(STDIN_FILENO); /* -1 where there is no job control */
    is_hidden = foreground < 0 || foreground == getpgrp();
    return !is_hidden || tcsetattr(STDIN_FILENO, TCSANOW, &hidden) == 0;
}

static void on_signal(int number) {
    const int saved_errno = errno;
    if (number != SIGCONT) {
        struct sigaction ours;
        show();
        sigaction(number, &old_actions[number], &ours);
        raise(number);
        sigaction(number, &ours, NULL);
    }
    hide();
    errno = saved_errno;
}

bool terminal_hide_typing(const report *to) {
    /* tcdrain stops a background job until the terminal, and so its settings, are ours. */
    if (tcdrain(STDIN_FILENO) != 0 || tcgetattr(STDIN_FILENO, &shown) != 0) {
        return report_errno(to, "hide what is typed");
    }
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_NODEFER | SA_RESTART};
    sigaddset(&action.sa_mask, SIGTTOU); /* the shell may have taken the terminal already */
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        if (sigaction(signals[i], NULL, &old_actions[signals[i]]) == 0 &&
            old_actions[signals[i]].sa_handler != SIG_IGN) {
            sigaction(signals[i], &action, NULL);
        }
    }
    return hide() || report_errno(to, "hide what is typed");
}

void terminal_show_typing(void) {
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], &old_actions[signals[i]], NULL);
    }
    show();
}
