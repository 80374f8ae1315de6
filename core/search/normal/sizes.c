#include "core/search/normal/sizes.h"

#include "core/linear/echelon.h"

#include <math.h>

enum { MAX_BOUND_WORK = 500000 };

/* The dimension of the group's greatest elementary abelian p-quotient. Once the work is spent, each
 * relator left is taken to lessen it by one. */
static int quotient_dimension(arena *scratch, const stallings_words *relators, int p)
{
    arena_block *mark = scratch->top;
    echelon sums = echelon_new(scratch, field_of(p), relators->ambient_rank);
    residue *sum = ARENA_ARRAY(scratch, sums.width, residue);
    size_t done = 0;
    for (; done < relators->count && scratch->workspace->work < MAX_BOUND_WORK; done++) {
        const letter *word = words_at(relators, done);
        vector_zero(sum, sums.width);
        for (size_t i = 0; i < words_length(relators, done); i++)
            sum[word[i] / 2] =
                field_reduce(sums.f, sum[word[i] / 2] + (word[i] & 1 ? sums.f.p - 1 : 1));
        arena_add_work(scratch, (int64_t)words_length(relators, done) / 2);
        echelon_add(&sums, sum);
    }
    arena_release(scratch, mark);
    size_t left = (size_t)(sums.columns - sums.dimension);
    return left > relators->count - done ? (int)(left - (relators->count - done)) : 0;
}

/* The count is multiplicative in the index, and at a prime power it is a Gaussian binomial. */
static size_bound count_abelian(arena *scratch, const stallings_words *relators, int min_index,
                                int max_index)
{
    double *count = ARENA_ARRAY(scratch, max_index + 1, double);
    bool *is_composite = ARENA_ARRAY(scratch, max_index + 1, bool);
    count[1] = 1;
    for (int p = 2; p <= max_index; p++) {
        if (is_composite[p])
            continue;
        int dimension = quotient_dimension(scratch, relators, p);
        for (int n = max_index / p; n > 0; n--) {
            is_composite[n * p] = true;
            double subspaces = 1;
            for (int64_t j = 1, index = n * p; count[n] > 0 && j <= dimension && index <= max_index;
                 j++, index *= p) {
                subspaces *= (pow(p, (double)(dimension - j + 1)) - 1) / (pow(p, (double)j) - 1);
                count[index] = count[n] * subspaces;
            }
        }
    }
    size_bound bound = {0};
    for (int n = min_index; n <= max_index; n++) {
        bound.subgroups += count[n];
        bound.vertices += count[n] * n;
    }
    return bound;
}

static bool bound_in(workspace *w, size_bound *bound, const stallings_words *relators,
                     int min_index, int max_index)
{
    if (setjmp(w->no_memory))
        return false;
    *bound = count_abelian(&w->scratch, relators, min_index, max_index);
    return true;
}

bool sizes_lower_bound(size_bound *bound, const stallings_words *relators, int min_index,
                       int max_index)
{
    workspace w = {.scratch = {&w}};
    bool has_memory = bound_in(&w, bound, relators, min_index, max_index);
    arena_release(&w.scratch, NULL);
    return has_memory;
}
