/* One step down the lattice: from G/M to G/N, where M/N is a minimal normal subgroup of G/N. */
#ifndef CORE_SEARCH_NORMAL_QUOTIENT_EXTENSION_H
#define CORE_SEARCH_NORMAL_QUOTIENT_EXTENSION_H

#include "core/search/normal/quotient/quotient.h"

#include <string.h>

/* An element of G/N is a pair: an element of G/M and a `fibre`, 0 for the identity. In an abelian
 * step that is a vector, as a number in base p; otherwise an automorphism of M/N. */
typedef struct {
    const quotient *base;
    quotient whole;
    minimal_normal kernel; /* M/N */
    int fibres;
    int32_t *below, *fibre; /* the pair of each vertex */
    int32_t *vertex;        /* of each pair, at below * fibres + fibre; or NO_ELEMENT */
} extension;

/* Whether M is the parent of N, as far as that is known with no table. */
typedef enum { PARENT_NO, PARENT_YES, PARENT_UNKNOWN } parent_verdict;

/* The sum of two vectors that are written as numbers in base p. */
static inline int fibre_sum(int a, int b, int p)
{
    if (p == 2)
        return a ^ b;
    if (a < p && b < p)
        return a + b < p ? a + b : a + b - p;
    int sum = a + b;
    for (int place = p; a && b; a /= p, b /= p, place *= p)
        sum -= a % p + b % p >= p ? place : 0;
    return sum;
}

extension extension_new(arena *a, const quotient *base, minimal_normal kernel, int fibres);

/* Fills the table. `move` gives the fibre to which the letter x takes the pair (v, fibre), and is
 * inlined. O(size). */
__attribute__((always_inline)) static inline void
extension_fill(extension *e, int (*move)(const void *context, int v, int fibre, int x),
               const void *context)
{
    quotient *q = &e->whole;
    int reached = 1;
    for (int v = 0; v < reached; v++) {
        for (int x = 0; x < q->letters; x++) {
            int below = quotient_step(e->base, e->below[v], x);
            int fibre = move(context, e->below[v], e->fibre[v], x);
            int32_t *u = &e->vertex[below * e->fibres + fibre];
            if (*u == NO_ELEMENT) {
                *u = reached++;
                e->below[*u] = below;
                e->fibre[*u] = fibre;
                q->parent[*u] = v;
                q->arrival[*u] = (letter)x;
                q->depth[*u] = q->depth[v] + 1;
            }
            q->to[v * q->letters + x] = *u;
        }
    }
}

#endif
