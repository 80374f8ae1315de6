/* Each way to a monodromy order beside a plainer one, and large groups whose orders are known. */
#include "core/finite/order/chain.h"
#include "tests/unit/invariants/actions.h"

#include <stdlib.h>
#include <string.h>

typedef enum { BY_SMALL, BY_CHAIN, BY_BLOCKS, BY_GIANT } method;

/* "0" if the method does not apply. */
static const char *order_by(method which, const stallings_subgroup *h)
{
    coset_action a = action_of(h);
    size_t n = (size_t)a.degree;
    point *images = calloc(h->arcs / 2, sizeof *images);
    REQUIRE(images != NULL);
    for (size_t i = 0; i < h->arcs / 2; i++)
        images[i] = action_step(&a, (point)(i % n), 2 * (i / n));
    permutation_group g = {n, (size_t)a.ambient_rank, images};
    buffer scratch = {0};
    mpz_t order;
    mpz_init(order);
    CHECK(which == BY_SMALL    ? order_of_small(order, &g, 0, &scratch) != 0
          : which == BY_CHAIN  ? !order_by_chain(order, &g, NULL)
          : which == BY_BLOCKS ? !order_by_blocks(order, &g, NULL)
                               : order_of_giant(order, &g, 100, &scratch));
    const char *result = number_text(order);
    mpz_clear(order);
    buffer_clear(&scratch);
    free(images);
    return result;
}

static const char *order_of(const stallings_subgroup *h)
{
    return invariants_text(h, NULL, 1 << INVARIANT_MONODROMY_ORDER);
}

TEST(the_order_is_the_index_of_the_core)
{
    rng r = test_rng();
    for (int i = 0; i < 400; i++) {
        stallings_subgroup *h = random_tower(&r, 1 + i % 3, i % 20 ? 7 : 8);
        stallings_subgroup *core = NULL;
        test_note("%s", subgroup_text(stallings_subgroup_write_graph, h));
        REQUIRE(!stallings_subgroup_core(&core, h, NULL, NULL));
        CHECK_TEXT(order_of(h), text("%d", core->vertices));
        CHECK_TEXT(order_by(BY_SMALL, h), order_of(h));
        stallings_subgroup_free(core);
        stallings_subgroup_free(h);
    }
}

static void compare_methods(int count)
{
    rng r = test_rng();
    int applied[BY_GIANT + 1] = {0};
    for (int i = 0; i < count; i++) {
        stallings_subgroup *h = random_tower(&r, 2 + i % 2, 8 + i % (ORDER_SMALL_DEGREE - 7));
        test_note("%s", subgroup_text(stallings_subgroup_write_graph, h));
        const char *want = order_by(BY_SMALL, h);
        for (method m = BY_CHAIN; m <= BY_GIANT; m++) {
            const char *got = order_by(m, h);
            if (strcmp(got, "0") != 0)
                applied[m] += CHECK_TEXT(got, want);
        }
        CHECK_TEXT(order_of(h), want);
        stallings_subgroup_free(h);
    }
    CHECK(applied[BY_CHAIN] == count && applied[BY_BLOCKS] > count / 20 &&
          applied[BY_GIANT] > count / 20);
}

TEST(the_methods_agree)
{
    compare_methods(300);
}

LONG_TEST(the_methods_agree_often)
{
    compare_methods(10000);
}

static void sift_word(chain *c, rng *r, const buffer *generators, uint32_t length)
{
    buffer product = {0};
    while (length--)
        factors_add(&product, factors_at(generators, rng_below(r, 2)));
    chain_sift_fully(c, 0, &product);
    buffer_clear(&product);
}

