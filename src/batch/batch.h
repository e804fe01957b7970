/* The batch path: read a grammar, binarize it, and write it, one chunk of rules at a time. */
#ifndef FURCA_BATCH_BATCH_H
#define FURCA_BATCH_BATCH_H

#include "algebra/tuple.h"
#include "base/output.h"
#include "binarize/recast.h"
#include "binarize/setup.h"
#include "format/printer.h"
#include "format/reader.h"

typedef struct Tally {
    uint64_t rules_in; /* without those that a reader only implied */
    uint64_t rules_out;
    uint64_t suprabinary, binarized;
    uint64_t nonlinear; /* of any rank */
    uint64_t too_large;
    uint64_t lowered;        /* of those that are left */
    uint64_t inexact;        /* of those binarized: greedily, where the best was asked for */
    TupleCost before, after; /* the greatest, if the job wants them */
    uint64_t virtual_rules;  /* among `rules_out` */
    uint64_t left_lines[NOTICE_LINES]; /* the first rules without a shared variable tree */
} Tally;

/* The rules whose conflicts have one pattern. */
typedef struct Failures {
    Text pattern;
    uint64_t count;
    Rule example; /* the first of the smallest */
} Failures;

/* The rules of one rank. The last three are counted only for a spectrum. */
typedef struct RankTally {
    uint64_t rules;
    uint64_t left;      /* without a binarization */
    uint64_t flat_left; /* without one even if trees are taken for their leaves */
    uint64_t monotone;
} RankTally;

/* A zeroed Report is empty. */
typedef struct Report {
    Tally tally;
    Remarks remarks;
    Arena arena;
    VECTOR(RankTally) ranks; /* of the rules that came in */
    Table patterns;          /* a pattern's id is its place in `failures` */
    VECTOR(Failures) failures;
    VECTOR(uint64_t) trees; /* for each rule, a hash of its variable tree, or 0 if it has none */
} Report;

/* Rules that are made when they are needed, on any thread. */
typedef struct Supply {
    const void *context;
    size_t count, term_count;
    bool (*make)(const void *context, Arena *arena, size_t index, Rule *rule, Diag *diag);
} Supply;

typedef struct Job {
    /* Where the rules come from: one of these three. */
    Reader *reader;
    const Irtg *grammar;
    const Supply *supply;
    const Head *head; /* of the result */

    /* To merge files, this gives each in turn, and then NULL. `*unmarked` is set if the file's
     * start marks are not to be kept. It may take the report's remarks. */
    bool (*next_reader)(void *context, Reader **reader, bool *unmarked, Diag *diag);
    size_t merge_room; /* for how many virtual rules, before temporary files take over */
    bool unmarked;

    Recast recast;      /* done first; `head` is that of the recast rules */
    const Setup *setup; /* NULL to leave the rules as they are */
    bool share;
    bool drops; /* the rules of rank above 2 that are not binarized */

    size_t threads;     /* 0 for one on each core */
    size_t cache_bytes; /* for the shapes of all of them; 0 for the usual amount */

    /* What else is wanted in the report. */
    bool wants_failures, wants_trees, wants_spectrum, wants_costs;

    /* Where they go: to a file, to a sink, or nowhere if only the report is wanted. */
    Output *output;
    const Format *format;
    const Notation *notation;
    /* Called on the calling thread. It must copy. */
    bool (*take)(void *sink, const Rule *rule, Diag *diag);
    void *sink;

    /* Optional; called after each chunk, on the calling thread. It may take the bad lines. */
    bool (*progress)(void *context, Diag *diag);
    void *context;
} Job;

/* Of the rules as they come in. */
static inline size_t job_term_count(const Job *job) {
    return job->supply
               ? job->supply->term_count
               : (job->reader ? &job->reader->head : &job->grammar->head)->interpretation_count;
}

/* The caller commits the output, and frees the report in any case. */
bool batch_run(const Job *job, Report *report, Diag *diag);
void report_free(Report *report);

#endif
