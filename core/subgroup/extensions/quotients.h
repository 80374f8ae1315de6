/* The folded quotients of a subgroup's graph, which are its principal overgroups (Miasnikov,
 * Ventura and Weil, "Algebraic extensions in free groups", 2007), each met once and none stored.
 *
 * Vertex by vertex, the search either leaves a vertex apart from all earlier ones, or identifies it
 * with one and folds. It backs out of a folding that joins two earlier vertices left apart. */
#ifndef CORE_SUBGROUP_EXTENSIONS_QUOTIENTS_H
#define CORE_SUBGROUP_EXTENSIONS_QUOTIENTS_H

#include "core/subgroup/graph/graph.h"

typedef struct quotients quotients;

/* `rank_rose` says that the quotient has a greater rank than the one it was made from by a single
 * identification. Returning false ends the search. */
typedef bool (*quotient_visitor)(void *context, quotients *q, bool rank_rose);

struct quotients {
    const stallings_subgroup *h;
    size_t letters;   /* in the generators that h uses */
    letter *column;   /* of each letter that h uses; it keeps their order and their inverses */
    vertex *table;    /* for each root and column, a vertex of the target's class, or NO_VERTEX */
    vertex *parent;   /* the root of a class is its least vertex */
    vertex vertices;  /* in the quotient */
    uint32_t arcs;    /* in the quotient */
    int64_t steps;    /* the entries of `table` and `parent` that have been looked at */
    vertex *pending;  /* pairs still to be identified */
    vertex **changed; /* the entries to restore on backing out */
    size_t changes;
};

/* False when memory runs out; clearing is then still allowed. */
bool quotients_init(quotients *q, const stallings_subgroup *h);
void quotients_clear(quotients *q);

/* Visits every quotient, h's own graph first. False if a visitor ended the search, or if it passed
 * `max_steps`. The recursion is at most as deep as h has vertices. */
bool quotients_search(quotients *q, int64_t max_steps, quotient_visitor visit, void *context);

static inline vertex quotients_root(const quotients *q, vertex v)
{
    while (q->parent[v] != NO_VERTEX)
        v = q->parent[v];
    return v;
}

#endif
