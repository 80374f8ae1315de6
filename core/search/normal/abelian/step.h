/* The children of M for one irreducible module V of G/M: the kernels of the maps onto V.
 *
 * Each kernel has one map that is the first of some line of the basis, the `lead`, plus a
 * combination of the later lines. */
#ifndef CORE_SEARCH_NORMAL_ABELIAN_STEP_H
#define CORE_SEARCH_NORMAL_ABELIAN_STEP_H

#include "core/search/normal/abelian/parent_test.h"

/* What the steps from one M share. Each part is computed in `arena` when first needed. */
typedef struct {
    arena *arena, *temporary;
    const quotient *q;
    const stallings_words *relators;
    bool is_plain; /* take no shortcut */
    loop *loops;
    squares squares;
} abelian_base;

typedef struct {
    arena *arena;
    const abelian_base *base;
    map_space space; /* empty if M is the parent of no kernel */
    minimal_normal kernel;
    bool *centralizes;  /* for each minimal normal subgroup of G/M */
    int greatest_prime; /* of V, and of those that lift in every child */
    bool has_rivals;    /* some of them might lift and come before V */
    parent_test test;   /* or {0}, and then only a table decides */
    residue *coefficients;
} abelian_step;

/* m must last as long as the step. */
abelian_step abelian_open(arena *a, abelian_base *base, const module *m);

/* Sets the lead, and returns the first coefficient that is then free to be set. */
int abelian_set_lead(abelian_step *s, int lead);

/* For the kernel of the map at hand. */
parent_verdict abelian_verdict(const abelian_step *s);

/* The table of the kernel. */
extension abelian_extend(arena *a, const abelian_step *s);

#endif
