/* The last word on a result that meets the conditions which a search can test: whether it passes
 * `--where` and leads its orbit, and then its values. */
#ifndef CORE_SEARCH_PROBLEM_VERDICT_H
#define CORE_SEARCH_PROBLEM_VERDICT_H

#include "core/search/problem/results.h"

/* A subgroup of finite index. */
typedef struct {
    kernel k;           /* with an order of 0, the action is that on its cosets */
    const char *target; /* of a kernel, or NULL */
    table *t;           /* its table, or NULL for a kernel */
} found_subgroup;

/* Whether the job keeps it. If so, r->values holds the job's columns. False too on a failure, which
 * is in r->status. Adds to r->work. */
bool verdict_keeps(index_results *r, const found_subgroup *h);

/* Just `--where`, and just the values; for the members of a class that is not kept as one. */
bool verdict_passes_filter(index_results *r, const found_subgroup *h);
bool verdict_find_values(index_results *r, const found_subgroup *h);

/* Appends an action as `graph` has it. */
void verdict_put_action(buffer *out, const coset_action *a);

#endif
