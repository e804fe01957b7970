/* The words that count are put in the order in which a walk over the gold tree meets them. Each
 * gold bracket is then a range, even if it has gaps in the sentence, and a bracket of the parse can
 * match one only if it is a range too. */
#include "translate/parseval.h"

#include <stdlib.h>

#include "translate/children.h"
#include "translate/tree_labels.h"

/* A set of `size` numbers from `first` to `last`. A zeroed Extent is empty. */
typedef struct Extent {
    uint32_t first, last, size;
} Extent;

typedef struct Bracket {
    Text label;
    Extent extent; /* in the gold tree's order */
    uint32_t node, preorder;
    bool has_gap, is_matched;
} Bracket;

/* One of the two trees. A word's position is its number among the words that count. */
typedef struct Side {
    const Sentence *sentence;
    TreeChildren children;
    bool *is_deleted;  /* by word */
    IndexVector words; /* by position */
    uint32_t *ranks;   /* by position: when the walk over this tree meets the word */
    VECTOR(Bracket) brackets;
} Side;

typedef struct Comparison {
    Arena *scratch;
    const ScoreSettings *settings;
    Side parsed, gold;
    PairScore *score;
    Diag *diag;
} Comparison;

/* As in EVALB, two pairs that share a text do not make a third. */
static bool are_equivalent(const TextVector *pairs, Text a, Text b) {
    if (text_equal(a, b))
        return true;
    for (size_t i = 0; i < pairs->count; i++)
        if (text_equal(pairs->items[i], a) && text_equal(pairs->items[i ^ 1], b))
            return true;
    return false;
}

/* Takes a byte off a word that is not empty. -LRB- and -RRB- count as the brackets that they spell.
 */
static char take_byte(Text *word) {
    char byte = word->bytes[0];
    size_t length = 1;
    if (text_starts_with(*word, TEXT("-LRB-")) || text_starts_with(*word, TEXT("-RRB-"))) {
        byte = word->bytes[1] == 'L' ? '(' : ')';
        length = TEXT("-LRB-").length;
    }
    *word = text_cut(*word, length, 0);
    return byte;
}

static bool are_same_word(const ScoreSettings *settings, Text a, Text b) {
    if (are_equivalent(&settings->equal_words, a, b))
        return true;
    while (a.length && b.length)
        if (take_byte(&a) != take_byte(&b))
            return false;
    return !a.length && !b.length;
}

static Text form_of(const Side *side, size_t word) {
    return side->sentence->words.items[word].form;
}

/* It is empty for a word that has siblings. */
static Text tag_of(const Side *side, size_t word) {
    uint32_t node = side->sentence->words.items[word].node;
    if (!children_is_tag(&side->children, node))
        return (Text){0};
    return side->sentence->nodes.items[node].label;
}

/* Which words count */

static bool list_words(Arena *scratch, Side *side) {
    side->words.count = 0;
    for (uint32_t w = 0; w < side->sentence->words.count; w++)
        if (!side->is_deleted[w] && !VECTOR_PUSH(scratch, &side->words, w))
            return false;
    return true;
}

static bool start_side(Comparison *self, Side *side) {
    const Sentence *sentence = side->sentence;
    side->is_deleted = ARENA_ZEROED(self->scratch, bool, sentence->words.count);
    if (!side->is_deleted ||
        (sentence->words.count && !children_find(self->scratch, sentence, &side->children)))
        return false;
    for (size_t w = 0; w < sentence->words.count; w++) {
        bool is_under_root = sentence->nodes.items[sentence->words.items[w].node].parent == 0;
        side->is_deleted[w] =
            texts_have(&self->settings->deleted_labels, tag_of(side, w)) ||
            texts_have(&self->settings->deleted_words, form_of(side, w)) ||
            (side == &self->gold && self->settings->deletes_root_tags && is_under_root);
    }
    return list_words(self->scratch, side);
}

/* A deleted trace is no word of the sentence. This gives the first real word from `word` on. */
static size_t skip_traces(const Side *side, size_t word) {
    while (word < side->sentence->words.count && side->is_deleted[word] &&
           text_equal(tag_of(side, word), TRACE_TAG))
        word++;
    return word;
}

/* Have the trees the same real words? If so, `gold_words`, unless it is NULL, gets the gold word
 * for each of the parse's. */
