/* A translation model: the rules of a grammar, packed for decoding and grouped by their source
 * side.
 *
 * Rules are added, the model is finished, and then it is weighed as often as the weights change.
 * Threads may share it between those calls. */
#ifndef FURCA_TRANSLATE_MODEL_H
#define FURCA_TRANSLATE_MODEL_H

#include "grammar/features.h"
#include "parse/program.h"
#include "translate/lm.h"
#include "translate/patterns.h"

/* The features that the decoder itself gives. They have the first ids. */
typedef enum OwnFeature {
    FEATURE_LM,
    FEATURE_WORD_PENALTY, /* -1 / ln 10 for each word, as in cdec and Joshua */
    FEATURE_UNKNOWN,      /* a word that is passed through */
    FEATURE_GLUE,         /* parts that are joined without a rule */
    FEATURE_INVERTED,     /* those, in the other order */
    OWN_FEATURES,
} OwnFeature;

#define WORD_PENALTY (-0.43429448190325182765)

typedef struct PackedFeature {
    uint32_t id;
    float value;
} PackedFeature;

/* A target side, whose variables number the source's from the left. */
typedef struct ModelRule {
    const uint32_t *tokens;
    const PackedFeature *features;
    uint32_t length, feature_count;
    double score;    /* without the language model */
    double estimate; /* with what that makes of its words alone */
} ModelRule;

/* The rules of one source side, by falling estimates. */
typedef struct RuleGroup {
    ModelRule *rules;
    uint32_t count;
    uint32_t usable; /* the others have an infinite feature */
} RuleGroup;

typedef struct Model {
    Arena *arena, scratch;
    bool of_trees;
    Patterns patterns;
    Table feature_names;
    IndexVector group_numbers; /* of each pattern, plus 1 */
    VECTOR(RuleGroup) groups;
    VECTOR(struct AddedRule *) added; /* for each group, its latest rule */
    size_t rule_count;

    /* For strings: a rule for each group, and maybe a last one for any word. */
    Irtg sources;
    const Program *program;
    bool wraps; /* the rules expect <s> and </s> around the input */

    const Lm *lm;       /* may be NULL */
    uint32_t *lm_words; /* of each symbol */
    double *weights;    /* of each feature */
} Model;

/* The head has two interpretations: a tree or a string, and a string. */
bool model_start(Model *model, Arena *arena, const Head *head);

/* It fails, without a place, on a rule that the decoder cannot use. */
bool model_add(Model *model, const Rule *rule, Diag *diag);

/* It borrows the language model. */
bool model_finish(Model *model, const Lm *lm, Diag *diag);

/* Scores and sorts the rules, once the caller has filled in `weights`. */
void model_weigh(Model *model);

/* Has a rule a label like A+B, as those from binarized trees do? */
bool model_has_joined_label(const Model *model);

void model_free(Model *model);

/* NULL if the pattern is no rule's whole source side. */
static inline const RuleGroup *model_group(const Model *model, uint32_t pattern) {
    uint32_t number =
        pattern < model->group_numbers.count ? model->group_numbers.items[pattern] : 0;
    return number ? &model->groups.items[number - 1] : NULL;
}

#endif
