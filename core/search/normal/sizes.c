#include "core/search/normal/sizes.h"

#include "core/linear/echelon.h"
#include "core/word/cyclic.h"

#include <math.h>

enum { MAX_TABLE_ENTRIES = 1 << 24, SOCLE_WORK = 1 << 14, MAX_BOUND_WORK = 500000 };

typedef struct {
    int64_t most;
    watch *watch;
} allowance;

static bool goes_on(void *context, int64_t cosets, int64_t defined)
{
    (void)cosets;
    const allowance *a = context;
    return defined < 2 * a->most && !watch_ask(a->watch, "coset enumeration", -1, NULL);
}

/* A k-th power is 1 / k of a relator. With too few the group is infinite, unless it collapses. */
static bool looks_infinite(const stallings_words *relators)
{
    double sum = 0;
    for (size_t i = 0; i < relators->count; i++) {
        size_t length = words_length(relators, i);
        sum += length ? (double)word_root(words_at(relators, i), length) / (double)length : 0;
    }
    return sum <= relators->ambient_rank - 1 + 1e-9;
}

stallings_subgroup *sizes_enumerate(const stallings_words *relators, int64_t work, watch *w)
{
    int64_t letters = 2 * relators->ambient_rank;
    int64_t most = work / ((int64_t)words_start(relators, relators->count) + 2 * letters);
    if (most / 4 >= MAX_TABLE_ENTRIES / letters || looks_infinite(relators))
        return NULL;
    most = most < MAX_TABLE_ENTRIES / letters ? most : MAX_TABLE_ENTRIES / letters;
    stallings_words *none = most > 1 ? words_new(relators->ambient_rank) : NULL;
    stallings_subgroup *trivial = NULL;
    stallings_subgroup *preimage = NULL;
    stallings_limits limits = {most, goes_on, &(allowance){most, w}};
    if (none && stallings_fold(&trivial, none, NULL) == STALLINGS_OK &&
        stallings_subgroup_enumerate(&preimage, trivial, relators, &limits, NULL) != STALLINGS_OK)
        preimage = NULL;
    stallings_subgroup_free(trivial);
    stallings_words_free(none);
    return preimage;
}

/* What is left of an exponent without the primes that divide the order of no automorphism. One that
 * does not divide the socle's own order is that of a field's automorphism, and then the field has
 * 2^p elements or more, and the group over 2^(3p - 1). */
static size_t telling_part(size_t exponent, int order)
{
    size_t part = 1;
    for (size_t p = 2; exponent > 1; p++) {
        p = p * p > exponent ? exponent : p;
        bool tells = (size_t)order % p == 0 || (p < 11 && order >> (3 * p - 1));
        for (; exponent % p == 0; exponent /= p)
            part *= tells ? p : 1;
    }
    return part;
}

bool sizes_allow_socle(const stallings_words *relators, int order)
{
    stallings_words *lesser = words_new(relators->ambient_rank);
    bool has_memory = lesser;
    bool differs = false;
    for (size_t i = 0; has_memory && i < relators->count; i++) {
        size_t length = words_length(relators, i);
        size_t root = word_root(words_at(relators, i), length);
        size_t kept = root ? root * telling_part(length / root, order) : 0;
        differs |= kept < length;
        has_memory = words_add(lesser, words_at(relators, i), kept);
    }
    stallings_subgroup *whole =
        has_memory && differs ? sizes_enumerate(lesser, SOCLE_WORK, NULL) : NULL;
    bool allows = !whole || stallings_subgroup_index(whole) % order == 0;
    stallings_subgroup_free(whole);
    stallings_words_free(lesser);
    return allows;
}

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