static bool have_one_sentence(const Comparison *self, uint32_t *gold_words) {
    const Side *parsed = &self->parsed, *gold = &self->gold;
    for (size_t p = 0, g = 0;; p++, g++) {
        p = skip_traces(parsed, p);
        g = skip_traces(gold, g);
        bool parsed_ends = p == parsed->sentence->words.count;
        bool gold_ends = g == gold->sentence->words.count;
        if (parsed_ends || gold_ends)
            return parsed_ends && gold_ends;
        if (!are_same_word(self->settings, form_of(parsed, p), form_of(gold, g)))
            return false;
        if (gold_words)
            gold_words[p] = (uint32_t)g;
    }
}

static bool follow_gold_tags(Comparison *self) {
    Side *parsed = &self->parsed;
    size_t count = parsed->sentence->words.count;
    uint32_t *gold_words = ARENA_ZEROED(self->scratch, uint32_t, count);
    if (!gold_words)
        return false;
    if (!have_one_sentence(self, gold_words))
        return true;
    for (size_t p = skip_traces(parsed, 0); p < count; p = skip_traces(parsed, p + 1))
        parsed->is_deleted[p] = self->gold.is_deleted[gold_words[p]];
    return list_words(self->scratch, parsed);
}

static bool is_quote(const Comparison *self, const Side *side, size_t word) {
    Text form = form_of(side, word);
    return form.length == 1 && text_has_any(form, "'\"/") &&
           texts_have(&self->settings->quote_labels, tag_of(side, word));
}

/* The first word from `word` on that counts or, with `or_quote`, that is a deleted quote. */
static size_t next_word(const Comparison *self, const Side *side, size_t word, bool or_quote) {
    while (word < side->sentence->words.count && side->is_deleted[word] &&
           !(or_quote && is_quote(self, side, word)))
        word++;
    return word;
}

/* The next word that counts in `side`, from `word` on. Where `other` has a quote that counts in
 * that place, a deleted quote of `side` is put back to meet it. */
static size_t restore_quote(const Comparison *self, Side *side, size_t word, const Side *other,
                            size_t other_word) {
    other_word = next_word(self, other, other_word, false);
    bool meets_quote =
        other_word < other->sentence->words.count && is_quote(self, other, other_word);
    word = next_word(self, side, word, meets_quote);
    if (word < side->sentence->words.count)
        side->is_deleted[word] = false;
    return word;
}

/* One tree may take ' for a possessive, and the other for punctuation. */
static bool restore_quotes(Comparison *self) {
    Side *parsed = &self->parsed, *gold = &self->gold;
    for (size_t p = 0, g = 0; p < parsed->sentence->words.count && g < gold->sentence->words.count;
         p++, g++) {
        g = restore_quote(self, gold, g, parsed, p);
        p = restore_quote(self, parsed, p, gold, g);
    }
    return list_words(self->scratch, parsed) && list_words(self->scratch, gold);
}

static bool choose_words(Comparison *self) {
    const ScoreSettings *settings = self->settings;
    if (!start_side(self, &self->parsed) || !start_side(self, &self->gold))
        return false;
    if ((settings->follows_gold_tags || settings->deletes_root_tags) && !follow_gold_tags(self))
        return false;
    if (!self->parsed.words.count || self->parsed.words.count == self->gold.words.count)
        return true;
    return restore_quotes(self);
}

static Text word_at(const Side *side, size_t position) {
    if (position >= side->words.count)
        return (Text){0};
    return form_of(side, side->words.items[position]);
}

static PairStatus find_status(Comparison *self) {
    size_t parsed = self->parsed.words.count, gold = self->gold.words.count, same = 0;
    if (!self->gold.sentence->words.count || (!parsed && !gold))
        return PAIR_EMPTY;
    if (!parsed)
        return PAIR_FAILED;
    while (same < parsed && same < gold &&
           are_same_word(self->settings, word_at(&self->parsed, same), word_at(&self->gold, same)))
        same++;
    if (same == parsed && same == gold)
        return PAIR_SCORED;
    self->score->parsed_word = word_at(&self->parsed, same);
    self->score->gold_word = word_at(&self->gold, same);
    return have_one_sentence(self, NULL) ? PAIR_OTHER_DELETIONS : PAIR_OTHER_WORDS;
}

/* Brackets */

static void extend(Extent *whole, Extent part) {
    if (!part.size)
        return;
    if (!whole->size || part.first < whole->first)
        whole->first = part.first;
    if (!whole->size || part.last > whole->last)
        whole->last = part.last;
    whole->size += part.size;
}

