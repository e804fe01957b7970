/* Terms in the paper's notation: con2(con2(x3,a),x1).
 *
 * A bare xN without children is a variable, and a bare conK with K children is concatenation.
 * Anything in quotes is a plain symbol; a quote inside it is doubled. */
#ifndef FURCA_GRAMMAR_TERM_TEXT_H
#define FURCA_GRAMMAR_TERM_TEXT_H

#include "grammar/term.h"

/* What a bare name means at a node with `arity` children. */
Term term_node_from_name(Text name, uint32_t arity);

/* The root's symbol as a name, without quotes: x1, con2 or the word itself. */
void term_write_name(Buffer *out, const Term *node);

/* The root's symbol, in quotes where it would otherwise read back as something else. */
void term_write_symbol(Buffer *out, const Term *node);

void term_write(Buffer *out, const Term *term);

/* `name` in whichever quotes suit it. */
void term_write_quoted(Buffer *out, Text name);

/* Takes a quoted name off `rest`, which starts with ' or ". If the closing quote is missing,
 * the Diag says so without a place. The name is borrowed from `rest` where it can be. */
bool term_read_quoted(Arena *arena, Text *rest, Text *name, Diag *diag);

/* Reads all of the source's text, whose bytes the result borrows. */
const Term *term_read(Arena *arena, const Source *source, Diag *diag);

#endif