/* With few random elements or none, it is the proof that has to find the rest of the group. */
static const char *order_by_proof(rng *r, const stallings_subgroup *h)
{
    size_t n = (size_t)h->vertices;
    point *room = calloc(4 * n, sizeof *room);
    chain_work work;
    REQUIRE(room != NULL && chain_work_start(&work, n, NULL));
    work.random = (rng){rng_next(r)};
    chain c = {&work};
    buffer generators = {0};
    buffer product = {0};
    for (size_t i = 0; i < 4 * n; i++)
        room[i] = h->target[i % n * 4 + i / n];
    for (size_t g = 0; g < 2; g++)
        factors_add(&generators, (factor){room + 2 * g * n, room + (2 * g + 1) * n});
    for (uint32_t words = rng_below(r, 4); words; words--)
        sift_word(&c, r, &generators, 30);
    for (size_t g = 0; g < 2; g++) {
        buffer_reset(&product);
        factors_add(&product, factors_at(&generators, g));
        chain_sift_fully(&c, 0, &product);
    }
    while (c.unproved && !work.status)
        if (chain_verify(&c, c.unproved - 1))
            c.unproved--;
    mpz_t order;
    mpz_init(order);
    chain_order(order, &c, 0);
    const char *result = number_text(order);
    mpz_clear(order);
    chain_clear(&c);
    buffer_clear(&product);
    buffer_clear(&generators);
    chain_work_clear(&work);
    free(room);
    return result;
}

TEST(the_proof_passes_no_chain_that_is_short)
{
    rng r = test_rng();
    for (int i = 0; i < 600; i++) {
        stallings_subgroup *h =
            i % 10 ? random_tower(&r, 2, 4 + i % 37) : gamma_subgroup(GAMMA_0, 2 + i / 10 % 27);
        test_note("%s", subgroup_text(stallings_subgroup_write_graph, h));
        CHECK_TEXT(order_by_proof(&r, h), order_by(BY_SMALL, h));
        stallings_subgroup_free(h);
    }
}

/* v + 1 and k v, modulo a prime. */
static void check_affine(rng *r, int prime, int k)
{
    point *images = calloc(2 * (size_t)prime, sizeof *images);
    REQUIRE(images != NULL);
    for (int64_t v = 0; v < prime; v++) {
        images[v] = (point)((v + 1) % prime);
        images[prime + v] = (point)(v * k % prime);
    }
    int64_t order = prime;
    for (int64_t v = k; v != 1; v = v * k % prime)
        order += prime;
    stallings_subgroup *h = stabilizer_of(images, 2, prime);
    test_note("%d modulo %d", k, prime);
    CHECK_TEXT(order_of(h), text("%lld", (long long)order));
    CHECK_TEXT(order_by_proof(r, h), text("%lld", (long long)order));
    stallings_subgroup_free(h);
}

TEST(short_bases)
{
    rng r = test_rng();
    for (int k = 2; k < 401; k += 7)
        check_affine(&r, 401, k);
    check_affine(&r, 10007, 5);
    check_affine(&r, 10007, 10006);
    /* PSL(2, Z/N), which on the cosets of Gamma_0(N) loses its centre. */
    static const int cases[][3] = {{GAMMA_0, 263, 9095592},
                                   {GAMMA_0, 210, 5806080 / 8},
                                   {GAMMA_1, 101, 515100},
                                   {GAMMA_1, 64, 98304}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        stallings_subgroup *h = gamma_subgroup((gamma_kind)cases[i][0], cases[i][1]);
        CHECK_TEXT(order_of(h), text("%d", cases[i][2]));
        CHECK_TEXT(order_by_proof(&r, h), text("%d", cases[i][2]));
        stallings_subgroup_free(h);
    }
}