static bool is_range(Extent extent) {
    return extent.last - extent.first + 1 == extent.size;
}

/* For each node, the extent of `numbers[position]` over its words, or with NULL of the positions.
 */
static Extent *find_extents(Arena *scratch, const Side *side, const uint32_t *numbers) {
    Extent *extents = ARENA_ZEROED(scratch, Extent, side->children.node_count);
    if (!extents)
        return NULL;
    for (uint32_t position = 0; position < side->words.count; position++) {
        uint32_t number = numbers ? numbers[position] : position;
        extend(&extents[side->sentence->words.items[side->words.items[position]].node],
               (Extent){number, number, 1});
    }
    for (uint32_t i = side->children.node_count - 1; i > 0; i--) {
        uint32_t n = side->children.preorder[i];
        extend(&extents[side->sentence->nodes.items[n].parent], extents[n]);
    }
    return extents;
}

/* The walk takes a node's own words first, and then the nodes under it. */
static bool rank_words(Arena *scratch, Side *side) {
    uint32_t *positions = ARENA_ZEROED(scratch, uint32_t, side->sentence->words.count);
    side->ranks = ARENA_ZEROED(scratch, uint32_t, side->words.count);
    if (!positions || !side->ranks)
        return false;
    for (uint32_t position = 0; position < side->words.count; position++)
        positions[side->words.items[position]] = position;
    uint32_t rank = 0;
    for (uint32_t i = 0; i < side->children.node_count; i++) {
        ChildList list = side->children.of[side->children.preorder[i]];
        for (uint32_t j = 0; j < list.count; j++)
            if (list.items[j].is_word && !side->is_deleted[list.items[j].index])
                side->ranks[positions[list.items[j].index]] = rank++;
    }
    return true;
}

/* EVALB cuts a phrase's label at its first - or =, even if that is its first letter. */
static Text scored_label(Text label) {
    if (text_starts_with(label, TEXT("-")) || text_starts_with(label, TEXT("=")))
        return (Text){0};
    return label_category(label);
}

static bool is_deleted_label(const ScoreSettings *settings, Text label) {
    for (size_t i = 0; i < settings->deleted_labels.count; i++)
        if (are_equivalent(&settings->equal_labels, label, settings->deleted_labels.items[i]))
            return true;
    return false;
}

static int compare_extents(Extent a, Extent b) {
    if (a.first != b.first)
        return a.first < b.first ? -1 : 1;
    if (a.last != b.last)
        return a.last < b.last ? -1 : 1;
    return (a.size > b.size) - (a.size < b.size);
}

static int compare_brackets(const void *a, const void *b) {
    const Bracket *left = a, *right = b;
    int order = compare_extents(left->extent, right->extent);
    if (order)
        return order;
    return (left->preorder > right->preorder) - (left->preorder < right->preorder);
}

/* They are sorted by their words, and from the top down. */
static bool list_brackets(Comparison *self, Side *side, uint32_t *count, uint32_t *with_gaps) {
    const Extent *in_sentence = find_extents(self->scratch, side, NULL);
    const Extent *in_gold = find_extents(self->scratch, side, self->gold.ranks);
    if (!in_sentence || !in_gold)
        return false;
    for (uint32_t i = 0; i < side->children.node_count; i++) {
        uint32_t n = side->children.preorder[i];
        if (n == 0 && side->sentence->has_fragments)
            continue;
        Bracket bracket = {scored_label(side->sentence->nodes.items[n].label), in_gold[n], n, i,
                           .has_gap = !is_range(in_sentence[n])};
        if (!bracket.extent.size || children_is_tag(&side->children, n) ||
            is_deleted_label(self->settings, bracket.label) ||
            (self->settings->counts_only_gaps && !bracket.has_gap))
            continue;
        if (!VECTOR_PUSH(self->scratch, &side->brackets, bracket))
            return false;
        ++*count;
        *with_gaps += bracket.has_gap;
    }
    if (side->brackets.count)
        qsort(side->brackets.items, side->brackets.count, sizeof(Bracket), compare_brackets);
    return true;
}

