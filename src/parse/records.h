/* A set of records, each a tag and some positions, with two numbers for the owner's use. They lie
 * one after another in the order of their arrival, and are named by their offsets. */
#ifndef FURCA_PARSE_RECORDS_H
#define FURCA_PARSE_RECORDS_H

#include "base/buffer.h"

#define NO_RECORD UINT32_MAX

typedef struct Record {
    uint32_t payload[2]; /* NO_RECORD at first */
    uint32_t tag;        /* it tells the number of positions */
    uint32_t positions[];
} Record;

/* A zeroed set is empty. */
typedef struct Records {
    Buffer pool;
    struct RecordSlot *slots;
    size_t count, capacity;
} Records;

/* Valid until the next record is added. */
static inline Record *records_at(const Records *set, uint32_t offset) {
    return (Record *)(void *)(set->pool.bytes + (size_t)offset * sizeof(uint32_t));
}

/* The offset that the next record will get. */
static inline uint32_t records_end(const Records *set) {
    return (uint32_t)(set->pool.length / sizeof(uint32_t));
}

static inline uint32_t records_after(uint32_t offset, uint32_t arity) {
    return offset + (uint32_t)(sizeof(Record) / sizeof(uint32_t)) + arity;
}

/* NO_RECORD if there is none. */
uint32_t records_find(const Records *set, uint32_t tag, const uint32_t *positions, uint32_t arity);

/* Adds it if need be. NO_RECORD when memory runs out. */
uint32_t records_intern(Records *set, uint32_t tag, const uint32_t *positions, uint32_t arity);

/* Keeps the memory, unless most of it was idle. */
void records_clear(Records *set);
void records_free(Records *set);

#endif
