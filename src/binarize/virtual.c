#include "binarize/virtual.h"

#include <stdio.h>

#include "algebra/links.h"

#define PREFIX TEXT("V__")

enum {
    PLAIN_LENGTH = 3 + DIGEST_LETTERS,
    GENERATION_DIGITS = 9,
    TAKEN_MAX = 500000, /* 16 MB */
};

/* Reads the name at the start of `text`, and returns its length or 0. */
static size_t read_name(Text text, Digest *digest, uint32_t *generation) {
    if (text.length < PLAIN_LENGTH || !text_starts_with(text, PREFIX) ||
        !digest_read((Text){text.bytes + PREFIX.length, DIGEST_LETTERS}, digest))
        return 0;
    Text rest = text_cut(text, PLAIN_LENGTH, 0);
    size_t digits = 0;
    if (text_starts_with(rest, TEXT("_")))
        while (digits <= GENERATION_DIGITS && digits + 1 < rest.length &&
               is_digit(rest.bytes[digits + 1]))
            digits++;
    *generation = 0;
    if (!digits)
        return PLAIN_LENGTH;
    if (!text_to_index((Text){rest.bytes + 1, digits}, generation) || *generation == UINT32_MAX)
        return 0;
    return PLAIN_LENGTH + 1 + digits;
}

bool virtual_is_name(Text name) {
    Digest digest;
    uint32_t generation;
    return name.length && read_name(name, &digest, &generation) == name.length;
}

/* Most files have no such name, and compilers turn the test of a block into vector code. */
static const char *find_prefix(Text text) {
    enum { BLOCK = 256 };
    for (; text.length >= BLOCK + PREFIX.length; text = text_cut(text, BLOCK, 0)) {
        unsigned char found = 0;
        for (size_t i = 0; i < BLOCK; i++)
            found |=
                (text.bytes[i] == 'V') & (text.bytes[i + 1] == '_') & (text.bytes[i + 2] == '_');
        if (found)
            break;
    }
    return text_find(text, PREFIX);
}

/* Moves `*rest` to the next name, and reads it. */
static bool next_name(Text *rest, Digest *digest, uint32_t *generation) {
    for (const char *at; (at = find_prefix(*rest));) {
        *rest = text_between(at, text_end(*rest));
        if (read_name(*rest, digest, generation))
            return true;
        *rest = text_cut(*rest, 1, 0);
    }
    return false;
}

bool taken_scan(Taken *taken, Text text) {
    Digest digest;
    bool added;
    for (uint32_t generation; next_name(&text, &digest, &generation); text = text_cut(text, 1, 0)) {
        if (generation > taken->generation)
            taken->generation = generation;
        taken->all |= taken->plain.count >= TAKEN_MAX;
        if (!generation && !taken->all && !digest_set_add(&taken->plain, digest, &added))
            return false;
    }
    return true;
}

bool taken_scan_rule(Taken *taken, const Rule *rule) {
    for (uint32_t j = 0; j < rule->rank; j++)
        if (!taken_scan(taken, rule->children[j]))
            return false;
    return taken_scan(taken, rule->lhs);
}

const char *taken_find_clash(const Taken *taken, Text text) {
    Digest digest;
    for (uint32_t generation; next_name(&text, &digest, &generation); text = text_cut(text, 1, 0))
        if (generation ? generation == taken->generation + 1
                       : !taken->all && !digest_set_has(&taken->plain, digest))
            return text.bytes;
    return NULL;
}

void taken_free(Taken *taken) {
    digest_set_free(&taken->plain);
}

static void encode_name(Buffer *key, Text name) {
    Term node = term_symbol_node(name, 0);
    term_encode_symbol(key, &node);
}

/* Renumbers the variables by `swap`, which only a rule of rank 2 may set. */
static void encode_rule(Buffer *key, const Rule *rule, size_t term_count, bool swap) {
    for (uint32_t j = 0; j < rule->rank; j++)
        encode_name(key, rule->children[j ^ swap]);
    for (size_t i = 0; i < term_count; i++)
        term_encode(key, rule->terms[i], swap);
}

/* The two children may be listed in either order, so the first term's order decides. */
static bool starts_with_second_child(const Rule *rule) {
    const Term *term = rule->terms[0];
    while (term->kind != TERM_VARIABLE)
        term++;
    return rule->rank == 2 && term->variable == 1;
}

bool virtual_identify(Buffer *key, const Rule *rule, size_t term_count, Digest *identity) {
    if (!rule->terms[0]->open || rule->weight != 1 || rule->fields || !virtual_is_name(rule->lhs))
        return false;
    key->length = 0;
    encode_name(key, rule->lhs);
    encode_rule(key, rule, term_count, starts_with_second_child(rule));
    *identity = digest_of(buffer_text(key));
    return true;
}

