/* The search by forcing against Sims', and the pruning of both against filtering all subgroups. */
#include "core/search/membership.h"
#include "core/search/methods/methods.h"
#include "tests/support/census_sums.h"
#include "tests/support/subgroups.h"

static const char *random_relators(rng *r, int rank)
{
    const char *list = "1";
    for (uint32_t count = (uint32_t)rank - 2 + rng_below(r, 3); count > 0; count--) {
        uint32_t length = 1 + rng_below(r, rng_below(r, 2) ? 3 : 10);
        list = text("%s,(%s)^%u", list, random_word(r, rank, length),
                    length < 4 ? 2 + rng_below(r, 5) : 1 + !rng_below(r, 5));
    }
    return list;
}

static const char *random_cycles(rng *r, int rank)
{
    static const char *const types[] = {"1", "2", "3", "2.2", "3", "4", "3.2", "2^3", "5", "3^2"};
    const char *list = "";
    do
        list = text("%s%s=%s;", list, random_word(r, rank, 1 + rng_below(r, 5)),
                    types[rng_below(r, 10)]);
    while (!rng_below(r, 4));
    return list;
}

/* A Coxeter group of rank 3, or a polygon group or free product of rank 2. */
static const char *random_orbifold_group(rng *r, int rank)
{
    static const unsigned orders[] = {2, 2, 2, 3, 3, 4, 6, 0, 0, 1};
    const char *list = rank == 3 ? "aa,bb,cc" : "1";
    static const char *const words[][3] = {{"a", "b", "aB"}, {"ab", "bc", "ca"}};
    for (int i = 0; i < 3; i++)
        list =
            text("%s,(%s)^%u", list, words[rank - 2][i], orders[rng_below(r, 12 - (uint32_t)rank)]);
    return list;
}

static census_spec random_spec(rng *r, int boost)
{
    int rank = 2 + !rng_below(r, 3);
    census_spec spec = {
        .kind = CENSUS_INDEX, .ambient_rank = rank, .torsion_free = !rng_below(r, 4)};
    spec.relators = (char *)(spec.torsion_free ? random_orbifold_group : random_relators)(r, rank);
    spec.max_index = boost + (rank == 2 ? 6 : spec.torsion_free ? 8 : 4);
    spec.min_index = rng_below(r, 4) ? 0 : 1 + rng_below(r, (uint32_t)spec.max_index);
    spec.cycles = rng_below(r, spec.torsion_free ? 6 : 2) ? NULL : (char *)random_cycles(r, rank);
    spec.excluding = rng_below(r, 6) ? NULL : (char *)random_word(r, rank, 1 + rng_below(r, 6));
    spec.containing = rng_below(r, 8) ? NULL : (char *)random_word(r, rank, 1 + rng_below(r, 6));
    spec.up_to_conjugacy = rng_below(r, 2);
    spec.count_only = rng_below(r, 2);
    test_note("%s to %d: torsion-free %d, cycles %s, excluding %s, containing %s", spec.relators,
              (int)spec.max_index, (int)spec.torsion_free, spec.cycles ? spec.cycles : "",
              spec.excluding ? spec.excluding : "", spec.containing ? spec.containing : "");
    return spec;
}

static int64_t count_by_filtering(const census_spec *spec)
{
    stallings_words *relators = words_from(spec->relators, (int)spec->ambient_rank);
    stallings_query query = {spec->min_index, spec->max_index, spec->up_to_conjugacy};
    stallings_search *search = NULL;
    REQUIRE(!stallings_search_new(&search, NULL) &&
            !stallings_search_start(search, relators, &query, NULL));
    int64_t count = 0;
    for (stallings_subgroup *h; !stallings_search_next(&h, search, NULL) && h;
         stallings_subgroup_free(h))
        count += index_admits(spec, h, NULL);
    stallings_search_free(search);
    stallings_words_free(relators);
    return count;
}

