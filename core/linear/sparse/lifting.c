#include "core/linear/sparse/lifting.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    KERNEL_AT_ONCE = 128,
    SUMS = 2 * PRIME_LANES, /* of a probe's solutions, from which the denominator is guessed */
    SURE_BITS = 32          /* by which a fraction must be too simple for chance */
};

/* Some right sides, and how far their solutions have got. */
typedef struct {
    prime_matrix x, excess, residual; /* the first two are the latest digits */
    /* -1, 0 or 1: the right side in the remainder's rows, then x in the columns past the square */
    prime_matrix given;
    mpz_t unspent; /* the digits of the denominator that have yet to multiply those */
} attempt;

static bool attempt_init(attempt *a, const lifting *l, size_t width, computation *c)
{
    const triangle *t = l->solver.t;
    *a = (attempt){0};
    mpz_init_set(a->unspent, l->denominator);
    return prime_matrix_init(&a->x, t->a->columns, width, c) &&
           prime_matrix_init(&a->excess, t->a->count - t->rank, width, c) &&
           prime_matrix_init(&a->residual, t->a->count, width, c) &&
           prime_matrix_init(&a->given, t->a->columns - t->side, width, c);
}

static void attempt_clear(attempt *a)
{
    mpz_clear(a->unspent);
    prime_matrix_clear(&a->x);
    prime_matrix_clear(&a->excess);
    prime_matrix_clear(&a->residual);
    prime_matrix_clear(&a->given);
}

static void give_at_random(attempt *a, rng *r, size_t first_row, size_t end_row, size_t first)
{
    for (size_t i = first_row; i < end_row; i++) {
        for (size_t k = first; k < a->given.columns; k++) {
            uint64_t bits = rng_next(r);
            prime_matrix_row(&a->given, i)[k] = (int32_t)(bits & 1) - (int32_t)(bits >> 1 & 1);
        }
    }
}

static bool is_zero(const int32_t *entries, size_t count)
{
    return !count ||
           (!entries[0] && memcmp(entries, entries + 1, (count - 1) * sizeof *entries) == 0);
}

static bool is_solved(const attempt *a)
{
    return !mpz_sgn(a->unspent) &&
           is_zero(a->residual.entries, a->residual.rows * a->residual.stride);
}

/* to += times * from, for whole rows. */
static void add_rows(int32_t *restrict to, int32_t times, const int32_t *restrict from,
                     size_t count)
{
    for (size_t k = 0; times && k < count; k += PRIME_LANES)
        for (size_t i = 0; i < PRIME_LANES; i++)
            to[k + i] += times * from[k + i];
}

static bool take_step(attempt *a, const lifting *l, computation *c)
{
    const triangle *t = l->solver.t;
    prime_field f = l->solver.f;
    size_t stride = a->x.stride;
    int32_t digit = (int32_t)mpz_fdiv_q_ui(a->unspent, a->unspent, (unsigned long)f.p);
    if (digit > f.p / 2) {
        digit -= f.p;
        mpz_add_ui(a->unspent, a->unspent, 1);
    }
    int32_t *known = prime_matrix_row(&a->x, t->rank);
    size_t known_entries = (a->x.rows - t->rank) * stride;
    memset(known, 0, known_entries * sizeof *known);
    add_rows(known, digit, prime_matrix_row(&a->given, t->rank - t->side), known_entries);
    add_rows(prime_matrix_row(&a->residual, t->side), digit, a->given.entries,
             (t->rank - t->side) * stride);
    if (!solver_solve(&l->solver, &a->x, &a->excess, &a->residual, c))
        return false;
    add_rows(prime_matrix_row(&a->residual, t->rank), 1, a->excess.entries,
             a->excess.rows * stride);
    prime_loops_best()->combine(f, &a->residual, &l->rows, &a->x, COMBINE_CARRY);
    return true;
}

/* Multiplies d by the denominator of a fraction that is d x modulo m, if there is one that is much
 * too simple to be chance. In Euclid's algorithm a large quotient follows it (Monagan, 2004). */
