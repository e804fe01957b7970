/* Reading lines without Readline, which would echo a pipe and swallow its tabs. */
#include <stdio.h>
#include <stdlib.h>

#include "repl/line.h"
#include "repl/signals.h"

LineStatus line_read_plain(const char *prompt, char **line) {
    for (const char *at = prompt; at && *at; at++)
        if (*at != '\001' && *at != '\002') /* Readline's marks around colour codes */
            (void)putchar(*at);
    (void)fflush(stdout);
    size_t capacity = 0;
    *line = NULL;
    ssize_t length = getline(line, &capacity, stdin);
    if (length > 0 && (*line)[length - 1] == '\n')
        (*line)[length - 1] = '\0';
    if (length >= 0 && !signals_pending())
        return LINE_READ;
    free(*line);
    clearerr(stdin);
    return signals_pending() ? LINE_CANCELLED : LINE_ENDED;
}

#ifndef HAVE_READLINE
void line_open(lua_State *L, int session) {
    (void)L, (void)session;
}

LineStatus line_read(const char *prompt, char **line) {
    return line_read_plain(prompt, line);
}

void line_remember(const char *entry) {
    (void)entry;
}
#endif
