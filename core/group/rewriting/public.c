/* The public header's function on presentations of subgroups. */
#include "core/group/rewriting/rewriting.h"

stallings_status stallings_subgroup_present(stallings_words **generators,
                                            stallings_words **own_relators,
                                            const stallings_subgroup *h,
                                            const stallings_words *relators, stallings_error *error)
{
    *generators = *own_relators = NULL;
    subgroup_presentation p;
    stallings_status status = rewriting_present(&p, h, relators, error);
    if (!status && p.rank > STALLINGS_MAX_RANK)
        status = error_set(error, STALLINGS_LIMIT,
                           "the presentation has %zu generators, over the limit of ambient rank %d",
                           p.rank, STALLINGS_MAX_RANK);
    if (!status && (p.rank || words_add(p.generators, &(letter){0}, 0)))
        *own_relators = rewriting_relators(&p);
    if (*own_relators) {
        *generators = p.generators;
        p.generators = NULL;
    } else if (!status) {
        status = error_no_memory(error);
    }
    rewriting_clear(&p);
    return status;
}
