/* The Smith form in large integers. Fraction-free elimination (Bareiss, 1968) gives the matrix's
 * rank and a multiple D of the torsion's order. Modulo D the group keeps its torsion and each Z
 * becomes Z/D, so the matrix is diagonalized there, where entries cannot grow. */
#include "core/linear/smith/big.h"

#include <stdlib.h>

typedef struct {
    mpz_t *entries;
    size_t relations, columns;
    computation *c;
    size_t *steps; /* of the elimination that each relation is scaled for */
    mpz_t modulus, divisor, s, t, u, v, x;
} reduction;

static mpz_ptr at(const reduction *b, size_t i, size_t j)
{
    return b->entries[i * b->columns + j];
}

static bool goes_on(const reduction *b, size_t entries, mpz_srcptr typical)
{
    double limbs = (double)mpz_size(typical);
    return computation_goes_on(b->c, (double)entries * (20 + 2 * limbs * limbs));
}

/* Moves the least entry other than 0 that lies past the first k relations and columns to (k, k). */
static bool place_pivot(reduction *b, size_t k)
{
    mpz_ptr least = NULL;
    size_t p = k;
    size_t q = k;
    for (size_t i = k; i < b->relations; i++) {
        for (size_t j = k; j < b->columns; j++) {
            if (mpz_sgn(at(b, i, j)) && (!least || mpz_cmpabs(at(b, i, j), least) < 0)) {
                least = at(b, i, j);
                p = i;
                q = j;
            }
        }
    }
    for (size_t j = k; least && j < b->columns; j++)
        mpz_swap(at(b, k, j), at(b, p, j));
    for (size_t i = k; least && i < b->relations; i++)
        mpz_swap(at(b, i, k), at(b, i, q));
    size_t steps = b->steps[p];
    b->steps[p] = b->steps[k];
    b->steps[k] = steps;
    return least != NULL;
}

/* A step only scales a relation that has a 0 in the pivot's column, so that waits until now. */
static void catch_up(reduction *b, size_t i, size_t k)
{
    for (size_t j = k; b->steps[i] < k && j < b->columns; j++) {
        mpz_mul(at(b, i, j), at(b, i, j), at(b, k - 1, k - 1));
        if (b->steps[i])
            mpz_divexact(at(b, i, j), at(b, i, j), at(b, b->steps[i] - 1, b->steps[i] - 1));
    }
    b->steps[i] = k + 1;
}

/* Makes each entry past (k, k) a minor of order k + 2. */
static void eliminate(reduction *b, size_t k)
{
    catch_up(b, k, k);
    for (size_t i = k + 1; i < b->relations; i++) {
        if (!mpz_sgn(at(b, i, k)) || !goes_on(b, b->columns - k, at(b, k, k)))
            continue;
        catch_up(b, i, k);
        for (size_t j = k + 1; j < b->columns; j++) {
            mpz_mul(b->x, at(b, i, j), at(b, k, k));
            mpz_submul(b->x, at(b, i, k), at(b, k, j));
            if (k)
                mpz_divexact(at(b, i, j), b->x, at(b, k - 1, k - 1));
            else
                mpz_swap(at(b, i, j), b->x);
        }
    }
}

/* Returns the rank r, and sets the modulus to the gcd of some minors of order r. */
static size_t find_modulus(reduction *b)
{
    size_t k = 0;
    for (; !b->c->status && place_pivot(b, k); k++)
        eliminate(b, k);
    mpz_set_ui(b->modulus, k == 0);
    if (k == 0 || b->c->status)
        return 0;
    /* The last step's minors form a matrix of rank 1, so their gcd follows from its edges. */
    mpz_set_ui(b->x, 0);
    for (size_t i = k - 1; i < b->relations; i++)
        mpz_gcd(b->modulus, b->modulus, at(b, i, k - 1));
    for (size_t j = k - 1; j < b->columns; j++)
        mpz_gcd(b->x, b->x, at(b, k - 1, j));
    mpz_mul(b->modulus, b->modulus, b->x);
    mpz_divexact(b->modulus, b->modulus, at(b, k - 1, k - 1));
    mpz_abs(b->modulus, b->modulus);
    return k;
}

/* If the divisor does not divide *other, mixes the two lines that start at the pivot and there so
 * that the pivot becomes their gcd, and returns true. */
