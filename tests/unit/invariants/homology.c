/* Smith forms beside the textbook's, and homology that has a formula. */
#include "core/linear/smith/sparse.h"
#include "tests/unit/invariants/actions.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    mpz_t *entries;
    size_t relations, columns;
} plain_matrix;

#define AT(m, i, j) ((m)->entries[(i) * (m)->columns + (j)])

static plain_matrix plain_new(size_t relations, size_t columns)
{
    plain_matrix m = {calloc(relations * columns + 1, sizeof(mpz_t)), relations, columns};
    REQUIRE(m.entries != NULL);
    for (size_t i = 0; i < relations * columns; i++)
        mpz_init(m.entries[i]);
    return m;
}

/* Moves the least entry past the first k relations and columns to (k, k), if there is one. */
static bool plain_pivot(plain_matrix *m, size_t k)
{
    size_t best = SIZE_MAX;
    for (size_t i = k * m->columns; i < m->relations * m->columns; i++)
        if (mpz_sgn(m->entries[i]) &&
            (best == SIZE_MAX || mpz_cmpabs(m->entries[i], m->entries[best]) < 0))
            best = i;
    for (size_t j = 0; best != SIZE_MAX && j < m->columns; j++)
        mpz_swap(AT(m, k, j), AT(m, best / m->columns, j));
    for (size_t i = 0; best != SIZE_MAX && i < m->relations; i++)
        mpz_swap(AT(m, i, k), AT(m, i, best % m->columns));
    return best != SIZE_MAX;
}

/* Whether the pivot is now alone in its relation and column, and divides all the rest. */
static bool plain_step(plain_matrix *m, size_t k, mpz_t q)
{
    bool alone = true;
    for (size_t i = k + 1; i < m->relations; i++) {
        mpz_tdiv_q(q, AT(m, i, k), AT(m, k, k));
        for (size_t j = k; mpz_sgn(q) && j < m->columns; j++)
            mpz_submul(AT(m, i, j), q, AT(m, k, j));
        alone = alone && !mpz_sgn(AT(m, i, k));
    }
    for (size_t i = k; alone && i < m->relations; i++) {
        bool divides = true;
        for (size_t j = k + 1; j < m->columns; j++) {
            mpz_tdiv_r(AT(m, k, j), AT(m, i, j), AT(m, k, k));
            divides = divides && !mpz_sgn(AT(m, k, j));
        }
        alone = divides;
    }
    return alone;
}

/* Frees the matrix. */
static const char *plain_smith(plain_matrix *m)
{
    buffer out = {0};
    mpz_t q;
    mpz_init(q);
    size_t k = 0;
    while (plain_pivot(m, k)) {
        if (!plain_step(m, k, q))
            continue;
        mpz_abs(q, AT(m, k, k));
        if (mpz_cmp_ui(q, 1) > 0)
            buffer_printf(&out, ",%s", number_text(q));
        k++;
    }
    for (; k < m->columns; k++)
        buffer_add_text(&out, ",0");
    const char *result = text("[%s]", buffer_text(&out) + (out.size > 0));
    for (size_t i = 0; i < m->relations * m->columns; i++)
        mpz_clear(m->entries[i]);
    free(m->entries);
    mpz_clear(q);
    buffer_clear(&out);
    return result;
}

/* Clears the group. */
static const char *group_text(abelian_group *g)
{
    buffer out = {0};
    abelian_spell(&out, g);
    const char *result = text("%s", buffer_text(&out));
    buffer_clear(&out);
    abelian_clear(g);
    return result;
}

/* Entries of up to `bits`, often 0, with common factors and with relations that follow from others.
 */
static void fill(dense_matrix *m, rng *r, uint32_t bits)
{
    uint32_t density = 1 + rng_below(r, 4);
    for (size_t i = 0; i < m->relations; i++) {
        int64_t *relation = m->entries + i * m->stride;
        bool follows = i > 1 && bits < 40 && !rng_below(r, 3);
        int64_t factor = bits < 56 && !rng_below(r, 3) ? 1 + rng_below(r, 12) : 1;
        for (size_t j = 0; j < m->columns; j++) {
            int64_t x = (int64_t)rng_next(r) >> (63 - bits);
            relation[j] = follows ? m->entries[(i - 1) * m->stride + j] - m->entries[j]
                                  : factor * (rng_below(r, density) ? 0 : x);
        }
    }
}

TEST(matrices_give_the_plain_smith_form)
{
    static const uint32_t bits[] = {1, 2, 4, 12, 30, 62};
    rng r = test_rng();
    for (int i = 0; i < 3000; i++) {
        int64_t entries[20 * 20];
        uint32_t most = i % 50 < 6 ? 20 : 7;
        dense_matrix m = {entries, rng_below(&r, most), 1 + rng_below(&r, most), 20};
        fill(&m, &r, bits[i % 6]);
        plain_matrix plain = plain_new(m.relations, m.columns);
        for (size_t k = 0; k < m.relations * m.columns; k++)
            abelian_set(plain.entries[k], entries[k / m.columns * m.stride + k % m.columns]);
        const char *want = plain_smith(&plain);
        test_note("matrix %d", i);
        abelian_group g = {0};
        CHECK(modular_reduce(&g, &m, &(computation){0}));
        CHECK_TEXT(group_text(&g), want);
        CHECK(dense_reduce(&g, &m, &(computation){0}));
        CHECK_TEXT(group_text(&g), want);
    }
}

