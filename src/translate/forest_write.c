#include "translate/forest_text.h"

static void write_bracketed(Buffer *out, Text label) {
    for (size_t i = 0; i < label.length; i++) {
        char c = label.bytes[i];
        buffer_add(out, c == '('   ? TEXT("-LRB-")
                        : c == ')' ? TEXT("-RRB-")
                                   : (Text){&label.bytes[i], 1});
    }
}

bool forest_write_tree(Arena *arena, const Forest *forest, Buffer *out) {
    uint32_t *stack = ARENA_ARRAY(arena, uint32_t, 2 * forest->nodes.count),
             root = (uint32_t)forest->nodes.count - 1;
    if (!stack)
        return false;
    stack[0] = root;
    for (size_t height = 1; height;) {
        uint32_t n = stack[--height];
        if (n == NO_FOREST_NODE) {
            buffer_add_char(out, ')');
            continue;
        }
        buffer_add(out, n == root ? TEXT("(") : n < forest->word_count ? TEXT(" ") : TEXT(" ("));
        write_bracketed(out, forest->nodes.items[n].label);
        if (n < forest->word_count)
            continue;
        const IndexVector *children = forest->nodes.items[n].edges.items;
        stack[height++] = NO_FOREST_NODE;
        for (size_t j = children->count; j--;)
            stack[height++] = children->items[j];
    }
    return true;
}

static void write_node(const Forest *forest, uint32_t n, Buffer *out) {
    const ForestNode *node = &forest->nodes.items[n];
    buffer_add(out, node->label);
    if (n < forest->word_count)
        return;
    buffer_add_char(out, '[');
    buffer_add_index(out, node->from);
    buffer_add_char(out, ',');
    buffer_add_index(out, node->to - 1);
    buffer_add_char(out, ']');
}

void forest_write_edges(const Forest *forest, Buffer *out) {
    for (uint32_t n = 0; n < forest->word_count; n++) {
        write_node(forest, n, out);
        buffer_add_char(out, n + 1 < forest->word_count ? ' ' : '\n');
    }
    for (uint32_t n = forest->word_count; n < forest->nodes.count; n++) {
        const ForestNode *node = &forest->nodes.items[n];
        for (size_t e = 0; e < node->edges.count; e++) {
            write_node(forest, n, out);
            buffer_add(out, TEXT(" =>"));
            for (size_t j = 0; j < node->edges.items[e].count; j++) {
                buffer_add_char(out, ' ');
                write_node(forest, node->edges.items[e].items[j], out);
            }
            buffer_add(out, TEXT(" ||| 0\n"));
        }
    }
}
