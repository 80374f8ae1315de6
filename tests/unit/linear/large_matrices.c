/* The methods for large sparse matrices, each beside the plain Smith form. */
#include "core/linear/smith/large.h"
#include "core/linear/sparse/determinant.h"
#include "core/linear/sparse/rank.h"
#include "core/linear/sparse/solver.h"
#include "core/linear/sparse/volume.h"
#include "tests/support/test.h"

#include <math.h>

typedef struct {
    sparse_matrix m;
    sparse_rows a, transposed;
    triangle t;
    computation c;
} example;

static void example_clear(example *e)
{
    sparse_clear(&e->m);
    rows_clear(&e->a);
    rows_clear(&e->transposed);
    triangle_clear(&e->t);
}

static void order(example *e, triangle_kind kind, int32_t modulus)
{
    REQUIRE(sparse_copy(&e->a, &e->m, true, &e->c) && e->a.starts);
    if (modulus)
        rank_reduce_entries(&e->a, modulus);
    REQUIRE(rows_transpose(&e->transposed, &e->a, &e->c));
    REQUIRE(triangle_find(&e->t, &e->a, &e->transposed, kind, &e->c));
}

typedef struct {
    uint64_t seed;
    uint32_t relations, columns;
    uint32_t reach; /* how far from the diagonal a term may be */
} recipe;

/* Rows repeat, follow from the two before and have common factors, so that there are kernels on
 * both sides and many invariant factors. */
static example example_of(recipe how)
{
    example e = {0};
    rng r = {how.seed};
    uint32_t longest = 2 + rng_below(&r, 7);
    uint32_t factor = rng_below(&r, 2) ? 1 : 2 + rng_below(&r, 11);
    int32_t word[3 * 8] = {0};
    size_t length = 0;
    REQUIRE(sparse_start(&e.m, how.columns));
    for (uint32_t i = 0; i < how.relations; i++) {
        length = length > 16 || rng_below(&r, 5) ? 0 : length;
        for (uint32_t k = rng_below(&r, length ? 2 : longest) + !length; k > 0; k--) {
            uint32_t j = i * how.columns / how.relations + rng_below(&r, how.reach);
            word[length++] = (int32_t)(2 * (j % how.columns) + rng_below(&r, 2));
        }
        REQUIRE(sparse_add(&e.m, word, length, rng_below(&r, 3) ? factor : 1));
    }
    return e;
}

static recipe random_recipe(rng *r, uint32_t most)
{
    uint32_t columns = 1 + rng_below(r, most);
    uint32_t relations =
        rng_below(r, 2) ? columns + rng_below(r, 3) : 1 + rng_below(r, 4 * columns);
    return (recipe){rng_next(r), relations, columns, columns};
}

/* Clears the group. */
static const char *spelled(abelian_group *g)
{
    buffer out = {0};
    abelian_spell(&out, g);
    const char *result = text("%s", buffer_text(&out));
    buffer_clear(&out);
    abelian_clear(g);
    return result;
}

static abelian_group plain_group(recipe how)
{
    example e = example_of(how);
    abelian_group g = {0};
    REQUIRE(sparse_reduce(&g, &e.m, &e.c));
    example_clear(&e);
    return g;
}

static size_t dimension(const abelian_group *g, int32_t modulus)
{
    size_t count = g->betti;
    for (size_t i = 0; modulus && i < g->count; i++)
        count += mpz_divisible_ui_p(g->factors[i], (unsigned long)modulus) != 0;
    return count;
}

static void compare_methods(int count)
{
    static const int32_t moduli[] = {0, 2, 0, 3, 0, 5, INT32_MAX};
    rng r = test_rng();
    for (int i = 0; i < count; i++) {
        recipe how = random_recipe(&r, i % 10 ? 30 : 120);
        int32_t modulus = moduli[i % 7];
        abelian_group want = plain_group(how);
        test_note("matrix %d", i);
        example e = example_of(how);
        order(&e, TRIANGLE_ANY, modulus);
        CHECK(rank_find(&e.t, modulus, &e.c));
        CHECK_INT(how.columns - e.t.rank, dimension(&want, modulus));
        example_clear(&e);
        e = example_of(how);
        order(&e, TRIANGLE_UNITS, 0);
        abelian_group g = {0};
        CHECK(characters_reduce(&g, &e.t, &e.c));
        CHECK_TEXT(spelled(&g), spelled(&want));
        example_clear(&e);
    }
}

TEST(ranks_and_characters_agree_with_the_plain_way)
{
    compare_methods(300);
}

LONG_TEST(many_ranks_and_characters_agree_with_the_plain_way)
{
    compare_methods(20000);
}

