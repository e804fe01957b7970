/* Tuples in Lua, and the steps of the linear-time algorithms. */
#include "binarize/fanout_two.h"
#include "binarize/shift_reduce.h"
#include "bind/objects.h"

static void check_tuple(lua_State *L, const Term *term, Arena *arena, Tuple *tuple) {
    Diag diag;
    bind_diag(L, &diag);
    if (!tuple_of_term(arena, term, tuple, &diag))
        bind_raise(L, &diag);
}

/* core.components(term): for each a list of words and of {child, component}. */
static int components(lua_State *L) {
    const Term *term = bind_check_term(L, 1);
    Tuple tuple;
    check_tuple(L, term, &bind_scratch(L)->arena, &tuple);
    lua_newtable(L);
    for (uint32_t c = 0, i = 0; c < tuple_fanout(&tuple); c++, bind_append(L)) {
        lua_newtable(L);
        for (; i < tuple.ends.items[c]; i++, bind_append(L)) {
            Piece piece = tuple.pieces.items[i];
            if (piece.word) {
                bind_push_text(L, term_name(piece.word));
                continue;
            }
            bind_push_numbers(L, (const uint32_t[]){piece.child, piece.component}, 2, 1);
        }
    }
    return 1;
}

static uint32_t check_number(lua_State *L, int index) {
    lua_rawgeti(L, -1, index);
    lua_Integer number = lua_tointeger(L, -1);
    if (number < 1 || number > LIMIT_TERM_NODES)
        bind_fail(L, "an item of a tuple is a word, or {child, component} with numbers from 1");
    lua_pop(L, 1);
    return (uint32_t)number - 1;
}

static Piece check_piece(lua_State *L, Arena *arena) {
    if (lua_istable(L, -1)) {
        uint32_t child = check_number(L, 1);
        return (Piece){NULL, child, check_number(L, 2)};
    }
    Term word = term_symbol_node(bind_check_text(L, -1, "a word"), 0);
    Piece piece = {term_copy(arena, &word), 0, 0};
    if (!piece.word)
        bind_out_of_memory(L);
    return piece;
}

/* core.tuple(components): the term for what core.components gives. */
static int tuple_term(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    Arena *arena = &bind_scratch(L)->arena;
    Tuple tuple = {0};
    for (lua_Integer c = 1; lua_rawgeti(L, 1, c) == LUA_TTABLE; c++, lua_pop(L, 2)) {
        for (lua_Integer i = 1; lua_rawgeti(L, -1, i) != LUA_TNIL; i++, lua_pop(L, 1))
            if (!tuple_add(arena, &tuple, check_piece(L, arena)))
                bind_out_of_memory(L);
        if (!tuple_end_component(arena, &tuple))
            bind_out_of_memory(L);
    }
    if (!tuple_fanout(&tuple))
        bind_fail(L, "a tuple is a list of at least one component, each a list");
    Diag diag;
    bind_diag(L, &diag);
    const Term *term = tuple_to_term(arena, &tuple, &diag);
    if (term)
        check_tuple(L, term, arena, &tuple);
    bind_push_term(L, term, &diag);
    return 1;
}

/* The rule of the first argument, which must be linear. */
static void check_rule(lua_State *L, Arena *arena, Head *head, Rule *rule) {
    bool linear;
    bind_read_interpretations(L, 1, arena, head);
    bind_read_rule(L, 1, head, arena, rule);
    if (!rule_check_linear(arena, rule, head->interpretation_count, &linear))
        bind_out_of_memory(L);
    if (!linear)
        bind_fail(L, "the rule copies or drops a variable");
}

static void set_merge(lua_State *L, const Plan *plan) {
    Merge merge = plan->merges.items[plan->merges.count - 1];
    bind_set_integer(L, "left", (uint64_t)merge.left + 1);
    bind_set_integer(L, "right", (uint64_t)merge.right + 1);
}

/* core.shift_reduce(rule): for each step {node, low, high}, with {left, right} if it reduces.
 * The nodes count from 1, and the intervals are places in the first term. */
static int shift_reduce(lua_State *L) {
    Arena *arena = &bind_scratch(L)->arena;
    Head head = {0};
    Rule rule;
    ShiftReduce run;
    check_rule(L, arena, &head, &rule);
    if (head.interpretation_count != 2)
        bind_fail(L, "the shift-reduce algorithm takes a rule with two interpretations");
    if (!shift_reduce_start(&run, arena, rule.terms, 2, 1, rule.rank))
        bind_out_of_memory(L);
    lua_newtable(L);
    for (Action action; (action = shift_reduce_step(&run)) != ACTION_NONE; bind_append(L)) {
        uint32_t node = run.stack[run.height - 1];
        lua_newtable(L);
        bind_set_integer(L, "node", (uint64_t)node + 1);
        bind_set_integer(L, "low", (uint64_t)run.intervals[node].low + 1);
        bind_set_integer(L, "high", (uint64_t)run.intervals[node].high + 1);
        if (action == ACTION_REDUCE)
            set_merge(L, &run.plan);
    }
    return 1;
}

static void push_endpoints(lua_State *L, const Endpoints *set) {
    bind_push_numbers(L, set->at, set->count, 0);
}

/* core.fanout_two(rule): the endpoints of each node, the children first; a merge has {left, right}.
 */
static int fanout_two(lua_State *L) {
    Arena *arena = &bind_scratch(L)->arena;
    Head head = {0};
    Rule rule;
    Tuple tuple;
    TupleCost cost;
    FanoutTwo run;
    check_rule(L, arena, &head, &rule);
    check_tuple(L, rule.terms[0], arena, &tuple);
    if (!tuple_cost(arena, &tuple, rule.rank, &cost))
        bind_out_of_memory(L);
    if (cost.fanout > 2)
        bind_fail(L, "the method fanout2 takes no fan-out above 2, and this rule has %u",
                  cost.fanout);
    if (!fanout_two_start(&run, arena, &tuple, rule.rank))
        bind_out_of_memory(L);
    lua_newtable(L);
    for (uint32_t j = 0; j < rule.rank; j++, bind_append(L))
        push_endpoints(L, &run.sets[j]);
    for (uint32_t node = rule.rank; fanout_two_step(&run); node++, bind_append(L)) {
        push_endpoints(L, &run.sets[node]);
        set_merge(L, &run.plan);
    }
    return 1;
}

/* core.past_limit(what, limit): from a b-rule, this has the rule carried over. */
static int past_limit(lua_State *L) {
    Diag diag;
    bind_diag(L, &diag);
    diag_fail(&diag, DIAG_LIMIT, "%s is above the limit of %s", luaL_checkstring(L, 1),
              luaL_checkstring(L, 2));
    bind_raise(L, &diag);
}

void bind_open_methods(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {
        {"components", components}, {"tuple", tuple_term},      {"shift_reduce", shift_reduce},
        {"fanout_two", fanout_two}, {"past_limit", past_limit}, {0},
    };
    luaL_setfuncs(L, FUNCTIONS, 0);
}
