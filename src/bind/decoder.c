/* Translation models in Lua, and decoding with them. */
#include "translate/decoder.h"

#include "base/threads.h"
#include "bind/translation.h"

typedef struct ModelObject {
    Resource resource;
    Arena arena;
    Model model;
    bool finished;
    Decoder decoders[THREADS_MOST];
    Arena results[THREADS_MOST];
} ModelObject;

static const Class MODEL;

static void release(void *object) {
    ModelObject *self = object;
    for (size_t t = 0; t < THREADS_MOST; t++) {
        decoder_free(&self->decoders[t]);
        arena_free(&self->results[t]);
    }
    model_free(&self->model);
    arena_free(&self->arena);
}

static ModelObject *check_model(lua_State *L, int index, bool finished) {
    ModelObject *self = bind_check(L, index, &MODEL);
    luaL_argcheck(L, self->finished == finished, index, finished ? "unfinished" : "finished");
    return self;
}

Model *bind_check_new_model(lua_State *L, int index) {
    return &check_model(L, index, false)->model;
}

/* core.model(head): core.run gives it its rules. */
static int create(lua_State *L) {
    ModelObject *self = bind_new(L, &MODEL, sizeof *self);
    Head head;
    bind_read_head(L, 1, &self->arena, &head);
    luaL_argcheck(L, head.interpretation_count == 2, 1, "not two sides");
    if (!model_start(&self->model, &self->arena, &head))
        bind_out_of_memory(L);
    return 1;
}

/* m:finish(lm): the names of its features, and whether it has a label like A+B. It keeps the
 * language model alive. */
static int finish(lua_State *L) {
    ModelObject *self = check_model(L, 1, false);
    const Table *names = &self->model.feature_names;
    lua_settop(L, 2);
    Diag diag;
    bind_diag(L, &diag);
    if (!model_finish(&self->model, lua_isnil(L, 2) ? NULL : bind_check_lm(L, 2), &diag))
        bind_raise(L, &diag);
    lua_setiuservalue(L, 1, 1);
    self->finished = true;
    bind_account(L, self->arena.size);
    lua_newtable(L);
    for (size_t f = 0; f < table_count(names); f++, bind_append(L))
        bind_push_text(L, table_key(names, f));
    lua_pushboolean(L, model_has_joined_label(&self->model));
    return 2;
}

/* m:weigh(list): a weight for each of those. */
static int weigh(lua_State *L) {
    Model *model = &check_model(L, 1, true)->model;
    luaL_checktype(L, 2, LUA_TTABLE);
    for (size_t f = 0; f < table_count(&model->feature_names); f++, lua_pop(L, 1)) {
        lua_rawgeti(L, 2, (lua_Integer)f + 1);
        model->weights[f] = lua_tonumber(L, -1);
    }
    model_weigh(model);
    return 0;
}

/* m:knows(word): is it in the source of a rule? */
static int knows(lua_State *L) {
    const Model *model = &check_model(L, 1, true)->model;
    Text word = bind_check_text(L, 2, "a word");
    lua_pushboolean(L, patterns_find(&model->patterns, PATTERN_WORD, word) != NO_PAIR);
    return 1;
}

typedef struct Batch {
    ModelObject *owner;
    Search search;
    Decoding *decodings;
} Batch;

static bool decode(void *context, size_t thread, size_t index, Diag *diag) {
    Batch *batch = context;
    return decoder_run(&batch->owner->decoders[thread], &batch->owner->model, &batch->search,
                       &batch->owner->results[thread], &batch->decodings[index], diag);
}

static void push_decoding(lua_State *L, const Model *model, const Decoding *decoding) {
    lua_createtable(L, (int)decoding->translations.count, 2);
    bind_set_integer(L, "edges", decoding->edges);
    bind_set_text(L, "trouble", decoding->trouble);
    for (size_t n = 0; n < decoding->translations.count; n++, bind_append(L)) {
        const Translation *translation = &decoding->translations.items[n];
        lua_createtable(L, 0, 3);
        bind_push_text(L, translation->text);
        lua_setfield(L, -2, "text");
        lua_pushnumber(L, translation->score);
        lua_setfield(L, -2, "score");
        lua_createtable(L, 0, (int)translation->features.count);
        for (size_t f = 0; f < translation->features.count; f++) {
            bind_push_text(L, table_key(&model->feature_names, translation->features.items[f].id));
            lua_pushnumber(L, translation->features.items[f].value);
            lua_rawset(L, -3);
        }
        lua_setfield(L, -2, "features");
    }
}

/* m:translate(inputs, {factoring, pop_limit, rule_limit, k, megabytes, span_limit, threads}): for
 * each forest or list of words, {edges, trouble, TRANSLATION...}. */
static int translate(lua_State *L) {
    static const char *const FACTORINGS[] = {"synchronous", "monolingual", "none", NULL};
    ModelObject *self = check_model(L, 1, true);
    luaL_checktype(L, 2, LUA_TTABLE);
    Arena *arena = &bind_scratch(L)->arena;
    size_t count = lua_rawlen(L, 2), threads = bind_count_field(L, 3, "threads", 0);
    Batch batch = {self,
                   {(Factoring)bind_choice_field(L, 3, "factoring", FACTORINGS),
                    bind_count_field(L, 3, "pop_limit", 0), bind_count_field(L, 3, "rule_limit", 0),
                    bind_count_field(L, 3, "k", 1),
                    bind_count_field(L, 3, "megabytes", LIMIT_CHART_MEGABYTES),
                    (uint32_t)bind_count_field(L, 3, "span_limit", 0)},
                   ARENA_ZEROED(arena, Decoding, count)};
    if (!batch.decodings)
        bind_out_of_memory(L);
    for (size_t n = 0; n < count; n++, lua_pop(L, 1)) {
        lua_rawgeti(L, 2, (lua_Integer)n + 1);
        if (self->model.of_trees && !lua_istable(L, -1))
            batch.decodings[n].forest = bind_check_forest(L, -1);
        else
            batch.decodings[n].words = bind_check_words(L, -1, arena);
    }
    for (size_t t = 0; t < THREADS_MOST; t++)
        arena_reset(&self->results[t]);
    Diag diag;
    bind_diag(L, &diag);
    if (!threads_spread(threads, count, decode, &batch, &diag))
        bind_raise(L, &diag);
    lua_createtable(L, (int)count, 0);
    for (size_t n = 0; n < count; n++, bind_append(L))
        push_decoding(L, &self->model, &batch.decodings[n]);
    return 1;
}

static const luaL_Reg METHODS[] = {
    {"finish", finish}, {"weigh", weigh}, {"knows", knows}, {"translate", translate}, {0}};
static const Class MODEL = {"furca.model", release, METHODS, NULL};

void bind_open_decoder(lua_State *L) {
    bind_class(L, &MODEL, NULL);
    lua_pushcfunction(L, create);
    lua_setfield(L, -2, "model");
}