static bool add_denominator(mpz_t d, size_t *bits, const mpz_t x, const mpz_t m, computation *c)
{
    mpz_t r, s, u, v, q;
    mpz_inits(r, s, u, v, q, NULL);
    mpz_set(r, m);
    mpz_mul(s, d, x);
    mpz_mod(s, s, m);
    mpz_set_ui(v, 1);
    while (mpz_sgn(s) && mpz_sizeinbase(r, 2) < mpz_sizeinbase(s, 2) + SURE_BITS &&
           computation_goes_on(c, 50 + 2 * (double)mpz_size(m))) {
        mpz_fdiv_qr(q, r, r, s);
        mpz_addmul(u, q, v);
        mpz_swap(r, s);
        mpz_swap(u, v);
    }
    bool found = !c->status && mpz_sizeinbase(r, 2) >= mpz_sizeinbase(s, 2) + SURE_BITS;
    mpz_mul(d, d, v);
    *bits = *bits + mpz_sizeinbase(v, 2) - 1 > mpz_sizeinbase(s, 2)
                ? *bits + mpz_sizeinbase(v, 2) - 1
                : mpz_sizeinbase(s, 2);
    mpz_clears(r, s, u, v, q, NULL);
    return found;
}

/* Random combinations of a probe's coordinates, as far as their digits go. */
typedef struct {
    mpz_t sums[SUMS], power, spare;
    rng coefficients;
} combinations;

static void add_digits(combinations *b, const prime_matrix *x, int32_t p)
{
    int64_t sums[SUMS] = {0};
    rng r = b->coefficients;
    for (size_t i = 0; i < x->rows; i++) {
        uint64_t bits = rng_next(&r);
        for (size_t k = 0; k < SUMS; k++, bits >>= 4)
            sums[k] += (int64_t)(bits & 15) * prime_matrix_row(x, i)[k % PRIME_LANES];
    }
    for (size_t k = 0; k < SUMS; k++) {
        mpz_set_d(b->spare, (double)sums[k]);
        mpz_addmul(b->sums[k], b->spare, b->power);
    }
    mpz_mul_ui(b->power, b->power, (unsigned long)p);
}

static bool guess_denominator(lifting *l, combinations *b, computation *c)
{
    size_t bits = 0;
    mpz_set_ui(b->spare, 1);
    for (size_t k = 0; k < SUMS; k++)
        if (!add_denominator(b->spare, &bits, b->sums[k], b->power, c))
            return false;
    mpz_mul(l->denominator, l->denominator, b->spare);
    bits = bits > mpz_sizeinbase(l->denominator, 2) ? bits : mpz_sizeinbase(l->denominator, 2);
    l->most_steps += bits / 23 + 4;
    return true;
}

/* Solves for a few random right sides, to learn what the denominator lacks. */
static bool probe(lifting *l, bool is_kernel_alone, computation *c)
{
    const triangle *t = l->solver.t;
    combinations b = {.coefficients = {rng_next(&l->random)}};
    for (size_t k = 0; k < SUMS; k++)
        mpz_init(b.sums[k]);
    mpz_init_set_ui(b.power, 1);
    mpz_init(b.spare);
    computation_begin(c, "denominator", 0);
    attempt a;
    bool ok = attempt_init(&a, l, PRIME_LANES, c);
    if (ok)
        give_at_random(&a, &l->random, is_kernel_alone ? t->rank - t->side : 0, a.given.rows, 0);
    for (size_t steps = 1, next = 4; ok && (ok = take_step(&a, l, c)); steps++) {
        if (is_solved(&a)) {
            l->most_steps += steps + 2;
            break;
        }
        add_digits(&b, &a.x, l->solver.f.p);
        if (steps == next && guess_denominator(l, &b, c))
            break;
        next += steps == next ? 2 + steps / 8 : 0;
    }
    attempt_clear(&a);
    for (size_t k = 0; k < SUMS; k++)
        mpz_clear(b.sums[k]);
    mpz_clears(b.power, b.spare, NULL);
    return ok && !c->status;
}

