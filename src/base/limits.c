#include "base/limits.h"

bool limit_check_sentence(size_t words, Diag *diag) {
    return words <= LIMIT_SENTENCE ||
           diag_fail(diag, DIAG_LIMIT, "this sentence is longer than the limit of %d words",
                     LIMIT_SENTENCE);
}

bool limit_check_derivation(size_t depth, Diag *diag) {
    return depth <= LIMIT_NESTING ||
           diag_fail(diag, DIAG_LIMIT, "a derivation is nested deeper than the limit of %d",
                     LIMIT_NESTING);
}

bool limit_check_tree_depth(size_t depth, Diag *diag) {
    return depth <= LIMIT_TREE_DEPTH ||
           diag_fail(diag, DIAG_LIMIT, "this tree is nested deeper than the limit of %d",
                     LIMIT_TREE_DEPTH);
}

bool limit_refuse_chart(size_t megabytes, Diag *diag) {
    return diag_fail(diag, DIAG_LIMIT, "the chart is larger than the limit of %zu MB", megabytes);
}

bool limit_refuse_count(Diag *diag) {
    return diag_fail(diag, DIAG_LIMIT, "a count has more than the limit of %d digits",
                     LIMIT_COUNT_DIGITS);
}

bool limit_forgive(Diag *diag) {
    if (diag->kind != DIAG_LIMIT)
        return false;
    diag_clear(diag);
    return true;
}
