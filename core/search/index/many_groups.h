/* The census of many groups, one to a line. A position is the line; inside a group it goes on with
 * a byte for the method, and that method's position. So one unit may run through hundreds of easy
 * groups, and a hard one is still cut among workers. Effort is in groups finished. */
#ifndef CORE_SEARCH_INDEX_MANY_GROUPS_H
#define CORE_SEARCH_INDEX_MANY_GROUPS_H

#include "core/census/lines.h"

stallings_status many_groups_open(census **c, const census_spec *spec, stallings_error *error);

#endif
