/* The clusters that the tops reach are live, and each has a count of its uses. A move takes one
 * live cluster, frees what only its split has kept alive, and gives it a split that needs no more
 * new clusters than were freed. Most moves change nothing in the size. But they let rules drift
 * until they meet in one cluster. In the earlier sweeps, a few moves may also cost one more. */
#include "binarize/compact/search.h"

enum {
    LEAST_SWEEPS = 150, /* over all live clusters; a small graph gets more */
    MOST_SWEEPS = 2000,
    STEPS_PER_SPLIT = 200, /* a step is a look at one split */
    EXTRA_STEPS = 2000000,
    WHOLE = 1000,       /* shares are in thousandths */
    RASH_MOVES = 80,    /* their share in the first sweep */
    COOLING = 900,      /* the share of the search after which there are none */
    TOO_DEAR = 1 << 20, /* a price above every bound that it was asked for with */
};

typedef struct Node {
    uint32_t uses; /* by the chosen splits of live clusters; a top has one */
    uint32_t chosen;
    /* For a cluster that is not live, as far as the move with this number has found: */
    uint64_t move;
    uint32_t price, cheapest; /* how many clusters it would add, and with which split */
    uint32_t bound;           /* a price of TOO_DEAR is above this */
} Node;

typedef struct Search {
    const Cluster *clusters;
    uint32_t count;
    Node *nodes;
    uint32_t size; /* the live clusters that cost a virtual rule */
    uint64_t moves, steps, random;
} Search;

/* Below `limit`, from Knuth's linear congruential generator for MMIX. */
static uint64_t random_below(Search *self, uint64_t limit) {
    self->random = self->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (self->random >> 24) % limit;
}

static uint32_t own_price(const Search *self, uint32_t cluster) {
    return self->clusters[cluster].kind == CLUSTER_VIRTUAL;
}

/* Uses both sides of the chosen split. With `takes_cheapest`, each cluster that comes alive takes
 * the split that this move has found for it. Like each recursion here, this is at most twice
 * LIMIT_RANK deep. */
static void use_split(Search *self, uint32_t cluster, bool takes_cheapest) {
    Merge split = self->clusters[cluster].splits[self->nodes[cluster].chosen];
    uint32_t sides[] = {split.left, split.right};
    for (size_t i = 0; i < 2; i++) {
        Node *side = &self->nodes[sides[i]];
        if (side->uses++)
            continue;
        self->size += own_price(self, sides[i]);
        if (takes_cheapest)
            side->chosen = side->cheapest;
        use_split(self, sides[i], takes_cheapest);
    }
}

static void free_split(Search *self, uint32_t cluster) {
    Merge split = self->clusters[cluster].splits[self->nodes[cluster].chosen];
    uint32_t sides[] = {split.left, split.right};
    for (size_t i = 0; i < 2; i++) {
        if (--self->nodes[sides[i]].uses)
            continue;
        self->size -= own_price(self, sides[i]);
        free_split(self, sides[i]);
    }
}

static uint32_t cheapest_split(Search *self, uint32_t cluster, uint32_t bound, uint32_t *which);

/* The least number of virtual rules that a use of the cluster would add, or any number above
 * `bound` if it is that. A new cluster that both sides of a split need is counted twice. */
static uint32_t price_of(Search *self, uint32_t cluster, uint32_t bound) {
    Node *node = &self->nodes[cluster];
    if (node->uses)
        return 0;
    uint32_t base_price = own_price(self, cluster);
    if (base_price > bound)
        return TOO_DEAR;
    if (node->move == self->moves && (node->price < TOO_DEAR || node->bound >= bound))
        return node->price;
    node->move = self->moves;
    node->bound = bound;
    node->price = base_price + cheapest_split(self, cluster, bound - base_price, &node->cheapest);
    return node->price;
}

static uint32_t price_of_split(Search *self, Merge split, uint32_t bound) {
    if (split.left == split.right)
        return price_of(self, split.left, bound);
    uint32_t right_at_least = self->nodes[split.right].uses ? 0 : own_price(self, split.right);
    if (right_at_least > bound)
        return TOO_DEAR;
    uint32_t left = price_of(self, split.left, bound - right_at_least);
    if (left + right_at_least > bound)
        return TOO_DEAR;
    return left + price_of(self, split.right, bound - left);
}

/* How likely a split is to win a tie. A use goes where many others are, so that the clusters with
 * few uses lose them all. */
static uint64_t appeal_of(const Search *self, Merge split) {
    enum { PLENTY = 1000 };
    uint32_t left = self->nodes[split.left].uses, right = self->nodes[split.right].uses;
    uint64_t fewer = left < right ? left : right;
    if (fewer > PLENTY)
        fewer = PLENTY;
    return fewer ? fewer * fewer : 1;
}

