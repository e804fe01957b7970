#include "binarize/shapes.h"

#include <stdlib.h>

#include "binarize/constructions.h"

/* The expansions of one name, by arity. */
typedef struct Known {
    const struct Known *next;
    uint32_t arity;
    const Expansion *expansion;
} Known;

enum { QUICK_ARITIES = 64 };

typedef struct SideShapes {
    Table symbols, wide_concats;
    const Expansion *concats[QUICK_ARITIES];
} SideShapes;

struct Shapes {
    const Setup *setup;
    size_t budget;
    Arena arena, scratch;
    Table sites, languages, local_trees, terms, outcomes;
    const Language *kept[LIMIT_RANK + 1];
    SideShapes sides[];
};

static void forget(Shapes *shapes) {
    arena_free(&shapes->arena);
    Table empty = {.arena = &shapes->arena};
    shapes->sites = shapes->languages = shapes->local_trees = empty;
    shapes->terms = shapes->outcomes = empty;
    memset(shapes->kept, 0, sizeof shapes->kept);
    for (size_t i = 0; i < shapes->setup->side_count; i++)
        shapes->sides[i] = (SideShapes){.symbols = empty, .wide_concats = empty};
}

Shapes *shapes_new(const Setup *setup, size_t budget) {
    Shapes *shapes = calloc(1, sizeof *shapes + setup->side_count * sizeof(SideShapes));
    if (!shapes)
        return NULL;
    shapes->setup = setup;
    shapes->budget = budget;
    forget(shapes);
    return shapes;
}

void shapes_free(Shapes *shapes) {
    if (!shapes)
        return;
    arena_free(&shapes->arena);
    arena_free(&shapes->scratch);
    free(shapes);
}

void shapes_tidy(Shapes *shapes) {
    if (shapes->arena.size > shapes->budget)
        forget(shapes);
}

const Setup *shapes_setup(const Shapes *shapes) {
    return shapes->setup;
}

Arena *shapes_arena(Shapes *shapes) {
    return &shapes->arena;
}

Entry *shapes_outcome(Shapes *shapes, Text key) {
    return table_intern(&shapes->outcomes, key, NULL);
}

static const Expansion *find_expansion(Shapes *shapes, size_t side, const Term *symbol,
                                       Diag *diag) {
    SideShapes *own = &shapes->sides[side];
    Entry *entry = symbol->kind == TERM_CONCAT
                       ? table_intern(&own->wide_concats, TABLE_KEY(&symbol->arity, 1), NULL)
                       : table_intern(&own->symbols, term_name(symbol), NULL);
    if (!entry)
        return NULL;
    for (const Known *known = entry->pointer; known; known = known->next)
        if (known->arity == symbol->arity)
            return known->expansion;
    const Expansion *expansion = shapes->setup->expand(shapes->setup->context, side, symbol, diag);
    Known *known = expansion ? ARENA_ARRAY(&shapes->arena, Known, 1) : NULL;
    if (!known)
        return NULL;
    *known = (Known){entry->pointer, symbol->arity, expansion};
    entry->pointer = known;
    return expansion;
}

const Expansion *shapes_expansion(Shapes *shapes, size_t side, const Term *symbol, Diag *diag) {
    bool quick = symbol->kind == TERM_CONCAT && symbol->arity < QUICK_ARITIES;
    if (quick && shapes->sides[side].concats[symbol->arity])
        return shapes->sides[side].concats[symbol->arity];
    const Expansion *expansion = find_expansion(shapes, side, symbol, diag);
    if (expansion && expansion->too_large.length) {
        diag_fail(diag, DIAG_LIMIT, "%.*s", (int)expansion->too_large.length,
                  expansion->too_large.bytes);
        return NULL;
    }
    if (quick)
        shapes->sides[side].concats[symbol->arity] = expansion;
    return expansion;
}

