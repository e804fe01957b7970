/* Line editing with GNU Readline. Its callback interface leaves the waiting to us, so that Ctrl-C
 * can end a read. */
#include "repl/line.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/readline.h>

#include "repl/completion.h"
#include "repl/history.h"
#include "repl/signals.h"

static char *finished_line;
static bool finished;

static void on_line(char *line) {
    finished_line = line;
    finished = true;
    rl_callback_handler_remove();
}

void line_open(lua_State *L, int session) {
    (void)setlocale(LC_CTYPE, ""); /* for editing characters of several bytes */
    rl_readline_name = "furca";
    rl_catch_signals = 0;
    rl_persistent_signal_handlers = 1; /* for SIGWINCH */
    completion_open(L, session);
    history_open();
}

/* Signals are let in only while waiting, so that none slips between the test and the wait. */
static bool wait_for_key(void) {
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    fd_set keys;
    FD_ZERO(&keys);
    FD_SET(STDIN_FILENO, &keys);
    bool ready = !signals_pending() &&
                 (pselect(STDIN_FILENO + 1, &keys, NULL, NULL, NULL, &usual) > 0 || errno != EINTR);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return ready;
}

LineStatus line_read(const char *prompt, char **line) {
    if (!prompt || !isatty(STDOUT_FILENO))
        return line_read_plain(prompt, line);
    finished = false;
    rl_callback_handler_install(prompt, on_line);
    while (!finished && !signals_pending()) {
        if (wait_for_key())
            rl_callback_read_char();
        else
            rl_check_signals();
    }
    if (finished) {
        *line = finished_line;
        return *line ? LINE_READ : LINE_ENDED;
    }
    rl_point = rl_end;
    rl_redisplay();
    rl_echo_signal_char(SIGINT);
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_replace_line("", 0);
    rl_callback_handler_remove();
    return LINE_CANCELLED;
}

void line_remember(const char *entry) {
    history_remember(entry);
}
