/* What the results of each kind of job satisfy, worked out from the subgroup's graph and not by any
 * search. Each returns whether h does, and if not sets `why`. */
#ifndef CORE_SEARCH_MEMBERSHIP_H
#define CORE_SEARCH_MEMBERSHIP_H

#include "core/census/census.h"
#include "core/group/invariants/action.h"

bool words_admit(const census_spec *spec, const stallings_subgroup *h, stallings_error *why);
bool index_admits(const census_spec *spec, const stallings_subgroup *h, stallings_error *why);
bool is_class_representative(const stallings_subgroup *h, stallings_error *why);

/* The same for the kernel of an action that is faithful for a group of that order. */
bool quotients_admit(const census_spec *spec, const coset_action *a, int64_t order,
                     stallings_error *why);

#endif