static void compare_bands(int count)
{
    rng r = test_rng();
    int banded = 0;
    for (int i = 0; i < count; i++) {
        recipe how = random_recipe(&r, 300);
        how.reach = 2 + rng_below(&r, 5);
        abelian_group want = plain_group(how);
        test_note("matrix %d", i);
        example e = example_of(how);
        order(&e, TRIANGLE_UNITS, 0);
        abelian_group g = {0};
        bool is_banded = false;
        CHECK(banded_reduce(&g, &is_banded, &e.a, &e.transposed, &e.c));
        CHECK(is_banded || large_reduce(&g, &e.m, LARGE_WITH_TORSION, &e.c));
        CHECK_TEXT(spelled(&g), spelled(&want));
        banded += is_banded;
        example_clear(&e);
    }
    CHECK(banded > count / 2);
}

TEST(bands_agree_with_the_plain_way)
{
    compare_bands(60);
}

LONG_TEST(many_bands_agree_with_the_plain_way)
{
    compare_bands(5000);
}

/* A matrix given by rows of `columns` entries. */
static void load(example *e, const int32_t *entries, size_t relations, size_t columns)
{
    REQUIRE(rows_init(&e->a, relations, columns, relations * columns, &e->c));
    for (size_t k = 0, size = 0; k < relations * columns; k++) {
        e->a.terms[size] = (row_term){entries[k], (uint32_t)(k % columns)};
        e->a.starts[k / columns + 1] = size += entries[k] != 0;
    }
    REQUIRE(rows_transpose(&e->transposed, &e->a, &e->c));
    REQUIRE(triangle_find(&e->t, &e->a, &e->transposed, TRIANGLE_UNITS, &e->c));
}

TEST(an_unlucky_prime_is_found_out)
{
    int32_t p = prime_before(PRIME_FAST_LIMIT);
    int32_t q = prime_before(p);
    const int32_t entries[] = {2, 3, 5, 2 + p, 3, 5, 2, 3 + q, 5};
    example e = {0};
    load(&e, entries, 3, 3);
    CHECK(rank_find(&e.t, 0, &e.c));
    CHECK_INT(e.t.rank, 3);
    abelian_group g = {0};
    CHECK(characters_reduce(&g, &e.t, &e.c));
    CHECK_TEXT(spelled(&g), text("[%lld]", 5LL * p * q));
    example_clear(&e);
}

TEST(a_divisor_that_one_prime_takes_for_the_determinant_is_not)
{
    int32_t p = prime_before(PRIME_FAST_LIMIT);
    const int32_t entries[] = {7, 0, 0, p + 1};
    example e = {0};
    load(&e, entries, 2, 2);
    e.t.rank = 2;
    mpz_t divisor;
    mpz_init_set_ui(divisor, 7);
    bool is_equal = true;
    CHECK(determinant_is(&is_equal, &e.t, divisor, &e.c) && !is_equal);
    mpz_mul_si(divisor, divisor, p + 1);
    CHECK(determinant_is(&is_equal, &e.t, divisor, &e.c) && is_equal);
    mpz_clear(divisor);
    example_clear(&e);
}

/* Adding rows and columns to one another hides a diagonal matrix in large entries. */
TEST(the_volume_bound_holds_and_is_tight_for_small_entries)
{
    rng r = test_rng();
    for (int round = 0; round < 40; round++) {
        size_t n = 2 + rng_below(&r, round % 8 ? 30 : 120);
        int64_t most = INT64_C(1) << (round % 2 ? 10 : 30);
        computation c = {0};
        prime_matrix m;
        REQUIRE(prime_matrix_init(&m, n, n, &c));
        double truth = 0;
        for (size_t i = 0; i < n; i++)
            truth += log2(prime_matrix_row(&m, i)[i] = 1 + (int32_t)rng_below(&r, 5));
        REQUIRE(n > 1);
        for (int64_t largest = 5, k = 0; 2 * largest < most; k++) {
            size_t i = rng_below(&r, (uint32_t)n);
            size_t j = (i + 1 + rng_below(&r, (uint32_t)n - 1)) % n;
            size_t along = k % 2 ? 1 : m.stride;
            size_t across = k % 2 ? m.stride : 1;
            for (size_t at = 0; at < n * along; at += along) {
                int32_t sum = m.entries[i * across + at] += m.entries[j * across + at];
                largest = sum > largest ? sum : largest;
            }
        }
        double bits = INFINITY;
        test_note("round %d", round);
        CHECK(volume_bound(&bits, &m, 0, &c) && bits >= truth);
        CHECK(round % 2 == 0 || bits < truth + 1);
        prime_matrix_clear(&m);
    }
}

TEST(what_cannot_fit_is_refused_before_it_starts)
{
    enum { SIDE = 1 << 20 };
    stallings_error error;
    example e = {.c = {.error = &error}};
    REQUIRE(rows_init(&e.a, SIDE, SIDE, SIDE, &e.c));
    for (uint32_t i = 0; i < SIDE; i++) {
        e.a.terms[i] = (row_term){2, i};
        e.a.starts[i + 1] = i + 1;
    }
    e.t = (triangle){&e.a, &e.a, .is_tame = true};
    abelian_group g = {0};
    CHECK(!characters_reduce(&g, &e.t, &e.c));
    CHECK_INT(e.c.status, STALLINGS_LIMIT);
    CHECK_HAS(error.message, "MB to spare");
    example_clear(&e);
}
