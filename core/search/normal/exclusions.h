/* What coset enumerations, made as the search goes, rule out: indices that do not divide the order
 * of a finite group, and socles that the relators forbid. Only empty nodes are passed over, so it
 * does not matter when each is learnt. */
#ifndef CORE_SEARCH_NORMAL_EXCLUSIONS_H
#define CORE_SEARCH_NORMAL_EXCLUSIONS_H

#include "core/base/watch.h"
#include "core/search/normal/nonabelian/step.h"
#include "core/search/normal/range.h"

/* It starts as {0} with the first four set. The last three of those are told what is learnt. */
typedef struct {
    const stallings_words *relators;
    arena *arena;
    index_range *range;
    nonabelian *nonabelian;
    watch *watch; /* or NULL */

    int attempts;
    stallings_subgroup *whole; /* the group's table, while that is being read */
    enum { SOCLE_UNTRIED, SOCLE_ALLOWED, SOCLE_RULED_OUT } socles[SOCLE_COUNT];
} exclusions;

void exclusions_clear(exclusions *e);

/* Tries to enumerate the group, if the search has done enough work since the last attempt. */
void exclusions_update(exclusions *e);

/* Whether a step may still have the t-th socle, which has that order. */
bool exclusions_allow_socle(exclusions *e, int t, int order);

#endif
