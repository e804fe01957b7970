#include "parse/records.h"

#include <stdlib.h>

typedef struct RecordSlot {
    uint32_t hash, offset; /* the hash is never 0, but in an empty slot */
} RecordSlot;

enum { LEAST_CAPACITY = 1024 };

static uint32_t hash_of(uint32_t tag, const uint32_t *positions, uint32_t arity) {
    static const uint64_t ODD = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = tag * ODD;
    for (uint32_t n = 0; n < arity; n++)
        hash = ((hash >> 29 ^ hash) + positions[n]) * ODD;
    return (uint32_t)(hash >> 32) | 1U << 31;
}

static RecordSlot *find_slot(const Records *set, uint32_t hash, uint32_t tag,
                             const uint32_t *positions, uint32_t arity) {
    for (size_t mask = set->capacity - 1, at = hash & mask;; at = (at + 1) & mask) {
        RecordSlot *slot = &set->slots[at];
        if (!slot->hash)
            return slot;
        if (slot->hash != hash)
            continue;
        const Record *record = records_at(set, slot->offset);
        uint32_t n = 0;
        while (record->tag == tag && n < arity && record->positions[n] == positions[n])
            n++;
        if (record->tag == tag && n == arity)
            return slot;
    }
}

static bool grow(Records *set) {
    size_t capacity = set->capacity ? 2 * set->capacity : LEAST_CAPACITY;
    RecordSlot *slots = calloc(capacity, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < set->capacity; i++) {
        size_t at = set->slots[i].hash & (capacity - 1);
        while (set->slots[i].hash && slots[at].hash)
            at = (at + 1) & (capacity - 1);
        if (set->slots[i].hash)
            slots[at] = set->slots[i];
    }
    free(set->slots);
    set->slots = slots;
    set->capacity = capacity;
    return true;
}

uint32_t records_find(const Records *set, uint32_t tag, const uint32_t *positions, uint32_t arity) {
    const RecordSlot *slot =
        set->capacity ? find_slot(set, hash_of(tag, positions, arity), tag, positions, arity)
                      : NULL;
    return slot && slot->hash ? slot->offset : NO_RECORD;
}

uint32_t records_intern(Records *set, uint32_t tag, const uint32_t *positions, uint32_t arity) {
    if (2 * set->count >= set->capacity && !grow(set))
        return NO_RECORD;
    uint32_t hash = hash_of(tag, positions, arity);
    RecordSlot *slot = find_slot(set, hash, tag, positions, arity);
    if (slot->hash)
        return slot->offset;
    size_t size = sizeof(Record) + arity * sizeof *positions;
    if (!buffer_reserve(&set->pool, size))
        return NO_RECORD;
    *slot = (RecordSlot){hash, records_end(set)};
    Record *record = records_at(set, slot->offset);
    record->payload[0] = record->payload[1] = NO_RECORD;
    record->tag = tag;
    for (uint32_t n = 0; n < arity; n++)
        record->positions[n] = positions[n];
    set->pool.length += size;
    set->count++;
    return slot->offset;
}

void records_clear(Records *set) {
    if (set->pool.failed || set->capacity > 64 * (set->count + LEAST_CAPACITY))
        records_free(set);
    if (set->capacity)
        memset(set->slots, 0, set->capacity * sizeof *set->slots);
    set->pool.length = set->count = 0;
}

void records_free(Records *set) {
    free(set->slots);
    buffer_free(&set->pool);
    *set = (Records){0};
}
