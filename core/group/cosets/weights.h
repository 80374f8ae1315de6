/* Enumerating the trivial subgroup by way of a cyclic one, which has that many times fewer cosets.
 *
 * If a relator is h^N, the cosets of <h> are enumerated, each standing for one element t of it.
 * Each entry has a weight e modulo N, such that t x = h^e t' in the group. On the complete table
 * the loops of the relators give all the relations of <h> (Reidemeister and Schreier), and so its
 * order. This is the modified Todd-Coxeter method of Holt, Eick and O'Brien's Handbook, 5.3.2. */
#ifndef CORE_GROUP_COSETS_WEIGHTS_H
#define CORE_GROUP_COSETS_WEIGHTS_H

#include "core/group/cosets/relator_set.h"
#include "core/group/cosets/table.h"

/* The relator with the greatest exponent, if that is worth the weights; or NULL. */
const table_word *weights_choose_power(const relator_set *s);

/* Lowers the modulus of a complete, compact table to the order of h, the root of `power`. False
 * when memory runs out. O(cosets * letters of the roots). */
bool weights_find_order(coset_table *t, const relator_set *s, const table_word *power);

/* Makes it the trivial subgroup's table, which has no weights. False when memory runs out.
 * O(its entries). */
bool weights_unfold(coset_table *t);

#endif
