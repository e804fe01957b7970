#include "parse/spans/totals.h"

#include <assert.h>
#include <fenv.h>
#include <float.h>
#include <math.h>

/* The value of start number `n` over the whole input. */
static double goal_value(const DenseChart *chart, size_t n) {
    const double *row = dense_row(chart, chart->shape->starts.items[n], chart->length);
    return row ? row[0] : chart->zero;
}

/* Sets `*diverges`: does some derivation use an infinite entry of the weighing? */
static bool find_divergence(DenseChart *chart, const Weighing *weighing, bool *diverges,
                            Diag *diag) {
    *diverges = false;
    if (!weighing->diverges)
        return true;
    if (!dense_fill(chart, (Semiring){.kind = SEMIRING_DIVERGENCE}, weighing, diag))
        return false;
    for (size_t n = 0; n < chart->shape->starts.count; n++)
        *diverges |= goal_value(chart, n) < 0;
    return true;
}

static bool sum_in_logarithms(DenseChart *chart, const Weighing *weighing, InsideSum *sum,
                              Diag *diag) {
    if (!dense_fill(chart, (Semiring){.kind = SEMIRING_LOGARITHMS}, weighing, diag))
        return false;
    double greatest = -HUGE_VAL, shares = 0;
    for (size_t n = 0; n < chart->shape->starts.count; n++)
        greatest = fmax(greatest, goal_value(chart, n));
    for (size_t n = 0; greatest > -HUGE_VAL && n < chart->shape->starts.count; n++)
        shares += exp(goal_value(chart, n) - greatest);
    sum->logarithm = greatest + log(shares);
    sum->value = exp(sum->logarithm);
    return true;
}

/* A sum that does not diverge. Doubles hold it if each word is scaled by a fitting power of 2,
 * which changes no digit. Where the chart leaves their range, that tells a better power to try. */
static bool finite_sum(DenseChart *chart, const Weighing *weighing, double bits_per_word,
                       InsideSum *sum, Diag *diag) {
    enum { TRIES = 3 };
    for (int tried = 0; tried < TRIES && fabs(bits_per_word) < DBL_MAX_EXP; tried++) {
        if (!dense_fill(chart, (Semiring){SEMIRING_SUMS, .bits_per_word = bits_per_word}, weighing,
                        diag))
            return false;
        int faults = fetestexcept(FE_OVERFLOW | FE_UNDERFLOW);
        if (faults) {
            bits_per_word += (faults & FE_OVERFLOW ? -1.0 : 1.0) * DBL_MAX_EXP / chart->width;
            continue;
        }
        long double scaled = 0;
        for (size_t n = 0; n < chart->shape->starts.count; n++)
            scaled += goal_value(chart, n);
        int exponent = -dense_exponent(chart, chart->length);
        *sum = (InsideSum){(double)ldexpl(scaled, exponent),
                           (double)(logl(scaled) + exponent * logl(2))};
        return true;
    }
    return sum_in_logarithms(chart, weighing, sum, diag);
}

bool totals_inside(DenseChart *chart, double best_cost, InsideSum *inside, Diag *diag) {
    bool diverges;
    if (!find_divergence(chart, &chart->weights->sums, &diverges, diag))
        return false;
    *inside = (InsideSum){HUGE_VAL, HUGE_VAL};
    double bits_per_word = best_cost * chart->weights->bits_per_cost / chart->length;
    return diverges || finite_sum(chart, &chart->weights->sums, bits_per_word, inside, diag);
}

static uint64_t prime_below(uint64_t number) {
    for (;;) {
        number--;
        uint64_t divisor = 2;
        while (divisor * divisor <= number && number % divisor)
            divisor++;
        if (divisor * divisor > number)
            return number;
    }
}

/* By Fermat's little theorem. */
static uint64_t inverse_of(uint64_t number, uint64_t prime) {
    uint64_t inverse = 1;
    for (uint64_t power = prime - 2; power; power >>= 1, number = number * number % prime)
        if (power & 1)
            inverse = inverse * number % prime;
    return inverse;
}

