/* Congruence levels beside the action of PSL(2, Z/N) itself. */
#include "core/group/invariants/congruence.h"
#include "core/finite/order/forest.h"
#include "tests/unit/invariants/actions.h"

#include <stdlib.h>

enum { MOST_LEVEL = 40 };

static int64_t level_of(const stallings_subgroup *h)
{
    int64_t level = -1;
    coset_action a = action_of(h);
    CHECK(congruence_level(&level, &a));
    return level;
}

/* The least N up to the limit with Gamma(N) inside h, or 0. */
static int plain_level(const stallings_subgroup *h, stallings_subgroup *const *gamma)
{
    for (int n = 1; n <= MOST_LEVEL; n++) {
        bool contains = false;
        int64_t index = 0;
        REQUIRE(!stallings_subgroup_contains(&contains, &index, h, gamma[n], NULL));
        if (contains)
            return n;
    }
    return 0;
}

/* Fills g with cycles of one length on a random choice of points, which is most of them. */
static void random_cycles(point *g, rng *r, uint32_t degree, uint32_t length)
{
    point order[64] = {0};
    for (uint32_t v = 0; v < degree; v++) {
        uint32_t u = rng_below(r, v + 1);
        order[v] = order[u];
        order[u] = (point)v;
    }
    points_in_order(g, degree);
    for (uint32_t start = length * rng_below(r, 2); start + length <= degree; start += length)
        for (uint32_t k = 0; k < length; k++)
            g[order[start + k]] = order[start + (k + 1) % length];
}

static stallings_subgroup *random_modular(rng *r, uint32_t degree)
{
    point *images = calloc(2 * (size_t)degree, sizeof *images);
    REQUIRE(images != NULL);
    random_cycles(images, r, degree, 2);
    random_cycles(images + degree, r, degree, 3);
    return stabilizer_of(images, 2, (int)degree);
}

static void compare_levels(int count)
{
    stallings_subgroup *gamma[MOST_LEVEL + 1] = {0};
    for (int n = 1; n <= MOST_LEVEL; n++) {
        gamma[n] = gamma_subgroup(GAMMA, n);
        CHECK_INT(level_of(gamma[n]), n);
    }
    rng r = test_rng();
    int congruence = 0;
    for (int i = 0; i < count; i++) {
        stallings_subgroup *h = random_modular(&r, 6 + (uint32_t)i % 31);
        test_note("%s", subgroup_text(stallings_subgroup_write_graph, h));
        CHECK_INT(level_of(h), plain_level(h, gamma));
        congruence += h->vertices > 6 && level_of(h);
        stallings_subgroup_free(h);
    }
    CHECK(congruence > count / 100 && congruence < count / 2);
    for (int n = 1; n <= MOST_LEVEL; n++)
        stallings_subgroup_free(gamma[n]);
}

TEST(random_subgroups)
{
    compare_levels(2000);
}

LONG_TEST(many_random_subgroups)
{
    compare_levels(40000);
}

TEST(classical_subgroups_and_their_meets)
{
    stallings_subgroup *seven = NULL;
    REQUIRE(!stallings_subgroup_parse_graph(&seven, "[[6,3,4,1,2,5,0],[1,2,0,4,5,3,6]]", 33, NULL));
    CHECK_INT(level_of(seven), 0);
    for (int n = 1; n <= 130; n += 1 + n / 50 * 7) {
        for (gamma_kind kind = GAMMA_1; kind <= GAMMA_0; kind++) {
            stallings_subgroup *h = gamma_subgroup(kind, n);
            stallings_subgroup *meet = NULL;
            REQUIRE(!stallings_subgroup_intersect(&meet, h, seven, NULL));
            test_note("level %d", n);
            CHECK_INT(level_of(h), n);
            CHECK_INT(level_of(meet), 0);
            stallings_subgroup_free(meet);
            stallings_subgroup_free(h);
        }
    }
    stallings_subgroup_free(seven);
}
