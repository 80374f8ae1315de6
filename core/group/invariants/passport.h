/* The passport: the cycle type on the cosets of each generator, and then of their product. */
#ifndef CORE_GROUP_INVARIANTS_PASSPORT_H
#define CORE_GROUP_INVARIANTS_PASSPORT_H

#include "core/base/buffer.h"
#include "core/group/invariants/action.h"

/* Appends it as JSON, unless `out` is NULL. Returns the number of cycles in it, or 0 when memory
 * runs out. O(degree * ambient rank). */
int64_t passport_append(buffer *out, buffer *scratch, const coset_action *a);

/* The genus of the branched cover whose passport has that many cycles (Riemann and Hurwitz). */
static inline int64_t passport_genus(const coset_action *a, int64_t cycles)
{
    return ((int64_t)a->degree * (a->ambient_rank - 1) - cycles) / 2 + 1;
}

#endif
