/* The pairs of a batch that satisfy the relators in a and b alone, and whose signs the other
 * relators allow. */
#ifndef CORE_SEARCH_IMAGES_SIEVE_H
#define CORE_SEARCH_IMAGES_SIEVE_H

#include "core/search/images/pair_list.h"
#include "core/word/words.h"

/* Pairs are tested so many at a time, which hides the latency of a shuffle. */
enum { SIEVE_TOGETHER = 8 };

typedef struct {
    const stallings_words *relators;
    size_t tested;  /* the first so many, which are in a and b */
    unsigned signs; /* bit 2 * (a is odd) + (b is odd), if the relators allow that */

    int count;
    const pair *living[PAIRS_IN_A_BATCH + SIEVE_TOGETHER];
} sieve;

/* It borrows the relators.  */
void sieve_init(sieve *s, const stallings_words *relators, size_t tested);

/* False if no pair with this `a` can pass. */
static inline bool sieve_admits(const sieve *s, const cycle_type *type)
{
    return s->signs >> 2 * type->is_odd & 3;
}

/* Sets `living` for the batch of this number, in an order that does not depend on whether the list
 * keeps its pairs. They are valid until the list is next used. Returns the steps taken. */
uint64_t sieve_batch(sieve *s, pair_list *list, int degree, size_t number);

/* About the steps that it takes to sieve all the pairs of these degrees. */
double sieve_forecast(const pair_list *list, const stallings_words *relators, int min_degree,
                      int max_degree);

#endif
