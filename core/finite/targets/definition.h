/* The permutations that define each named target. The numbers of the points are part of the
 * positions. */
#ifndef CORE_FINITE_TARGETS_DEFINITION_H
#define CORE_FINITE_TARGETS_DEFINITION_H

#include "core/finite/targets/names.h"

/* Memory that runs out is noted in the buffers. */
typedef struct {
    size_t degree, shown; /* as in target.h */
    buffer inner;         /* permutations that generate the group */
    buffer outer;         /* with those, a group that is its automorphisms, if `has_outer` */
    bool has_outer;
} definition;

/* With `need_outer` the target is one of target_list_socles, and A6 is taken as PSL(2,9). */
void definition_of(definition *d, const target_name *name, bool need_outer);

/* For SL(2,q) and the families from there to TARGET_SUZUKI. */
void definition_of_matrices(definition *d, target_family family, int q);

/* For TARGET_MATHIEU and TARGET_JANKO. */
void definition_of_sporadic(definition *d, int number);

/* Appends the identity to one of its lists and returns it, or NULL. */
point *definition_add(const definition *d, buffer *list);

static inline permutation_group definition_group(const definition *d)
{
    return (permutation_group){d->degree, d->inner.size / (d->degree * sizeof(point)),
                               (const point *)d->inner.data};
}

void definition_clear(definition *d);

#endif
