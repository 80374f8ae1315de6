/* Whether a subgroup is maximal: whether the action on its cosets keeps no system of blocks. */
#ifndef CORE_GROUP_INVARIANTS_PRIMITIVE_H
#define CORE_GROUP_INVARIANTS_PRIMITIVE_H

#include "core/base/buffer.h"
#include "core/base/watch.h"
#include "core/group/invariants/action.h"

/* The whole group is not maximal. About O(table) for each orbit of the subgroup on its cosets. */
stallings_status primitive_test(bool *is_primitive, const coset_action *a, buffer *scratch,
                                watch *w, stallings_error *error);

#endif
