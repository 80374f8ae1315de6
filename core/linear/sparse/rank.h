/* The rank of a sparse matrix. */
#ifndef CORE_LINEAR_SPARSE_RANK_H
#define CORE_LINEAR_SPARSE_RANK_H

#include "core/linear/sparse/triangle.h"

/* Sets t->rank, and may flip t. The rank is modulo a prime that divides no entry, or for 0 over the
 * rationals: the rank modulo some prime, which can only be less, with a proof that it is not. */
bool rank_find(triangle *t, int32_t modulus, computation *c);

/* Replaces the entries by their residues, and drops those that are 0. */
void rank_reduce_entries(sparse_rows *a, int32_t modulus);

#endif
