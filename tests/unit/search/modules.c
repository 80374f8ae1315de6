/* Composition factors, and the arithmetic beneath the modules. */
#include "core/finite/modules/meataxe.h"
#include "core/group/quotient/relators.h"
#include "core/linear/lanes.h"
#include "tests/support/subgroups.h"

/* The regular module's factors, as "dimension^times" by increasing dimension. */
static const char *regular_factors(const char *relators, int order, int p, int bound)
{
    stallings_words *words = words_from(relators, 2);
    stallings_subgroup *h = NULL;
    REQUIRE(quotient_relators_kernel(&h, "", words, order, NULL, NULL) == STALLINGS_OK);
    workspace w = {.scratch = {&w}};
    arena a = {&w};
    module m = module_new(&a, field_of(p), order, 2);
    for (int g = 0; g < 2; g++)
        for (int v = 0; v < order; v++)
            module_matrix(&m, g)[v * order + h->target[4 * v + 2 * g]] = 1;
    module_list factors = {0};
    meataxe_factors(&a, &factors, &m, bound);
    const char *listed = "";
    for (int d = 1; d <= order; d++) {
        int times = 0;
        for (int i = 0; i < factors.count; i++)
            times += factors.items[i].dimension == d;
        listed = times ? text("%s %d^%d", listed, d, times) : listed;
    }
    arena_release(&a, NULL);
    stallings_subgroup_free(h);
    stallings_words_free(words);
    return listed;
}

TEST(a_regular_module_has_the_factors_that_characters_give)
{
    CHECK_TEXT(regular_factors("aa,bbb,(ab)^5", 60, 61, 60), " 1^1 3^6 4^4 5^5");
    CHECK_TEXT(regular_factors("aa,bbb,(ab)^5", 60, 7, 60), " 1^1 4^4 5^5 6^3");
    CHECK_TEXT(regular_factors("aa,bbb,(ab)^5", 60, 7, 4), " 1^1 4^4");
    CHECK_TEXT(regular_factors("aa,bbb,(ab)^4", 24, 65537, 24), " 1^2 2^2 3^6");
    CHECK_TEXT(regular_factors("a^29,b", 29, 2, 29), " 1^1 28^1");
}

TEST(lanes_and_vectors_agree_with_plain_remainders)
{
    static const int primes[] = {2, 3, 5, 7, 127, 257, 65537, 499979, 2147483647};
    rng r = test_rng();
    for (int i = 0; i < 2000; i++) {
        field f = field_of(primes[i % 9]);
        lane_field l = lane_field_of(f.p);
        residue to[64] = {0};
        residue from[64] = {0};
        residue wanted[64] = {0};
        residue c = rng_below(&r, f.p);
        lanes words[2] = {0};
        for (int k = 0; k < l.count; k++) {
            words[0] |= (lanes)(to[k] = rng_below(&r, f.p)) << k * l.bits;
            words[1] |= (lanes)(from[k] = rng_below(&r, f.p)) << k * l.bits;
            wanted[k] = (residue)((to[k] + (uint64_t)c * from[k]) % f.p);
        }
        vector_add_multiple(f, to, from, c, 64);
        bool same = vector_compare(to, wanted, 64) == 0;
        for (int k = 0; k < l.count; k++)
            same &= lanes_get(l, lanes_add_multiple(l, words[0], words[1], c), k) == wanted[k];
        CHECK(same && (!c || field_product(f, c, field_inverse(f, c)) == 1));
    }
}
