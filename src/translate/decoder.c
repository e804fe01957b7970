#include "translate/decoder.h"

#include "translate/cube.h"

/* The hypotheses as an RTG: a state for each that is kept, and a rule for it and each rival. */
typedef struct Lister {
    Hypergraph *graph;
    VECTOR(Hypothesis *) kept;
    VECTOR(const ModelRule *) rules; /* by their tags */
    VECTOR(double) costs;
} Lister;

static bool add_rule(Lister *self, RtgBuilder *builder, State state, const Hypothesis *hypothesis) {
    Arena *arena = self->graph->arena;
    Term symbol = term_concat_node(hypothesis->part_count);
    RtgRule model = {arena_copy(arena, &symbol, 1, sizeof symbol), .weight = 1,
                     .tag = (uint32_t)self->rules.count};
    State *children = model.symbol ? rtg_add_rule(builder, state, &model) : NULL;
    double cost = -hypothesis->score;
    for (uint32_t j = 0; children && j < hypothesis->part_count; j++) {
        Hypothesis *part = hypothesis->parts[j];
        if (!part->mark && !VECTOR_PUSH(arena, &self->kept, part))
            return false;
        part->mark = part->mark ? part->mark : (uint32_t)self->kept.count;
        children[j] = part->mark - 1;
        cost += part->score;
    }
    return children && VECTOR_PUSH(arena, &self->rules, hypothesis->rule) &&
           VECTOR_PUSH(arena, &self->costs, cost);
}

/* The rules are added state by state, so each keeps its place. */
static const Rtg *make_rtg(Lister *self, Hypothesis *best) {
    RtgBuilder builder = {.arena = self->graph->arena};
    if (!VECTOR_PUSH(builder.arena, &self->kept, best))
        return NULL;
    while (builder.state_count < self->kept.count) {
        State state = rtg_add_state(&builder);
        for (const Hypothesis *hypothesis = self->kept.items[state]; hypothesis;
             hypothesis = self->graph->search->k > 1 ? hypothesis->rival : NULL)
            if (!add_rule(self, &builder, state, hypothesis))
                return NULL;
    }
    return rtg_finish(builder.arena, &builder, 0);
}

/* Each word is followed by a blank. */
static void spell(void *context, const Derivation *derivation, Buffer *out) {
    const Lister *self = context;
    const ModelRule *rule = self->rules.items[derivation->rule->tag];
    for (uint32_t n = 0; n < rule->length; n++) {
        if (token_is_variable(rule->tokens[n])) {
            spell(context, derivation->children[token_value(rule->tokens[n])], out);
            continue;
        }
        buffer_add(out, hypergraph_word(self->graph, rule->tokens[n]));
        buffer_add_char(out, ' ');
    }
}

static bool add_feature(Arena *arena, FeatureVector *features, uint32_t id, double value) {
    size_t f = 0;
    while (f < features->count && features->items[f].id != id)
        f++;
    if (f == features->count && !VECTOR_PUSH(arena, features, (Feature){id, 0}))
        return false;
    features->items[f].value += value;
    return true;
}

static bool add_features(const Lister *self, Arena *arena, const Derivation *derivation,
                         FeatureVector *features, size_t *words) {
    const ModelRule *rule = self->rules.items[derivation->rule->tag];
    uint32_t rank = derivation->rule->symbol->arity;
    *words += rule->length - rank;
    for (uint32_t f = 0; f < rule->feature_count; f++)
        if (!add_feature(arena, features, rule->features[f].id, rule->features[f].value))
            return false;
    for (uint32_t j = 0; j < rank; j++)
        if (!add_features(self, arena, derivation->children[j], features, words))
            return false;
    return true;
}

static bool add_translation(Lister *self, const Derivation *derivation, Buffer *spelt, Arena *arena,
                            Decoding *decoding) {
    const Model *model = self->graph->model;
    Translation made = {.score = 0 - derivation->cost};
    size_t words = 0;
    spelt->length = 0;
    spell(self, derivation, spelt);
    made.text = buffer_text(spelt);
    made.text =
        text_cut(made.text, text_starts_with(made.text, TEXT("<s> ")) ? strlen("<s> ") : 0, 0);
    made.text = text_trim(
        text_cut(made.text, 0, text_ends_with(made.text, TEXT("</s> ")) ? strlen("</s> ") : 0));
    return !spelt->failed && arena_keep(arena, &made.text) &&
           (!model->lm || add_feature(arena, &made.features, FEATURE_LM,
                                      lm_score_sentence(model->lm, made.text))) &&
           add_features(self, arena, derivation, &made.features, &words) &&
           add_feature(arena, &made.features, FEATURE_WORD_PENALTY,
                       WORD_PENALTY * (double)(words - (model->wraps ? 0 : 2))) &&
           VECTOR_PUSH(arena, &decoding->translations, made);
}

