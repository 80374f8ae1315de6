/* The rank of the exponent sums of the relators and of the subgroup's basis. */
#include "core/group/cosets/abelian_bound.h"

#include "core/linear/prime/matrix.h"
#include "core/subgroup/graph/basis.h"
#include "core/word/words.h"

enum { MOST_ENTRIES = 1 << 23, MOST_LETTERS = 1 << 25 };

/* Whether the letters so far are few enough, which keeps each sum a residue. */
static bool add_word(int32_t *row, size_t *letters, const letter *word, size_t length)
{
    *letters += length;
    for (size_t i = 0; *letters < MOST_LETTERS && i < length; i++)
        row[word[i] / 2] += word[i] % 2 ? -1 : 1;
    return *letters < MOST_LETTERS;
}

bool abelian_bound_is_hopeless(const stallings_subgroup *h, const stallings_words *relators)
{
    size_t n = (size_t)h->ambient_rank;
    size_t letters = 0;
    size_t rank = n;
    basis b = {0};
    prime_matrix m = {0};
    computation c = {0};
    bool ok = !graph_is_cover(h) && basis_init(&b, h) &&
              relators->count + b.count <= MOST_ENTRIES / prime_padded(n) &&
              prime_matrix_init(&m, relators->count + b.count, n, &c);
    for (size_t i = 0; ok && i < relators->count; i++)
        ok = add_word(prime_matrix_row(&m, i), &letters, words_at(relators, i),
                      words_length(relators, i));
    for (size_t i = 0; ok && i < b.count; i++)
        ok = add_word(prime_matrix_row(&m, relators->count + i), &letters, b.word,
                      basis_spell_word(&b, i));
    ok = ok && prime_matrix_rank(&rank, prime_field_of(INT32_MAX), &m, &c);
    prime_matrix_clear(&m);
    basis_clear(&b);
    return ok && rank < n;
}
