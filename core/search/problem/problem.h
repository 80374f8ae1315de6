/* One group, and what an `index` or `quotients` job asks about it: its texts read, and its
 * conditions turned into relators where they can be. Every search for subgroups of finite index
 * starts from this, and hands what it finds to results.h. */
#ifndef CORE_SEARCH_PROBLEM_PROBLEM_H
#define CORE_SEARCH_PROBLEM_PROBLEM_H

#include "core/census/census.h"
#include "core/finite/targets/names.h"
#include "core/group/invariants/invariants.h"
#include "core/group/presentation/presentation.h"
#include "core/search/methods/methods.h"
#include "core/search/orbits/automorphisms.h"
#include "core/search/problem/passport.h"
#include "core/search/problem/torsion.h"

typedef struct {
    int ambient_rank;
    /* From 1, and narrowed to what the conditions allow. For a `quotients` job they bound the
     * order, and with --onto the greatest may be 0, for none. */
    int min_index, max_index;
    bool is_normal; /* every result is */
    presentation group;
    stallings_words *containing, *excluding; /* perhaps none */
    passport passport;
    cycle_conditions cycles; /* the passport's, those of --cycles, and then the torsion's */
    torsion torsion;
    automorphism_list *automorphisms; /* of --up-to, or NULL */
    target_list targets;              /* of --onto or --simple, those within the bounds */
    size_t dropped_targets;
    invariant_set invariants;

    /* Words whose normal closure every result holds: the group's relators, the powers that cycle
     * types make trivial, and for normal subgroups the words to be contained. */
    stallings_words *relators;
} index_problem;

/* Reads the spec's texts; an ambient rank of 0 is found from them. On failure *column (unless NULL)
 * is the option at fault. Appends to `notes`, unless NULL, what could surprise. Clear the problem
 * even if this fails. Linear in the texts. */
stallings_status index_problem_read(index_problem *p, const census_spec *spec, buffer *notes,
                                    const char **column, stallings_error *error);

/* Instead of reading it: completes a problem in which the caller has set the rank, the bounds,
 * the group, the two lists of words and the passport. The rest comes from the spec. */
stallings_status index_problem_complete(index_problem *p, const census_spec *spec,
                                        stallings_error *error);
void index_problem_clear(index_problem *p);

/* Appends bytes that are the same for two problems only if they ask the same, however they were
 * spelled. The order of words counts, since nothing says that a search ignores it. */
void index_problem_put_meaning(buffer *out, const index_problem *p);

/* The spec of one group of a job that has many. It borrows the texts of both. */
census_spec index_spec_of_group(const census_spec *spec, int64_t ambient_rank,
                                const char *relators);

static inline bool index_problem_has_conditions(const index_problem *p)
{
    return p->containing->count || p->excluding->count || p->cycles.count || p->torsion.divisor > 1;
}

#endif
