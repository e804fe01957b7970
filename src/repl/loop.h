/* The read-eval-print loop. What a line means is up to lua/furca/repl/session.lua. */
#ifndef FURCA_REPL_LOOP_H
#define FURCA_REPL_LOOP_H

#include <lua.h>

/* The exit status for bad usage, bad input or a failed write. */
enum { STATUS_ERROR = 2 };

/* Runs the session at `session` on the stack until it ends, and returns the exit status. */
int loop_run(lua_State *L, int session);

/* The exit status after a Lua error, which is on top of the stack. Tells the user of it. */
int loop_report(lua_State *L);

#endif
