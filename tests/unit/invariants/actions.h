/* Permutation actions for the tests of invariants. A failure ends the test, and strings live until
 * then. */
#ifndef TESTS_UNIT_INVARIANTS_ACTIONS_H
#define TESTS_UNIT_INVARIANTS_ACTIONS_H

#include "core/finite/order/order.h"
#include "core/group/invariants/invariants.h"
#include "tests/support/subgroups.h"

/* The stabilizer of point 0, to free. It takes over `images`, laid out as a permutation_group's. */
stallings_subgroup *stabilizer_of(point *images, int ambient_rank, int degree);

typedef enum {
    FIBRE_ANY,      /* uniform permutations */
    FIBRE_EVEN,     /* even ones */
    FIBRE_CYCLIC,   /* v + k */
    FIBRE_DIHEDRAL, /* k + v and k - v */
    FIBRE_SPARSE,   /* mostly the identity, else a transposition */
    FIBRE_PRODUCT,  /* one permutation for all the edges of a generator */
    FIBRE_KINDS
} fibre_kind;

/* A subgroup of index at most `degree` in h, from a permutation over each edge. It frees h. */
stallings_subgroup *random_cover(rng *r, stallings_subgroup *h, int degree, fibre_kind kind);

/* The whole free group. */
stallings_subgroup *whole_group(int ambient_rank);

/* A tower of up to three covers of random kinds, of index at most `most`. */
stallings_subgroup *random_tower(rng *r, int ambient_rank, int most);

/* Relators that fix every coset of h: powers of short words, and products of those. */
stallings_words *random_relators(rng *r, const stallings_subgroup *h, int count, size_t longest);

/* The modular group on the cosets of Gamma(N), Gamma_1(N) or Gamma_0(N). */
typedef enum { GAMMA, GAMMA_1, GAMMA_0 } gamma_kind;
stallings_subgroup *gamma_subgroup(gamma_kind kind, int level);

/* The values, or the message of a refusal. */
const char *invariants_text(const stallings_subgroup *h, const stallings_words *relators,
                            invariant_set set);

const char *number_text(const mpz_t n);

#endif
