/* How the core's values cross into Lua and back. Each function may raise a Lua error. */
#ifndef FURCA_BIND_OBJECTS_H
#define FURCA_BIND_OBJECTS_H

#include "algebra/links.h"
#include "algebra/tuple.h"
#include "bind/bind.h"
#include "format/reader.h"
#include "grammar/rtg_count.h"
#include "grammar/rule_store.h"

/* Pushes a copy; a NULL term raises `diag`, or "out of memory" if that is NULL too. */
void bind_push_term(lua_State *L, const Term *term, const Diag *diag);

/* A string is parsed, and replaced on the stack. The term lasts while that slot is unchanged. */
const Term *bind_check_term(lua_State *L, int index);

/* NULL unless the value is a term object. */
const Term *bind_test_term(lua_State *L, int index);

void bind_check_tuple(lua_State *L, const Term *term, Arena *arena, Tuple *tuple);

/* Pushes a copy, with a name for each state. A NULL grammar raises as a NULL term does. */
void bind_push_rtg(lua_State *L, const Rtg *rtg, const Diag *diag);

/* The grammar as it is now, until a rule is added to the object. */
const Rtg *bind_check_rtg(lua_State *L, int index);

/* Pushes the number of derivations: an integer, its digits if it is too large, or math.huge. */
void bind_push_count(lua_State *L, Scratch *scratch, const Rtg *rtg);
void bind_push_counted(lua_State *L, Buffer *scratch, const Count *count);

/* Pushes {tree, weight, terms}. `term_nodes` counts those of a whole list, which have a limit. */
void bind_push_derivation(lua_State *L, Arena *arena, const Irtg *irtg,
                          const Derivation *derivation, size_t *term_nodes);

/* The same without that limit. If a term cannot be made, it pushes nothing and returns false. */
bool bind_try_derivation(lua_State *L, Arena *arena, const Irtg *irtg, const Derivation *derivation,
                         size_t *term_nodes, Diag *diag);

/* Gives the derivation on top the field `rules_used`: the place of each node's rule, in preorder.
 */
void bind_set_rules_used(lua_State *L, const Derivation *derivation);

/* The links of one line, sorted and each once. `lengths` are those of the two sentences. */
void bind_check_links(lua_State *L, const Source *source, const size_t *lengths, Arena *arena,
                      LinkVector *links);

/* Opens what the first three arguments name: a file, its encoding, and the text in its place, if
 * any. The caller closes it. */
Input *bind_open_input(lua_State *L);

/* Rules and heads are plain tables in Lua. Reading one copies it into `arena`. */
void bind_push_rule(lua_State *L, const Rule *rule, size_t term_count);
void bind_read_rule(lua_State *L, int index, const Head *head, Arena *arena, Rule *rule);
void bind_push_head(lua_State *L, const Head *head);
void bind_read_head(lua_State *L, int index, Arena *arena, Head *head);
void bind_read_interpretations(lua_State *L, int index, Arena *arena, Head *head);

typedef struct GrammarObject {
    Resource resource;
    Arena arena;
    Irtg irtg;
} GrammarObject;

GrammarObject *bind_new_grammar(lua_State *L);
const Irtg *bind_check_grammar(lua_State *L, int index);

/* Pushes an empty store. */
RuleStore *bind_new_rule_store(lua_State *L, size_t term_count);
const RuleStore *bind_check_rule_store(lua_State *L, int index);

/* NULL unless the value is a store. */
const RuleStore *bind_test_rule_store(lua_State *L, int index);

/* The formalisms' notations, run in `L`. */
Notation bind_notation(lua_State *L);

/* The native notation that the field names. */
NativeNotation bind_native_field(lua_State *L, int index, const char *name);

typedef struct ReaderObject {
    Resource resource;
    Reader reader;
    Notation notation;
    Remarks remarks;
    Arena arena; /* for the options */
} ReaderObject;

/* NULL unless the value is a reader. One that has been read from is an error. */
ReaderObject *bind_test_reader(lua_State *L, int index);

/* Pushes {notices = {...}, bad_lines = {...}, skipped = N}, and empties the bad lines. */
void bind_push_remarks(lua_State *L, Remarks *remarks);

/* The format that the field names, or NULL if it is nil. */
const Format *bind_format_field(lua_State *L, int index, const char *name);

#endif
