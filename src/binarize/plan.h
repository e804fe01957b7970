/* Plans: the order in which a rule's children are merged, for any rank, and the rules that follow.
 * The linear-time algorithms and the search make plans where Algorithm 1 has a variable tree. */
#ifndef FURCA_BINARIZE_PLAN_H
#define FURCA_BINARIZE_PLAN_H

#include "algebra/tuple.h"
#include "binarize/virtual.h"

#define NO_NODE UINT32_MAX

/* Two nodes, or one if `right` is NO_NODE. */
typedef struct Merge {
    uint32_t left, right;
} Merge;

/* The children are the nodes below `rank`, and merge m is the node `rank + m`. The nodes that no
 * merge takes are the children of the top rule. */
typedef struct Plan {
    uint32_t rank;
    VECTOR(Merge) merges;
} Plan;

/* The new node, or NO_NODE when memory runs out. */
static inline uint32_t plan_merge(Arena *arena, Plan *plan, uint32_t left, uint32_t right) {
    return VECTOR_PUSH(arena, &plan->merges, (Merge){left, right})
               ? plan->rank + (uint32_t)plan->merges.count - 1
               : NO_NODE;
}

typedef enum Attaching {
    ATTACH_HIGH, /* a virtual rule has only the words between its children */
    /* Zhang et al. (2006, §3.2): a target word joins the child before it, in a rule of rank 1, and
     * a source word joins the first merge that comes next to it. */
    ATTACH_LOW,
} Attaching;

/* One interpretation of the rule. A string must never be cut into several components. */
typedef struct PlanSide {
    Tuple value;
    bool is_string;
} PlanSide;

/* Takes time linear in the size of the result. */
bool plan_cut(Arena *arena, const Plan *plan, const PlanSide *sides, size_t side_count,
              Attaching attaching, Cut *cut, Diag *diag);

#endif
