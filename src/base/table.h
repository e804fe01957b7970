/* Tables: hash maps from byte strings to numbers or pointers, inside an arena.
 * Keys are numbered in the order of their arrival, so a table also interns symbols. */
#ifndef FURCA_BASE_TABLE_H
#define FURCA_BASE_TABLE_H

#include "base/vector.h"

typedef struct Entry {
    Text key;     /* the table's own copy, aligned for any array of numbers */
    uint32_t id;  /* 0 for the first key, 1 for the next */
    uint32_t tag; /* this and the union are the caller's, and zero at first */
    union {
        const void *pointer;
        uint64_t number;
    };
} Entry;

/* Start one as `(Table){.arena = arena}`. */
typedef struct Table {
    Arena *arena;
    struct TableSlot *slots;
    size_t capacity;
    VECTOR(Entry *) entries; /* by id; an entry never moves */
} Table;

/* The bytes of an array or of a struct without padding, as a key. */
#define TABLE_KEY(items, count) ((Text){(const char *)(items), (count) * sizeof *(items)})

Entry *table_find(const Table *table, Text key);

/* The key's entry, made if need be; `added`, unless NULL, says which. NULL when memory runs out. */
Entry *table_intern(Table *table, Text key, bool *added);

static inline size_t table_count(const Table *table) {
    return table->entries.count;
}

static inline Text table_key(const Table *table, size_t id) {
    return table->entries.items[id]->key;
}

#endif
