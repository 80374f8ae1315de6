/* The irreducible modules of a numbered group, one for each set of Galois conjugates, modulo a
 * prime that splits it.
 *
 * Each is found among the functions on the cosets of a large subgroup, as all the copies of it that
 * lie there: most often one. A basis of functions takes the values of an identity matrix on some
 * cosets, the pivots. Then row i of an element's matrix is the values at pivot i's image, so no
 * matrix need ever be multiplied. */
#ifndef CORE_FINITE_CHARACTERS_IRREDUCIBLES_H
#define CORE_FINITE_CHARACTERS_IRREDUCIBLES_H

#include "core/finite/characters/subgroups.h"
#include "core/linear/prime/matrix.h"

typedef struct {
    int degree, conjugates;
    bool is_trivial;
    size_t space;        /* the cosets on which it is found */
    int *copies;         /* of it, on each space's */
    prime_matrix values; /* a row for each coset, and a column for each function */
    uint32_t *pivots;
} irreducible;

/* {0} is an empty one. */
typedef struct {
    prime_field f;
    size_t count, space_count;
    irreducible *items;
    coset_space *spaces;
    size_t bytes; /* about all that it holds */
} irreducible_list;

/* The prime is as in characters_find. The list is left empty if some module has no place with many
 * times fewer cosets than the group has elements. It is to be cleared even on failure. */
bool irreducibles_find(irreducible_list *list, const numbering *n, const class_list *classes,
                       int32_t floor, computation *c);

void irreducibles_clear(irreducible_list *list);

#endif
