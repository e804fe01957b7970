/* Natural numbers of any size, for counting trees. Counting only adds and multiplies, and must
 * survive running out of memory, which GMP does not. */
#ifndef FURCA_BASE_NATURAL_H
#define FURCA_BASE_NATURAL_H

#include "base/buffer.h"
#include "base/vector.h"

/* Limbs of NATURAL_LIMB_DIGITS decimal digits, least first. A zeroed Natural is 0. */
typedef VECTOR(uint32_t) Natural;
enum { NATURAL_LIMB_DIGITS = 9 };

/* Each changes its first Natural in place, and is false when memory runs out. */
bool natural_set(Arena *arena, Natural *number, uint64_t value);
bool natural_add_multiple(Arena *arena, Natural *sum, const Natural *term, uint32_t factor);
bool natural_add(Arena *arena, Natural *sum, const Natural *term);

/* `product` is neither `a` nor `b`. */
bool natural_multiply(Arena *arena, Natural *product, const Natural *a, const Natural *b);

uint32_t natural_remainder(const Natural *number, uint32_t divisor);

/* False if the number is above INT64_MAX. */
bool natural_to_integer(const Natural *number, int64_t *value);
void natural_write(Buffer *out, const Natural *number);

#endif
