/* What the start of a file tells: the notation, where the banner ends, and how trees are laid out.
 */
#include "translate/brackets.h"
#include "translate/treebank_notations.h"

/* The first tokens of `text`, each as its bracket or as w, for a label or a word. */
static void spell_shape(Text text, char *shape, size_t size) {
    size_t length = 0;
    for (; length + 1 < size; length++) {
        Text token = brackets_next_token(&text, false);
        if (!token.length)
            break;
        shape[length] = token.bytes[0];
        if (shape[length] != '(' && shape[length] != ')')
            shape[length] = 'w';
    }
    shape[length] = '\0';
}

typedef enum Likeness {
    UNLIKE_A_TREE,
    LIKE_A_LEAF, /* (N rain) or (), which a sentence may also start with */
    LIKE_A_TREE, /* a bracket opens within another */
} Likeness;

static Likeness likeness_of(Text text) {
    char tokens[8];
    spell_shape(text, tokens, sizeof tokens);
    Text shape = text_from(tokens);
    if (text_starts_with(shape, TEXT("((")) || text_starts_with(shape, TEXT("(w(")))
        return LIKE_A_TREE;
    if (text_starts_with(shape, TEXT("(ww)")) || text_starts_with(shape, TEXT("()")))
        return LIKE_A_LEAF;
    return UNLIKE_A_TREE;
}

static bool is_whole(Text line) {
    Balance plain = {0}, escaped = {0};
    balance_add(&plain, line, false);
    if (balance_is_closed(plain))
        return true;
    balance_add(&escaped, line, true);
    return balance_is_closed(escaped);
}

/* A line that ends in two brackets is a tree that has lost its start, and no part of a banner. */
static bool starts_brackets(Text line) {
    return text_starts_with(brackets_skip_filler(line), TEXT("(")) ||
           (brackets_skip_filler(line).length && text_ends_with(text_trim(line), TEXT("))")));
}

/* Does a node have two children, and their labels as in A+B? The children of a node come after it.
 */
static bool has_joined_label(Arena *arena, const Sentence *sentence, bool *found) {
    const TreeNode *nodes = sentence->nodes.items;
    for (uint32_t n = 1; n < sentence->nodes.count && !*found; n++) {
        uint32_t parent = nodes[n].parent;
        if (parent == n - 1 || !text_has_any(nodes[parent].label, "+"))
            continue;
        Text joined = ARENA_JOIN(arena, nodes[parent + 1].label, TEXT("+"), nodes[n].label);
        if (!joined.bytes)
            return false;
        *found = text_equal(joined, nodes[parent].label);
    }
    return true;
}

/* `forest` writes a tree a line. Lines that cannot be read are left for the reader to refuse. */
static bool find_binarized_tree(Text trees, bool *found, Diag *diag) {
    Arena arena = {0};
    bool done = true;
    for (Text line; done && !*found && text_next_line(&trees, &line); arena_reset(&arena)) {
        Source source = {"", line, 1};
        Sentence sentence;
        if (!text_has_any(line, "+"))
            continue;
        if (brackets_read(&arena, (BracketText){&source, line, false, false}, &sentence, diag))
            done = has_joined_label(&arena, &sentence, found) || diag_out_of_memory(diag);
        else if (diag->kind == DIAG_MEMORY)
            done = false;
        else
            diag_clear(diag);
    }
    arena_free(&arena);
    return done;
}

/* Does the text start with a tree that reads well, and whose first label is a name that touches its
 * bracket? Hardly any sentence does. */
static bool starts_with_sure_tree(Text text, bool *is_sure, Diag *diag) {
    text = brackets_skip_filler(text);
    Text label = text;
    while (text_starts_with(brackets_skip_blanks(label), TEXT("(")))
        label = text_cut(brackets_skip_blanks(label), 1, 0);
    *is_sure = false;
    if (likeness_of(text) != LIKE_A_TREE || !label.length || !is_letter(label.bytes[0]))
        return true;
    Text rest = text;
    size_t depth = 0;
    brackets_follow(&rest, false, &depth);
    Source source = {"", text, 1};
    BracketText tree = {&source, text_cut(text, 0, rest.length), false, false};
    Arena arena = {0};
    Sentence sentence;
    *is_sure = brackets_read(&arena, tree, &sentence, diag);
    arena_free(&arena);
    if (*is_sure)
        return true;
    if (!diag_blames_input(diag))
        return false;
    diag_clear(diag);
    return true;
}

/* The lines within trees that start with a word or a closing bracket. */
static size_t count_inner_lines(Text text) {
    size_t count = 0, in_open_tree = 0;
    Balance balance = {0};
    for (Text line; text_next_line(&text, &line);) {
        Text content = brackets_skip_filler(line);
        in_open_tree += balance.depth && content.length && content.bytes[0] != '(';
        balance_add(&balance, line, false);
        if (balance_is_closed(balance))
            count += in_open_tree;
        if (balance.is_broken || !balance.depth) {
            balance = (Balance){0};
            in_open_tree = 0;
        }
    }
    return count;
}

typedef struct LineCounts {
    size_t trees, others; /* lines that start with a bracket, and those that hold other text */
    size_t whole;         /* lines that close all the trees that they open */
    size_t adjacent;      /* trees that start on the line after a tree's end */
    size_t indented, continued; /* the second are those after a line that is not whole */
    size_t fillers;             /* lines that start with a comment or markup */
} LineCounts;

