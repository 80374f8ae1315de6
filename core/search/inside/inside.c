#include "core/search/inside/inside.h"

#include "core/base/error.h"

#include <inttypes.h>

static stallings_status present_free(inside *s, const stallings_subgroup *h, stallings_error *error)
{
    int64_t rank = stallings_subgroup_rank(h);
    if (rank > STALLINGS_MAX_RANK)
        return error_set(error, STALLINGS_LIMIT,
                         "the subgroup has rank %" PRId64 ", over the limit of ambient rank %d",
                         rank, STALLINGS_MAX_RANK);
    stallings_status status = stallings_subgroup_basis(&s->generators, h, error);
    if (status)
        return status;
    const letter a = 0;
    s->relators = words_new(rank ? (int)rank : 1);
    bool ok =
        s->relators && (rank || (words_add(s->generators, &a, 0) && words_add(s->relators, &a, 1)));
    return ok ? STALLINGS_OK : error_no_memory(error);
}

stallings_status inside_open(inside *s, const stallings_subgroup *h,
                             const stallings_words *relators, stallings_error *error)
{
    *s = (inside){.whole_relators = relators && relators->count ? relators : NULL};
    stallings_status status =
        s->whole_relators
            ? stallings_subgroup_present(&s->generators, &s->relators, h, relators, error)
            : present_free(s, h, error);
    if (status)
        inside_clear(s);
    return status;
}

stallings_status inside_lift(stallings_subgroup **lifted, const inside *s,
                             const stallings_subgroup *k, stallings_error *error)
{
    stallings_status status = stallings_subgroup_image(lifted, k, s->generators, error);
    if (status || !s->whole_relators)
        return status;
    stallings_subgroup *folded = *lifted;
    status = stallings_subgroup_enumerate(lifted, folded, s->whole_relators, NULL, error);
    stallings_subgroup_free(folded);
    return status;
}

void inside_clear(inside *s)
{
    stallings_words_free(s->relators);
    stallings_words_free(s->generators);
    *s = (inside){0};
}
