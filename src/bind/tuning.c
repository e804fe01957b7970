/* A corpus's references in Lua: for BLEU, and with candidates for tuning. */
#include <float.h>
#include <math.h>

#include "bind/objects.h"
#include "translate/mert.h"

typedef struct CorpusObject {
    Resource resource;
    Arena arena, scratch;
    size_t count, feature_count;
    References *references;
    CandidateVector *candidates;
    Table seen; /* a sentence's number, a candidate's counts, and its features */
} CorpusObject;

static const Class CORPUS;

static void release(void *object) {
    arena_free(&((CorpusObject *)object)->arena);
    arena_free(&((CorpusObject *)object)->scratch);
}

/* core.references({{SENTENCE...}...}): each list is one translation of the corpus. */
static int create(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    CorpusObject *self = bind_new(L, &CORPUS, sizeof *self);
    self->seen.arena = &self->arena;
    for (size_t r = 0; r < lua_rawlen(L, 1); r++, lua_pop(L, 1)) {
        lua_rawgeti(L, 1, (lua_Integer)r + 1);
        TextVector sentences = bind_check_words(L, -1, &self->arena);
        if (!r) {
            self->references = ARENA_ARRAY(&self->arena, References, self->count = sentences.count);
            self->candidates = ARENA_ZEROED(&self->arena, CandidateVector, self->count);
        }
        luaL_argcheck(L, sentences.count == self->count, 1, "unequal lengths");
        for (size_t s = 0; s < self->count; s++) {
            arena_reset(&self->scratch);
            if (!r && self->references)
                self->references[s] = references_new(&self->arena);
            if (!self->references || !self->candidates ||
                !references_add(&self->references[s], &self->scratch, sentences.items[s]))
                bind_out_of_memory(L);
        }
    }
    return 1;
}

static BleuCounts compare(lua_State *L, CorpusObject *self, size_t sentence, Text text) {
    BleuCounts counts;
    luaL_argcheck(L, sentence < self->count, 2, "no such sentence");
    arena_reset(&self->scratch);
    if (!references_compare(&self->references[sentence], &self->scratch, text, &counts))
        bind_out_of_memory(L);
    return counts;
}

/* Pushes {bleu, brevity_penalty, reference_length, matched, total}. */
static void push_bleu(lua_State *L, BleuCounts sum) {
    lua_newtable(L);
    lua_pushnumber(L, bleu_score(&sum));
    lua_setfield(L, -2, "bleu");
    lua_pushnumber(L, bleu_brevity_penalty(&sum));
    lua_setfield(L, -2, "brevity_penalty");
    bind_set_integer(L, "reference_length", (uint64_t)sum.reference_length);
    bind_push_numbers(L, (const uint32_t *)sum.matched, BLEU_ORDER, 0);
    lua_setfield(L, -2, "matched");
    bind_push_numbers(L, (const uint32_t *)sum.total, BLEU_ORDER, 0);
    lua_setfield(L, -2, "total");
}

/* c:bleu({SENTENCE...}) */
static int bleu(lua_State *L) {
    CorpusObject *self = bind_check(L, 1, &CORPUS);
    TextVector sentences = bind_check_words(L, 2, &bind_scratch(L)->arena);
    BleuCounts sum = {0};
    for (size_t s = 0; s < sentences.count; s++) {
        BleuCounts counts = compare(L, self, s, sentences.items[s]);
        bleu_add(&sum, &counts, 1);
    }
    push_bleu(L, sum);
    return 1;
}

/* The list at `index` keeps the text alive. */
static Text sentence_at(lua_State *L, int index, lua_Integer number) {
    lua_rawgeti(L, index, number);
    Text sentence = bind_check_text(L, -1, "a sentence");
    lua_pop(L, 1);
    return sentence;
}

/* core.bleu({SENTENCE...}, {{SENTENCE...}...}): the same for references that are needed only once.
 * It holds the n-grams of one sentence at a time. */
static int bleu_once(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    luaL_checktype(L, 2, LUA_TTABLE);
    Arena *arena = &bind_scratch(L)->arena;
    Diag diag;
    bind_diag(L, &diag);
    BleuCounts sum = {0}, counts;
    for (lua_Integer s = 1; s <= (lua_Integer)lua_rawlen(L, 1); s++) {
        if (diag_interrupted(&diag))
            bind_raise(L, &diag);
        arena_reset(arena);
        References references = references_new(arena);
        for (lua_Integer r = 1; lua_rawgeti(L, 2, r) == LUA_TTABLE; r++, lua_pop(L, 1))
            if (!references_add(&references, arena, sentence_at(L, -1, s)))
                bind_out_of_memory(L);
        lua_pop(L, 1);
        if (!references_compare(&references, arena, sentence_at(L, 1, s), &counts))
            bind_out_of_memory(L);
        bleu_add(&sum, &counts, 1);
    }
    push_bleu(L, sum);
    return 1;
}

