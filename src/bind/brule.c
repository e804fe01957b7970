/* b-rules in Lua: the store of a b-rule's answers, and the calls that fetch them.
 *
 * A setup is the table {as_written, method, direct, minimize, partial, price, by_maximum, {store,
 * expand, associative, normalize, tuple}, ...}, with an entry for each interpretation. */
#include "bind/objects.h"
#include "grammar/term_text.h"

typedef struct StoreObject {
    Resource resource;
    Arena arena;
    BRule brule;
} StoreObject;

static const Class STORE;

static void release(void *object) {
    arena_free(&((StoreObject *)object)->arena);
}

/* core.store{name, origin} */
static int create(lua_State *L) {
    StoreObject *self = bind_new(L, &STORE, sizeof *self);
    self->brule.answers.arena = &self->arena;
    self->brule.name = bind_text_field(L, 1, "name", &self->arena);
    self->brule.origin = bind_text_field(L, 1, "origin", &self->arena);
    if (!self->brule.origin.bytes)
        self->brule.origin = TEXT("");
    return 1;
}

typedef struct Call {
    const LuaSetup *setup;
    size_t side;
    const Term *argument;
    Arena *arena;
    const Rtg *terms;
    const Term *term;
} Call;

static void push_function(lua_State *L, const Call *call, const char *name) {
    lua_rawgeti(L, 2, (lua_Integer)call->side + 1);
    bind_field(L, -1, name);
}

static int call_expand(lua_State *L) {
    Call *call = lua_touserdata(L, 1);
    Buffer *name = &bind_scratch(L)->buffer;
    term_write_name(name, call->argument);
    push_function(L, call, "expand");
    bind_push_buffer(L, name);
    lua_pushinteger(L, call->argument->arity);
    lua_call(L, 2, 1);
    if (!lua_isnil(L, -1) && !(call->terms = rtg_copy(call->arena, bind_check_rtg(L, -1))))
        bind_out_of_memory(L);
    return 0;
}

static bool author(void *context, const Term *symbol, Arena *scratch, const Rtg **terms,
                   Diag *diag) {
    Call *call = context;
    call->argument = symbol;
    call->arena = scratch;
    bool done = bind_protected(call->setup->L, call_expand, call, call->setup->index, diag);
    *terms = call->terms;
    return done;
}

static const Expansion *expand(void *context, size_t side, const Term *symbol, Diag *diag) {
    Call call = {.setup = context, .side = side};
    return brule_expand(call.setup->brules[side], symbol, author, &call, diag);
}

/* Algebra:normal_form has checked that the variables are the same. */
static int call_normalize(lua_State *L) {
    Call *call = lua_touserdata(L, 1);
    push_function(L, call, "normalize");
    bind_push_term(L, call->argument, NULL);
    lua_call(L, 1, 1);
    if (!(call->term = term_copy(call->arena, bind_check_term(L, -1))))
        bind_out_of_memory(L);
    return 0;
}

static const Term *normalize(void *context, size_t side, const Term *term, Arena *arena,
                             Diag *diag) {
    Call call = {.setup = context, .side = side, .argument = term, .arena = arena};
    return bind_protected(call.setup->L, call_normalize, &call, call.setup->index, diag) ? call.term
                                                                                         : NULL;
}

static void push_site(lua_State *L, Buffer *name, const ForkSite *site) {
    lua_createtable(L, 4, 0);
    name->length = 0;
    term_write_name(name, &site->symbol);
    bind_push_buffer(L, name);
    lua_rawseti(L, -2, 1);
    lua_pushinteger(L, site->symbol.arity);
    lua_rawseti(L, -2, 2);
    for (int half = 0; half < 2; half++) {
        lua_newtable(L);
        for (size_t n = 0; n < site->children[half].count; n++) {
            lua_pushinteger(L, (lua_Integer)site->children[half].items[n] + 1);
            lua_rawseti(L, -2, (lua_Integer)n + 1);
        }
        lua_rawseti(L, -2, 3 + half);
    }
}

typedef struct PriceCall {
    const Offer *offer;
    int side_count;
} PriceCall;

/* price(rule, left, right, site, ...) gives a finite number. The sets are bits, and each site is
 * {symbol, arity, left children, right children}. */
