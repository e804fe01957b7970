/* Vectors: arrays that grow inside an arena. A zeroed vector is empty.
 * The macros evaluate `vector` more than once, and are false when memory runs out. */
#ifndef FURCA_BASE_VECTOR_H
#define FURCA_BASE_VECTOR_H

#include "base/arena.h"

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Returns the items in a larger array, or where they were if memory ran out. */
static inline void *vector_grow(Arena *arena, void *items, size_t count, size_t *capacity,
                                size_t extra, size_t size) {
    size_t wanted = count + (extra > count ? extra : count) + 8;
    void *larger = arena_alloc(arena, wanted, size);
    if (!larger)
        return items;
    *capacity = wanted;
    return items ? memcpy(larger, items, count * size) : larger;
}

#define VECTOR_RESERVE(arena, vector, extra)                                                       \
    ((vector)->capacity - (vector)->count >= (extra) ||                                            \
     ((vector)->items = vector_grow(arena, (vector)->items, (vector)->count, &(vector)->capacity,  \
                                    extra, sizeof *(vector)->items),                               \
      (vector)->capacity - (vector)->count >= (extra)))

#define VECTOR_PUSH(arena, vector, ...)                                                            \
    (VECTOR_RESERVE(arena, vector, 1) &&                                                           \
     ((vector)->items[(vector)->count] = (__VA_ARGS__), ++(vector)->count))

typedef VECTOR(Text) TextVector;
typedef VECTOR(uint32_t) IndexVector;

/* The first place of `index` among the indices, or their count if it is not there. */
static inline size_t indices_find(const IndexVector *indices, uint32_t index) {
    size_t place = 0;
    while (place < indices->count && indices->items[place] != index)
        place++;
    return place;
}

static inline bool texts_have(const TextVector *texts, Text text) {
    for (size_t i = 0; i < texts->count; i++)
        if (text_equal(texts->items[i], text))
            return true;
    return false;
}

#endif
