/* Transforming a treebank's trees and writing them, tree by tree. */
#include "translate/markovize.h"
#include "bind/translation.h"
#include "translate/constituents.h"
#include "translate/sentence_write.h"
#include "translate/tree_labels.h"

typedef enum OutputNotation {
    TO_BRACKETS, /* discbracket for a tree that was read in it, and Penn's for any other */
    TO_PENN,
    TO_DISCBRACKET,
    TO_EXPORT
} OutputNotation;

/* What has been done to all trees so far. */
typedef struct Totals {
    MarkovCounts counts;
    WritingLosses losses;
    uint64_t lifted; /* the dependency trees in which an arc was lifted */
} Totals;

typedef struct TransformerObject {
    Resource resource;
    Arena arena, scratch;
    Buffer text;
    Markovization how;
    bool undoes;
    OutputNotation notation;
    Totals totals;
} TransformerObject;

static const Class TRANSFORMER;

static void release(void *object) {
    TransformerObject *self = object;
    arena_free(&self->arena);
    arena_free(&self->scratch);
    buffer_free(&self->text);
}

/* core.tree_transformer(how): `how` is a furca.TreeTransform of translate/markovization.lua. */
static int new_transformer(lua_State *L) {
    static const char *const FACTORINGS[] = {"right", "left", "head", "none", NULL};
    static const char *const NOTATIONS[] = {"brackets", "penn", "discbracket", "export", NULL};
    luaL_checktype(L, 1, LUA_TTABLE);
    TransformerObject *self = bind_new(L, &TRANSFORMER, sizeof *self);
    self->how = (Markovization){
        .factoring = (TreeFactoring)bind_choice_field(L, 1, "factor", FACTORINGS),
        .horizontal = (uint32_t)bind_count_field(L, 1, "horizontal", UNBOUNDED_ORDER),
        .vertical = (uint32_t)bind_count_field(L, 1, "vertical", 1),
        .strips_functions = bind_flag_field(L, 1, "strip_functions"),
        .collapses_chains = bind_flag_field(L, 1, "collapse_unary"),
        .head_rules.by_label.arena = &self->arena};
    self->undoes = bind_flag_field(L, 1, "undo");
    self->notation = (OutputNotation)bind_choice_field(L, 1, "to", NOTATIONS);
    return 1;
}

/* t:add_head_rule(label, candidates, from_right, by_position) */
static int add_head_rule(lua_State *L) {
    TransformerObject *self = bind_check(L, 1, &TRANSFORMER);
    arena_reset(&self->scratch);
    HeadRule rule = {bind_check_words(L, 3, &self->scratch), lua_toboolean(L, 4),
                     lua_toboolean(L, 5)};
    if (!heads_add_rule(&self->how.head_rules, bind_check_text(L, 2, "a label"), rule))
        bind_out_of_memory(L);
    return 0;
}

static bool make_phrases(TransformerObject *self, SentenceObject *tree, Diag *diag) {
    bool has_lifted = false;
    if (self->notation != TO_DISCBRACKET && self->notation != TO_EXPORT &&
        !constituents_lift_arcs(&tree->sentence, &has_lifted, diag))
        return false;
    self->totals.lifted += has_lifted;
    return constituents_with_gaps(&tree->arena, &tree->sentence, diag);
}

static bool transform(TransformerObject *self, SentenceObject *tree, Diag *diag) {
    if (tree->sentence.has_dependencies && !make_phrases(self, tree, diag))
        return false;
    if (self->undoes)
        return markovize_undo(&tree->arena, &tree->sentence, &self->totals.counts, diag);
    return markovize(&tree->arena, &self->how, &tree->sentence, &self->totals.counts, diag);
}

static bool write_sentence(TransformerObject *self, const Sentence *sentence, uint64_t number,
                           Diag *diag) {
    SentenceWriter writer = {&self->scratch, &self->text, &self->totals.losses, diag};
    arena_reset(&self->scratch);
    self->text.length = 0;
    if (self->notation == TO_EXPORT)
        return sentence_write_export(&writer, sentence, number);
    bool positions = self->notation == TO_DISCBRACKET ||
                     (self->notation == TO_BRACKETS && sentence->has_positions);
    return sentence_write_brackets(&writer, sentence, positions);
}

