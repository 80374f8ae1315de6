/* The maps from M onto a module V that commute with conjugation, in the free group on the essential
 * generators of Q = G/M.
 *
 * A map gives each edge of Q's table a vector c(v, x), which is 0 on a spanning tree, and takes a
 * loop to the sum along it. It commutes with a generator y when moving the table by y, on the left,
 * changes c by the differences of some function l of the vertices. So each y, v and x give a
 * *square*:
 *
 *     c(yv, x) + l(y, v) = y c(v, x) + l(y, vx),    with l(y, 1) = 0.
 *
 * Three corners give the fourth. When no square has just three, the first edge still unknown is
 * made a *parameter*. Few are needed, about as many as Q has defining relators, and neither they
 * nor the order of the deductions depend on V. The other squares are equations on them. */
#ifndef CORE_SEARCH_NORMAL_ABELIAN_SQUARES_H
#define CORE_SEARCH_NORMAL_ABELIAN_SQUARES_H

#include "core/search/normal/abelian/action.h"

typedef struct deduction deduction;

/* {0} until squares_plan. */
typedef struct {
    int parameter_count, deduction_count;
    int *parameters; /* corners */
    deduction *deductions;
} squares;

/* The numbers of the corners c(v, j-th essential generator) and l(j-th of them, v). */
static inline int squares_edge(const quotient *q, int v, int j)
{
    return 2 * (v * q->essentials + j);
}

static inline int squares_offset(const quotient *q, int v, int j)
{
    return squares_edge(q, v, j) + 1;
}

/* O(order essentials^2). */
squares squares_plan(arena *a, const quotient *q);

/* Evaluates some maps side by side. Each of `maps` lists the d entries of each parameter. Vector
 * corner * d + i of the result has entry i of that corner under each map. */
vectors squares_evaluate(arena *memory, const squares *s, const action *a, vectors maps);

/* The basis, as echelon_kernel gives it, of all the maps; and their `values`, as above. `memory` is
 * not the scratch arena. */
vectors squares_solve(arena *memory, vectors *values, const squares *s, const action *a);

#endif
