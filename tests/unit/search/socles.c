/* The simple groups in range, and A5 x A5, as they come out of their definitions. */
#include "core/finite/socle.h"
#include "tests/support/test.h"

#include <string.h>

/* From the Atlas of finite groups: the order, and that of the outer automorphism group. */
static const int atlas[][2] = {{60, 2},   {168, 2},  {360, 4},   {504, 3},  {660, 2},
                               {1092, 2}, {2448, 2}, {2520, 2},  {3420, 2}, {3600, 8},
                               {4080, 4}, {5616, 2}, {6048, 2},  {6072, 2}, {7800, 4},
                               {7920, 1}, {9828, 6}, {12180, 2}, {14880, 2}};

static int product_of(const socle *s, int g, int h)
{
    perm product = perm_product(&s->automorphisms[g], &s->automorphisms[h]);
    int found = socle_find(s, &product);
    if (memcmp(&s->automorphisms[found], &product, sizeof product) != 0)
        test_abort("the list is closed under products", __FILE__, __LINE__);
    return found;
}

/* The order of the subgroup that some random conjugates of g generate. */
static int closure_order(arena *a, const socle *s, int g, rng *r)
{
    enum { CONJUGATES = 24 };
    int *members = ARENA_ARRAY(a, s->count, int);
    bool *is_member = ARENA_ARRAY(a, s->count, bool);
    int generators[CONJUGATES];
    int used = 0;
    int count = 1;
    is_member[0] = true;
    for (int i = 0; i < CONJUGATES; i++) {
        int c = (int)rng_below(r, (uint32_t)s->count);
        generators[used] = product_of(s, product_of(s, socle_find(s, &s->inverses[c]), g), c);
        if (is_member[generators[used]])
            continue;
        used++;
        for (int k = 0; k < count * used; k++) {
            int next = product_of(s, members[k / used], generators[k % used]);
            if (!is_member[next])
                members[count++] = next;
            is_member[next] = true;
        }
    }
    return count;
}

static void check_socle(arena *a, int n, rng *r)
{
    const socle *s = socle_build(a, &socle_definitions[n]);
    CHECK_INT(s->definition->order, atlas[n][0]);
    CHECK_INT(s->outer_count, atlas[n][1]);
    CHECK_INT(s->count, atlas[n][0] * atlas[n][1]);
    int inner = 1;
    bool is_sorted = true;
    for (int g = 1; g < s->count; g++) {
        inner += !s->outer[g];
        is_sorted &= memcmp(&s->automorphisms[g - 1], &s->automorphisms[g], sizeof(perm)) < 0;
    }
    CHECK(is_sorted);
    CHECK_INT(inner, atlas[n][0]);
    int some_inner = 0;
    for (int i = 0; i < 200; i++) {
        int g = (int)rng_below(r, (uint32_t)s->count);
        int h = (int)rng_below(r, (uint32_t)s->count);
        CHECK_INT(s->outer[product_of(s, g, h)], s->outer_product[s->outer[g]][s->outer[h]]);
        CHECK_INT(product_of(s, g, socle_find(s, &s->inverses[g])), 0);
        some_inner = g && !s->outer[g] ? g : some_inner;
    }
    CHECK_INT(closure_order(a, s, some_inner, r), atlas[n][0]);
}

TEST(each_has_its_order_and_all_its_automorphisms)
{
    static workspace w = {.scratch = {&w}};
    REQUIRE(sizeof atlas / sizeof *atlas == SOCLE_COUNT);
    if (setjmp(w.no_memory))
        test_abort("there is memory", __FILE__, __LINE__);
    rng r = test_rng();
    for (int n = 0; n < SOCLE_COUNT; n++) {
        test_note("%s", socle_definitions[n].name);
        arena a = {&w};
        check_socle(&a, n, &r);
        arena_release(&a, NULL);
    }
}