/* t:text(sentence, number): the transformed tree, or nil and why there is none. The sentence is
 * used up, except by `failed_text`. */
static int tree_text(lua_State *L) {
    TransformerObject *self = bind_check(L, 1, &TRANSFORMER);
    SentenceObject *tree = bind_check_sentence(L, 2);
    uint64_t number = (uint64_t)luaL_checkinteger(L, 3);
    luaL_argcheck(L, tree->sentence.words.count, 2, "a tree without words");
    Totals before = self->totals;
    size_t size = tree->arena.size;
    Diag diag;
    bind_diag(L, &diag);
    bool done =
        transform(self, tree, &diag) && write_sentence(self, &tree->sentence, number, &diag);
    tree->sentence.words.count = 0;
    bind_account(L, tree->arena.size - size);
    if (done) {
        bind_push_buffer(L, &self->text);
        return 1;
    }
    if (!diag_blames_input(&diag))
        bind_raise(L, &diag);
    self->totals = before;
    lua_pushnil(L);
    lua_pushstring(L, diag.cause);
    return 2;
}

/* t:failed_text(sentence, number): a failed parse. In export it has the lines around the sentence,
 * which may be nil. */
static int failed_text(lua_State *L) {
    TransformerObject *self = bind_check(L, 1, &TRANSFORMER);
    Sentence failed = {0};
    if (!lua_isnil(L, 2))
        failed.frame = bind_check_sentence(L, 2)->sentence.frame;
    Diag diag;
    bind_diag(L, &diag);
    if (!write_sentence(self, &failed, (uint64_t)luaL_checkinteger(L, 3), &diag))
        bind_raise(L, &diag);
    bind_push_buffer(L, &self->text);
    return 1;
}

/* t:totals(): a furca.TransformTotals of translate/markovization.lua. */
static int totals(lua_State *L) {
    const Totals *all = &((TransformerObject *)bind_check(L, 1, &TRANSFORMER))->totals;
    lua_newtable(L);
    bind_set_integer(L, "intermediate", all->counts.intermediate);
    bind_set_integer(L, "collapsed", all->counts.collapsed);
    bind_set_integer(L, "stripped", all->counts.stripped);
    bind_set_integer(L, "guessed_heads", all->counts.guessed_heads);
    bind_set_integer(L, "moved", all->counts.moved);
    bind_set_integer(L, "lifted", all->lifted);
    bind_set_flag(L, "has_blanks", all->losses.has_blanks);
    bind_set_flag(L, "has_brackets", all->losses.has_brackets);
    bind_set_flag(L, "has_columns", all->losses.has_columns);
    bind_set_flag(L, "has_dangling_edge", all->losses.has_dangling_edge);
    return 1;
}

/* core.label_chain(label): the treebank's labels that a transformed one stands for, from the top
 * down. An intermediate node stands for none. */
static int label_chain(lua_State *L) {
    LabelParts parts = label_parts(bind_check_text(L, 1, "a label"));
    TextVector labels = {0};
    if (!parts.is_intermediate && !label_split_chain(&bind_scratch(L)->arena, parts.chain, &labels))
        bind_out_of_memory(L);
    bind_push_words(L, labels.items, labels.count);
    return 1;
}

static const luaL_Reg METHODS[] = {{"add_head_rule", add_head_rule},
                                   {"text", tree_text},
                                   {"failed_text", failed_text},
                                   {"totals", totals},
                                   {0}};
static const Class TRANSFORMER = {"furca.tree_transformer", release, METHODS, NULL};

void bind_open_markovize(lua_State *L) {
    bind_class(L, &TRANSFORMER, NULL);
    lua_pushcfunction(L, new_transformer);
    lua_setfield(L, -2, "tree_transformer");
    lua_pushcfunction(L, label_chain);
    lua_setfield(L, -2, "label_chain");
}
