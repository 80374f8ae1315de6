/* The search down the lattice: against Sims' search, against itself with no shortcut, and against
 * formulas. */
#include "core/search/index/method_choice.h"
#include "core/search/normal/normal.h"
#include "tests/support/census_sums.h"
#include "tests/support/subgroups.h"

static census_spec normal_spec(int rank, const char *relators, int max_index)
{
    test_note("rank %d, index %d: %s", rank, max_index, relators ? relators : "free");
    return (census_spec){.kind = CENSUS_INDEX,
                         .ambient_rank = rank,
                         .relators = (char *)relators,
                         .max_index = max_index,
                         .normal_only = 1,
                         .method = METHOD_DESCENT};
}

static const char *short_word(rng *r, int rank)
{
    return random_word(r, rank, 1 + rng_below(r, 4));
}

/* Powers and commutators leave more quotients than random words do. */
static const char *random_relators(rng *r, int rank)
{
    const char *relators = text("a^%u", 2 + rng_below(r, 7));
    for (uint32_t count = (uint32_t)rank - 1 + rng_below(r, 2); count > 0; count--) {
        const char *u = short_word(r, rank);
        const char *v = short_word(r, rank);
        uint32_t kind = rng_below(r, 6);
        relators = kind == 0   ? text("%s,%s", relators, random_word(r, rank, 4 + rng_below(r, 9)))
                   : kind == 1 ? text("%s,(%s)(%s)(%s)^-1(%s)^-1", relators, u, v, u, v)
                               : text("%s,(%s)^%u", relators, u, 2 + rng_below(r, 5));
    }
    return relators;
}

static void add_options(census_spec *spec, rng *r)
{
    int rank = (int)spec->ambient_rank;
    spec->count_only = !rng_below(r, 3);
    spec->up_to_conjugacy = !rng_below(r, 4);
    spec->min_index = rng_below(r, 4) ? 0 : 1 + rng_below(r, (uint32_t)spec->max_index);
    spec->invariants = rng_below(r, 8) ? NULL : "homology,genus,monodromy_order";
    spec->containing = rng_below(r, 8) ? NULL : (char *)text("(%s)^6", short_word(r, rank));
    spec->excluding = rng_below(r, 8) ? NULL : (char *)short_word(r, rank);
}

static void compare_with_sims(census_spec spec, rng *r)
{
    census_sums got = {0};
    spec.shards = rng_below(r, 3) ? 1 : 2 + rng_below(r, 4);
    for (spec.shard = 0; spec.shard < spec.shards; spec.shard++)
        census_sums_add(&got, &spec, BEST_KERNEL, r);
    spec.shard = spec.shards = 0;
    spec.method = METHOD_SIMS;
    census_sums wanted = census_sums_of(&spec);
    census_sums_same(&got, &wanted);
}

static void compare_random_groups(int count, const int *max_index_by_rank)
{
    rng r = test_rng();
    for (int i = 0; i < count; i++) {
        int rank = rng_below(&r, 10) ? 2 + (int)rng_below(&r, 5) / 2 : 1;
        census_spec spec = normal_spec(rank, random_relators(&r, rank), max_index_by_rank[rank]);
        add_options(&spec, &r);
        compare_with_sims(spec, &r);
    }
}

TEST(rows_are_those_of_sims_search)
{
    compare_random_groups(120, (const int[]){0, 255, 36, 16, 9});
}

LONG_TEST(rows_are_those_of_sims_search_at_greater_index)
{
    compare_random_groups(300, (const int[]){0, 255, 62, 27, 16});
}

TEST(rows_with_simple_factors_are_those_of_sims_search)
{
    rng r = test_rng();
    compare_with_sims(normal_spec(2, "aa,bbb", 200), &r);
    compare_with_sims(normal_spec(2, "aa,b^4,(ab)^5", 255), &r);
    compare_with_sims(normal_spec(2, "aaa,bbb,(ab)^5", 180), &r);
    compare_with_sims(normal_spec(3, "aa,bb,cc,(ac)^2,(ab)^5,(bc)^6", 240), &r);
}

static bool never(census_unit *unit)
{
    (void)unit;
    return false;
}

static bool always(census_unit *unit)
{
    (void)unit;
    return true;
}

