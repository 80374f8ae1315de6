/* The group that some results belong to, read once for all of them. */
#ifndef CLIENT_VERIFY_GROUP_H
#define CLIENT_VERIFY_GROUP_H

#include "core/search/problem/verdict.h"

/* {0} is none. */
typedef struct {
    int64_t line;
    census_spec spec; /* with its own options */
    index_problem problem;
    int64_t betti; /* its own, or -1 until that is asked for */

    buffer texts;
    result_filter *filter;
    index_results results;
} known_group;

/* Makes it the group on a line of the job. Among many, `encoded` is that line as census_line_put
 * writes it, or is empty if the job has none. O(1) if it is that group already. */
bool group_take(known_group *g, const census_spec *job_spec, int64_t line, span encoded,
                stallings_error *why);
void group_clear(known_group *g);

/* The action on one point. */
coset_action group_trivial_action(const known_group *g);

/* Whether the job's --where and --up-to keep a result that meets its other conditions. If so,
 * g->results.values holds its values. If they could not be asked, that is in g->results.status. */
bool group_keeps(known_group *g, kernel k, const char *target, stallings_error *why);

#endif
