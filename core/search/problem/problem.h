/* One group, and what an `index` job asks about it: its texts read, and its conditions turned into
 * relators where they can be. Every search for subgroups of finite index starts from this, and
 * hands what it finds to results.h. */
#ifndef CORE_SEARCH_PROBLEM_PROBLEM_H
#define CORE_SEARCH_PROBLEM_PROBLEM_H

#include "core/census/census.h"
#include "core/group/invariants/invariants.h"
#include "core/group/presentation/presentation.h"
#include "core/search/methods/methods.h"
#include "core/search/problem/passport.h"

typedef struct {
    int ambient_rank;
    int min_index, max_index; /* from 1, and narrowed to the passport's */
    bool is_normal;           /* every result is */
    presentation group;
    stallings_words *containing, *excluding; /* perhaps none */
    passport passport;
    invariant_set invariants;

    /* Words whose normal closure every result holds: the group's relators, the powers that the
     * passport makes trivial, and for normal subgroups the words to be contained. */
    stallings_words *relators;
} index_problem;

/* Reads the spec's texts; an ambient rank of 0 is found from them. On failure *column (unless NULL)
 * is the option at fault. Appends to `notes`, unless NULL, what could surprise. Clear the problem
 * even if this fails. Linear in the texts. */
stallings_status index_problem_read(index_problem *p, const census_spec *spec, buffer *notes,
                                    const char **column, stallings_error *error);

/* Instead of reading it: completes a problem in which the caller has set all but `relators`. */
stallings_status index_problem_complete(index_problem *p, const census_spec *spec,
                                        stallings_error *error);
void index_problem_clear(index_problem *p);

/* The spec of one group of a job that has many. It borrows the texts of both. */
census_spec index_spec_of_group(const census_spec *spec, int64_t ambient_rank,
                                const char *relators);

static inline bool index_problem_has_conditions(const index_problem *p)
{
    return p->containing->count || p->excluding->count || p->passport.degree;
}

#endif
