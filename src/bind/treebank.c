/* Treebanks in Lua. */
#include "bind/objects.h"
#include "translate/read_off.h"

/* core.read_off(name, encoding, text): the grammar, the number of trees by their greatest fan-out,
 * and the remarks. */
static int read_grammar(lua_State *L) {
    const char *path = luaL_checkstring(L, 1), *encoding = luaL_optstring(L, 2, NULL);
    Text text = lua_isnoneornil(L, 3) ? (Text){0} : bind_check_text(L, 3, "a treebank's text");
    GrammarObject *grammar = bind_new_grammar(L);
    Diag diag;
    bind_diag(L, &diag);
    Block block = {0};
    Remarks remarks = {0};
    IndexVector trees = {0};
    Input *input = text.bytes ? input_from_text(path, text) : input_open(path, encoding, &diag);
    bool done = input && input_read(input, SIZE_MAX / 4, &block, &diag) &&
                block_mend(&block, &remarks.notices, &diag) &&
                read_off(&grammar->arena, &block.source, &grammar->irtg, &trees, &diag);
    buffer_free(&block.text);
    input_close(input);
    if (!done)
        bind_raise(L, &diag);
    bind_account(L, grammar->arena.size);
    lua_newtable(L);
    for (size_t fanout = 1; fanout < trees.count; fanout++) {
        lua_pushinteger(L, trees.items[fanout]);
        lua_rawseti(L, -2, (lua_Integer)fanout);
    }
    bind_push_remarks(L, &remarks);
    return 3;
}

void bind_open_treebank(lua_State *L) {
    lua_pushcfunction(L, read_grammar);
    lua_setfield(L, -2, "read_off");
}
