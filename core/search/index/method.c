#include "core/search/index/method.h"

bool lattice_pays(const index_problem *p)
{
    return p->max_index > CENSUS_MAX_INDEX;
}

stallings_status lattice_open(census **opened, const census_spec *spec, index_results *results,
                              stallings_error *error)
{
    (void)opened, (void)spec, (void)results;
    return error_set(error, STALLINGS_LIMIT, "normal subgroups of index over %d are out of reach",
                     CENSUS_MAX_INDEX);
}
