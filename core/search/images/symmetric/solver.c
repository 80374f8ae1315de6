#include "core/search/images/symmetric/solver.h"

/* The points that are not yet in that direction's domain. */
static inline uint32_t open_points(const solver *s, const partial *p, bool inverse)
{
    return unknown_lanes(p->x.b[inverse]) & ~unknown_lanes(s->equations->start);
}

static inline void reopen(const solver *s, partial *p)
{
    p->untried = p->entry ? open_points(s, p, p->entry < PERMUTATION_LANES) : 0;
}

/* Completes a node whose entries are set, if it lives. */
static inline bool settle(const solver *s, partial *p)
{
    if (!equations_deduce(s->equations, s->level, &p->x))
        return false;
    p->entry = equations_next_entry(s->equations, s->level, &p->x);
    reopen(s, p);
    return true;
}

/* Makes p[1] the next living child of p[0]. */
static inline bool next_child(const solver *s, partial *p)
{
    while (p->untried) {
        p[1].x = p->x;
        invertible_link(&p[1].x, p->entry >= PERMUTATION_LANES, p->entry % PERMUTATION_LANES,
                        __builtin_ctz(p->untried));
        p->untried &= p->untried - 1;
        if (settle(s, p + 1))
            return true;
    }
    return false;
}

/* Goes on to the next node with so few open entries, no higher than `floor`. */
SHUFFLING static bool advance(solver *s, int *depth, int floor, int most_open)
{
    while (*depth >= floor) {
        if (!next_child(s, &s->path[*depth]))
            --*depth;
        else if (__builtin_popcount(open_points(s, &s->path[++*depth], false)) <= most_open)
            return true;
    }
    return false;
}

bool solver_start(solver *s)
{
    s->path->x = (invertible){0};
    return settle(s, s->path);
}

SHUFFLING bool solver_seek(solver *s, bool first)
{
    s->depth = first ? 0 : s->depth - 1;
    if (first)
        reopen(s, s->path);
    return (first && __builtin_popcount(open_points(s, s->path, false)) <= SOLVER_OPEN_ENTRIES) ||
           advance(s, &s->depth, 0, SOLVER_OPEN_ENTRIES);
}

SHUFFLING bool solver_list(solver *s, bool only_even, uint64_t patience)
{
    int degree = PERMUTATION_LANES - __builtin_popcount(unknown_lanes(s->equations->start));
    int depth = s->depth;
    buffer_reset(&s->solutions);
    reopen(s, &s->path[depth]);
    for (bool found = !s->path[depth].entry || advance(s, &depth, s->depth, 0); found;
         found = advance(s, &depth, s->depth, 0)) {
        if (!only_even || !is_odd(s->path[depth].x.b[0], degree))
            buffer_push(&s->solutions, &s->path[depth].x, sizeof(invertible));
        if (s->equations->work > patience)
            return false;
    }
    return true;
}
