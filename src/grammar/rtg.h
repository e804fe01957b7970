/* Weighted regular tree grammars (Büchse et al. 2013, §2), and how they are built and trimmed.
 *
 * A grammar does not change once built. A construction's result borrows the symbols and names of
 * its arguments, and lives with its scratch space in the arena that the caller names. */
#ifndef FURCA_GRAMMAR_RTG_H
#define FURCA_GRAMMAR_RTG_H

#include "base/table.h"
#include "grammar/term.h"

typedef uint32_t State;
#define NO_STATE UINT32_MAX

/* state → symbol(children) */
typedef struct RtgRule {
    const Term *symbol; /* a single node, whose arity is the rule's rank */
    const State *children;
    double weight;
    State state;
    uint32_t tag; /* the builder's own; constructions pass it on */
} RtgRule;

typedef struct Rtg {
    uint32_t state_count, rule_count;
    State start;
    const RtgRule *rules;  /* by state; a state's rules keep the order of their adding */
    const uint32_t *first; /* the index of each state's first rule, and then `rule_count` */
    const Text *names;     /* of the states; NULL if they have none */
} Rtg;

#define FOR_EACH_RULE(rule, rtg, state)                                                            \
    for (const RtgRule *rule = (rtg)->rules + (rtg)->first[state];                                 \
         rule != (rtg)->rules + (rtg)->first[(state) + 1]; rule++)

/* Symbols without a name, indexed by their rank: for a grammar whose trees do not matter, such as a
 * graph or a system of equations. */
extern const Term RTG_NAMELESS[3];

/* Start one as `(RtgBuilder){.arena = arena}`. Either every state has a name or none has. */
typedef struct RtgBuilder {
    Arena *arena;
    uint32_t state_count;
    TextVector names;
    VECTOR(RtgRule) rules;
} RtgBuilder;

static inline State rtg_add_state(RtgBuilder *builder) {
    return builder->state_count++;
}

/* Borrows the name. NO_STATE when memory runs out, as a name whose `bytes` are NULL says too. */
State rtg_add_named_state(RtgBuilder *builder, Text name);

/* Adds a rule like `model`, but for `state`. Returns its children for the caller to fill in,
 * or NULL when memory runs out. */
State *rtg_add_rule(RtgBuilder *builder, State state, const RtgRule *model);

/* Adds `state → symbol(children)` with weight 1. */
bool rtg_add_plain(RtgBuilder *builder, State state, const Term *symbol, const State *children);

/* These add the summands `weight` and `weight · child` to the equation of `state`, as rules with
 * nameless symbols. */
bool rtg_add_constant(RtgBuilder *builder, State state, double weight);
bool rtg_add_multiple(RtgBuilder *builder, State state, double weight, State child);

/* Adds rules and unnamed states by which `state` derives `term`, whose nodes they borrow. */
bool rtg_add_term(RtgBuilder *builder, State state, const Term *term);

/* The builder stays usable. NULL when memory runs out, as for every function below. */
const Rtg *rtg_finish(Arena *arena, const RtgBuilder *builder, State start);

/* For each state, a rule that begins one of its lowest trees, or NULL if it derives none.
 * `order` receives the states that derive a tree, each after the children of its rule. */
const RtgRule **rtg_witnesses(Arena *arena, const Rtg *rtg, IndexVector *order);

/* The same rules as a list in that order, which ends with NULL. */
const RtgRule *const *rtg_witnesses_bottom_up(Arena *arena, const Rtg *rtg);

/* Does each of the rule's children derive a tree? */
bool rtg_is_productive(const RtgRule *rule, const RtgRule *const *witnesses);

/* The greatest rank of a rule. */
uint32_t rtg_greatest_rank(const Rtg *rtg);

/* The same language, with only the rules that some derivation uses. The start state is kept. */
const Rtg *rtg_trim(Arena *arena, const Rtg *rtg);

/* `rtg` must be trimmed. */
static inline bool rtg_is_empty(const Rtg *rtg) {
    return rtg->rule_count == 0;
}

/* The states that the start reaches, in postorder: children first, unless `*cyclic` is set. */
bool rtg_postorder(Arena *arena, const Rtg *rtg, IndexVector *order, bool *cyclic);

/* The table's one copy of the node's symbol. `key` is scratch space. */
const Term *rtg_intern_symbol(Table *symbols, Buffer *key, const Term *symbol);

/* A copy that owns its symbols and names. Equal symbols become one node. */
const Rtg *rtg_copy(Arena *arena, const Rtg *rtg);

#endif
