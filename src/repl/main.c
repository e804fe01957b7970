/* The furca program: a Lua state with the furca module. lua/furca/cli/cli.lua reads its arguments.
 */
#include <errno.h>
#include <lualib.h>
#include <stdio.h>

#include "bind/bind.h"
#include "bind/places.h"
#include "repl/loop.h"
#include "repl/serve.h"
#include "repl/signals.h"

static void push_module(lua_State *L, const char *module) {
    lua_getglobal(L, "require");
    lua_pushstring(L, module);
    lua_call(L, 1, 1);
}

static void push_function(lua_State *L, const char *module, const char *name) {
    push_module(L, module);
    lua_getfield(L, -1, name);
    lua_remove(L, -2);
}

static bool is_server(lua_State *L, int index) {
    if (!lua_istable(L, index))
        return false;
    bool found = lua_getfield(L, index, "is_server") != LUA_TNIL;
    lua_pop(L, 1);
    return found;
}

/* Runs the command line. Returns its exit status, or the session or server that is to follow. */
static int start(lua_State *L) {
    char **arguments = lua_touserdata(L, 1);
    luaL_openlibs(L);
    signals_install(L);
    luaL_requiref(L, "furca", luaopen_furca, true);
    push_module(L, "furca.core");
    places_add_functions(L);
    push_function(L, "furca.cli.cli", "main");
    lua_newtable(L);
    for (lua_Integer i = 0; arguments[i]; i++) {
        lua_pushstring(L, arguments[i]);
        lua_rawseti(L, -2, i);
    }
    lua_call(L, 1, 2); /* the status, and the REPL's mode */
    if (!lua_isnil(L, -2)) {
        lua_pop(L, 1);
        return 1;
    }
    if (is_server(L, -1))
        return 1;
    push_function(L, "furca.repl.session", "new");
    lua_insert(L, -2);
    lua_call(L, 1, 1);
    return 1;
}

static int run(lua_State *L, char **arguments) {
    lua_pushcfunction(L, start);
    lua_pushlightuserdata(L, arguments);
    if (lua_pcall(L, 1, 1, 0) != LUA_OK || signals_pending())
        return loop_report(L);
    if (is_server(L, -1))
        return serve_run(L, lua_gettop(L));
    return lua_istable(L, -1) ? loop_run(L, lua_gettop(L)) : (int)lua_tointeger(L, -1);
}

int main(int count, char **arguments) {
    (void)count;
    lua_State *L = luaL_newstate();
    if (!L) {
        (void)fputs("furca: out of memory\n", stderr);
        return STATUS_ERROR;
    }
    int status = run(L, arguments);
    signals_remove();
    lua_close(L);
    if ((fflush(stdout) != 0 || ferror(stdout)) && !status) {
        if (errno != EPIPE)
            (void)fputs("furca: cannot write standard output\n", stderr);
        return STATUS_ERROR;
    }
    return status;
}
