#include "core/linear/smith/big.h"

bool hermite_init(lattice_basis *l, size_t columns, mpz_srcptr modulus, computation *c)
{
    l->modulus = modulus;
    if (!big_init(&l->basis, columns + 1, columns, c))
        return false;
    for (size_t j = 0; modulus && j < columns; j++)
        mpz_set(big_at(&l->basis, j, j), modulus);
    return true;
}

typedef struct {
    const big_matrix *m;
    mpz_srcptr modulus;
    computation *c;
    mpz_t q, s, t, u, v;
} adding;

static void count_work(adding *a, size_t entries, mpz_srcptr x, mpz_srcptr y)
{
    (void)computation_goes_on(a->c,
                              (double)entries * (20 + (double)mpz_size(x) * (double)mpz_size(y)));
}

/* Reduces entry j of row i by row j. */
static void reduce_entry(adding *a, size_t i, size_t j)
{
    mpz_ptr entry = big_at(a->m, i, j);
    mpz_ptr pivot = big_at(a->m, j, j);
    if (!mpz_sgn(pivot) || mpz_cmpabs(entry, pivot) < 0)
        return;
    mpz_tdiv_qr(a->q, entry, entry, pivot);
    for (size_t k = j + 1; k < a->m->columns; k++)
        if (mpz_sgn(big_at(a->m, j, k)))
            mpz_submul(big_at(a->m, i, k), a->q, big_at(a->m, j, k));
    count_work(a, a->m->columns - j, a->q, a->modulus ? a->modulus : a->q);
}

/* Mixes row j and the new vector so that they start with the gcd of their entries, and with 0. */
static void mix(adding *a, size_t j)
{
    mpz_t *row = a->m->entries + j * a->m->columns;
    mpz_t *vector = a->m->entries + a->m->columns * a->m->columns;
    mpz_gcdext(a->q, a->s, a->t, row[j], vector[j]);
    mpz_divexact(a->u, vector[j], a->q);
    mpz_divexact(a->v, row[j], a->q);
    mpz_swap(row[j], a->q);
    mpz_set_ui(vector[j], 0);
    for (size_t k = j + 1; k < a->m->columns; k++) {
        if (!mpz_sgn(row[k]) && !mpz_sgn(vector[k]))
            continue;
        mpz_mul(a->q, a->s, row[k]);
        mpz_addmul(a->q, a->t, vector[k]);
        mpz_mul(vector[k], vector[k], a->v);
        mpz_submul(vector[k], a->u, row[k]);
        mpz_swap(row[k], a->q);
        if (a->modulus) {
            mpz_tdiv_r(row[k], row[k], a->modulus);
            mpz_tdiv_r(vector[k], vector[k], a->modulus);
        }
    }
    count_work(a, 6 * (a->m->columns - j), a->v, a->modulus ? a->modulus : a->v);
}

bool hermite_add(lattice_basis *l, bool *has_grown, computation *c)
{
    adding a = {&l->basis, l->modulus, c};
    mpz_inits(a.q, a.s, a.t, a.u, a.v, NULL);
    size_t n = l->basis.columns;
    size_t changed = 0; /* the rows from here on are as they were */
    for (size_t j = 0; j < n && !c->status; j++) {
        mpz_ptr entry = hermite_entry(l, j);
        if (l->modulus && mpz_sgn(entry))
            mpz_tdiv_r(entry, entry, l->modulus);
        reduce_entry(&a, n, j);
        if (mpz_sgn(entry)) {
            mix(&a, j);
            changed = j + 1;
        }
    }
    for (size_t i = l->modulus ? 0 : changed; i-- > 0 && !c->status;)
        for (size_t j = i + 1; mpz_sgn(big_at(a.m, i, i)) && j < n; j++)
            reduce_entry(&a, i, j);
    mpz_clears(a.q, a.s, a.t, a.u, a.v, NULL);
    if (has_grown)
        *has_grown = changed > 0;
    return computation_goes_on(c, 20 * (double)n);
}
