#include "translate/hypergraph.h"

Hypergraph hypergraph_new(Arena *arena, const Model *model, const Search *search) {
    return (Hypergraph){arena, model, search, .bundles.arena = arena, .shared.arena = arena};
}

uint32_t hypergraph_add_node(Hypergraph *graph, NodeKind kind) {
    return VECTOR_PUSH(graph->arena, &graph->nodes, (HyperNode){.kind = kind})
               ? (uint32_t)graph->nodes.count - 1
               : NO_HYPERNODE;
}

static Bundle *intern_bundle(Hypergraph *graph, uint32_t node, IndexVector tails) {
    bool added;
    graph->key.count = 0;
    if (!VECTOR_RESERVE(graph->arena, &graph->key, tails.count + 1))
        return NULL;
    for (size_t j = 0; j <= tails.count; j++)
        graph->key.items[j] = j < tails.count ? tails.items[j] : node;
    Entry *entry =
        table_intern(&graph->bundles, TABLE_KEY(graph->key.items, tails.count + 1), &added);
    if (!entry || !added)
        return entry ? graph->nodes.items[node].bundles.items[entry->number] : NULL;
    Bundle *bundle = ARENA_ZEROED(graph->arena, Bundle, 1);
    entry->number = graph->nodes.items[node].bundles.count;
    if (!bundle || !VECTOR_PUSH(graph->arena, &graph->nodes.items[node].bundles, bundle))
        return NULL;
    bundle->tails = (IndexVector){(uint32_t *)(void *)entry->key.bytes, tails.count, tails.count};
    return bundle;
}

bool hypergraph_add(Hypergraph *graph, uint32_t node, IndexVector tails, const ModelRule *rules,
                    size_t count) {
    Bundle *bundle = intern_bundle(graph, node, tails);
    if (!bundle || !VECTOR_RESERVE(graph->arena, &bundle->rules, count))
        return false;
    for (size_t r = 0; r < count; r++)
        bundle->rules.items[bundle->rules.count++] = &rules[r];
    return true;
}

size_t hypergraph_admits(const Hypergraph *graph, const RuleGroup *group) {
    size_t limit = graph->search->rule_limit;
    return limit && limit < group->usable ? limit : group->usable;
}

static bool add_fallback(Hypergraph *graph, uint32_t node, IndexVector tails, ModelRule rule) {
    for (uint32_t f = 0; f < rule.feature_count; f++)
        rule.estimate = rule.score += graph->model->weights[rule.features[f].id];
    const ModelRule *kept = arena_copy(graph->arena, &rule, 1, sizeof rule);
    return kept && rule.tokens && hypergraph_add(graph, node, tails, kept, 1);
}

bool hypergraph_pass_word(Hypergraph *graph, uint32_t node, uint32_t position) {
    static const PackedFeature UNKNOWN = {FEATURE_UNKNOWN, 1};
    uint32_t token =
        token_of_word((uint32_t)table_count(&graph->model->patterns.symbols) + position);
    return add_fallback(
        graph, node, (IndexVector){0},
        (ModelRule){arena_copy(graph->arena, &token, 1, sizeof token), &UNKNOWN, 1, 1,
                    .score = graph->model->weights[FEATURE_WORD_PENALTY] * WORD_PENALTY});
}

bool hypergraph_glue(Hypergraph *graph, uint32_t node, IndexVector tails, bool inverted) {
    static const PackedFeature FEATURES[] = {{FEATURE_GLUE, 1}, {FEATURE_INVERTED, 1}};
    uint32_t count = (uint32_t)tails.count, *tokens = ARENA_ARRAY(graph->arena, uint32_t, count);
    for (uint32_t j = 0; tokens && j < count; j++)
        tokens[j] = token_of_variable(inverted ? count - 1 - j : j);
    ModelRule rule = {tokens, FEATURES, count,
                      .feature_count = count < 2  ? 0U
                                       : inverted ? 2U
                                                  : 1U};
    return add_fallback(graph, node, tails, rule);
}

Text hypergraph_word(const Hypergraph *graph, uint32_t token) {
    const Table *symbols = &graph->model->patterns.symbols;
    size_t value = token_value(token), position = value - table_count(symbols);
    return value < table_count(symbols)     ? table_key(symbols, value)
           : position < graph->words.count  ? graph->words.items[position]
           : position == graph->words.count ? TEXT("<s>")
                                            : TEXT("</s>");
}

bool hypergraph_may_grow(const Hypergraph *graph, Diag *diag) {
    return !diag_interrupted(diag) &&
           (graph->arena->size >> 20 < graph->search->megabytes ||
            diag_fail(diag, DIAG_LIMIT, "the search is larger than the limit of %zu MB",
                      graph->search->megabytes));
}
