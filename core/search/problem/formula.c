#include "core/search/problem/formula.h"

#include "core/base/divisors.h"
#include "core/search/problem/problem.h"
#include "core/word/cyclic.h"

#include <gmp.h>
#include <math.h>

/* Once h(n) has more bits, a(n) is far beyond a double. */
enum { MOST_BITS = 20000 };

/* Each generator's order, 0 for infinite, if every relator is conjugate to a power of one. */
static bool find_orders(size_t *orders, const stallings_words *relators)
{
    for (size_t i = 0; i < relators->count; i++) {
        size_t ends = word_conjugator(words_at(relators, i), words_length(relators, i));
        const letter *word = words_at(relators, i) + ends;
        size_t length = words_length(relators, i) - 2 * ends;
        if (word_root(word, length) > 1)
            return false;
        if (length)
            orders[word[0] / 2] = gcd(orders[word[0] / 2], length);
    }
    return true;
}

/* Multiplies each h[n] by the number of solutions of x^order = 1 in S_n. The cycle through the last
 * point has some length d that divides the order. Returns the last n that is still in reach. */
static int multiply_by_solutions(mpz_t *h, mpz_t *solutions, size_t order, int last)
{
    mpz_t ways;
    mpz_init(ways);
    mpz_set_ui(solutions[0], 1);
    int n = 1;
    for (; n <= last; n++) {
        mpz_set_ui(solutions[n], 0);
        mpz_set_ui(ways, 1);
        if (order == 0)
            mpz_mul_ui(solutions[n], solutions[n - 1], (unsigned long)n);
        for (size_t d = 1; d <= (size_t)n && d <= order; d++) {
            if (order % d == 0)
                mpz_addmul(solutions[n], ways, solutions[(size_t)n - d]);
            mpz_mul_ui(ways, ways, (size_t)n - d);
        }
        mpz_mul(h[n], h[n], solutions[n]);
        if (mpz_sizeinbase(h[n], 2) > MOST_BITS)
            break;
    }
    mpz_clear(ways);
    return n - 1;
}

/* t(n) = (n-1)! a(n) counts the transitive actions, and so stays whole:
 * h(n) = sum over i of binomial(n-1, i-1) t(i) h(n-i). */
static double count_subgroups(int64_t *exact, mpz_t *t, mpz_t *h, int n)
{
    mpz_t ways;
    mpz_t term;
    mpz_init_set_ui(ways, 1);
    mpz_init(term);
    mpz_set(t[n], h[n]);
    for (int i = 1; i < n; i++) {
        mpz_mul(term, ways, t[i]);
        mpz_submul(t[n], term, h[n - i]);
        mpz_mul_ui(ways, ways, (unsigned long)(n - i));
        mpz_divexact_ui(ways, ways, (unsigned long)i);
    }
    mpz_fac_ui(ways, (unsigned long)n - 1);
    mpz_divexact(term, t[n], ways);
    *exact = mpz_fits_slong_p(term) ? mpz_get_si(term) : -1;
    double rounded = mpz_sizeinbase(term, 2) < 1024 ? mpz_get_d(term) : INFINITY;
    mpz_clears(ways, term, NULL);
    return rounded;
}

static void evaluate(index_formula *f, const index_problem *p, const size_t *orders)
{
    mpz_t h[CENSUS_MAX_INDEX + 1];
    mpz_t t[CENSUS_MAX_INDEX + 1];
    for (int n = 0; n <= p->max_index; n++) {
        mpz_init_set_ui(h[n], 1);
        mpz_init(t[n]);
    }
    int last = p->max_index;
    int factors = 0;
    for (int g = 0; g < p->ambient_rank; g++) {
        last = multiply_by_solutions(h, t, orders[g], last);
        f->is_free &= orders[g] == 0;
        factors += orders[g] != 1;
    }
    for (int n = 1; n <= p->max_index; n++) {
        f->subgroups[n] = -1;
        double count = n <= last ? count_subgroups(&f->subgroups[n], t, h, n) : INFINITY;
        f->total += n >= p->min_index ? count : 0;
        f->classes += n >= p->min_index ? count / (factors > 1 ? n : 1) : 0;
    }
    for (int n = 0; n <= p->max_index; n++)
        mpz_clears(h[n], t[n], NULL);
}

bool index_formula_find(index_formula *f, const census_spec *spec)
{
    *f = (index_formula){.is_free = true};
    if (spec->kind != CENSUS_INDEX || spec->has_groups || census_filters(spec))
        return false;
    index_problem p;
    size_t orders[STALLINGS_MAX_RANK] = {0};
    bool applies = index_problem_read(&p, spec, NULL, NULL, NULL) == STALLINGS_OK &&
                   find_orders(orders, p.relators);
    if (applies)
        evaluate(f, &p, orders);
    index_problem_clear(&p);
    return applies;
}
