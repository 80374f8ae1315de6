/* The small irreducible modules of a finite quotient, of dimension 2 or more.
 *
 * Those on which the last step of the search acts trivially are the parent's. For the others, go up
 * a tower of subgroups that refines the chief series. A module of one subgroup has an irreducible
 * submodule W for the one before, which is no larger, and by Frobenius reciprocity it is a factor
 * of the module induced from W. */
#ifndef CORE_SEARCH_NORMAL_MODULES_INDUCTION_H
#define CORE_SEARCH_NORMAL_MODULES_INDUCTION_H

#include "core/finite/modules/module.h"
#include "core/search/normal/quotient/quotient.h"

/* All that have at most `room` vectors, over every prime, sorted, on the essential generators.
 * `inherited` is the same list for the parent, with at least as much room; the result may share its
 * matrices. `temporary` is an empty arena, and is left so. */
module_list induction_modules(arena *a, arena *temporary, const quotient *q, const quotient *parent,
                              const module_list *inherited, int room);

#endif