/* v + 1 and k v: the points 0 and 1 are a base. With no random elements, the proof finds it all. */
TEST(a_known_base_proves_the_same)
{
    enum { PRIME = 101 };
    point images[2][PRIME];
    for (int k = 2; k < PRIME; k += 9) {
        uint64_t order = PRIME;
        for (int v = k; v != 1; v = v * k % PRIME)
            order += PRIME;
        for (point v = 0; v < PRIME; v++) {
            images[0][v] = (v + 1) % PRIME;
            images[1][v] = (v * k + 1) % PRIME;
        }
        chain_work work;
        chain c = {&work};
        buffer product = {0};
        REQUIRE(chain_work_start(&work, PRIME, NULL) && chain_add_level(&c, 0));
        work.base_length = 2;
        for (int i = 0; i < 2; i++) {
            buffer_reset(&product);
            factors_add(&product, (factor){images[i], NULL});
            chain_add_generator(&c, 0, &product);
        }
        while (c.unproved && !work.status)
            if (chain_verify(&c, c.unproved - 1))
                c.unproved--;
        CHECK_INT(chain_size(&c), order);
        buffer_clear(&product);
        chain_clear(&c);
        chain_work_clear(&work);
    }
}

static bool stop_at_once(watch *w, const char *stage, double share)
{
    (void)w, (void)stage, (void)share;
    return false;
}

TEST(a_watch_stops_it)
{
    point turn[100];
    for (point v = 0; v < 100; v++)
        turn[v] = (v + 1) % 100;
    mpz_t order;
    mpz_init(order);
    CHECK_INT(order_by_chain(order, &(permutation_group){100, 1, turn}, &(watch){stop_at_once}),
              STALLINGS_STOPPED);
    mpz_clear(order);
}

LONG_TEST(short_bases_at_large_degree)
{
    rng r = test_rng();
    check_affine(&r, 100003, 2);
    check_affine(&r, 100003, 100002);
    stallings_subgroup *h = gamma_subgroup(GAMMA_1, 449);
    CHECK_INT(h->vertices, 100800);
    CHECK_TEXT(order_of(h), "45259200");
    stallings_subgroup_free(h);
}

/* With twenty generators, a random subgroup misses a sign about once in a million. */
static void check_wreath(rng *r, int blocks, int size, fibre_kind kind)
{
    stallings_subgroup *h =
        random_cover(r, random_cover(r, whole_group(20), blocks, FIBRE_ANY), size, kind);
    mpz_t order;
    mpz_t fibre;
    mpz_inits(order, fibre, NULL);
    mpz_fac_ui(order, (unsigned long)blocks);
    mpz_fac_ui(fibre, (unsigned long)size);
    if (kind == FIBRE_CYCLIC)
        mpz_set_ui(fibre, (unsigned long)size);
    mpz_tdiv_q_2exp(fibre, fibre, kind == FIBRE_EVEN);
    mpz_pow_ui(fibre, fibre, kind == FIBRE_PRODUCT ? 1 : (unsigned long)blocks);
    mpz_mul(order, order, fibre);
    test_note("%d blocks of %d, of kind %d", blocks, size, kind);
    CHECK(strcmp(order_of(h), number_text(order)) == 0);
    mpz_clears(order, fibre, NULL);
    stallings_subgroup_free(h);
}

static void check_wreaths(int degree)
{
    static const int sizes[] = {1, 2, 3, 4, 5, 6, 7, 10, 50};
    rng r = test_rng();
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        check_wreath(&r, degree / sizes[i], sizes[i], FIBRE_ANY);
        check_wreath(&r, sizes[i], degree / sizes[i], FIBRE_EVEN);
        check_wreath(&r, degree / sizes[i], sizes[i], FIBRE_PRODUCT);
    }
    check_wreath(&r, degree / 4, 4, FIBRE_EVEN);
    check_wreath(&r, degree / 5, 5, FIBRE_CYCLIC);
}

TEST(giants_and_their_products)
{
    check_wreaths(1500);
}

LONG_TEST(giants_and_their_products_at_large_degree)
{
    check_wreaths(100000);
}

LONG_TEST(a_group_out_of_reach_is_refused)
{
    rng r = test_rng();
    stallings_subgroup *h = random_cover(&r, whole_group(2), 5000, FIBRE_ANY);
    h = random_cover(&r, h, 4, FIBRE_DIHEDRAL);
    CHECK_HAS(order_of(h), "is out of reach");
    stallings_subgroup_free(h);
}