/* `trees` is trimmed, so equal languages nearly always have equal bytes. */
static const Language *intern_language(Shapes *shapes, const VarGrammar *trees, uint32_t leaves) {
    Text states = TABLE_KEY(trees->states.items, trees->states.count);
    Text rules = TABLE_KEY(trees->rules.items, trees->rules.count);
    uint32_t counts[2] = {leaves, (uint32_t)trees->states.count};
    Text key = ARENA_JOIN(&shapes->scratch, states, rules, TABLE_KEY(counts, 2));
    Entry *entry = key.bytes ? table_intern(&shapes->languages, key, NULL) : NULL;
    if (!entry || entry->pointer)
        return entry ? entry->pointer : NULL;
    Language language = {entry->id, *trees};
    language.trees.states.items = arena_copy(&shapes->arena, states.bytes, states.length, 1);
    language.trees.rules.items = arena_copy(&shapes->arena, rules.bytes, rules.length, 1);
    if (language.trees.states.items && language.trees.rules.items)
        entry->pointer = arena_copy(&shapes->arena, &language, 1, sizeof language);
    return entry->pointer;
}

const Language *shapes_kept_language(Shapes *shapes, uint32_t open_children) {
    if (!shapes->kept[open_children]) {
        VarState states[] = {{1, 0, 0}, {2, 0, 0}, {3, 0, 1}};
        VarRule rule = {0, 1};
        VarGrammar fork = {{states, 3, 3}, {&rule, 1, 1}, 2}, none = {.start = NO_STATE};
        shapes->kept[open_children] =
            intern_language(shapes, open_children == 2 ? &fork : &none, open_children);
    }
    return shapes->kept[open_children];
}

static bool build_site(Shapes *shapes, Site *site, const VarSet *open, uint32_t arity, Diag *diag) {
    Arena *scratch = &shapes->scratch;
    arena_reset(scratch);
    VarSet *values = ARENA_ZEROED(scratch, VarSet, arity);
    uint32_t leaves = 0;
    for (uint32_t j = 0; values && j < arity; j++)
        if (open[j / 64] & varset_of(j % 64))
            values[j] = varset_of(leaves++);
    const VarSet *sets = values ? variables_of_states(scratch, site->terms, values) : NULL;
    if (!sets ||
        !(site->sets = arena_copy(&shapes->arena, sets, site->terms->state_count, sizeof *sets)))
        return false;
    if (leaves == 1 && !rtg_is_empty(site->terms))
        return true;
    VarGrammar trees;
    return variable_trees_of(scratch, site->terms, sets, &trees, diag) &&
           (site->language = intern_language(shapes, &trees, leaves));
}

const Site *shapes_site(Shapes *shapes, const Expansion *expansion, const VarSet *open,
                        uint32_t arity, Diag *diag) {
    uint64_t key[1 + LIMIT_ARITY / 64];
    size_t words = (arity + 63) / 64;
    key[0] = (uintptr_t)expansion;
    for (size_t w = 0; w < words; w++)
        key[1 + w] = open[w];
    Entry *entry = table_intern(&shapes->sites, TABLE_KEY(key, 1 + words), NULL);
    if (!entry || entry->pointer)
        return entry ? entry->pointer : NULL;
    Site site = {.id = entry->id, .terms = expansion->terms};
    if (build_site(shapes, &site, open, arity, diag))
        entry->pointer = arena_copy(&shapes->arena, &site, 1, sizeof site);
    return entry->pointer;
}

const LocalTree *shapes_local_tree(Shapes *shapes, const Fork *forks, uint32_t count) {
    Entry *entry = table_intern(&shapes->local_trees, TABLE_KEY(forks, count), NULL);
    if (entry && !entry->pointer) {
        LocalTree local = {entry->id, {(const void *)entry->key.bytes, count}};
        entry->pointer = arena_copy(&shapes->arena, &local, 1, sizeof local);
    }
    return entry ? entry->pointer : NULL;
}

const Term *shapes_term(Shapes *shapes, const Site *site, const LocalTree *tree, Diag *diag) {
    uint32_t key[2] = {site->id, tree ? tree->id : UINT32_MAX};
    Entry *entry = table_intern(&shapes->terms, TABLE_KEY(key, 2), NULL);
    if (!entry || entry->pointer)
        return entry ? entry->pointer : NULL;
    arena_reset(&shapes->scratch);
    const Rtg *terms = terms_with_variable_tree(&shapes->scratch, site->terms, site->sets,
                                                tree ? tree->tree : (VarTree){0});
    const Term *term = terms ? select_term(&shapes->scratch, terms, diag) : NULL;
    if (term)
        entry->pointer = arena_copy(&shapes->arena, term, term->size, sizeof *term);
    return entry->pointer;
}