static bool keep_digits(lifting *l, const attempt *a, computation *c)
{
    const triangle *t = l->solver.t;
    size_t row = a->x.stride * sizeof(int32_t);
    size_t all = (t->a->count - t->side) * row;
    if (!l->steps++ && !(computation_has_room(c, (double)all * (double)l->most_steps) &&
                         buffer_reserve(&l->digits, all * l->most_steps)))
        return computation_check(c, false);
    l->width = a->x.stride;
    buffer_add(&l->digits, prime_matrix_row(&a->x, t->side), (t->rank - t->side) * row);
    buffer_add(&l->digits, a->excess.entries, a->excess.rows * row);
    return true;
}

/* Finds `vectors` of the kernel, from the one at `first`, and `count` other solutions. */
static bool lift(lifting *l, size_t first, size_t vectors, size_t count, computation *c)
{
    size_t side = l->solver.t->rank - l->solver.t->side;
    bool ok = l->most_steps || probe(l, !count, c);
    for (bool is_done = false; ok && !is_done;) {
        attempt a;
        ok = attempt_init(&a, l, vectors + count, c);
        for (size_t k = 0; ok && k < vectors; k++)
            prime_matrix_row(&a.given, side + first + k)[k] = 1;
        give_at_random(&a, &l->random, 0, ok ? side : 0, vectors);
        computation_begin(c, "lifting", 0);
        l->steps = 0;
        buffer_clear(&l->digits);
        for (size_t steps = 0; ok && !is_done && steps < l->most_steps; steps++) {
            ok = take_step(&a, l, c) && (!count || keep_digits(l, &a, c));
            c->expected = (c->done + c->work) * (double)l->most_steps / (double)(steps + 1);
            for (size_t i = 0; ok && i < a.excess.rows; i++)
                l->is_unlucky |= !is_zero(prime_matrix_row(&a.excess, i), vectors);
            is_done = l->is_unlucky || is_solved(&a);
        }
        attempt_clear(&a);
        ok = ok && (is_done || probe(l, !count, c));
    }
    return ok;
}

bool lifting_init(lifting *l, triangle *t, int32_t prime, computation *c)
{
    *l = (lifting){{prime_field_of(prime), t}, .random = {(uint64_t)prime}};
    mpz_init_set_ui(l->denominator, 1);
    return solver_find_rank(&l->solver, c);
}

static bool prepare(lifting *l, computation *c)
{
    return l->rows.starts ||
           (solver_factor(&l->solver, c) && solver_integer_rows(&l->rows, l->solver.t, c));
}

bool lifting_prove_rank(lifting *l, computation *c)
{
    const triangle *t = l->solver.t;
    size_t vectors = t->rank == t->a->count ? 0 : t->a->columns - t->rank;
    bool ok = !vectors || prepare(l, c);
    for (size_t k = 0; ok && !l->is_unlucky && k < vectors; k += KERNEL_AT_ONCE)
        ok = lift(l, k, vectors - k < KERNEL_AT_ONCE ? vectors - k : KERNEL_AT_ONCE, 0, c);
    return ok;
}

bool lifting_solve(lifting *l, size_t count, computation *c)
{
    return prepare(l, c) && lift(l, 0, l->solver.t->a->columns - l->solver.t->rank, count, c);
}

void lifting_value(mpz_t value, const lifting *l, size_t place, size_t k)
{
    enum { AT_ONCE = LONG_MAX > INT32_MAX ? 2 : 1 };
    const triangle *t = l->solver.t;
    const int32_t *digits = (const int32_t *)l->digits.data + (place - t->side) * l->width + k;
    size_t apart = (t->a->count - t->side) * l->width;
    mpz_set_ui(value, 0);
    for (size_t step = l->steps; step > 0;) {
        long some = 0;
        long power = 1;
        for (int i = 0; i < AT_ONCE && step > 0; i++, power *= l->solver.f.p)
            some = some * l->solver.f.p + digits[--step * apart];
        mpz_mul_ui(value, value, (unsigned long)power);
        (some < 0 ? mpz_sub_ui : mpz_add_ui)(value, value, (unsigned long)labs(some));
    }
}

void lifting_clear(lifting *l)
{
    solver_clear(&l->solver);
    rows_clear(&l->rows);
    mpz_clear(l->denominator);
    buffer_clear(&l->digits);
}
