/* A rule as a query over the input (Kanazawa 2007): `S -> NP 'saw' NP` asks for positions with
 * NP(p0,p1), saw(p1,p2) and NP(p2,p3), and then yields S(p0,p3). Strings, tuples, trees, the
 * clauses of an RCG and the terms of any algebra differ only in the facts that they ask for. */
#ifndef FURCA_PARSE_QUERY_H
#define FURCA_PARSE_QUERY_H

#include "grammar/irtg.h"

/* What a state has on a side: a range for each component, or one state of a decomposition. */
typedef enum Reading {
    READ_WORDS,  /* a string or a tuple */
    READ_TREE,   /* as the string of its brackets */
    READ_CLAUSE, /* see parse/clause.h */
    READ_TERMS,  /* against an RTG of all the terms that denote the input */
} Reading;

/* An interpretation that has input. Those with READ_TERMS come last. */
typedef struct InputSide {
    size_t interpretation;
    Reading reading;
    bool associative; /* so con_k may be asked for as con2 */
} InputSide;

typedef enum AtomKind {
    ATOM_STATE,
    ATOM_JOIN,     /* of other atoms; see parse/program.h */
    ATOM_WORD,     /* (before, after); also a tree's label with its opening bracket */
    ATOM_CLOSE,    /* (before, after) a closing bracket */
    ATOM_POSITION, /* (any) */
    ATOM_RANGE,    /* (any, any later one) */
    ATOM_SYMBOL,   /* (state, children...) of a rule of the decomposition */
    ATOM_ANYTHING, /* (the state that derives every term), for a child that is dropped */
} AtomKind;

/* No file has this word, and every word of an input counts as it too. */
#define ANY_WORD TEXT("\0")

typedef struct Atom {
    AtomKind kind;
    uint32_t place; /* of a state among the rule's children; of a fact's side among the sides */
    Term symbol;
    IndexVector variables;
} Atom;

typedef struct Query {
    VECTOR(Atom) atoms; /* in the order of the first side */
    IndexVector head;
    uint32_t variable_count;
    uint32_t exponent; /* the variables that can be chosen freely */
} Query;

/* Fails, without a place, on a term that its side cannot be parsed with. */
bool query_of_rule(Arena *arena, const Rule *rule, const InputSide *sides, size_t side_count,
                   Query *query, Diag *diag);

#endif
