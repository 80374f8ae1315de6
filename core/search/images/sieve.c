#include "core/search/images/sieve.h"

#include <math.h>

/* In steps for each 64 pairs. */
enum { MAKING_WORK = 32, LEAST_OF_CLASS_WORK = 400 };

/* The signs of the permutations must satisfy the relators too. Eliminates the other generators. */
static unsigned allowed_signs(const stallings_words *relators)
{
    uint64_t pivots[PAIRS_MAX_RANK] = {0};
    unsigned allowed = 15;
    for (size_t i = 0; i < relators->count; i++) {
        uint64_t odd = 0;
        for (size_t k = words_start(relators, i); k < relators->ends[i]; k++)
            odd ^= (uint64_t)1 << relators->letters[k] / 2;
        while (odd > 3) {
            uint64_t *pivot = &pivots[63 - __builtin_clzll(odd)];
            *pivot = *pivot ? *pivot : odd;
            odd ^= *pivot;
        }
        for (unsigned signs = 0; signs < 4; signs++)
            if (((odd & signs >> 1) ^ (odd >> 1 & signs)) & 1)
                allowed &= ~(1U << signs);
    }
    return allowed;
}

void sieve_init(sieve *s, const stallings_words *relators, size_t tested)
{
    s->relators = relators;
    s->tested = tested;
    s->signs = allowed_signs(relators);
}

/* A word as shuffles: each a power of `a`, and then b or its inverse so many times. */
typedef struct {
    permutation a_power;
    int sign, b_count;
} syllable;

enum { MOST_SYLLABLES = 64 };

/* Takes the next syllables from the word, and returns how many. */
SHUFFLING static int read_syllables(syllable *out, const letter **word, const letter *end,
                                    const cycle_type *type)
{
    int count = 0;
    const letter *x = *word;
    for (; x < end && count < MOST_SYLLABLES; count++) {
        syllable *s = &out[count];
        *s = (syllable){identity(type->degree)};
        for (; x < end && *x < 2; x++)
            s->a_power = then(s->a_power, type->a[*x]);
        for (s->sign = x < end ? *x & 1 : 0; x < end && *x == 2 + s->sign; x++)
            s->b_count++;
    }
    *word = x;
    return count;
}

SHUFFLING static inline void follow(permutation *at, const pair *const *pairs, const syllable *s,
                                    int count)
{
    for (const syllable *end = s + count; s < end; s++) {
#pragma GCC unroll 8
        for (int i = 0; i < SIEVE_TOGETHER; i++)
            at[i] = then(at[i], s->a_power);
        for (int k = 0; k < s->b_count; k++) {
#pragma GCC unroll 8
            for (int i = 0; i < SIEVE_TOGETHER; i++)
                at[i] = then(at[i], pairs[i]->b[s->sign]);
        }
    }
}

/* Keeps the living pairs that satisfy a relator. */
SHUFFLING static void sift(sieve *s, const cycle_type *type, const letter *word, const letter *end)
{
    syllable first[MOST_SYLLABLES];
    syllable later[MOST_SYLLABLES];
    int first_count = read_syllables(first, &word, end, type);
    permutation start = identity(type->degree);
    int kept = 0;
    for (int i = 0; i < SIEVE_TOGETHER; i++)
        s->living[s->count + i] = s->living[0];
    for (int next = 0; next < s->count; next += SIEVE_TOGETHER) {
        permutation at[SIEVE_TOGETHER];
        const pair *pairs[SIEVE_TOGETHER];
#pragma GCC unroll 8
        for (int i = 0; i < SIEVE_TOGETHER; i++) {
            at[i] = start;
            pairs[i] = s->living[next + i];
        }
        follow(at, pairs, first, first_count);
        for (const letter *rest = word; rest < end;)
            follow(at, pairs, later, read_syllables(later, &rest, end, type));
#pragma GCC unroll 8
        for (int i = 0; i < SIEVE_TOGETHER; i++)
            if (__builtin_expect(agreeing(at[i], start) == EVERY_LANE, 0) && next + i < s->count)
                s->living[kept++] = pairs[i];
    }
    s->count = kept;
}

uint64_t sieve_batch(sieve *s, pair_list *list, int degree, size_t number)
{
    const cycle_type *type = pair_list_type(list, degree, number);
    pair_batch batch = pair_list_get(list, degree, number);
    unsigned signs = s->signs >> 2 * type->is_odd;
    s->count = 0;
    for (int i = signs & 1 ? 0 : batch.even; i < (signs & 2 ? batch.count : batch.even); i++)
        s->living[s->count++] = &batch.pairs[i];
    uint64_t work = batch.has_repeats ? (uint64_t)batch.count * MAKING_WORK : 0;
    for (size_t i = 0; i < s->tested && s->count; i++) {
        size_t length = words_length(s->relators, i);
        work += (uint64_t)s->count * (length + 4);
        sift(s, type, words_at(s->relators, i), words_at(s->relators, i) + length);
    }
    if (batch.has_repeats) {
        int kept = 0;
        for (int i = 0; i < s->count; i++)
            if (pair_is_least(type, s->living[i]->b[0]))
                s->living[kept++] = s->living[i];
        work += (uint64_t)s->count * LEAST_OF_CLASS_WORK;
        s->count = kept;
    }
    return 2 + work / 64;
}

/* There are about n! pairs of degree n, and twice as many with their repeats. */
double sieve_forecast(const pair_list *list, const stallings_words *relators, int min_degree,
                      int max_degree)
{
    double sifting = relators->count ? fmin((double)words_length(relators, 0), 100) + 4 : 4;
    double making =
        2 * (MAKING_WORK + (relators->ambient_rank > 2 ? LEAST_OF_CLASS_WORK : sifting));
    double work = 0;
    double pairs = 1;
    for (int n = 1; n <= max_degree; n++) {
        pairs *= n;
        bool is_kept = list->room && n <= PAIRS_MOST_KEPT_DEGREE;
        work += n < min_degree ? 0 : pairs * (is_kept ? sifting : making) / 64;
    }
    return work;
}
