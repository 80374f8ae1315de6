#include "core/search/index/method.h"

#include "core/search/index/normal/normal.h"

bool lattice_pays(const index_problem *p)
{
    return normal_lattice_pays(p);
}

stallings_status lattice_open(census **opened, const census_spec *spec, index_results *results,
                              stallings_error *error)
{
    return normal_open(opened, spec, results, error);
}
