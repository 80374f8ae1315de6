/* The ways into coset enumeration, and what they make of the finished table. */
#include "core/group/cosets/enumerate.h"

#include "core/group/cosets/abelian_bound.h"
#include "core/group/cosets/todd_coxeter.h"
#include "core/group/cosets/weights.h"
#include "core/word/words.h"

#include <stdlib.h>

/* Whether h's graph maps to the table with its base at c: whether h fixes that coset. */
static bool fixes(coset *image, const stallings_subgroup *h, const coset_table *t, coset c)
{
    vertex met = 1;
    image[0] = c;
    for (vertex v = 0; v < met; v++) {
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++) {
            coset next = t->entries[image[v] + t->column_of[h->label[arc]]];
            if (h->target[arc] == met)
                image[met++] = next;
            if (image[h->target[arc]] != next)
                return false;
        }
    }
    return true;
}

/* A subgroup of finite index is normal if it fixes the base's neighbours. False when memory runs
 * out. */
static bool test_normal(bool *normal, const stallings_subgroup *h, const coset_table *t)
{
    coset *image = calloc((size_t)h->vertices, sizeof *image);
    if (!image)
        return false;
    *normal = true;
    for (size_t g = 0; *normal && g < (size_t)h->ambient_rank; g++) {
        coset next = t->entries[t->width + t->column_of[2 * g]];
        *normal = next == t->width || fixes(image, h, t, next);
    }
    free(image);
    return true;
}

/* The caller clears the table, even on failure. */
static stallings_status enumerate(coset_table *t, bool *normal, const stallings_subgroup *h,
                                  const stallings_words *relators, const stallings_limits *limits,
                                  stallings_error *error)
{
    *t = (coset_table){0};
    if (graph_check_ranks(h->ambient_rank, relators->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    if (abelian_bound_is_hopeless(h, relators))
        return error_set(error, STALLINGS_OUT_OF_REACH,
                         "the index is infinite or out of reach: even with the group made abelian "
                         "it is over any limit on cosets");
    stallings_status status = todd_coxeter(t, h, relators, limits, error);
    if (!status && !test_normal(normal, h, t))
        return error_no_memory(error);
    return status;
}

stallings_status outline_enumerate(outline *o, const stallings_subgroup *h,
                                   const stallings_words *relators, const stallings_limits *limits,
                                   stallings_error *error)
{
    coset_table t;
    bool normal = false;
    stallings_status status = enumerate(&t, &normal, h, relators, limits, error);
    uint32_t index = t.weights ? t.alive * t.modulus : t.alive;
    *o = (outline){h->ambient_rank, index, (int64_t)index * h->ambient_rank, index, normal};
    coset_table_clear(&t);
    return status;
}

stallings_status stallings_subgroup_enumerate(stallings_subgroup **preimage,
                                              const stallings_subgroup *h,
                                              const stallings_words *relators,
                                              const stallings_limits *limits,
                                              stallings_error *error)
{
    coset_table t;
    bool normal = false;
    stallings_status status = enumerate(&t, &normal, h, relators, limits, error);
    *preimage =
        status || (t.weights && !weights_unfold(&t)) ? NULL : coset_table_finish(&t, t.width);
    coset_table_clear(&t);
    if (*preimage)
        (*preimage)->normal = normal;
    else if (!status)
        status = error_no_memory(error);
    return status;
}
