/* Giving nonterminals other names, without changing the derivations. */
#ifndef FURCA_GRAMMAR_RENAME_H
#define FURCA_GRAMMAR_RENAME_H

#include "grammar/irtg.h"

typedef struct Renaming {
    Text from, to;
    atomic_bool used; /* some rule has had the old name */
} Renaming;

/* No two have the same old name, or the same new one. */
typedef VECTOR(Renaming) Renamings;

Text rename_state(const Renamings *renamings, Text state);

/* Where a transducer's states are its trees' labels, those change too. It fails, without a place,
 * on a name that another is to take and that stays. Threads may do this side by side. */
bool rename_rule(Arena *arena, const Renamings *renamings, const Head *head, Rule *rule,
                 Diag *diag);

#endif