/* The numbers of a list, after `room` others. */
static double *check_numbers(lua_State *L, int index, Arena *arena, size_t room, size_t *count) {
    luaL_checktype(L, index, LUA_TTABLE);
    double *numbers = ARENA_ZEROED(arena, double, room + (*count = lua_rawlen(L, index)));
    if (!numbers)
        bind_out_of_memory(L);
    for (size_t n = 0; n < *count; n++, lua_pop(L, 1)) {
        lua_rawgeti(L, index, (lua_Integer)n + 1);
        numbers[room + n] = lua_tonumber(L, -1);
    }
    return numbers;
}

/* c:add(sentence, text, features): whether this candidate is new. */
static int add(lua_State *L) {
    enum { ROOM = 1 + (sizeof(BleuCounts) + sizeof(double) - 1) / sizeof(double) };
    CorpusObject *self = bind_check(L, 1, &CORPUS);
    size_t sentence = (size_t)luaL_checkinteger(L, 2) - 1, count;
    BleuCounts counts = compare(L, self, sentence, bind_check_text(L, 3, "a translation"));
    double *key = check_numbers(L, 4, &self->scratch, ROOM, &count);
    luaL_argcheck(L, !table_count(&self->seen) || count == self->feature_count, 4,
                  "another number of features");
    self->feature_count = count;
    for (size_t f = ROOM; f < ROOM + count; f++) /* a line needs a finite slope */
        key[f] = isnan(key[f]) ? 0 : fmax(-FLT_MAX, fmin(key[f], FLT_MAX));
    key[0] = (double)sentence;
    memcpy(key + 1, &counts, sizeof counts);
    bool added;
    const Entry *entry = table_intern(&self->seen, TABLE_KEY(key, ROOM + count), &added);
    if (!entry ||
        (added &&
         !VECTOR_PUSH(&self->arena, &self->candidates[sentence],
                      (Candidate){(const double *)(const void *)entry->key.bytes + ROOM, counts})))
        bind_out_of_memory(L);
    lua_pushboolean(L, added);
    return 1;
}

/* c:climb(points, directions, threads), each a flat list: the best point found, and its BLEU. */
static int climb(lua_State *L) {
    CorpusObject *self = bind_check(L, 1, &CORPUS);
    Tuning tuning = {self->candidates, self->count, self->feature_count,
                     .threads = (size_t)luaL_optinteger(L, 4, 0)};
    Arena *arena = &bind_scratch(L)->arena;
    tuning.points = check_numbers(L, 2, arena, 0, &tuning.point_count);
    tuning.directions = check_numbers(L, 3, arena, 0, &tuning.direction_count);
    luaL_argcheck(L, self->feature_count && tuning.point_count >= self->feature_count, 2,
                  "no point");
    for (size_t s = 0; s < self->count; s++)
        luaL_argcheck(L, self->candidates[s].count, 1, "a sentence has no candidate");
    tuning.point_count /= self->feature_count;
    tuning.direction_count /= self->feature_count;
    Diag diag;
    bind_diag(L, &diag);
    tuning.scores = ARENA_ARRAY(arena, double, tuning.point_count);
    if (!tuning.scores)
        bind_out_of_memory(L);
    if (!mert_climb(arena, &tuning, &diag))
        bind_raise(L, &diag);
    size_t best = 0;
    for (size_t p = 1; p < tuning.point_count; p++)
        best = tuning.scores[p] > tuning.scores[best] ? p : best;
    lua_newtable(L);
    for (size_t f = 0; f < self->feature_count; f++, bind_append(L))
        lua_pushnumber(L, tuning.points[best * self->feature_count + f]);
    lua_pushnumber(L, tuning.scores[best]);
    return 2;
}

static const luaL_Reg METHODS[] = {{"bleu", bleu}, {"add", add}, {"climb", climb}, {0}};
static const Class CORPUS = {"furca.references", release, METHODS, NULL};

void bind_open_tuning(lua_State *L) {
    bind_class(L, &CORPUS, NULL);
    lua_pushcfunction(L, create);
    lua_setfield(L, -2, "references");
    lua_pushcfunction(L, bleu_once);
    lua_setfield(L, -2, "bleu");
}
