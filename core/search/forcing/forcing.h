/* Subgroups of finite index, by a search that fills next the slot that is nearest to being forced.
 *
 * As in Sims' search, a slot gets each vertex that it could hold, a new one last, so each subgroup
 * is one sequence of choices. Which slot comes next depends only on the choices so far. Following
 * those from another base gives a conjugate's sequence, and only the least of a class is kept.
 *
 * Conditions give it a start. Where few points lie on some cycle, the base is one of them, and only
 * the others are compared with it. For torsion-free subgroups, new vertices come a whole regular
 * orbit of the largest finite subgroup at a time. */
#ifndef CORE_SEARCH_FORCING_FORCING_H
#define CORE_SEARCH_FORCING_FORCING_H

#include "core/group/rewriting/simplify.h"
#include "core/search/problem/results.h"

/* It is for `index` jobs that are not of normal subgroups, unless the relators are very long. */
bool forcing_can_search(const index_problem *p);

/* Whether it can, and is likely to be faster than Sims' search. That one is a little ahead where
 * nearly every branch has results, and alone prunes by words to be contained. */
bool forcing_pays(const index_problem *p);

/* As sims_open. The census is a tree. */
stallings_status forcing_open(census **opened, const census_spec *spec, index_results *results,
                              stallings_error *error);

/* The same from other generators of the group, which it borrows. Conditions then prune nothing. */
bool forcing_can_search_from(const index_problem *p, const simplified *group);
stallings_status forcing_open_from(census **opened, const census_spec *spec, index_results *results,
                                   const simplified *group, stallings_error *error);

#endif
