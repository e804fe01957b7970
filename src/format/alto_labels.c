/* Moving the label of a binary node into the virtual rule that has both its children. */
#include "binarize/virtual.h"
#include "format/alto.h"
#include "format/alto_trees.h"

/* Virtual rules lead to each other in no circle, and far less deep, unless a user wrote them. */
enum { MOST_DEPTH = 500 };

/* A rule as it will be written. */
typedef struct Version {
    Rule rule;
    const struct Version **children; /* NULL for a child that is not virtual */
    bool has_changed;
} Version;

typedef struct Mover {
    Arena *arena;
    Diag *diag;
    size_t side_count;
    const Interpretation *sides;
    Table virtuals; /* from a virtual state to its one rule, or NULL; the tag says it is used */
    Table versions; /* from such a state and the labels that it takes, to a Version */
    Table written;  /* the states whose rule is in the result */
    Taken taken;
    Buffer key;
    bool has_moved, is_too_deep;
} Mover;

/* Only a rule that a binarization can have made is renamed. */
static bool list_virtual_rules(Mover *self, const Irtg *grammar) {
    for (size_t r = 0; r < grammar->rules.count; r++) {
        const Rule *rule = &grammar->rules.items[r];
        if (rule->role != ROLE_VIRTUAL)
            continue;
        bool added;
        Entry *entry = table_intern(&self->virtuals, rule->lhs, &added);
        if (!entry)
            return false;
        bool is_neutral = rule->weight == 1 && !rule->fields && !rule->label.length;
        bool is_start = rule->starts || head_is_start(&grammar->head, rule->lhs);
        entry->pointer = added && is_neutral && !is_start && rule->terms[0]->open ? rule : NULL;
    }
    return true;
}

static Entry *find_virtual(const Mover *self, Text state) {
    Entry *entry = table_find(&self->virtuals, state);
    return entry && entry->pointer ? entry : NULL;
}

/* Copies a subterm without each binary label over a virtual child. Those go into `labels`, which
 * has an entry for each child and interpretation. */
static void copy_without_labels(const Mover *self, TermBuilder *builder, const Rule *rule,
                                const Term *node, const Term **labels) {
    if (!node->open || node->kind == TERM_VARIABLE) {
        term_add_subterm(builder, node);
    } else if (node->kind == TERM_SYMBOL && node->width == 2 && node[1].kind == TERM_VARIABLE &&
               find_virtual(self, rule->children[node[1].variable])) {
        labels[node[1].variable * self->side_count] = node;
        term_add_subterm(builder, node + 1);
    } else {
        term_open(builder, *node);
        FOR_EACH_CHILD (child, node)
            copy_without_labels(self, builder, rule, child, labels);
        term_close(builder);
    }
}

/* Puts the labels `taken` on top of the rule's terms, and takes off those for its children. */
static bool rewrite_terms(Mover *self, Rule *rule, const Term *const *taken, const Term **given) {
    const Term **terms =
        arena_copy(self->arena, rule->terms, self->side_count, sizeof(const Term *));
    bool is_linear;
    if (!terms || !rule_check_linear(self->arena, rule, self->side_count, &is_linear))
        return diag_out_of_memory(self->diag);
    for (size_t i = 0; i < self->side_count; i++) {
        if (!alto_has_sequences(alto_syntax_for(&self->sides[i])))
            continue;
        TermBuilder builder = {.arena = self->arena};
        if (taken[i])
            term_open(&builder, *taken[i]);
        if (is_linear)
            copy_without_labels(self, &builder, rule, terms[i], given + i);
        else
            term_add_subterm(&builder, terms[i]);
        if (taken[i])
            term_close(&builder);
        terms[i] = term_finish(&builder, self->diag);
        if (!terms[i])
            return false;
    }
    rule->terms = terms;
    return true;
}

/* A rule that was not shared has a name that is not the digest of its content. It stays unshared.
 */
static bool rename_version(Mover *self, const Rule *old, Rule *rule) {
    Naming naming = {&self->taken, &self->key, .share = true};
    VirtualNamer namer;
    Rule shared = *old;
    Digest digest;
    virtual_namer_start(&namer, &naming, old, self->side_count);
    if (!virtual_name_rule(self->arena, &namer, 0, &shared, &digest))
        return false;
    char letters[DIGEST_LETTERS];
    digest_spell(digest, letters);
    naming.share = text_find(old->lhs, (Text){letters, sizeof letters}) != NULL;
    virtual_namer_start(&namer, &naming, old, self->side_count);
    return virtual_name_rule(self->arena, &namer, 0, rule, &digest);
}

static const Version *version_of_state(Mover *self, Entry *state, const Term *const *labels,
                                       int depth);

