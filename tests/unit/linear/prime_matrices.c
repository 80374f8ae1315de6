/* Dense matrices modulo primes, beside the textbook's arithmetic. */
#include "core/linear/prime/loops.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

static const int32_t primes[] = {2, 3, 8191, 16776931, 16777259, INT32_MAX};

static prime_matrix zeros(size_t rows, size_t columns)
{
    prime_matrix m;
    REQUIRE(prime_matrix_init(&m, rows, columns, &(computation){0}));
    return m;
}

/* If `is_extreme`, every entry is the largest there is, so that no sum cancels. */
static prime_matrix random_matrix(rng *r, prime_field f, size_t rows, size_t columns,
                                  bool is_extreme)
{
    prime_matrix m = zeros(rows, columns);
    uint32_t rarity = 1 + rng_below(r, 3);
    for (size_t i = 0; i < rows * columns; i++)
        prime_matrix_row(&m, i / columns)[i % columns] =
            is_extreme             ? f.p / 2 + (f.p >> 20)
            : rng_below(r, rarity) ? 0
                                   : prime_reduce(f, (int64_t)rng_next(r));
    return m;
}

static prime_matrix copy_of(const prime_matrix *m)
{
    prime_matrix copy = zeros(m->rows, m->columns);
    memcpy(copy.entries, m->entries, m->rows * m->stride * sizeof(int32_t));
    return copy;
}

static void plain_product(prime_field f, prime_matrix *out, const prime_matrix *a,
                          const prime_matrix *b, size_t first)
{
    for (size_t i = 0; i < out->rows; i++) {
        int32_t *row = prime_matrix_row(out, i);
        for (size_t k = 0; k < a->columns; k++)
            for (size_t j = first; j < out->columns; j++)
                row[j] = prime_reduce(f, row[j] - (int64_t)prime_matrix_row(a, i)[k] *
                                                      prime_matrix_row(b, k)[j]);
    }
}

static bool are_congruent(prime_field f, const prime_matrix *a, const prime_matrix *b)
{
    for (size_t i = 0; i < a->rows * a->stride; i++)
        if (((int64_t)a->entries[i] - b->entries[i]) % f.p ||
            abs(a->entries[i]) > f.p / 2 + (f.p >> 20))
            return false;
    return true;
}

static const prime_loops *const sets[] = {
    &prime_loops_portable,
#ifdef __x86_64__
    &prime_loops_avx2,
    &prime_loops_avx512,
#endif
};

TEST(every_instruction_set_gives_the_plain_product)
{
    rng r = test_rng();
    for (int i = 0; i < 60; i++) {
        prime_field f = prime_field_of(primes[i % 6]);
        size_t rows = 1 + rng_below(&r, i % 4 ? 12 : 110);
        size_t terms = i % 5 ? rng_below(&r, 140) : 260;
        size_t columns = 1 + rng_below(&r, 60);
        size_t first = rng_below(&r, (uint32_t)columns);
        prime_matrix a = random_matrix(&r, f, rows, terms, i % 5 == 0);
        prime_matrix b = random_matrix(&r, f, terms, columns, i % 5 == 0);
        prime_matrix start = random_matrix(&r, f, rows, columns, false);
        prime_matrix want = copy_of(&start);
        plain_product(f, &want, &a, &b, first);
        for (size_t k = 0; k < sizeof sets / sizeof sets[0] && sets[k]->is_usable(); k++) {
            prime_matrix got = copy_of(&start);
            test_note("product %d, set %zu", i, k);
            sets[k]->subtract_product(f, &got, &a, &b, first);
            CHECK(are_congruent(f, &got, &want));
            prime_matrix_clear(&got);
        }
        prime_matrix *all[] = {&a, &b, &start, &want};
        for (int k = 0; k < 4; k++)
            prime_matrix_clear(all[k]);
    }
}

enum { ROWS = 8, TERMS = 136, COLUMNS = 56 };

static void check_real_product(rng *r, const prime_loops *set)
{
    static double x[ROWS * TERMS], y[TERMS * COLUMNS], z[ROWS * COLUMNS];
    for (size_t t = 0; t < TERMS * COLUMNS; t++) {
        x[t % (ROWS * TERMS)] = rng_below(r, 1000);
        y[t] = rng_below(r, 1000);
    }
    memset(z, 0, sizeof z);
    set->subtract_real_product(&(real_matrix){z, ROWS, COLUMNS, COLUMNS},
                               &(real_matrix){x, ROWS, TERMS, TERMS},
                               &(real_matrix){y, TERMS, COLUMNS, COLUMNS});
    for (size_t at = 0; at < ROWS * COLUMNS; at++) {
        for (size_t t = 0; t < TERMS; t++)
            z[at] += x[at / COLUMNS * TERMS + t] * y[t * COLUMNS + at % COLUMNS];
        CHECK(z[at] == 0);
    }
}

