/* The loop of `furca kernel --serve`: one request a line, and its replies. What a request means is
 * up to lua/furca/notebook/server.lua. */
#ifndef FURCA_REPL_SERVE_H
#define FURCA_REPL_SERVE_H

#include <lua.h>

/* Runs the server at `server` on the stack until its input ends, and returns the exit status. */
int serve_run(lua_State *L, int server);

#endif
