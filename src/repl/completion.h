/* Tab completion. The session's `complete` method says what could stand at the cursor. */
#ifndef FURCA_REPL_COMPLETION_H
#define FURCA_REPL_COMPLETION_H

#include <lua.h>

/* The session must stay at `session` on the stack of `L`. */
void completion_open(lua_State *L, int session);

#endif
