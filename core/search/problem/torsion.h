/* The finite subgroups of a group, where its presentation shows them all. A subgroup is free of
 * torsion exactly when each of them acts freely on its cosets. docs/conditions.md has the reasons.
 */
#ifndef CORE_SEARCH_PROBLEM_TORSION_H
#define CORE_SEARCH_PROBLEM_TORSION_H

#include "core/search/problem/coxeter.h"
#include "core/search/problem/cycle_conditions.h"

/* One that some of the generators generate. */
typedef struct {
    int64_t order;
    int rank;
    letter generators[COXETER_MAX_RANK];
} finite_subgroup;

/* {0} has none. */
typedef struct {
    buffer subgroups; /* finite_subgroups */
    int64_t divisor;  /* of every torsion-free subgroup's index, or COXETER_HUGE; 0 if not sought */
} torsion;

/* Adds to `types` words of finite order, each with that order as the length of every cycle. A
 * normal subgroup is torsion-free if `divisor` divides its index and it meets those; any other if,
 * besides, every orbit of each of the subgroups is as large as its order. It may stop at a divisor
 * above `most`, unless that is 0. Refuses any presentation that it does not know. */
stallings_status torsion_find(torsion *t, cycle_conditions *types, const stallings_words *relators,
                              int64_t most, stallings_error *error);

static inline size_t torsion_count(const torsion *t)
{
    return t->subgroups.size / sizeof(finite_subgroup);
}

static inline const finite_subgroup *torsion_subgroup(const torsion *t, size_t i)
{
    return (const finite_subgroup *)(const void *)t->subgroups.data + i;
}

#endif
