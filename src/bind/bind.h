/* What all bindings share. They make up the internal module furca.core, on which lua/furca builds
 * the public API.
 *
 * A Lua error jumps over C cleanup, so a binding holds memory only through a userdata that frees
 * it, and the core calls back into Lua only through `bind_protected`. */
#ifndef FURCA_BIND_BIND_H
#define FURCA_BIND_BIND_H

#include <lauxlib.h>
#include <lua.h>

#include "base/arena.h"
#include "base/buffer.h"
#include "base/diag.h"
#include "base/vector.h"

/* One for each Lua state. */
typedef struct Host {
    atomic_int stop; /* the signal that asks long loops to give up, or 0 */
    DiagKind raised; /* the kind of the latest error that the core raised */
} Host;

Host *bind_host(lua_State *L);

/* Makes `diag` empty, and ready to notice an interrupt. */
void bind_diag(lua_State *L, Diag *diag);

/* These raise an error that starts with the file and line of the user's innermost Lua. */
_Noreturn void bind_raise(lua_State *L, const Diag *diag);
_Noreturn void bind_fail(lua_State *L, const char *format, ...) PRINTF_LIKE(2, 3);
_Noreturn void bind_out_of_memory(lua_State *L);

/* Raises the failure, unless it is a passed limit: then it pushes nil and the cause, and
 * returns 2. */
int bind_past_limit(lua_State *L, const Diag *diag);

/* Calls `function` with `data` as a light userdata and, unless `index` is 0, the value there.
 * It turns a Lua error into a failure, and never raises one. */
bool bind_protected(lua_State *L, lua_CFunction function, void *data, int index, Diag *diag);

/* Memory until the running C function ends, one way or another. It takes a stack slot. */
typedef struct Scratch {
    Arena arena;
    Buffer buffer;
} Scratch;
Scratch *bind_scratch(lua_State *L);

/* A kind of userdata. Its first member is a Resource, and `release` frees what it holds. */
typedef struct Class {
    const char *name; /* such as "furca.rtg" */
    void (*release)(void *object);
    const luaL_Reg *methods, *metamethods;
} Class;

typedef struct Resource {
    const Class *type; /* NULL once it is released */
    bool busy;         /* the core is working on it, and may be calling back into Lua */
} Resource;

/* Makes the class's metatable, and sets core[field] to its table of methods unless that is NULL. */
void bind_class(lua_State *L, const Class *type, const char *field);

/* Pushes a zeroed object with one user value. */
void *bind_new(lua_State *L, const Class *type, size_t size);

/* Raises an error unless the value is a usable object of the class. */
void *bind_check(lua_State *L, int index, const Class *type);

/* Seconds on a clock that never jumps. */
double bind_now(void);

/* Tells the collector of memory that a new object holds outside Lua's heap. */
void bind_account(lua_State *L, size_t bytes);

/* A string or a number, as text that lasts while the value stays on the stack. */
Text bind_check_text(lua_State *L, int index, const char *what);
void bind_push_text(lua_State *L, Text text);

/* Raises an error if the buffer has failed. */
void bind_push_buffer(lua_State *L, const Buffer *buffer);

/* Raw access to fields of the table at `index`. Text is copied into `arena`; nil gives none. */
int bind_field(lua_State *L, int index, const char *name);
Text bind_text_field(lua_State *L, int index, const char *name, Arena *arena);
bool bind_flag_field(lua_State *L, int index, const char *name);

/* A whole number from 0 on; nil gives `usual`. */
size_t bind_count_field(lua_State *L, int index, const char *name, size_t usual);

/* The place of the field's value in `choices`, which ends with NULL. Nil stands for the first. */
int bind_choice_field(lua_State *L, int index, const char *name, const char *const *choices);

/* These set a field of the table on top. Empty text is left out. */
void bind_set_text(lua_State *L, const char *name, Text text);
void bind_set_integer(lua_State *L, const char *name, uint64_t value);
void bind_set_flag(lua_State *L, const char *name, bool value);

/* Moves the value on top to the end of the list under it. */
void bind_append(lua_State *L);

/* These push a list. `offset` is added to each number. */
void bind_push_numbers(lua_State *L, const uint32_t *numbers, size_t count, uint32_t offset);
void bind_push_words(lua_State *L, const Text *words, size_t count);

/* The strings of the list at `index`, which must keep them while they are used. */
TextVector bind_check_words(lua_State *L, int index, Arena *arena);

/* Each adds its functions to the module's table, which is on top. */
// clang-format off
#define BINDINGS(X) \
    X(text) X(system) X(progress) X(term) X(rtg) X(grammar) X(verify) X(brule) X(setup) \
    X(vargrammar) X(binarizer) X(stepper) X(linear_steps) X(recast) X(reader) X(pipeline) \
    X(tuple) X(lines) X(parser) X(chart) X(alignment) X(treebank) X(forest) X(rule_table) X(lm) \
    X(decoder) X(tuning) X(picture) X(automata) X(sampler) X(parts) X(rule_store) X(listing) \
    X(output) X(markovize) X(parseval) X(cnf) X(plan) X(scanner)
// clang-format on
#define BIND_DECLARE(name) void bind_open_##name(lua_State *L);
BINDINGS(BIND_DECLARE)

/* `require "furca"`. */
__attribute__((visibility("default"))) int luaopen_furca(lua_State *L);

#endif
