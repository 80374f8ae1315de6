/* The census of one group's subgroups of finite index. Its plan chooses the method. */
#ifndef CORE_SEARCH_INDEX_ONE_GROUP_H
#define CORE_SEARCH_INDEX_ONE_GROUP_H

#include "core/census/census.h"

/* For an `index` census, or a `words` census of finite index. */
stallings_status one_group_open(census **c, const census_spec *spec, stallings_error *error);

/* As sims_use_kernel, for such a census whose method is Sims'. */
const char *one_group_use_kernel(census *c, int n);

#endif
