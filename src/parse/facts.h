/* What a deduction starts from, and what it aims at. */
#ifndef FURCA_PARSE_FACTS_H
#define FURCA_PARSE_FACTS_H

#include "parse/deduction.h"

/* Adds an item for each fact of the input that some rule asks for, and notes the unknown words. */
bool facts_add(Deduction *deduction, Diag *diag);

/* Lists the goals that have been derived. */
bool facts_find_goals(Deduction *deduction);

/* Fails if the chart has passed its limit, or the user has asked to stop. */
bool facts_may_grow(const Deduction *deduction, Diag *diag);

#endif
