/* The public header's function on presentations of subgroups. */
#include "core/group/rewriting/rewriting.h"

#include <stdlib.h>

/* NULL when memory runs out. */
static stallings_words *copy_relators(const subgroup_presentation *p)
{
    size_t size = p->count ? p->starts[p->count] : 0;
    letter *letters = calloc(size + 1, sizeof *letters);
    stallings_words *words = words_new(p->rank ? (int)p->rank : 1);
    bool ok = letters && words && (p->rank || words_add(words, letters, 1));
    for (size_t i = 0; ok && i < size; i++)
        letters[i] = (letter)p->letters[i];
    for (size_t i = 0; ok && i < p->count; i++)
        ok = words_add(words, letters + p->starts[i], p->starts[i + 1] - p->starts[i]);
    free(letters);
    if (ok)
        return words;
    stallings_words_free(words);
    return NULL;
}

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
        *own_relators = copy_relators(&p);
    if (*own_relators) {
        *generators = p.generators;
        p.generators = NULL;
    } else if (!status) {
        status = error_no_memory(error);
    }
    rewriting_clear(&p);
    return status;
}