/* Each row of `a` has the factor 1 for the old row, and then a term for each row of b. */
TEST(every_instruction_set_combines_sparse_rows_and_multiplies_reals)
{
    rng r = test_rng();
    for (int i = 0; i < 36; i++) {
        prime_field f = prime_field_of(primes[i % 6]);
        prime_matrix a = random_matrix(&r, f, ROWS, TERMS, i % 5 == 0);
        prime_matrix b = random_matrix(&r, f, TERMS, 1 + rng_below(&r, COLUMNS), i % 5 == 0);
        prime_matrix want = zeros(ROWS, b.columns);
        plain_product(f, &want, &a, &b, 0);
        row_term terms[ROWS][TERMS + 1];
        size_t starts[ROWS + 1] = {0};
        for (size_t row = 0; row < ROWS; row++) {
            terms[row][0] = (row_term){1};
            for (uint32_t t = 0; t < TERMS; t++)
                terms[row][t + 1] = (row_term){-prime_matrix_row(&a, row)[t], t};
            starts[row + 1] = starts[row] + TERMS + 1;
        }
        size_t k = (size_t)i / 6 % (sizeof sets / sizeof sets[0]);
        const prime_loops *set = sets[k]->is_usable() ? sets[k] : sets[0];
        prime_matrix got = zeros(ROWS, b.columns);
        test_note("case %d", i);
        set->combine(f, &got, &(sparse_rows){ROWS, TERMS, starts, (row_term *)terms}, &b,
                     COMBINE_ONTO);
        CHECK(are_congruent(f, &got, &want));
        check_real_product(&r, set);
        prime_matrix *all[] = {&a, &b, &want, &got};
        for (int m = 0; m < 4; m++)
            prime_matrix_clear(all[m]);
    }
}

/* Uses the matrix up. The determinant is that of a square one. */
static size_t plain_rank(int32_t *determinant, prime_field f, prime_matrix *m)
{
    size_t rank = 0;
    *determinant = 1;
    for (size_t j = 0; j < m->columns && rank < m->rows; j++) {
        int32_t *pivot = prime_matrix_row(m, rank);
        for (size_t i = rank + 1; i < m->rows; i++) {
            int32_t *row = prime_matrix_row(m, i);
            for (size_t k = m->columns; !pivot[j] && row[j] && k-- > j;)
                pivot[k] = prime_reduce(f, (int64_t)pivot[k] + row[k]);
            int64_t c = row[j] ? prime_multiply(f, row[j], prime_inverse(f, pivot[j])) : 0;
            for (size_t k = j; c && k < m->columns; k++)
                row[k] = prime_reduce(f, row[k] - c * pivot[k]);
        }
        *determinant = prime_multiply(f, *determinant, pivot[j]);
        rank += pivot[j] != 0;
    }
    return rank;
}

static void check_solving(rng *r, const prime_echelon *e, const prime_matrix *given)
{
    prime_matrix square = zeros(e->rank, e->rank);
    for (size_t i = 0; i < e->rank; i++)
        for (size_t j = 0; j < e->rank; j++)
            prime_matrix_row(&square, i)[j] = prime_matrix_row(given, e->rows[i])[e->columns[j]];
    prime_matrix b = random_matrix(r, e->f, e->rank, 3, false);
    prime_matrix x = copy_of(&b);
    prime_matrix none = zeros(e->rank, 3);
    CHECK(prime_echelon_solve(e, &x, &(computation){0}));
    plain_product(e->f, &b, &square, &x, 0);
    CHECK(are_congruent(e->f, &b, &none));
    prime_matrix *all[] = {&square, &b, &x, &none};
    for (int k = 0; k < 4; k++)
        prime_matrix_clear(all[k]);
}

TEST(elimination_gives_the_plain_rank_determinant_and_solution)
{
    rng r = test_rng();
    for (int i = 0; i < 300; i++) {
        prime_field f = prime_field_of(primes[i % 6]);
        size_t rows = rng_below(&r, i % 25 ? 30 : 150);
        size_t columns = i % 5 < 2 ? rows : rng_below(&r, 50);
        size_t inner = rng_below(&r, 2 * (uint32_t)columns + 2);
        prime_matrix a = random_matrix(&r, f, rows, inner, false);
        prime_matrix b = random_matrix(&r, f, inner, columns, false);
        prime_matrix given = zeros(rows, columns);
        prime_matrix_subtract_product(f, &given, &a, &b);
        prime_matrix m = copy_of(&given);
        prime_echelon e;
        test_note("matrix %d", i);
        REQUIRE(prime_echelon_init(&e, f, &m, &(computation){0}));
        check_solving(&r, &e, &given);
        int32_t determinant = 0;
        CHECK_INT(e.rank, plain_rank(&determinant, f, &given));
        if (e.rank == rows && rows == columns)
            CHECK_INT(((int64_t)e.determinant - determinant) % f.p, 0);
        prime_echelon_clear(&e);
        prime_matrix *all[] = {&a, &b, &given, &m};
        for (int k = 0; k < 4; k++)
            prime_matrix_clear(all[k]);
    }
}