static bool list_best(Decoder *decoder, Hypergraph *graph, Hypothesis *best, Arena *arena,
                      Decoding *decoding, Diag *diag) {
    Lister self = {.graph = graph};
    const Rtg *rtg = make_rtg(&self, best);
    if (!rtg)
        return diag_out_of_memory(diag);
    Ranking *ranking = rtg_rank(graph->arena, rtg, self.costs.items, diag);
    if (!ranking)
        return false;
    ranking_keep_distinct(ranking, spell, &self, &decoder->text);
    for (size_t n = 0; n < graph->search->k; n++) {
        const Derivation *derivation;
        if (!ranking_get(ranking, n, &derivation, diag) || !hypergraph_may_grow(graph, diag)) {
            if (n > 0 && diag->kind == DIAG_LIMIT)
                diag_fail(diag, DIAG_LIMIT, "%s after %zu of the %zu translations asked for",
                          diag->cause, n, graph->search->k);
            return false;
        }
        if (!derivation)
            break;
        if (!add_translation(&self, derivation, &decoder->text, arena, decoding))
            return diag_out_of_memory(diag);
    }
    return true;
}

static bool take_words(Hypergraph *graph, const Decoding *decoding) {
    bool wraps = graph->model->wraps &&
                 !(decoding->words.count && text_equal(decoding->words.items[0], TEXT("<s>")));
    size_t count = decoding->forest ? decoding->forest->word_count : decoding->words.count;
    bool done = !wraps || VECTOR_PUSH(graph->arena, &graph->words, TEXT("<s>"));
    for (size_t w = 0; done && w < count; w++)
        done = VECTOR_PUSH(graph->arena, &graph->words,
                           decoding->forest ? decoding->forest->nodes.items[w].label
                                            : decoding->words.items[w]);
    return done && (!wraps || VECTOR_PUSH(graph->arena, &graph->words, TEXT("</s>")));
}

static bool pass_words(Hypergraph *graph) {
    IndexVector tails = {0};
    for (uint32_t w = 0; w < graph->words.count; w++)
        if (hypergraph_add_node(graph, NODE_PLAIN) == NO_HYPERNODE ||
            !hypergraph_pass_word(graph, w, w) || !VECTOR_PUSH(graph->arena, &tails, w))
            return false;
    return (graph->root = hypergraph_add_node(graph, NODE_PLAIN)) != NO_HYPERNODE &&
           hypergraph_glue(graph, graph->root, tails, false);
}

static bool build_graph(Decoder *decoder, Hypergraph *graph, const Decoding *decoding, Diag *diag) {
    if (!take_words(graph, decoding))
        return diag_out_of_memory(diag);
    if (decoding->trouble.length || (graph->model->of_trees && !decoding->forest))
        return pass_words(graph) || diag_out_of_memory(diag);
    if (decoding->forest)
        return hypergraph_match(graph, decoding->forest, diag);
    return hypergraph_parse(graph, &decoder->deduction, diag);
}

static bool attempt(Decoder *decoder, const Model *model, const Search *search, Arena *arena,
                    Decoding *decoding, Diag *diag) {
    Hypothesis *best = NULL;
    arena_reset(&decoder->arena);
    Hypergraph graph = hypergraph_new(&decoder->arena, model, search);
    decoding->translations.count = 0;
    if (!build_graph(decoder, &graph, decoding, diag) ||
        !cube_search(&graph, &best, &decoding->edges, diag))
        return false;
    return best ? list_best(decoder, &graph, best, arena, decoding, diag)
                : diag_fail(diag, DIAG_LIMIT, "each derivation needs a rule that cannot be used");
}

bool decoder_run(Decoder *decoder, const Model *model, const Search *search, Arena *arena,
                 Decoding *decoding, Diag *diag) {
    if (decoder->deduction.program != model->program) {
        deduction_free(&decoder->deduction);
        decoder->deduction = (Deduction){.program = model->program};
    }
    if (attempt(decoder, model, search, arena, decoding, diag))
        return true;
    if (diag->kind != DIAG_LIMIT)
        return false;
    decoding->trouble = text_from(diag->cause);
    if (!arena_keep(arena, &decoding->trouble))
        return diag_out_of_memory(diag);
    diag_clear(diag);
    return attempt(decoder, model, &(Search){.k = 1, .megabytes = SIZE_MAX}, arena, decoding, diag);
}

void decoder_free(Decoder *decoder) {
    arena_free(&decoder->arena);
    buffer_free(&decoder->text);
    deduction_free(&decoder->deduction);
}
