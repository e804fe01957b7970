#include "base/natural.h"

enum { BASE = 1000000000 };

static bool pad(Arena *arena, Natural *number, size_t limbs) {
    while (number->count < limbs)
        if (!VECTOR_PUSH(arena, number, 0))
            return false;
    return true;
}

static void drop_leading_zeros(Natural *number) {
    while (number->count && !number->items[number->count - 1])
        number->count--;
}

bool natural_set(Arena *arena, Natural *number, uint64_t value) {
    for (number->count = 0; value; value /= BASE)
        if (!VECTOR_PUSH(arena, number, (uint32_t)(value % BASE)))
            return false;
    return true;
}

bool natural_add_multiple(Arena *arena, Natural *sum, const Natural *term, uint32_t factor) {
    if (!pad(arena, sum, (sum->count > term->count ? sum->count : term->count) + 2))
        return false;
    uint64_t carry = 0;
    for (size_t i = 0; i < sum->count; i++) {
        carry += sum->items[i] + (i < term->count ? (uint64_t)term->items[i] * factor : 0);
        sum->items[i] = (uint32_t)(carry % BASE);
        carry /= BASE;
    }
    drop_leading_zeros(sum);
    return true;
}

bool natural_add(Arena *arena, Natural *sum, const Natural *term) {
    if (!pad(arena, sum, (sum->count > term->count ? sum->count : term->count) + 1))
        return false;
    uint32_t carry = 0;
    for (size_t i = 0; i < sum->count; i++) {
        uint32_t total = sum->items[i] + (i < term->count ? term->items[i] : 0) + carry;
        sum->items[i] = total % BASE;
        carry = total / BASE;
    }
    drop_leading_zeros(sum);
    return true;
}

bool natural_multiply(Arena *arena, Natural *product, const Natural *a, const Natural *b) {
    product->count = 0;
    if (!a->count || !b->count)
        return true;
    if (!pad(arena, product, a->count + b->count))
        return false;
    for (size_t i = 0; i < a->count; i++) {
        uint64_t carry = 0;
        for (size_t j = 0; j < b->count; j++) {
            carry += product->items[i + j] + (uint64_t)a->items[i] * b->items[j];
            product->items[i + j] = (uint32_t)(carry % BASE);
            carry /= BASE;
        }
        product->items[i + b->count] = (uint32_t)carry;
    }
    drop_leading_zeros(product);
    return true;
}

uint32_t natural_remainder(const Natural *number, uint32_t divisor) {
    uint64_t remainder = 0;
    for (size_t i = number->count; i--;)
        remainder = (remainder * BASE + number->items[i]) % divisor;
    return (uint32_t)remainder;
}

bool natural_to_integer(const Natural *number, int64_t *value) {
    *value = 0;
    for (size_t i = number->count; i--;) {
        if (*value > (INT64_MAX - number->items[i]) / BASE)
            return false;
        *value = *value * BASE + number->items[i];
    }
    return true;
}

void natural_write(Buffer *out, const Natural *number) {
    size_t i = number->count;
    buffer_add_index(out, i ? number->items[--i] : 0);
    while (i--)
        for (uint32_t unit = BASE / 10; unit; unit /= 10)
            buffer_add_char(out, (char)('0' + number->items[i] / unit % 10));
}