static LineCounts count_lines(Text text) {
    LineCounts counts = {0};
    bool after_bracket = false, after_whole = true;
    for (Text line; text_next_line(&text, &line);) {
        Text content = brackets_skip_filler(line);
        bool is_tree = text_starts_with(content, TEXT("("));
        bool is_indented = content.length && is_blank(line.bytes[0]);
        counts.trees += is_tree;
        counts.others += content.length && !is_tree;
        counts.adjacent += after_bracket && is_tree;
        counts.indented += is_indented;
        counts.continued += is_indented && !after_whole;
        counts.fillers += content.length != brackets_skip_blanks(line).length;
        after_bracket = text_ends_with(text_trim(content), TEXT(")"));
        after_whole = is_whole(line);
        counts.whole += is_tree && after_whole;
    }
    return counts;
}

/* Sentences and rules may start with a bracket too. After a banner, it takes more to be sure. */
static bool are_evident_trees(Text trees, const LineCounts *counts, bool has_banner,
                              size_t prose_lines) {
    Text rest = trees, first;
    text_next_line(&rest, &first);
    if (!is_whole(first) && (text_find(first, TEXT(" ||| ")) || text_find(first, TEXT(" -> "))))
        return false;
    if (!text_starts_with(brackets_skip_filler(first), TEXT("("))) {
        trees = rest;
        prose_lines++;
    }
    Likeness likeness = likeness_of(brackets_skip_filler(trees));
    if (likeness == UNLIKE_A_TREE || counts->trees < counts->others || counts->trees < prose_lines)
        return false;
    if (likeness == LIKE_A_TREE)
        return true;
    return !prose_lines && is_whole(first) && !(has_banner && counts->others) &&
           brackets_skip_blanks(first).bytes[0] == '(';
}

static Text first_label_of(Text trees) {
    Text rest = brackets_skip_filler(trees), before = {0},
         token = brackets_next_token(&rest, false);
    while (text_equal(token, TEXT("(")) || text_equal(token, TEXT(")"))) {
        before = token;
        token = brackets_next_token(&rest, false);
    }
    bool follows_bracket = text_equal(before, TEXT("(")) && token.bytes == text_end(before);
    return follows_bracket ? token : (Text){0};
}

static bool survey_brackets(Text head, size_t prose_lines, TreebankSurvey *survey, Diag *diag) {
    Text trees = text_cut(head, survey->banner_length, 0);
    bool has_banner = brackets_skip_blanks(text_cut(head, 0, trees.length)).length > 0;
    LineCounts counts = count_lines(trees);
    bool is_sure;
    if (!starts_with_sure_tree(trees, &is_sure, diag))
        return false;
    size_t inner_lines = is_sure ? count_inner_lines(trees) : 0;
    counts.others -= inner_lines;
    survey->layout.is_evident =
        (is_sure && !counts.others) || are_evident_trees(trees, &counts, has_banner, prose_lines);
    if (is_sure && !survey->layout.is_evident)
        survey->layout.stray_tree_line = text_count_lines(text_cut(head, 0, trees.length)) + 1;
    survey->layout.has_tree_a_line = !has_banner && !counts.fillers && !counts.continued &&
                                     !inner_lines &&
                                     2 * counts.whole >= counts.trees + counts.others;
    survey->layout.first_label = first_label_of(trees);
    survey->blank_is_failed_parse = counts.adjacent && !counts.indented;
    /* Blank lines at the start may be failed parses, and text before no trees is no banner. */
    if (!has_banner || (prose_lines && counts.trees < counts.others)) {
        survey->banner_length = 0;
        survey->prose_line = 0;
    }
    return !survey->layout.has_tree_a_line || !text_find(trees, TRACE_TAG) ||
           find_binarized_tree(trees, &survey->has_binarized_traces, diag);
}

/* A forest's heading is followed by its words, and then by an edge or, if the parser failed, by a
 * blank line. */
static bool starts_forest(Text line, Text rest, bool has_edges) {
    if (!has_edges || !egret_claims(line) || !text_next_line(&rest, &line))
        return false;
    return !text_next_line(&rest, &line) || !text_trim(line).length ||
           text_find(line, TEXT(" => "));
}

/* For a file in which no tree starts as it should: the notation whose reader will best say why. */
static TreeNotation guess_notation(Text head) {
    if (text_starts_with(brackets_skip_blanks(head), TEXT("%%")) || text_find(head, TEXT("\n#EOS")))
        return TREES_EXPORT;
    Text first = brackets_skip_filler(head);
    if (egret_claims(first))
        return TREES_FORESTS;
    bool has_word_number = first.length > 1 && first.bytes[0] == '1' && is_blank(first.bytes[1]);
    return has_word_number ? TREES_CONLLU : TREES_BRACKETS;
}

bool treebank_survey(Text head, TreebankSurvey *survey, Diag *diag) {
    *survey = (TreebankSurvey){.layout.is_evident = true};
    TreeNotation guess = guess_notation(head);
    bool has_edges = text_find(head, TEXT("] => ")) != NULL;
    size_t prose_lines = 0;
    uint64_t number = 1;
    for (Text rest = head, line; text_next_line(&rest, &line); number++) {
        survey->banner_length = (size_t)(line.bytes - head.bytes);
        if (export_claims(line)) {
            survey->layout.notation = TREES_EXPORT;
        } else if (conllu_claims(line)) {
            survey->layout.notation = TREES_CONLLU;
        } else if (starts_forest(line, rest, has_edges)) {
            survey->layout.notation = TREES_FORESTS;
        } else if (starts_brackets(line) && !(guess == TREES_FORESTS && has_edges)) {
            return survey_brackets(head, prose_lines, survey, diag);
        } else {
            if (brackets_skip_filler(line).length && !prose_lines++)
                survey->prose_line = number;
            continue;
        }
        /* A file that starts like its notation has no banner, but perhaps a bad first tree. */
        if (survey->layout.notation == guess)
            *survey = (TreebankSurvey){.layout = survey->layout};
        return true;
    }
    *survey = (TreebankSurvey){.layout.notation = guess};
    return true;
}
