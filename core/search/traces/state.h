/* What the search by traces and the writing of its actions share. */
#ifndef CORE_SEARCH_TRACES_STATE_H
#define CORE_SEARCH_TRACES_STATE_H

#include "core/finite/numbering.h"
#include "core/search/traces/equations.h"
#include "core/search/traces/traces.h"

typedef struct {
    int odd; /* bit 0 if a's determinant is w, and bit 1 if b's is */
    int x;
} trace_part;

struct trace_search {
    scalar_field f;
    target_family family;
    uint32_t part_count;
    trace_part parts[2 * GALOIS_MAX_SIZE];
    int sheets; /* the points of the action over each point of the projective line */
    point *room;
    numbering likeness; /* to a group given by permutations, if its order is not 0 */
    size_t given_degree;

    buffer letters, scratch, places;
    trace_relator *relators; /* those with one generator first, and then the shorter */
    size_t relator_count;
    uint64_t steps;
};

/* With room for the permutations of a user's points too. NULL when memory runs out. */
trace_search *traces_open_named(const target_name *name, size_t given_degree);

static inline size_t traces_degree(const trace_search *s)
{
    return (size_t)(s->f.galois.q + 1) * (size_t)s->sheets;
}

static inline matrix_pair traces_pair(const trace_search *s, uint32_t part, uint32_t place)
{
    const scalar_field *f = &s->f;
    uint32_t q = (uint32_t)f->galois.q;
    trace_part own = s->parts[part];
    return (matrix_pair){f,
                         f->power[own.odd & 1],
                         f->power[own.odd >> 1],
                         f->of[own.x],
                         f->of[place / q],
                         f->of[place % q]};
}

#endif
