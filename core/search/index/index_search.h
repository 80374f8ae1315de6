/* The search of one group for its subgroups of finite index or its finite quotients, by one of
 * several methods. All give the same results, but each has positions of its own, so a method once
 * chosen is kept with them.
 */
#ifndef CORE_SEARCH_INDEX_INDEX_SEARCH_H
#define CORE_SEARCH_INDEX_INDEX_SEARCH_H

#include "core/search/images/symmetric/subgroup_search.h"
#include "core/search/images/targets/target_store.h"
#include "core/search/problem/results.h"

/* {0} is ready. It may serve one group after another, and keeps what they can share. */
typedef struct {
    census_spec spec;
    index_problem problem;
    index_results results;
    image_plan plan;  /* for METHOD_IMAGES, once it has asked */
    simplified group; /* the same for METHOD_FORCING_SIMPLIFIED */
    pair_list pairs;
    target_store targets;
    census *search; /* NULL until it is opened */
} index_search;

/* Leaves the last group for one whose `problem`, now empty, the caller fills in. */
void index_search_begin(index_search *s, const census_spec *spec, int64_t line);

/* Takes up a group, whose texts must outlive its search. */
stallings_status index_search_read(index_search *s, const census_spec *spec, int64_t line,
                                   stallings_error *error);

/* Whether the method can search this group at all. */
bool index_search_can_use(index_search *s, int64_t method);

/* The plan of METHOD_IMAGES, which is made at the first call; NULL when memory runs out. */
const image_plan *index_search_plan(index_search *s);

/* Opens a census of the caller's own, for a method that can be used. Close it even if this fails.
 */
stallings_status index_search_open_census(census **opened, index_search *s, const census_spec *spec,
                                          index_results *results, stallings_error *error);

stallings_status index_search_open(index_search *s, int64_t method, stallings_error *error);

/* As census_run, but adds to the yield. */
stallings_status index_search_run(census_yield *yield, index_search *s, census_unit *unit,
                                  stallings_error *error);

void index_search_clear(index_search *s);

#endif
