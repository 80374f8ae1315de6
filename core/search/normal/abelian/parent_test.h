/* Deciding from a map onto V, with no table, whether M is the parent of its kernel N.
 *
 * A *rival* is a minimal normal subgroup of G/M whose lifts could come before V: it acts trivially
 * on V, and has no later size and type. Whether it lifts is linear in the map, and so is which word
 * is the least in M and not in N. A rival that ties with V on size and type loses if that word
 * comes before its own least. If not, and every element above it lies in a lift, it wins. Only the
 * other ties are left to the table. */
#ifndef CORE_SEARCH_NORMAL_ABELIAN_PARENT_TEST_H
#define CORE_SEARCH_NORMAL_ABELIAN_PARENT_TEST_H

#include "core/search/normal/abelian/maps.h"
#include "core/search/normal/quotient/extension.h"

/* Forms are linear in the coefficients of a map. */
typedef struct {
    vectors obstacles; /* the forms that vanish when it lifts */
    parent_verdict if_lifted;
} rival;

typedef struct {
    field f;
    int maps;
    int rival_count; /* of those that some map lifts */
    rival *rivals;
    vectors words; /* the forms of the words of M, in order, that do not follow from earlier ones */
    int *overtaken; /* for each, how many rivals come before V if it is the first not to vanish */
} parent_test;

/* Whether it takes little memory, for so many rivals. */
bool parent_test_fits(const map_space *s, int rivals);

/* `rivals` are in their order. O(size d^2), and O(order d^2 depth) of each, for each plane. */
parent_test parent_test_prepare(arena *a, const map_space *s, minimal_normal kernel,
                                const minimal_normal *rivals, int count);

/* The coefficients are not all 0. */
parent_verdict parent_test_apply(const parent_test *t, const residue *coefficients, workspace *w);

#endif