static void run_unit(census_yield *yield, const census_spec *spec, census_unit unit, bool is_plain)
{
    index_search s = {0};
    REQUIRE(index_search_read(&s, spec, 1, NULL) == STALLINGS_OK);
    REQUIRE(index_search_open(&s, spec->method, NULL) == STALLINGS_OK);
    if (is_plain)
        normal_use_plain(s.search);
    unit.row_bytes = SIZE_MAX;
    census_yield_reset(yield);
    CHECK(index_search_run(yield, &s, &unit, NULL) == STALLINGS_OK);
    index_search_clear(&s);
}

/* Of the rows in their order, shard by shard, from one fixed position on. */
static uint64_t positions_digest(census_spec spec, bool is_plain)
{
    census_unit unit = {.from = {"\0\0\0\0\0\0\0\x02\0\0\0\x0b", 12}, .time_is_up = never};
    census_yield yield = {0};
    uint64_t digest = 0;
    for (spec.shards = 2; spec.shard < spec.shards; spec.shard++) {
        run_unit(&yield, &spec, unit, is_plain);
        for (reader in = {span_of(&yield.rows)}; in.rest.size;)
            digest = span_hash(digest, row_get(&in).graph);
        digest = rng_mix(digest, (uint64_t)yield.totals.total);
    }
    census_yield_clear(&yield);
    return digest;
}

static void check_shortcuts(census_spec spec)
{
    CHECK(positions_digest(spec, false) == positions_digest(spec, true));
    census_sums stored = census_sums_of(&spec);
    spec.count_only = 1;
    CHECK(census_sums_of(&spec).totals_digest == stored.totals_digest);
}

TEST(shortcuts_change_no_result_and_no_position)
{
    rng r = test_rng();
    for (int i = 0; i < 12; i++)
        check_shortcuts(normal_spec(2, random_relators(&r, 2), 130));
    check_shortcuts(normal_spec(2, "aa,bbb", 1500));
    check_shortcuts(normal_spec(3, "aa,bb,cc,(ac)^2,(ab)^3,(bc)^7,(abc)^9", 3500));
    check_shortcuts(normal_spec(4, "aa,bb,cc,dd,(ab)^3,(bc)^3,(cd)^4,(ac)^2,(ad)^2,(bd)^2", 800));
}

static void check_torsion_free(const char *relators, int rank, int max_index)
{
    census_spec spec = normal_spec(rank, relators, max_index);
    spec.torsion_free = 1;
    check_shortcuts(spec);
    CHECK(census_sums_of(&spec).total > 0);
}

TEST(orders_that_words_must_have_lose_no_result)
{
    check_torsion_free("a^4,b^12,(ab)^2", 2, 400);
    check_torsion_free("a^10,b^15,(ab)^2", 2, 330);
    check_torsion_free("aa,bb,cc,(ac)^2,(ab)^4,(bc)^6", 3, 250);
    census_spec spec = normal_spec(3, "cBA,aa", 120);
    spec.cycles = "cc=6^20";
    check_shortcuts(spec);
    CHECK(census_sums_of(&spec).total > 0);
}

/* Half-done jobs and shards rest on these. A change needs a new method. */
TEST(positions_are_those_of_method_4)
{
    CHECK_INT(positions_digest(normal_spec(2, "aa,bbb", 2600), false) >> 40, 16420192);
    CHECK_INT(positions_digest(normal_spec(2, NULL, 81), false) >> 40, 16343067);
    CHECK_INT(positions_digest(normal_spec(3, "aa,bb,(ab)^5,cbcAcb", 700), false) >> 40, 8308840);
    CHECK_INT(positions_digest(normal_spec(2, "aa,bbb,(ab)^7", 20000), false) >> 40, 1289430);
}

static int64_t count_at(const census_yield *yield, int rank, int index)
{
    return tally_find(&yield->totals, (uint32_t)(1 + index * (rank - 1)), (uint32_t)index).count;
}

