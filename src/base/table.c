#include "base/table.h"

#include "base/digest.h"

typedef struct TableSlot {
    uint64_t hash;
    Entry *entry;
} TableSlot;

static TableSlot *find_slot(const Table *table, Text key, uint64_t hash) {
    size_t mask = table->capacity - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        TableSlot *slot = &table->slots[at];
        if (!slot->entry || (slot->hash == hash && text_equal(slot->entry->key, key)))
            return slot;
    }
}

static bool grow(Table *table) {
    size_t capacity = table->capacity ? 2 * table->capacity : 16;
    TableSlot *slots = ARENA_ZEROED(table->arena, TableSlot, capacity);
    if (!slots)
        return false;
    for (size_t i = 0; i < table->capacity; i++) {
        if (!table->slots[i].entry)
            continue;
        size_t at = table->slots[i].hash & (capacity - 1);
        while (slots[at].entry)
            at = (at + 1) & (capacity - 1);
        slots[at] = table->slots[i];
    }
    table->slots = slots;
    table->capacity = capacity;
    return true;
}

Entry *table_find(const Table *table, Text key) {
    return table->capacity ? find_slot(table, key, digest_hash(key))->entry : NULL;
}

Entry *table_intern(Table *table, Text key, bool *added) {
    size_t count = table_count(table);
    if (count * 4 >= table->capacity * 3 && (count >= UINT32_MAX / 2 || !grow(table)))
        return NULL;
    uint64_t hash = digest_hash(key);
    TableSlot *slot = find_slot(table, key, hash);
    if (added)
        *added = !slot->entry;
    if (slot->entry)
        return slot->entry;
    Entry *entry = ARENA_ARRAY(table->arena, Entry, 1);
    if (!entry || !arena_keep(table->arena, &key) ||
        !VECTOR_PUSH(table->arena, &table->entries, entry))
        return NULL;
    *entry = (Entry){.key = key, .id = (uint32_t)count};
    *slot = (TableSlot){hash, entry};
    return entry;
}