TEST(sparse_matrices_give_the_plain_smith_form)
{
    rng r = test_rng();
    sparse_matrix m = {0};
    for (int i = 0; i < 600; i++) {
        plain_matrix plain = plain_new(rng_below(&r, 40), 1 + rng_below(&r, 40));
        REQUIRE(sparse_start(&m, plain.columns));
        for (size_t k = 0; k < plain.relations; k++) {
            int32_t word[6];
            size_t length = 1 + rng_below(&r, 1 + (uint32_t)i % 6);
            uint32_t power = 1 + rng_below(&r, i % 5 ? (uint32_t)i % 5 : 1U << 28);
            for (size_t p = 0; p < length; p++) {
                word[p] = (int32_t)rng_below(&r, 2 * (uint32_t)plain.columns);
                mpz_ptr entry = AT(&plain, k, (size_t)word[p] / 2);
                (word[p] % 2 ? mpz_sub_ui : mpz_add_ui)(entry, entry, power);
            }
            REQUIRE(sparse_add(&m, word, length, power));
        }
        test_note("matrix %d", i);
        abelian_group g = {0};
        CHECK(sparse_reduce(&g, &m, &(computation){0}));
        CHECK_TEXT(group_text(&g), plain_smith(&plain));
    }
    sparse_clear(&m);
}

/* The boundaries of all the 2-cells, over all the edges. That quotient has one more Z for each
 * coset but the first, which a relation for each edge that first reaches a coset takes away. */
static const char *plain_homology(const stallings_subgroup *h, const stallings_words *relators)
{
    size_t n = (size_t)h->vertices;
    size_t ambient_rank = (size_t)h->ambient_rank;
    plain_matrix m = plain_new(n * relators->count + n, n * ambient_rank);
    for (size_t i = 0; i < n * relators->count; i++) {
        vertex v = (vertex)(i % n);
        for (size_t k = 0; k < words_length(relators, i / n); k++) {
            letter x = words_at(relators, i / n)[k];
            vertex w = graph_read(h, v, &x, 1);
            mpz_ptr entry = AT(&m, i, (size_t)(x % 2 ? w : v) * ambient_rank + x / 2);
            (x % 2 ? mpz_sub_ui : mpz_add_ui)(entry, entry, 1);
            v = w;
        }
    }
    for (size_t arc = 0, met = 1; arc < h->arcs; arc++) {
        size_t from = arc % 2 ? met : arc / 2 / ambient_rank;
        if ((size_t)h->target[arc] == met)
            mpz_set_ui(AT(&m, m.relations - met++, from * ambient_rank + h->label[arc] / 2), 1);
    }
    return plain_smith(&m);
}

static void compare_covers(int count)
{
    rng r = test_rng();
    for (int i = 0; i < count; i++) {
        int ambient_rank = 1 + i % 3;
        stallings_subgroup *h = random_tower(&r, ambient_rank, i % 37 ? 2 + i % 16 : 60);
        stallings_words *relators = random_relators(&r, h, 1 + i % 4, i % 5 ? 40 : 400);
        test_note("%s in %s", subgroup_text(stallings_subgroup_write_graph, h),
                  words_text(relators));
        CHECK_TEXT(invariants_text(h, relators, 1 << INVARIANT_HOMOLOGY),
                   plain_homology(h, relators));
        stallings_words_free(relators);
        stallings_subgroup_free(h);
    }
}

TEST(covers_have_the_plain_homology)
{
    compare_covers(800);
}

LONG_TEST(many_covers_have_the_plain_homology)
{
    compare_covers(20000);
}

/* Fox: the torsion of the figure-eight knot's cyclic covers is in Lucas and Fibonacci numbers. */
static void check_figure_eight(int n)
{
    point *images = calloc(2 * (size_t)n, sizeof *images);
    REQUIRE(images != NULL);
    for (int v = 0; v < 2 * n; v++)
        images[v] = (v + 1) % n;
    stallings_subgroup *h = stabilizer_of(images, 2, n);
    stallings_words *relators = words_from("AbaBabABaB", 2);
    mpz_t x;
    mpz_init(x);
    (n % 2 ? mpz_lucnum_ui : mpz_fib_ui)(x, (unsigned long)n);
    const char *first = number_text(x);
    mpz_mul_ui(x, x, n % 2 ? 1 : 5);
    test_note("degree %d", n);
    CHECK_TEXT(invariants_text(h, relators, 1 << INVARIANT_HOMOLOGY),
               text("[%s,%s,0]", first, number_text(x)));
    mpz_clear(x);
    stallings_words_free(relators);
    stallings_subgroup_free(h);
}

TEST(torsion_passes_a_word)
{
    for (int n = 3; n < 200; n++)
        check_figure_eight(n);
    check_figure_eight(501);
}

LONG_TEST(torsion_of_thousands_of_digits)
{
    check_figure_eight(20000);
}

/* Gamma(N) is free in the modular group, and a surface group once the cusps are filled. */
TEST(modular_curves)
{
    stallings_subgroup *h = gamma_subgroup(GAMMA, 37);
    CHECK_INT(h->vertices, 25308);
    for (int filled = 0; filled < 2; filled++) {
        stallings_words *relators = words_from(filled ? "aa,bbb,(ab)^37" : "aa,bbb", 2);
        const char *homology = invariants_text(h, relators, 1 << INVARIANT_HOMOLOGY);
        int betti = filled ? 2 * 1768 : 25308 / 6 + 1;
        CHECK_INT(invariants_betti(homology, strlen(homology)), betti);
        CHECK_INT(strlen(homology), 2 * betti + 1);
        stallings_words_free(relators);
    }
    CHECK_TEXT(invariants_text(h, NULL, 7 << INVARIANT_GENUS), "1768\t25308\tregular");
    stallings_subgroup_free(h);
}
