/* A graph as text, so that string algorithms can cross its long paths in one step.
 *
 * A strand is a path between two vertices of degree other than 2, through vertices of degree 2. The
 * text holds every strand in both directions, each followed by a stop. A graph that is one cycle
 * has one strand, which goes twice round from the base, so that the whole cycle follows every arc.
 *
 * The letter x is the symbol 2x + 1. A stop is 2x for the least letter x that could come next. So
 * symbols compare as the rows of a table do; see docs/canonical-form.md. */
#ifndef CORE_SUBGROUP_GRAPH_STRANDS_H
#define CORE_SUBGROUP_GRAPH_STRANDS_H

#include "core/subgroup/graph/graph.h"

typedef uint16_t symbol;

typedef struct {
    bool is_cycle;
    uint32_t size;
    uint32_t *place; /* of each arc in the text */
    uint32_t *stop;  /* for each place, that of the next stop */
    vertex *at;      /* for each place, the vertex before its symbol */
    symbol *text;
} strands;

static inline bool symbol_is_stop(symbol s)
{
    return s % 2 == 0;
}

/* For a subgroup that is not trivial. False when memory runs out; clearing is then still allowed.
 * O(E). */
bool strands_init(strands *c, const stallings_subgroup *h);
void strands_clear(strands *c);

/* Sets match[i], for each i below `size`, to the length of the common prefix of text + i and the
 * pattern. `own` is what this gives for the pattern as its own text, and may be `match` to compute
 * just that. The Z algorithm: O(size). */
void strands_match(uint32_t *match, const symbol *text, uint32_t size, const symbol *pattern,
                   uint32_t length, const uint32_t *own);

#endif
