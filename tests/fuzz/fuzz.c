/* libFuzzer's entry: each input goes to the function of trial.lua, which must not raise an error.
 * The notations are written in Lua, so the lines of Lua that run count as coverage too. */
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>

#include "bind/bind.h"

enum { COUNTERS = 1 << 15 };
__attribute__((section("__libfuzzer_extra_counters"), used)) static uint8_t counters[COUNTERS];

static lua_State *state;

static void count_line(lua_State *L, lua_Debug *frame) {
    lua_getinfo(L, "S", frame);
    size_t place = frame->srclen * 31 + (size_t)frame->linedefined;
    counters[(place * 977 + (size_t)frame->currentline) % COUNTERS] = 1;
}

static void must_succeed(int status) {
    if (status == LUA_OK)
        return;
    (void)fprintf(stderr, "%s\n", lua_tostring(state, -1));
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!state) {
        state = luaL_newstate();
        luaL_openlibs(state);
        luaL_requiref(state, "furca", luaopen_furca, true);
        must_succeed(luaL_dofile(state, "tests/fuzz/trial.lua"));
        lua_sethook(state, count_line, LUA_MASKLINE, 0);
    }
    lua_pushvalue(state, -1);
    lua_pushlstring(state, (const char *)data, size);
    lua_pushinteger(state, (lua_Integer)size);
    must_succeed(lua_pcall(state, 2, 0, 0));
    return 0;
}