/* A gold bracket takes the highest bracket of the parse that suits it and is still free. */
static bool match_brackets(Comparison *self) {
    const ScoreSettings *settings = self->settings;
    Bracket *parsed = self->parsed.brackets.items;
    size_t count = self->parsed.brackets.count, first = 0;
    for (size_t g = 0; g < self->gold.brackets.count; g++) {
        const Bracket *gold = &self->gold.brackets.items[g];
        while (first < count && (parsed[first].is_matched ||
                                 compare_extents(parsed[first].extent, gold->extent) < 0))
            first++;
        for (size_t p = first; p < count && !compare_extents(parsed[p].extent, gold->extent); p++) {
            if (parsed[p].is_matched ||
                (settings->is_labelled &&
                 !are_equivalent(&settings->equal_labels, parsed[p].label, gold->label)))
                continue;
            parsed[p].is_matched = true;
            self->score->all.matched++;
            self->score->with_gaps.matched += gold->has_gap;
            break;
        }
        if (diag_interrupted(self->diag))
            return false;
    }
    return true;
}

/* Two brackets cross if they share a word, and each has a word that the other lacks. `inside[r]`
 * is the number of the bracket's words that are before rank r in the gold tree's order. */
static bool crosses_gold(const Side *gold, const uint32_t *inside, uint32_t size) {
    for (size_t g = 0; g < gold->brackets.count; g++) {
        Extent extent = gold->brackets.items[g].extent;
        uint32_t shared = inside[extent.last + 1] - inside[extent.first];
        if (shared && shared < size && shared < extent.size)
            return true;
    }
    return false;
}

static bool count_crossings(Comparison *self) {
    const Side *parsed = &self->parsed, *gold = &self->gold;
    size_t length = gold->words.count;
    const Extent *in_parse = find_extents(self->scratch, parsed, parsed->ranks);
    uint32_t *parsed_ranks = ARENA_ZEROED(self->scratch, uint32_t, length); /* by gold rank */
    uint32_t *inside = ARENA_ZEROED(self->scratch, uint32_t, length + 1);
    if (!in_parse || !parsed_ranks || !inside)
        return diag_out_of_memory(self->diag);
    for (size_t position = 0; position < length; position++)
        parsed_ranks[gold->ranks[position]] = parsed->ranks[position];
    for (size_t p = 0; p < parsed->brackets.count; p++) {
        if (parsed->brackets.items[p].is_matched)
            continue;
        Extent range = in_parse[parsed->brackets.items[p].node];
        for (size_t r = 0; r < length; r++)
            inside[r + 1] =
                inside[r] + (parsed_ranks[r] >= range.first && parsed_ranks[r] <= range.last);
        self->score->crossing += crosses_gold(gold, inside, range.size);
        if (diag_interrupted(self->diag))
            return false;
    }
    return true;
}

static void count_tags(Comparison *self) {
    self->score->words = (uint32_t)self->gold.words.count;
    for (size_t position = 0; position < self->gold.words.count; position++)
        self->score->right_tags += are_equivalent(
            &self->settings->equal_labels, tag_of(&self->gold, self->gold.words.items[position]),
            tag_of(&self->parsed, self->parsed.words.items[position]));
}

static bool has_markov_label(const Sentence *sentence) {
    for (size_t n = 0; sentence->words.count && n < sentence->nodes.count; n++) {
        Text label = sentence->nodes.items[n].label;
        if (label_parts(label).chain.length < label.length)
            return true;
    }
    return false;
}

bool parseval_compare(Arena *scratch, const ScoreSettings *settings, const Sentence *parsed,
                      const Sentence *gold, PairScore *score, Diag *diag) {
    Comparison self = {scratch, settings, {.sentence = parsed}, {.sentence = gold}, score, diag};
    *score = (PairScore){.is_binarized = has_markov_label(parsed) && !has_markov_label(gold)};
    if (!choose_words(&self))
        return diag_out_of_memory(diag);
    for (size_t w = 0; w < gold->words.count; w++)
        score->length += !texts_have(&settings->labels_without_length, tag_of(&self.gold, w));
    score->status = find_status(&self);
    if (score->status == PAIR_EMPTY)
        return true;
    if (!rank_words(scratch, &self.gold) ||
        !list_brackets(&self, &self.gold, &score->all.gold, &score->with_gaps.gold))
        return diag_out_of_memory(diag);
    if (score->status != PAIR_SCORED)
        return true;
    if (!rank_words(scratch, &self.parsed) ||
        !list_brackets(&self, &self.parsed, &score->all.parsed, &score->with_gaps.parsed))
        return diag_out_of_memory(diag);
    count_tags(&self);
    return match_brackets(&self) && count_crossings(&self);
}
