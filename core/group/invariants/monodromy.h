/* The monodromy group: the permutations of the cosets that the whole group makes. */
#ifndef CORE_GROUP_INVARIANTS_MONODROMY_H
#define CORE_GROUP_INVARIANTS_MONODROMY_H

#include "core/base/watch.h"
#include "core/group/invariants/action.h"
#include "core/linear/smith/abelian.h"

/* {0} is ready for use. */
typedef struct {
    buffer points, scratch;
    mpz_t order;
    bool has_order;
} monodromy_memory;

/* See order_of_transitive for the costs and limits. */
stallings_status monodromy_append_order(buffer *out, monodromy_memory *m, const coset_action *a,
                                        watch *w);

/* Appends "cyclic", "regular" or "irregular". O(ambient rank * degree * log degree). */
stallings_status monodromy_append_type(buffer *out, monodromy_memory *m, const coset_action *a);

void monodromy_clear(monodromy_memory *m);

#endif
