/* Gaussian elimination on the exponent sums of the relators and of the subgroup's basis. */
#include "core/group/cosets/abelian_bound.h"

#include "core/subgroup/graph/basis.h"
#include "core/word/words.h"

#include <stdlib.h>
#include <string.h>

enum { PRIME = INT32_MAX, STEPS_ALLOWED = 1 << 25 };

typedef struct {
    size_t generators, pivots;
    uint32_t
        *vectors; /* one for each generator, which is zero or starts there, and one to work on */
    int64_t steps_left;
} echelon;

/* Whether the words so far may still all lie in a kernel. */
static bool add_word(echelon *e, const letter *word, size_t length)
{
    size_t n = e->generators;
    uint32_t *v = e->vectors + n * n;
    memset(v, 0, n * sizeof *v);
    for (size_t i = 0; i < length; i++)
        v[word[i] / 2] = (v[word[i] / 2] + (word[i] % 2 ? PRIME - 1U : 1U)) % PRIME;
    e->steps_left -= (int64_t)(length + n);
    for (size_t g = 0; g < n; g++) {
        uint32_t *pivot = e->vectors + g * n;
        if (v[g] && !pivot[g]) {
            memcpy(pivot, v, n * sizeof *v);
            e->pivots++;
            break;
        }
        uint64_t factor = PRIME - v[g];
        for (size_t j = g; factor != PRIME && j < n; j++, e->steps_left--)
            v[j] = (uint32_t)(((uint64_t)v[j] * pivot[g] + factor * pivot[j]) % PRIME);
    }
    return e->pivots < n && e->steps_left > 0;
}

bool abelian_bound_is_hopeless(const stallings_subgroup *h, const stallings_words *relators)
{
    size_t n = (size_t)h->ambient_rank;
    if (graph_is_cover(h))
        return false;
    echelon e = {n, 0, calloc((n + 1) * n, sizeof(uint32_t)), STEPS_ALLOWED};
    bool hopeless = e.vectors != NULL;
    for (size_t i = 0; hopeless && i < relators->count; i++)
        hopeless = add_word(&e, words_at(relators, i), words_length(relators, i));
    basis b = {0};
    hopeless = hopeless && basis_init(&b, h);
    for (size_t i = 0; hopeless && i < b.count; i++)
        hopeless = add_word(&e, b.word, basis_spell_word(&b, i));
    basis_clear(&b);
    free(e.vectors);
    return hopeless;
}
