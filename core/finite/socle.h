/* A group of definitions.h, with all its automorphisms listed. */
#ifndef CORE_FINITE_SOCLE_H
#define CORE_FINITE_SOCLE_H

#include "core/base/arena.h"
#include "core/finite/definitions.h"

enum { MAX_OUTER = 8 };

typedef struct {
    const socle_definition *definition;
    int degree;
    int count;           /* of automorphisms */
    perm *automorphisms; /* in lexicographic order, so the identity is the first */
    perm *inverses;
    uint8_t *outer; /* the class of each modulo the inner ones, which have 0 */
    int outer_count;
    uint8_t outer_product[MAX_OUTER][MAX_OUTER];
} socle;

/* O(automorphisms). */
socle *socle_build(arena *a, const socle_definition *definition);

/* The place of an automorphism in the list. O(log count). */
int socle_find(const socle *s, const perm *g);

#endif
