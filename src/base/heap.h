/* Priority queues of pointers, inside an arena. A zeroed Heap is empty. */
#ifndef FURCA_BASE_HEAP_H
#define FURCA_BASE_HEAP_H

#include "base/vector.h"

typedef VECTOR(void *) Heap;
typedef bool Precedes(const void *a, const void *b);

static inline bool heap_push(Arena *arena, Heap *heap, void *item, Precedes *precedes) {
    if (!VECTOR_PUSH(arena, heap, item))
        return false;
    size_t at = heap->count - 1;
    for (; at && precedes(item, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = item;
    return true;
}

/* The heap must not be empty. */
static inline void *heap_pop(Heap *heap, Precedes *precedes) {
    void *top = heap->items[0], *last = heap->items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        if (child + 1 < heap->count && precedes(heap->items[child + 1], heap->items[child]))
            child++;
        if (!precedes(heap->items[child], last))
            break;
        heap->items[at] = heap->items[child];
    }
    heap->items[at] = last;
    return top;
}

#endif
