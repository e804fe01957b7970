/* Ctrl-C and its relatives. A signal sets the Lua state's stop flag, which C loops poll and which
 * makes every running Lua function raise an error until the flag is cleared. */
#ifndef FURCA_REPL_SIGNALS_H
#define FURCA_REPL_SIGNALS_H

#include <lua.h>

/* Call once, with the standard libraries open. It may raise a Lua error. */
void signals_install(lua_State *L);

/* Call before closing the Lua state. */
void signals_remove(void);

/* The signal that has asked to stop, or 0. */
int signals_pending(void);

/* Returns the same, and lets Lua run again. */
int signals_clear(void);

#endif
