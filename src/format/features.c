#include "format/features.h"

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
