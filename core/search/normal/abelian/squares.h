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

#include "core/search/normal/quotient/quotient.h"

/* to = plus + y moved - minus; or, `backwards`, y^-1 (plus + moved - minus). */
typedef struct {
    int to, plus, moved, minus; /* corners */
    uint8_t y;
    bool backwards, is_subtracted; /* the latter swaps the signs of `moved` and `minus` */
} deduction;

/* That of v and the essential generators y and j, in bit fields. */
typedef uint32_t square;

enum { SQUARE_BITS = 5, SQUARE_MASK = (1 << SQUARE_BITS) - 1 };

/* {0} until squares_plan. */
typedef struct {
    int parameter_count, deduction_count, equation_count;
    int *parameters; /* corners */
    deduction *deductions;
    square *equations; /* those that no deduction uses */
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

/* The square as it gives c(yv, x). */
static inline deduction squares_rule(const quotient *q, square s)
{
    int v = (int)(s >> 2 * SQUARE_BITS);
    int j = s >> SQUARE_BITS & SQUARE_MASK;
    uint8_t y = s & SQUARE_MASK;
    return (deduction){squares_edge(q, q->left[y][v], j),
                       squares_offset(q, quotient_step(q, v, 2 * q->essential[j]), y),
                       squares_edge(q, v, j), squares_offset(q, v, y), y};
}

/* O(order essentials^2). */
squares squares_plan(arena *a, const quotient *q);

#endif
