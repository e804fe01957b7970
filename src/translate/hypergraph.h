/* The translation forest of one sentence (Zhang et al. 2011, §4). */
#ifndef FURCA_TRANSLATE_HYPERGRAPH_H
#define FURCA_TRANSLATE_HYPERGRAPH_H

#include "parse/deduction.h"
#include "translate/forest.h"
#include "translate/model.h"

/* What becomes of a rule with more than two variables. */
typedef enum Factoring {
    FACTOR_SYNCHRONOUS, /* virtual nodes, which have target strings */
    FACTOR_MONOLINGUAL, /* tuples of its first variables, whose strings stay apart until the end */
    FACTOR_NONE,
} Factoring;

typedef struct Search {
    Factoring factoring;
    size_t pop_limit, rule_limit; /* 0 for none */
    size_t k, megabytes;
    uint32_t span_limit;
} Search;

/* The edges from one list of tails to one node. A rule's variables number the tails, or the items
 * of those that are tuples. */
typedef struct Bundle {
    IndexVector tails;
    VECTOR(const ModelRule *) rules;
} Bundle;

#define NO_HYPERNODE UINT32_MAX

typedef enum NodeKind { NODE_PLAIN, NODE_VIRTUAL, NODE_TUPLE } NodeKind;

typedef struct HyperNode {
    VECTOR(Bundle *) bundles;
    NodeKind kind;
} HyperNode;

/* It has no cycle. A token may also name a word of the input, by its position after the model's
 * symbols. Past those come <s> and </s>. */
typedef struct Hypergraph {
    Arena *arena;
    const Model *model;
    const Search *search;
    TextVector words;
    VECTOR(HyperNode) nodes;
    uint32_t root;
    Table bundles; /* by their node and tails */
    Table shared;  /* the virtual nodes and tuples, by their content */
    IndexVector key;
} Hypergraph;

Hypergraph hypergraph_new(Arena *arena, const Model *model, const Search *search);

/* NO_HYPERNODE when memory runs out. */
uint32_t hypergraph_add_node(Hypergraph *graph, NodeKind kind);

/* Adds the edges as they are. It borrows the rules; a tuple's edge has none. */
bool hypergraph_add(Hypergraph *graph, uint32_t node, IndexVector tails, const ModelRule *rules,
                    size_t count);

/* How many of a group's rules the search is to see. */
size_t hypergraph_admits(const Hypergraph *graph, const RuleGroup *group);

/* The edges by which every input gets a translation: a word as it is, and the tails in a row. */
bool hypergraph_pass_word(Hypergraph *graph, uint32_t node, uint32_t position);
bool hypergraph_glue(Hypergraph *graph, uint32_t node, IndexVector tails, bool inverted);

Text hypergraph_word(const Hypergraph *graph, uint32_t token);

/* False, with the Diag filled, once the arena passes the search's limit or the user stops. */
bool hypergraph_may_grow(const Hypergraph *graph, Diag *diag);

/* Adds the edges of a group's rules, factored as the search asks. */
bool hypergraph_factor(Hypergraph *graph, uint32_t node, IndexVector tails, const RuleGroup *group);

/* These fill a hypergraph that has only its words: by matching rules on their forest, and by
 * parsing them. */
bool hypergraph_match(Hypergraph *graph, const Forest *forest, Diag *diag);
bool hypergraph_parse(Hypergraph *graph, Deduction *deduction, Diag *diag);

#endif
