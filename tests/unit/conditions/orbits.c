/* Orbits of kernels: walking small actions against walking the regular ones. */
#include "core/finite/order/order.h"
#include "core/group/kernel/kernel.h"
#include "core/search/orbits/leader.h"
#include "tests/support/test.h"

enum { MAX_DEGREE = 13, LETTERS = 4 };

static const char *verdict_on(orbit_walk *w, automorphism_list *moves, const coset_action *a,
                              int64_t order)
{
    bool leads = false;
    REQUIRE(!orbit_lead(&leads, w, moves, a, order, NULL));
    return leads ? text("%d %s", (int)w->size, buffer_text(&w->fixed_by)) : "beaten";
}

/* Returns whether the kernel leads. The permutations are those of a and then b. */
static bool check_kernel(const point *images, int degree, const char *up_to)
{
    int32_t to[MAX_DEGREE * LETTERS];
    for (int i = 0; i < 2 * degree; i++) {
        to[i % degree * LETTERS + i / degree * 2] = images[i];
        to[images[i] * LETTERS + i / degree * 2 + 1] = i % degree;
    }
    mpz_t order;
    mpz_init(order);
    REQUIRE(!order_by_chain(order, &(permutation_group){(size_t)degree, 2, images}, NULL));
    kernel k = {{2, degree, to}, mpz_get_si(order)};
    mpz_clear(order);
    presentation group;
    automorphism_list *moves = NULL;
    kernel_calculator *c = kernel_open();
    coset_action regular;
    REQUIRE(c && !presentation_parse(&group, "1", 1, 2, NULL, NULL) &&
            !automorphisms_parse(&moves, up_to, &group, NULL, NULL) &&
            !kernel_regular_action(&regular, c, &k, NULL));
    orbit_walk w = {0};
    const char *verdict = verdict_on(&w, moves, &regular, k.order);
    CHECK_TEXT(verdict_on(&w, moves, &k.action, k.order), verdict);
    orbit_walk_clear(&w);
    automorphisms_free(moves);
    presentation_clear(&group);
    kernel_close(c);
    return strcmp(verdict, "beaten") != 0;
}

/* Now and then each permutation keeps the first few points to themselves. */
static void check_at_random(int trials, uint32_t max_degree)
{
    static const char *const lists[] = {"mirror", "b,a; A,B", "a,ab", "sl2z"};
    rng r = test_rng();
    int leaders = 0;
    for (int trial = 0; trial < trials; trial++) {
        uint32_t degree = 3 + rng_below(&r, max_degree - 2);
        uint32_t split = rng_below(&r, 3) ? 0 : rng_below(&r, degree);
        point images[2 * MAX_DEGREE];
        for (uint32_t i = 0; i < 2 * degree; i++) {
            uint32_t v = i % degree;
            uint32_t other = i - rng_below(&r, 1 + (v < split ? v : v - split));
            images[i] = other < i ? images[other] : 0;
            images[other] = (point)v;
        }
        test_note("trial %d", trial);
        leaders += check_kernel(images, (int)degree, lists[trial % 4]);
    }
    CHECK(leaders > trials / 4 && leaders < trials);
}

TEST(small_actions_stand_for_their_kernels)
{
    check_at_random(600, 6);
}

LONG_TEST(so_do_larger_ones)
{
    check_at_random(1500, 8);
}

/* PSL(3,3) on the points of its plane: a Singer cycle and an involution. Inverting the generators
 * gives the action on the lines, which has the same kernel. Then a product of large groups. */
LONG_TEST(outer_automorphisms_and_several_orbits)
{
    static const point plane[] = {1, 2, 3, 4, 5,  6,  7, 8, 9,  10, 11, 12, 0,
                                  0, 1, 2, 3, 10, 11, 7, 6, 12, 9,  4,  5,  8};
    CHECK(check_kernel(plane, 13, "mirror"));
    static const point product[] = {1, 2, 3, 4, 5, 0, 7, 8, 9, 10, 11, 6,
                                    1, 0, 2, 3, 4, 5, 7, 8, 6, 9,  10, 11};
    CHECK(check_kernel(product, 12, "mirror"));
}
