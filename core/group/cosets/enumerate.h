/* A subgroup of a presented group, when only its counts are wanted. */
#ifndef CORE_GROUP_COSETS_ENUMERATE_H
#define CORE_GROUP_COSETS_ENUMERATE_H

#include "core/subgroup/fold/outline.h"

/* The outline of what stallings_subgroup_enumerate gives, with no memory spent on its graph. */
stallings_status outline_enumerate(outline *o, const stallings_subgroup *h,
                                   const stallings_words *relators, const stallings_limits *limits,
                                   stallings_error *error);

#endif
