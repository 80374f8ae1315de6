/* However a census is cut into units and shards, the results are the same. */
#include "core/search/index/index_search.h"
#include "core/search/tables/sims.h"
#include "tests/support/census_sums.h"

static const census_spec specs[] = {
    {.kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = 8, .up_to_conjugacy = 1},
    {.kind = CENSUS_INDEX, .ambient_rank = 2, .min_index = 7, .max_index = 9, .count_only = 1},
    {.kind = CENSUS_INDEX,
     .ambient_rank = 3,
     .max_index = 6,
     .up_to_conjugacy = 1,
     .count_only = 1},
    {.kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = 32, .normal_only = 1},
    {.kind = CENSUS_INDEX,
     .ambient_rank = 2,
     .max_index = 20,
     .up_to_conjugacy = 1,
     .relators = "aa,bbb"},
    {.kind = CENSUS_INDEX, .ambient_rank = 2, .max_index = 11, .relators = "aaabABBAb"},
    {.kind = CENSUS_WORDS, .ambient_rank = 2, .max_length = 4, .max_generators = 3},
    {.kind = CENSUS_WORDS,
     .ambient_rank = 2,
     .max_length = 5,
     .max_generators = 2,
     .up_to_conjugacy = 1},
    {.kind = CENSUS_WORDS,
     .ambient_rank = 2,
     .max_length = 5,
     .max_generators = 3,
     .count_only = 1},
    {.kind = CENSUS_WORDS,
     .ambient_rank = 2,
     .max_length = 6,
     .max_generators = 8,
     .finite_index_only = 1},
    {.kind = CENSUS_RANDOM,
     .ambient_rank = 2,
     .max_length = 5,
     .max_generators = 2,
     .samples = 9000},
};
enum { SPECS = sizeof specs / sizeof *specs, MOST_SHARDS = 5 };

TEST(units_make_up_the_whole)
{
    rng r = test_rng();
    for (int i = 0; i < SPECS; i++) {
        test_note("spec %d", i);
        census_sums whole = census_sums_of(&specs[i]);
        census_sums cut = {0};
        census_sums_add(&cut, &specs[i], BEST_KERNEL, &r);
        census_sums_same(&cut, &whole);
        CHECK(cut.successors > 1);
    }
}

TEST(shards_make_up_the_whole_and_are_of_similar_size)
{
    rng r = test_rng();
    for (int i = 0; i < SPECS; i++) {
        census_spec spec = specs[i];
        census_sums whole = census_sums_of(&spec);
        census_sums sum = {0};
        census_plan plan;
        spec.shards = 2 + rng_below(&r, MOST_SHARDS - 1);
        REQUIRE(census_make_plan(&plan, &spec, NULL) == STALLINGS_OK);
        spec.shard_depth = plan.shard_depth;
        spec.method = plan.method;
        /* The search by forcing finds a few whole classes, so its shards are weighed by work. */
        bool by_work = plan.method == METHOD_FORCING;
        double sizes[1 + MOST_SHARDS] = {0};
        for (spec.shard = 0; spec.shard < spec.shards; spec.shard++) {
            census_sums_add(&sum, &spec, BEST_KERNEL, &r);
            sizes[1 + spec.shard] = by_work ? sum.effort : (double)sum.total;
        }
        for (int shard = 0; shard < spec.shards; shard++) {
            test_note("spec %d, shard %d/%d", i, shard, (int)spec.shards);
            double share =
                (sizes[shard + 1] - sizes[shard]) * (double)spec.shards / sizes[spec.shards];
            CHECK(share > 0.75 && share < 1.25);
        }
        census_sums_same(&sum, &whole);
    }
}

TEST(shards_are_dealt_alike_by_every_kernel)
{
    for (int rank = 2; rank <= 4; rank++) {
        census_spec spec = {.kind = CENSUS_INDEX,
                            .ambient_rank = rank,
                            .max_index = 24,
                            .normal_only = 1,
                            .shards = 2};
        census_plan plans[2] = {0};
        for (int best = 0; best < 2; best++) {
            index_search s = {0};
            REQUIRE(index_search_read(&s, &spec, 1, NULL) == STALLINGS_OK);
            REQUIRE(index_search_open(&s, METHOD_SIMS, NULL) == STALLINGS_OK);
            CHECK(best || sims_use_kernel(s.search, 0));
            CHECK(s.search->plan(&plans[best], s.search, NULL) == STALLINGS_OK);
            index_search_clear(&s);
        }
        CHECK_INT(plans[1].shard_depth, plans[0].shard_depth);
        CHECK(plans[1].effort == plans[0].effort);
    }
}

TEST(a_plan_gives_up_on_a_tree_too_wide_to_sample)
{
    census_spec spec = {.kind = CENSUS_WORDS,
                        .ambient_rank = 1024,
                        .max_length = 3,
                        .max_generators = 2,
                        .count_only = 1};
    census_plan plan;
    REQUIRE(census_make_plan(&plan, &spec, NULL) == STALLINGS_OK);
    CHECK(plan.at_least && plan.size > 1e9);
}

TEST(estimates_are_of_the_right_size)
{
    for (int i = 0; i < SPECS; i++) {
        census_plan plan;
        REQUIRE(census_make_plan(&plan, &specs[i], NULL) == STALLINGS_OK);
        double size = (double)census_sums_of(&specs[i]).total;
        test_note("spec %d: %g estimated, %g found", i, plan.size, size);
        if (plan.is_unknown)
            CHECK(plan.size <= size);
        else
            CHECK(plan.exact ? plan.size == size : plan.size > size / 3 && plan.size < size * 3);
    }
}