static int call_price(lua_State *L) {
    const PriceCall *call = lua_touserdata(L, 1);
    const Offer *offer = call->offer;
    Buffer *name = &bind_scratch(L)->buffer;
    luaL_checkstack(L, call->side_count + 16, NULL);
    bind_push_rule(L, offer->rule, (size_t)call->side_count);
    int rule = lua_gettop(L);
    const ForkSite *site = offer->sites;
    for (size_t f = 0; f < offer->count; f++, lua_pop(L, 1)) {
        bind_field(L, 2, "price");
        lua_pushvalue(L, rule);
        lua_pushinteger(L, (lua_Integer)offer->forks[f].left);
        lua_pushinteger(L, (lua_Integer)offer->forks[f].right);
        for (int i = 0; i < call->side_count; i++)
            push_site(L, name, site++);
        lua_call(L, 3 + call->side_count, 1);
        offer->prices[f] = lua_tonumber(L, -1);
    }
    return 0;
}

static bool price(void *context, const Offer *offer, Diag *diag) {
    const LuaSetup *setup = context;
    PriceCall call = {offer, (int)setup->setup.side_count};
    return bind_protected(setup->L, call_price, &call, setup->index, diag);
}

static void read_method(lua_State *L, int index, Setup *setup) {
    static const char *const METHODS[] = {"auto", "generic", "shift-reduce", "fanout2", NULL};
    static const char *const DIRECT[] = {"none", "strings", "tuple", NULL};
    static const char *const OBJECTIVES[] = {"none", "fanout", "complexity", NULL};
    setup->method = (Method)bind_choice_field(L, index, "method", METHODS);
    setup->direct = (Direct)bind_choice_field(L, index, "direct", DIRECT);
    setup->minimize = (Objective)bind_choice_field(L, index, "minimize", OBJECTIVES);
    setup->partial = bind_flag_field(L, index, "partial");
    setup->price = bind_flag_field(L, index, "price") ? price : NULL;
    setup->prices_by_maximum = bind_flag_field(L, index, "by_maximum");
}

void bind_read_setup(lua_State *L, int index, const Head *head, Arena *arena, LuaSetup *setup) {
    size_t count = head->interpretation_count;
    SideSetup *sides = ARENA_ARRAY(arena, SideSetup, count);
    BRule **brules = ARENA_ARRAY(arena, BRule *, count);
    if (!sides || !brules)
        bind_out_of_memory(L);
    bool as_written = bind_flag_field(L, index, "as_written");
    for (size_t i = 0; i < count; i++, lua_pop(L, 2)) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        sides[i].associative = bind_flag_field(L, -1, "associative");
        sides[i].normalizes = bind_flag_field(L, -1, "normalize");
        sides[i].tuple = bind_flag_field(L, -1, "tuple");
        bind_field(L, -1, "store");
        brules[i] = &((StoreObject *)bind_check(L, -1, &STORE))->brule;
    }
    *setup = (LuaSetup){
        {count, sides, as_written, setup, expand, .normalize = normalize}, L, index, brules};
    read_method(L, index, &setup->setup);
}

/* store:expand(side, symbol, arity): the checked b(symbol), or nothing if the symbol is kept.
 * `side` is a setup with just this b-rule. */
static int expand_symbol(lua_State *L) {
    StoreObject *self = bind_check(L, 1, &STORE);
    luaL_checktype(L, 2, LUA_TTABLE);
    lua_Integer arity = luaL_checkinteger(L, 4);
    if (arity < 0 || arity > LIMIT_ARITY)
        bind_fail(L, "an arity is from 0 to %d", LIMIT_ARITY);
    Term symbol = term_node_from_name(bind_check_text(L, 3, "the symbol"), (uint32_t)arity);
    if (symbol.kind == TERM_VARIABLE)
        return 0;
    BRule *brule = &self->brule;
    LuaSetup setup = {.L = L, .index = 2, .brules = &brule};
    Diag diag;
    bind_diag(L, &diag);
    const Expansion *expansion = expand(&setup, 0, &symbol, &diag);
    if (!expansion)
        bind_raise(L, &diag);
    if (expansion->too_large.length)
        bind_fail(L, "%.*s", (int)expansion->too_large.length, expansion->too_large.bytes);
    if (!expansion->terms)
        return 0;
    bind_push_rtg(L, expansion->terms, NULL);
    return 1;
}

static const luaL_Reg METHODS[] = {{"expand", expand_symbol}, {0}};
static const Class STORE = {"furca.store", release, METHODS, NULL};

/* core.past_limit(what, limit): from a b-rule, this has the rule carried over. */
static int past_limit(lua_State *L) {
    Diag diag;
    bind_diag(L, &diag);
    diag_fail(&diag, DIAG_LIMIT, "%s is above the limit of %s", luaL_checkstring(L, 1),
              luaL_checkstring(L, 2));
    bind_raise(L, &diag);
}

void bind_open_brule(lua_State *L) {
    lua_pushcfunction(L, past_limit);
    lua_setfield(L, -2, "past_limit");
    bind_class(L, &STORE, NULL);
    lua_pushcfunction(L, create);
    lua_setfield(L, -2, "store");
}