/* Draws one of the cheapest splits, and returns its price. TOO_DEAR if that is above `bound`. */
static uint32_t cheapest_split(Search *self, uint32_t cluster, uint32_t bound, uint32_t *which) {
    const Cluster *at = &self->clusters[cluster];
    uint32_t least = TOO_DEAR;
    uint64_t appeal_so_far = 0;
    self->steps += at->split_count;
    for (uint32_t s = 0; s < at->split_count; s++) {
        uint32_t price = price_of_split(self, at->splits[s], bound);
        if (price > bound)
            continue;
        if (price < least) {
            least = bound = price;
            appeal_so_far = 0;
        }
        uint64_t appeal = appeal_of(self, at->splits[s]);
        appeal_so_far += appeal;
        if (appeal == appeal_so_far || random_below(self, appeal_so_far) < appeal)
            *which = s;
    }
    return least;
}

/* A rash move tries one split at random, and takes it even if that adds a virtual rule. */
static void move(Search *self, uint32_t cluster, bool is_rash) {
    const Cluster *at = &self->clusters[cluster];
    uint32_t size_before = self->size, which = 0;
    free_split(self, cluster);
    self->moves++;
    uint32_t bound = size_before - self->size + is_rash, price;
    if (is_rash) {
        which = (uint32_t)random_below(self, at->split_count);
        price = price_of_split(self, at->splits[which], bound);
    } else {
        price = cheapest_split(self, cluster, bound, &which);
    }
    if (price <= bound)
        self->nodes[cluster].chosen = which;
    use_split(self, cluster, price <= bound);
}

/* `rash_share` is that of the moves. */
static bool sweep(Search *self, uint64_t rash_share, Diag *diag) {
    for (uint32_t cluster = 0; cluster < self->count; cluster++) {
        if (!self->nodes[cluster].uses || self->clusters[cluster].split_count < 2)
            continue;
        move(self, cluster, rash_share && random_below(self, WHOLE) < rash_share);
        if (diag_interrupted(diag))
            return false;
    }
    return true;
}

/* Gives each cluster its first split, and returns the number of all splits. */
static uint64_t start(Search *self) {
    uint64_t split_count = 0;
    for (uint32_t cluster = 0; cluster < self->count; cluster++) {
        split_count += self->clusters[cluster].split_count;
        ClusterKind kind = self->clusters[cluster].kind;
        if (kind == CLUSTER_CHILD || kind == CLUSTER_FIXED)
            self->nodes[cluster].uses = UINT32_MAX / 2; /* always live, with full appeal */
    }
    for (uint32_t cluster = 0; cluster < self->count; cluster++) {
        if (self->clusters[cluster].kind == CLUSTER_TOP) {
            self->nodes[cluster].uses = 1;
            use_split(self, cluster, false);
        }
    }
    return split_count;
}

static uint64_t sweeps_for(uint64_t split_count) {
    uint64_t sweeps = LEAST_SWEEPS + EXTRA_STEPS / (split_count + 1);
    return sweeps < MOST_SWEEPS ? sweeps : MOST_SWEEPS;
}

const uint32_t *search_splits(Arena *arena, const ClusterGraph *graph, Diag *diag) {
    Search self = {graph->items, (uint32_t)graph->count,
                   .nodes = ARENA_ZEROED(arena, Node, graph->count)};
    uint32_t *best = ARENA_ZEROED(arena, uint32_t, graph->count);
    if (!self.nodes || !best)
        return diag_out_of_memory_null(diag);
    uint64_t split_count = start(&self);
    uint64_t sweeps = sweeps_for(split_count), steps = split_count * STEPS_PER_SPLIT + EXTRA_STEPS;
    uint32_t best_size = self.size;
    for (uint64_t done = 0, share = 0; share < WHOLE;) {
        if (!sweep(&self, share < COOLING ? RASH_MOVES * (COOLING - share) / COOLING : 0, diag))
            return NULL;
        if (self.size < best_size) {
            best_size = self.size;
            for (uint32_t cluster = 0; cluster < self.count; cluster++)
                best[cluster] = self.nodes[cluster].chosen;
        }
        uint64_t by_sweeps = ++done * WHOLE / sweeps, by_steps = self.steps * WHOLE / steps;
        share = by_sweeps > by_steps ? by_sweeps : by_steps;
        diag_advance(diag, done, share < WHOLE ? (double)share / WHOLE : 1);
    }
    return best;
}