static bool spell_name(Arena *arena, Buffer *scratch, const Taken *taken, Digest digest,
                       Text *name) {
    char *letters = arena_alloc(arena, PLAIN_LENGTH, 1);
    if (!letters)
        return false;
    memcpy(letters, PREFIX.bytes, PREFIX.length);
    digest_spell(digest, letters + PREFIX.length);
    *name = (Text){letters, PLAIN_LENGTH};
    if (!taken->all && !(taken->plain.count && digest_set_has(&taken->plain, digest)))
        return true;
    scratch->length = 0;
    buffer_add_index(scratch, (uint64_t)taken->generation + 1);
    *name = ARENA_JOIN(arena, *name, TEXT("_"), buffer_text(scratch));
    return name->bytes != NULL;
}

/* Digests what sets one rule's virtual names apart from all others, where they are not shared. */
static void spell_salt(Buffer *key, const Naming *naming, const Rule *rule, size_t term_count,
                       char *salt) {
    key->length = 0;
    buffer_add_index(key, naming->ordinal);
    encode_name(key, rule->lhs);
    encode_rule(key, rule, term_count, false);
    digest_spell(digest_of(buffer_text(key)), salt);
}

static size_t first_branch(const Cut *cut, size_t n) {
    return cut->offsets ? cut->offsets[n] : 2 * n;
}

/* The head of the top rule is the branch with the head under it. In preorder that is the last
 * branch whose node does not come after the one that has the head. */
static bool move_head(Arena *arena, const Cut *cut, Rule *top) {
    uint32_t head, owner = 0, place = 0;
    if (!text_to_index(rule_field(top, FIELD_HEAD), &head))
        return true;
    for (uint32_t n = 0; n < cut->count; n++)
        for (size_t b = first_branch(cut, n); b < first_branch(cut, n + 1); b++)
            if (!cut->branches[b].is_node && cut->branches[b].index == head)
                owner = n, place = (uint32_t)b;
    for (uint32_t b = 0; owner && b < top->rank; b++)
        place = cut->branches[b].is_node && cut->branches[b].index <= owner ? b : place;
    char digits[16];
    Text value = {digits, (size_t)snprintf(digits, sizeof digits, "%u", place)};
    return arena_keep(arena, &value) && rule_set_field(arena, top, FIELD_HEAD, value);
}

static bool make_top_rule(Arena *arena, const Rule *rule, size_t term_count, Binarization *result) {
    Rule *top = &result->rules[0], piece = *top;
    *top = *rule;
    top->rank = piece.rank;
    top->children = piece.children;
    top->terms = piece.terms;
    return term_count < 2 || !rule_field(rule, FIELD_ALIGNMENT).length ||
           links_carry_over(arena, rule, top, &result->lost_links);
}

bool virtual_rules(Arena *arena, Buffer *key, const Naming *naming, const Rule *rule,
                   size_t term_count, const Cut *cut, Binarization *result) {
    uint32_t count = cut->count;
    const Branch *branches = cut->branches;
    Rule *rules = ARENA_ARRAY(arena, Rule, count);
    Digest *digests = ARENA_ARRAY(arena, Digest, count);
    Text *children = ARENA_ARRAY(arena, Text, first_branch(cut, count));
    if (!rules || !digests || !children)
        return false;
    char salt[DIGEST_LETTERS] = "";
    if (!naming->share)
        spell_salt(key, naming, rule, term_count, salt);
    for (size_t n = count; n--;) {
        size_t first = first_branch(cut, n), end = first_branch(cut, n + 1);
        for (size_t b = first; b < end; b++)
            children[b] = branches[b].is_node ? rules[branches[b].index].lhs
                                              : rule->children[branches[b].index];
        rules[n] = (Rule){.children = children + first,
                          .terms = cut->boxes + n * term_count,
                          .weight = 1,
                          .line = rule->line,
                          .rank = (uint32_t)(end - first)};
        if (!n)
            break;
        key->length = 0;
        encode_rule(key, &rules[n], term_count, starts_with_second_child(&rules[n]));
        if (!naming->share) {
            buffer_add(key, (Text){salt, sizeof salt});
            buffer_add_index(key, n);
        }
        digests[n] = digest_of(buffer_text(key));
        if (!spell_name(arena, key, naming->taken, digests[n], &rules[n].lhs))
            return false;
    }
    *result = (Binarization){count, rules, digests, false};
    return !key->failed && make_top_rule(arena, rule, term_count, result) &&
           move_head(arena, cut, rules);
}