static bool count_modulo(DenseChart *chart, uint64_t prime, uint64_t *residue, Diag *diag) {
    assert(prime > 1); /* the limit on a count's digits leaves enough primes */
    if (!dense_fill(chart, (Semiring){SEMIRING_RESIDUES, .modulus = (double)prime},
                    &chart->weights->counts, diag))
        return false;
    *residue = 0;
    for (size_t n = 0; n < chart->shape->starts.count; n++)
        *residue = (*residue + (uint64_t)(goal_value(chart, n) + (double)prime)) % prime;
    return true;
}

/* A number below 2 to the `bits`, from its residues, by the Chinese remainder theorem. After each
 * prime, `*number` is the count modulo the `product` of the primes so far. */
static bool count_by_residues(Arena *arena, DenseChart *chart, double bits, Natural *number,
                              Diag *diag) {
    uint64_t prime = (uint64_t)sqrt(0x1p53 / (chart->length + 2));
    if (bits / log2((double)prime) * (double)chart->steps > LIMIT_COUNT_BILLIONS * 1e9)
        return diag_fail(diag, DIAG_LIMIT,
                         "counting the derivations exactly takes more than the limit of %d billion "
                         "steps; --best does without the count",
                         LIMIT_COUNT_BILLIONS);
    Natural product = {0};
    if (!natural_set(arena, &product, 1))
        return diag_out_of_memory(diag);
    while (bits > 0) {
        prime = prime_below(prime);
        uint64_t residue;
        if (!count_modulo(chart, prime, &residue, diag))
            return false;
        uint64_t missing = (residue + prime - natural_remainder(number, (uint32_t)prime)) % prime;
        uint64_t factor = missing * inverse_of(natural_remainder(&product, (uint32_t)prime), prime);
        Natural next = {0};
        if (!natural_add_multiple(arena, number, &product, (uint32_t)(factor % prime)) ||
            !natural_add_multiple(arena, &next, &product, (uint32_t)prime))
            return diag_out_of_memory(diag);
        product = next;
        bits -= log2((double)prime);
    }
    return true;
}

bool totals_count(Arena *arena, DenseChart *chart, Count *count, Diag *diag) {
    *count = (Count){0};
    InsideSum rough;
    if (!find_divergence(chart, &chart->weights->counts, &count->infinite, diag))
        return false;
    if (count->infinite)
        return true;
    if (!finite_sum(chart, &chart->weights->counts, 0, &rough, diag))
        return false;
    if (chart->semiring.kind == SEMIRING_SUMS && rough.value < 0x1p53)
        return natural_set(arena, &count->number, (uint64_t)rough.value) ||
               diag_out_of_memory(diag);
    if (rough.logarithm > LIMIT_COUNT_DIGITS * log(10))
        return limit_refuse_count(diag);
    return count_by_residues(arena, chart, rough.logarithm / log(2) + 1, &count->number, diag);
}

static uint64_t items_in(const double *row, size_t length) {
    uint64_t count = 0;
    for (size_t i = 0; row && i < length; i++)
        count += row[i] < HUGE_VAL;
    return count;
}

static uint64_t work_of_join(const DenseChart *chart, const SpanJoin *join) {
    bool left_is_nullable = chart->weights->empty_costs[join->left] < HUGE_VAL;
    bool right_is_nullable = chart->weights->empty_costs[join->right] < HUGE_VAL;
    uint64_t work = left_is_nullable && right_is_nullable ? chart->length + 1 : 0;
    for (uint32_t width = 1; width <= chart->length; width++) {
        size_t length = (size_t)chart->length - width + 1;
        work += rows_count_pairs(chart->pairs,
                                 dense_list_splits(chart, join->left, join->right, width), length);
        if (left_is_nullable)
            work += items_in(dense_row(chart, join->right, width), length);
        if (right_is_nullable)
            work += items_in(dense_row(chart, join->left, width), length);
    }
    return work;
}

uint64_t totals_work(const DenseChart *chart) {
    const SpanShape *shape = chart->shape;
    uint64_t work = 0;
    for (size_t n = 0; n < shape->joins.count; n++)
        work += work_of_join(chart, &shape->joins.items[n]);
    return work;
}
