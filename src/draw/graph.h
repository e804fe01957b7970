/* Pictures: graphs that Graphviz lays out and renders, in this process. */
#ifndef FURCA_DRAW_GRAPH_H
#define FURCA_DRAW_GRAPH_H

#include "base/buffer.h"
#include "base/diag.h"
#include "base/vector.h"

/* A label is plain text here: nothing in it is an escape or an entity. */
typedef struct Attribute {
    const char *name, *value;
} Attribute;

typedef VECTOR(Attribute) Attributes;

typedef struct GraphEdge {
    size_t tail, head; /* indices of nodes */
    Attributes attributes;
} GraphEdge;

/* The attribute `layout` names the engine, and is dot by default. */
typedef struct Graph {
    Attributes attributes;
    VECTOR(Attributes) nodes;
    VECTOR(GraphEdge) edges;
} Graph;

/* Graphviz's context. It takes a while to make, so keep it. Only one thread may draw. */
typedef struct Painter Painter;
Painter *painter_new(void);
void painter_free(Painter *painter);

/* `format` is one of Graphviz's, such as svg; dot gives the graph as it is, without a layout. */
bool graph_render(Painter *painter, const Graph *graph, const char *format, Buffer *out,
                  Diag *diag);

/* Appends what the layout decides to the attributes: bb, pos, width, height and those of labels. */
bool graph_lay_out(Painter *painter, Arena *arena, Graph *graph, Diag *diag);

#endif
