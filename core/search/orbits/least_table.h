/* Moving an action by an automorphism, and renumbering its points to give the least table. */
#ifndef CORE_SEARCH_ORBITS_LEAST_TABLE_H
#define CORE_SEARCH_ORBITS_LEAST_TABLE_H

#include "core/group/invariants/action.h"
#include "core/search/orbits/automorphisms.h"

/* Room for actions of one degree. {0} may be fitted, and fitted again. Tables are laid out as a
 * coset_action's. */
typedef struct {
    size_t degree, letters;
    bool is_regular; /* every base gives the same table */
    int32_t *first; /* the action that it was fitted to, with each of its orbits' points together */
    int32_t *from;  /* for the caller: an action to move */
    int32_t *moved;
    int32_t *least;
    int32_t *label, *order; /* of a numbering in the making; each label is -1 in between */
    int32_t *ends;          /* of the orbits */
    buffer memory;
} table_mover;

/* Sets `first`, and `least` to its least table. With an `order`, the action is faithful for a group
 * of that order; without, it is transitive. `is_least` spares the search. False when memory runs
 * out. */
bool mover_fit(table_mover *m, const coset_action *a, int64_t order, bool is_least);

/* Sets `least` to the least table of `from` under automorphism i, each orbit staying in its place.
 * O(degree * letters of the words), and at worst O(degree) tables. */
void mover_move(table_mover *m, const automorphism_list *list, int i);

/* A relator that `least` breaks, or NULL. O(degree * letters of the relators' roots). */
const table_word *mover_broken_relator(table_mover *m, const relator_set *relators);

#endif