/* The rule with these labels on top, and with the versions of its virtual children. */
static Version *make_version(Mover *self, const Rule *rule, const Term *const *labels, int depth) {
    Version *version = ARENA_ZEROED(self->arena, Version, 1);
    const Version **children = ARENA_ZEROED(self->arena, const Version *, rule->rank);
    const Term **given = ARENA_ZEROED(self->arena, const Term *, rule->rank * self->side_count);
    Text *states = ARENA_ARRAY(self->arena, Text, rule->rank);
    if (!version || !children || !given || !states)
        return diag_out_of_memory_null(self->diag);
    *version = (Version){*rule, children, false};
    if (!rewrite_terms(self, &version->rule, labels, given))
        return NULL;
    for (size_t i = 0; i < self->side_count; i++)
        version->has_changed |= labels[i] != NULL;
    self->is_too_deep |= depth == MOST_DEPTH;
    for (uint32_t j = 0; j < rule->rank; j++) {
        states[j] = rule->children[j];
        Entry *state = find_virtual(self, states[j]);
        if (!state || self->is_too_deep)
            continue;
        children[j] = version_of_state(self, state, given + j * self->side_count, depth + 1);
        if (!children[j])
            return NULL;
        states[j] = children[j]->rule.lhs;
        version->has_changed |= children[j]->has_changed;
    }
    version->rule.children = states;
    self->has_moved |= version->has_changed;
    return version;
}

static const Version *version_of_state(Mover *self, Entry *state, const Term *const *labels,
                                       int depth) {
    self->key.length = 0;
    buffer_add(&self->key, state->key);
    for (size_t i = 0; i < self->side_count; i++) {
        buffer_add_char(&self->key, labels[i] ? '+' : '-');
        if (labels[i])
            term_encode_symbol(&self->key, labels[i]);
    }
    Entry *known = table_intern(&self->versions, buffer_text(&self->key), NULL);
    if (!known || self->key.failed)
        return diag_out_of_memory_null(self->diag);
    if (known->pointer)
        return known->pointer;
    state->tag = true;
    Version *version = make_version(self, state->pointer, labels, depth);
    if (version && version->has_changed && !rename_version(self, state->pointer, &version->rule))
        return diag_out_of_memory_null(self->diag);
    known->pointer = version;
    return version;
}

/* Each virtual rule follows its first use, in the order of a binarization. The versions form a
 * graph that may be deeper than MOST_DEPTH, so this keeps its own stack. */
static bool add_version(Mover *self, const Version *top, RuleVector *rules) {
    VECTOR(const Version *) stack = {0};
    if (!VECTOR_PUSH(self->arena, &stack, top))
        return false;
    while (stack.count) {
        const Version *version = stack.items[--stack.count];
        bool is_new = true;
        if (version != top && !table_intern(&self->written, version->rule.lhs, &is_new))
            return false;
        if (!is_new)
            continue;
        if (!VECTOR_PUSH(self->arena, rules, version->rule))
            return false;
        for (uint32_t j = version->rule.rank; j--;)
            if (version->children[j] && !VECTOR_PUSH(self->arena, &stack, version->children[j]))
                return false;
    }
    return true;
}

/* A version without new labels of each rule that is not virtual. Then one of each virtual rule that
 * none of those leads to, since no rule may be lost. */
static bool make_versions(Mover *self, const RuleVector *rules, const Version **versions) {
    const Term *const no_labels[LIMIT_INTERPRETATIONS] = {0};
    for (size_t r = 0; r < rules->count; r++) {
        const Rule *rule = &rules->items[r];
        if (!find_virtual(self, rule->lhs) &&
            !(versions[r] = make_version(self, rule, no_labels, 0)))
            return false;
    }
    for (size_t r = 0; r < rules->count; r++) {
        Entry *state = find_virtual(self, rules->items[r].lhs);
        if (state && !state->tag && !(versions[r] = version_of_state(self, state, no_labels, 0)))
            return false;
    }
    return true;
}

static bool move_labels(Mover *self, Irtg *grammar) {
    if (!list_virtual_rules(self, grammar) || !taken_scan_grammar(&self->taken, grammar))
        return diag_out_of_memory(self->diag);
    if (!table_count(&self->virtuals))
        return true;
    const Version **versions = ARENA_ZEROED(self->arena, const Version *, grammar->rules.count);
    if (!versions)
        return diag_out_of_memory(self->diag);
    if (!make_versions(self, &grammar->rules, versions))
        return false;
    if (!self->has_moved || self->is_too_deep)
        return true;
    RuleVector rules = {0};
    for (size_t r = 0; r < grammar->rules.count; r++)
        if (versions[r] && !add_version(self, versions[r], &rules))
            return diag_out_of_memory(self->diag);
    grammar->rules = rules;
    return true;
}

bool alto_move_binary_labels(Arena *arena, Irtg *grammar, Diag *diag) {
    const Head *head = &grammar->head;
    bool has_trees = false;
    for (size_t i = 0; i < head->interpretation_count; i++)
        has_trees |= alto_has_sequences(alto_syntax_for(&head->interpretations[i]));
    Mover self = {arena,
                  diag,
                  head->interpretation_count,
                  head->interpretations,
                  .virtuals.arena = arena,
                  .versions.arena = arena,
                  .written.arena = arena};
    bool done = !has_trees || move_labels(&self, grammar);
    taken_free(&self.taken);
    buffer_free(&self.key);
    return done;
}
