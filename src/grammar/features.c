#include "grammar/features.h"

#include <math.h>

#include "base/number.h"

static bool is_value(Text value) {
    if (number_is_valid(value))
        return true;
    if (text_starts_with(value, TEXT("-")))
        value = text_cut(value, 1, 0);
    return text_equal(value, TEXT("inf")) || text_equal(value, TEXT("Infinity"));
}

bool features_check(Text features, Text *last, Diag *diag) {
    *last = (Text){0};
    for (Text token; text_next_token(&features, &token);) {
        *last = token;
        /* cdec also parts features by semicolons, and a name may hold one too. */
        while (text_ends_with(token, TEXT(";")))
            token.length--;
        const char *start = text_end(token);
        while (start != token.bytes && start[-1] != '=' && start[-1] != ';')
            start--;
        Text value = text_between(start, text_end(token));
        double number;
        if (token.length && !is_value(value)) {
            *last = value;
            return number_read(value, &number, diag);
        }
    }
    return true;
}

uint32_t features_dense_count(const Rule *rule) {
    uint32_t count = 0;
    for (const Field *field = rule->fields; field && field->kind <= FIELD_SCORES;
         field = field->next)
        for (Text rest = field->value, token; text_next_token(&rest, &token);)
            count += !text_has_any(token, "=");
    return count;
}

void features_add_costs(Buffer *out, Text scores) {
    static const double GREATEST = 100;
    Diag unwanted;
    for (Text token; text_next_token(&scores, &token);) {
        double score;
        diag_clear(&unwanted);
        double cost =
            number_read(token, &score, &unwanted) && score > 0 ? 0 - log(score) : GREATEST;
        number_write(out, cost < GREATEST ? cost : GREATEST);
        buffer_add_char(out, ' ');
    }
}