static void compare(int trials, int boost)
{
    rng r = test_rng();
    int fruitful = 0;
    for (int trial = 0; trial < trials; trial++) {
        census_spec spec = random_spec(&r, boost);
        census_sums plain = census_sums_of(&spec);
        if (spec.cycles || spec.torsion_free) {
            CHECK_INT(plain.total, count_by_filtering(&spec));
            fruitful += plain.total > 0;
        }
        spec.method = METHOD_FORCING;
        spec.shards = rng_below(&r, 4) ? 0 : 3;
        spec.shard_depth = 1 + rng_below(&r, 5);
        census_sums got = {0};
        do
            census_sums_add(&got, &spec, BEST_KERNEL, &r);
        while (++spec.shard < spec.shards);
        census_sums_same(&got, &plain);
    }
    CHECK(fruitful > trials / 8);
}

TEST(forcing_and_filtering_agree_with_sims)
{
    compare(200, 0);
}

LONG_TEST(they_agree_on_many_more)
{
    compare(6000, 0);
    compare(600, 1);
}

static void check_against_sims(census_spec spec)
{
    spec.kind = CENSUS_INDEX;
    spec.ambient_rank = 2;
    spec.up_to_conjugacy = true;
    test_note("%s to %d", spec.relators, (int)spec.max_index);
    census_sums plain = census_sums_of(&spec);
    spec.method = METHOD_FORCING;
    rng r = test_rng();
    census_sums got = {0};
    census_sums_add(&got, &spec, BEST_KERNEL, &r);
    CHECK(census_sums_same(&got, &plain) && got.total > 0);
}

TEST(large_tables_blocks_and_anchors)
{
    check_against_sims(
        (census_spec){.relators = "aa,bbb,(ab)^6", .max_index = 132, .min_index = 120});
    check_against_sims(
        (census_spec){.relators = "aa,bbb,(ab)^6", .max_index = 84, .torsion_free = true});
    check_against_sims((census_spec){
        .relators = "aa,bbb", .max_index = 18, .torsion_free = true, .cycles = "(ab)^2=3.3"});
    check_against_sims((census_spec){.relators = "1", .max_index = 8, .cycles = "abAB=2.2"});
    check_against_sims(
        (census_spec){.relators = "1", .passport = "3^2.2.1_4.2^2.1_5.3.1", .max_index = 9});
}

LONG_TEST(the_largest_tables)
{
    check_against_sims((census_spec){.relators = "aa,bbb,(ab)^6", .max_index = CENSUS_MAX_INDEX});
    check_against_sims(
        (census_spec){.relators = "aa,bbb,(ab)^7", .max_index = 84, .torsion_free = true});
}

/* Eskin, Masur and Schmoll: there are 3/8 (n - 2) n^2 prod (1 - 1/p^2) primitive origamis of n
 * squares in H(2), and each of those is covered through sigma(d) lattices of index d. */
TEST(origamis_of_genus_two_follow_their_formula)
{
    enum { SQUARES = 30 };
    int64_t want[SQUARES + 1] = {0};
    for (int n = 3; n <= SQUARES; n++) {
        int64_t jordan = n * n;
        for (int p = 2, rest = n; rest > 1; p++) {
            jordan -= rest % p ? 0 : jordan / (p * p);
            while (rest % p == 0)
                rest /= p;
        }
        for (int a = 1; a * n <= SQUARES; a++)
            for (int b = 1; a * b * n <= SQUARES; b++)
                want[a * b * n] += a * (3 * (n - 2) * jordan / 8);
    }
    census_sums got = census_sums_of(&(census_spec){.kind = CENSUS_INDEX,
                                                    .ambient_rank = 2,
                                                    .max_index = SQUARES,
                                                    .cycles = "abAB=3",
                                                    .up_to_conjugacy = true,
                                                    .count_only = true,
                                                    .method = METHOD_FORCING});
    for (int n = 1; n <= SQUARES; n++)
        CHECK_INT(got.by_index[n], want[n]);
    CHECK_INT(got.by_index[SQUARES], 10314);
}
