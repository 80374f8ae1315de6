/* What becomes of the subgroups that a search of finite index finds: they are held to the
 * conditions, given their invariants, counted and written as rows. */
#ifndef CORE_SEARCH_PROBLEM_RESULTS_H
#define CORE_SEARCH_PROBLEM_RESULTS_H

#include "core/census/table.h"
#include "core/group/kernel/kernel.h"
#include "core/search/orbits/leader.h"
#include "core/search/problem/problem.h"

/* {0} with the first two fields set is ready. It may serve one problem after another. A failure
 * sticks, and the census reports it when the search returns. */
typedef struct {
    const index_problem *problem;
    const census_spec *spec; /* the search's own, whose `count_only` a plan may change for a time */
    int64_t line;            /* of the group */
    bool is_sizing;          /* invariants, orbits and the filter are left out */
    void (*put_row)(buffer *rows, table *t, row r); /* NULL for table_put_row */

    stallings_status status;
    stallings_error error;
    invariant_calculator *calculator;
    kernel_calculator *kernels;
    orbit_walk orbit;
    buffer action, rep, values, text;
    buffer asked[FILTER_VALUES]; /* by the filter */
    uint64_t work;               /* on the result at hand */
} index_results;

void index_results_clear(index_results *r);

/* Whether results must come as tables. If not, index_results_count will do. */
static inline bool index_results_need_tables(const index_results *r)
{
    return !r->spec->count_only || r->problem->invariants || r->spec->condition || r->spec->up_to ||
           r->spec->per_group || index_problem_has_conditions(r->problem);
}

/* Counts results of one index, in the job's range, that stand for `weight` subgroups. O(1). */
void index_results_count(index_results *r, census_yield *yield, int index, int64_t count,
                         int64_t weight);

/* Adds a complete, canonically numbered table, if it is in range and meets the conditions. Up to
 * conjugacy it is its class's representative. `conjugates` may be 0 if it is not known. Returns the
 * work done, in a tree's steps. */
uint64_t index_results_add(index_results *r, census_yield *yield, table *t, uint32_t conjugates);

/* The same for all that the job keeps of a conjugacy class, given its representative, which is
 * spoilt. */
uint64_t index_results_add_class(index_results *r, census_yield *yield, table *t,
                                 uint32_t conjugates);

/* Adds a kernel, if it is in range and meets the conditions: for a `quotients` job, or for an
 * `index` job that only counts normal subgroups. `target` is the name of the group that it maps
 * onto; with NULL the action is the regular one, canonically numbered. Returns the work done. */
uint64_t quotient_results_add(index_results *r, census_yield *yield, const kernel *k,
                              const char *target);

#endif