static bool mix(reduction *b, mpz_t *pivot, mpz_t *other, size_t count, size_t step)
{
    mpz_tdiv_r(*other, *other, b->modulus);
    if (mpz_divisible_p(*other, b->divisor))
        return false;
    (void)goes_on(b, 4 * count, b->modulus);
    mpz_gcdext(b->divisor, b->s, b->t, *pivot, *other);
    mpz_divexact(b->u, *other, b->divisor);
    mpz_divexact(b->v, *pivot, b->divisor);
    mpz_gcd(b->divisor, b->divisor, b->modulus);
    for (size_t i = 0; i < count * step; i += step) {
        mpz_mul(b->x, b->s, pivot[i]);
        mpz_addmul(b->x, b->t, other[i]);
        mpz_mul(other[i], other[i], b->v);
        mpz_submul(other[i], b->u, pivot[i]);
        mpz_tdiv_r(other[i], other[i], b->modulus);
        mpz_tdiv_r(pivot[i], b->x, b->modulus);
    }
    return true;
}

/* Splits off a cyclic summand at (k, k), and leaves its order in the divisor. Entries are reduced
 * only when they come to the pivot's relation or column. */
static void split(reduction *b, size_t k)
{
    mpz_t *pivot = b->entries + k * b->columns + k;
    mpz_tdiv_r(*pivot, *pivot, b->modulus);
    mpz_gcd(b->divisor, *pivot, b->modulus);
    for (bool mixed = true; mixed && !b->c->status;) {
        mixed = false;
        for (size_t i = 1; k + i < b->relations; i++)
            (void)mix(b, pivot, pivot + i * b->columns, b->columns - k, 1);
        for (size_t j = 1; k + j < b->columns; j++)
            mixed |= mix(b, pivot, pivot + j, b->relations - k, b->columns);
    }
    if (b->c->status || mpz_cmp(b->divisor, b->modulus) == 0)
        return;
    mpz_divexact(b->u, b->modulus, b->divisor);
    mpz_divexact(b->v, *pivot, b->divisor);
    mpz_invert(b->v, b->v, b->u);
    for (size_t i = k + 1; i < b->relations && goes_on(b, b->columns - k, at(b, i, k)); i++) {
        mpz_divexact(b->x, at(b, i, k), b->divisor);
        mpz_mul(b->x, b->x, b->v);
        mpz_tdiv_r(b->x, b->x, b->u);
        for (size_t j = k + 1; mpz_sgn(b->x) && j < b->columns; j++)
            mpz_submul(at(b, i, j), b->x, at(b, k, j));
    }
}

static bool add_torsion(abelian_group *g, reduction *b, size_t rank)
{
    abelian_group finite = {0};
    size_t diagonal = b->relations < b->columns ? b->relations : b->columns;
    bool ok = true;
    for (size_t k = 0; ok && k < diagonal; k++) {
        split(b, k);
        ok = computation_check(b->c, abelian_add(&finite, b->divisor));
    }
    for (size_t k = diagonal - rank; ok && k < finite.count; k++)
        ok = computation_check(b->c, abelian_add(g, finite.factors[k]));
    abelian_clear(&finite);
    return ok;
}

bool big_init(big_matrix *m, size_t relations, size_t columns, computation *c)
{
    *m = (big_matrix){computation_array(c, relations, columns * sizeof(mpz_t)), relations, columns};
    for (size_t i = 0; m->entries && i < relations * columns; i++)
        mpz_init(m->entries[i]);
    return m->entries != NULL;
}

void big_clear(big_matrix *m)
{
    for (size_t i = 0; m->entries && i < m->relations * m->columns; i++)
        mpz_clear(m->entries[i]);
    free(m->entries);
    *m = (big_matrix){0};
}

bool big_reduce(abelian_group *g, big_matrix *m, mpz_srcptr exponent, computation *c)
{
    reduction b = {m->entries, m->relations, m->columns, c};
    mpz_inits(b.modulus, b.divisor, b.s, b.t, b.u, b.v, b.x, NULL);
    size_t rank = m->columns;
    big_matrix copy = {0};
    if (exponent) {
        mpz_set(b.modulus, exponent);
    } else if (big_init(&copy, m->relations, m->columns, c)) {
        for (size_t i = 0; i < m->relations * m->columns; i++)
            mpz_set(copy.entries[i], m->entries[i]);
        b.entries = copy.entries;
        b.steps = computation_array(c, m->relations, sizeof *b.steps);
        rank = b.steps ? find_modulus(&b) : 0;
        b.entries = m->entries;
    }
    big_clear(&copy);
    free(b.steps);
    g->betti += m->columns - rank;
    bool ok = !c->status && (mpz_cmp_ui(b.modulus, 1) == 0 || add_torsion(g, &b, rank));
    mpz_clears(b.modulus, b.divisor, b.s, b.t, b.u, b.v, b.x, NULL);
    return ok;
}
