/* What the bindings of parsers and of charts share. */
#ifndef FURCA_BIND_PARSER_H
#define FURCA_BIND_PARSER_H

#include "bind/objects.h"
#include "parse/chart.h"

typedef struct ParserObject {
    Resource resource;
    Arena arena;
    Deduction deduction;
    const double *costs; /* of the grammar's rules, if their features have weights */
} ParserObject;

typedef struct ChartObject {
    Resource resource;
    Arena arena;
    Chart chart;
    const double *costs; /* of its own rules, likewise */
} ChartObject;

/* Pushes an empty one, which keeps the parser at `index` alive. */
ChartObject *bind_new_chart(lua_State *L, int index);

/* Pushes {state, END...}, with the ends of the item's ranges. */
void bind_push_item(lua_State *L, const Program *program, const Record *item);

#endif