/* Other generators give other tables, so subgroups have other parents and modules other bases. */
static void check_new_generators(int a_order, int b_order, int max_index)
{
    census_spec specs[] = {normal_spec(2, text("a^%d,b^%d", a_order, b_order), max_index),
                           normal_spec(2, text("(abb)^%d,(ab)^%d", a_order, b_order), max_index),
                           normal_spec(3, text("(cB)^%d,b^%d,cbcaB", a_order, b_order), max_index)};
    census_yield yields[3] = {0};
    for (int i = 0; i < 3; i++) {
        specs[i].count_only = 1;
        run_unit(&yields[i], &specs[i], (census_unit){.time_is_up = never}, false);
    }
    for (int index = 1; index <= max_index; index++)
        for (int i = 1; i < 3; i++)
            CHECK_INT(count_at(&yields[i], (int)specs[i].ambient_rank, index),
                      count_at(&yields[0], 2, index));
    for (int i = 0; i < 3; i++)
        census_yield_clear(&yields[i]);
}

TEST(counts_do_not_depend_on_the_generators)
{
    check_new_generators(2, 5, 1300);
    check_new_generators(4, 6, 200);
}

LONG_TEST(counts_do_not_depend_on_the_generators_up_to_the_limit)
{
    check_new_generators(2, 3, 20000);
    check_new_generators(2, 7, 12000);
    check_new_generators(3, 4, 4000);
}

static int64_t count_one_index(int rank, const char *relators, int index)
{
    census_spec spec = normal_spec(rank, relators, index);
    spec.min_index = index;
    spec.count_only = 1;
    return census_sums_of(&spec).total;
}

TEST(counts_are_those_of_formulas)
{
    /* The subgroups of Z^2 of index n number the sum of the divisors of n. */
    CHECK_INT(count_one_index(2, "ABab", 2 * 9973), 3 * 9974);
    CHECK_INT(count_one_index(2, "ABab", 1024), 2047);
    CHECK_INT(count_one_index(2, "ABab", 27 * 25), 40 * 31);
    CHECK_INT(count_one_index(2, "ABab", 2 * 70001), 3 * 70002);
    /* Every group of prime order is cyclic. */
    CHECK_INT(count_one_index(3, NULL, 19997), 1 + 19997 + 19997 * 19997);
    CHECK_INT(count_one_index(2, NULL, 499979), 1 + 499979);
    CHECK_INT(count_one_index(2, "Baba", 2 * 65537), 4); /* three are cyclic, and one dihedral */
    census_spec dihedral = normal_spec(2, "aa,bb", 3000);
    dihedral.count_only = 1;
    census_yield yield = {0};
    run_unit(&yield, &dihedral, (census_unit){.time_is_up = never}, false);
    for (int index = 3; index <= 3000; index++)
        CHECK_INT(count_at(&yield, 2, index), index % 2 == 0);
    census_yield_clear(&yield);
}

TEST(a_subgroup_with_millions_of_children_is_cut_at_once)
{
    census_spec spec = normal_spec(24, NULL, 2);
    census_unit unit = {.successors = CENSUS_MAX_SUCCESSORS, .time_is_up = always};
    census_yield yield = {0};
    census_yield part = {0};
    run_unit(&yield, &spec, unit, false);
    CHECK(yield.totals.total > 1 && yield.totals.total < 1000);
    int64_t total = yield.totals.total;
    int parts = 0;
    spec.count_only = 1;
    for (reader cuts = {span_of(&yield.cuts)}; cuts.rest.size; parts++) {
        unit = (census_unit){.from = census_cut_get(&cuts).from, .time_is_up = never};
        unit.to = census_cut_end(cuts, (span){0});
        run_unit(&part, &spec, unit, false);
        total += part.totals.total;
    }
    CHECK(parts > 20);
    CHECK_INT(total, 1 << 24);
    census_yield_clear(&yield);
    census_yield_clear(&part);
}

TEST(a_plan_chooses_the_search_and_gives_only_a_lower_bound)
{
    census_plan plan;
    census_spec spec = normal_spec(2, NULL, 6);
    REQUIRE(census_make_plan(&plan, &spec, NULL) == STALLINGS_OK);
    CHECK(plan.method == METHOD_SIMS && !plan.is_unknown);
    spec = normal_spec(2, "aa,b^11", 255);
    REQUIRE(census_make_plan(&plan, &spec, NULL) == STALLINGS_OK);
    CHECK(plan.method == METHOD_DESCENT && plan.is_unknown);
    CHECK_INT(plan.size, 4); /* the quotients of C22 */
}
