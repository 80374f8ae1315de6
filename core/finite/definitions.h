/* The groups of order at most 20,000 that can be a minimal normal subgroup and are not abelian: the
 * simple groups, and A5 x A5. The next, A8 and PSL(3,4), have order 20,160 (Conway et al., "Atlas
 * of finite groups", 1985).
 *
 * Each acts on points on which its whole automorphism group acts too. Their order here, and the
 * numbers of the points, are part of the positions. */
#ifndef CORE_FINITE_DEFINITIONS_H
#define CORE_FINITE_DEFINITIONS_H

#include "core/finite/stabilizers.h"

enum { SOCLE_COUNT = 19 };

typedef struct {
    int degree;
    int inner_count, outer_count;
    perm inner[PERM_POINTS]; /* generate the group */
    perm outer[2];           /* with those, its automorphisms */
} socle_generators;

typedef struct {
    const char *name;
    int order;
    int factors; /* simple ones */
    void (*define)(socle_generators *g, int parameter);
    int parameter;
} socle_definition;

/* By increasing order. */
extern const socle_definition socle_definitions[SOCLE_COUNT];

#endif
