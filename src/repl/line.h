/* Reading what the user types: through Readline on a terminal, and plainly otherwise. */
#ifndef FURCA_REPL_LINE_H
#define FURCA_REPL_LINE_H

#include <lua.h>
#include <stdbool.h>

typedef enum LineStatus { LINE_READ, LINE_CANCELLED, LINE_ENDED } LineStatus;

/* Prepares the terminal's line editing. The session must stay at `session` on the stack of `L`. */
void line_open(lua_State *L, int session);

/* `prompt` is NULL where input is piped. After LINE_READ the caller frees `*line`, which has line
 * breaks in it if it was pasted. A signal gives LINE_CANCELLED. */
LineStatus line_read(const char *prompt, char **line);

/* Adds a complete input to the history. */
void line_remember(const char *entry);

/* The same reading without any editing, for line.c and its stand-in. */
LineStatus line_read_plain(const char *prompt, char **line);

#endif
