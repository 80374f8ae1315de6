/* What a user is told of a job's size holds its true size, however lopsided its tree. */
#include "core/search/kinds.h"
#include "schema/job/admit.h"
#include "tests/support/test.h"

#include <math.h>

#define WORDS(rank, length) .kind = CENSUS_WORDS, .ambient_rank = (rank), .max_length = (length)
#define INDEX(rank, index)                                                                         \
    .kind = CENSUS_INDEX, .ambient_rank = (rank), .min_index = 1, .max_index = (index)

static census_plan plan_of(census_spec spec)
{
    census_plan plan;
    REQUIRE(census_make_plan(&plan, &spec, NULL) == STALLINGS_OK);
    return plan;
}

/* `spread` bounds the ratio of the range's ends. */
static void check_size(census_spec spec, double size, double spread)
{
    census_plan plan = plan_of(spec);
    double least = plan.is_rough ? plan.least : plan.size / 1.3;
    double most = plan.is_rough ? plan.most : plan.size * 1.3;
    test_note("%g is said to be from %g to %g", size, least, most);
    CHECK(least <= size && size <= most);
    CHECK(least > 0 && most <= spread * least);
}

/* Words of length 2r + 1 generate the subgroups whose graphs have radius at most r. These sizes
 * count such graphs: each way to reach the outer vertices, times the partial matchings on those
 * that leave no leaf. The same count gives the 1,512 of length 3 in rank 2. */
static const double length_5 = 446887408028304;
static const double length_3_in_rank_3 = 3835400851;
static const double length_3_in_rank_4 = 294684120291515589278.0;

TEST(the_truth_is_in_range)
{
    check_size((census_spec){WORDS(2, 5), .count_only = 1}, length_5, 20);
    check_size((census_spec){WORDS(3, 3), .count_only = 1}, length_3_in_rank_3, 3);
    for (int counts = 0; counts < 2; counts++) {
        check_size((census_spec){WORDS(2, 4), .count_only = counts}, 1160780, 8);
        check_size((census_spec){WORDS(2, 6), .max_generators = 3, .count_only = counts}, 42630134,
                   2);
    }
}

LONG_TEST(the_truth_is_in_range_for_stored_jobs_and_shards)
{
    check_size((census_spec){WORDS(2, 5)}, length_5, 50);
    check_size((census_spec){WORDS(2, 5), .count_only = 1, .shards = 1000}, length_5 / 1000, 50);
    check_size((census_spec){WORDS(3, 3)}, length_3_in_rank_3, 3);
    check_size((census_spec){WORDS(4, 3), .count_only = 1}, length_3_in_rank_4, 50);
}

TEST(rare_results_give_only_a_lower_bound)
{
    census_plan plan =
        plan_of((census_spec){INDEX(2, 15), .relators = "bbb,abABaaBAbabABaaBAbabABAb",
                              .up_to_conjugacy = 1, .count_only = 1});
    CHECK(plan.is_rough && isinf(plan.most) && plan.least >= 1 && plan.least <= 31);
}

TEST(each_degree_of_doubt_has_its_words)
{
    static const struct {
        census_plan plan;
        const char *said;
    } cases[] = {
        {{.size = 1, .exact = true}, "1 subgroup"},
        {{.size = 2.5e6}, "about 2.5 million subgroups"},
        {{.size = 9e3, .is_rough = true, .least = 5678, .most = 23456},
         "between 5,600 and 24,000 subgroups"},
        {{.size = 9e3, .is_rough = true, .least = 123, .most = INFINITY}, "at least 120 subgroups"},
        {{.size = 9, .is_rough = true, .most = INFINITY}, "an unknown number of subgroups"},
        {{.size = 3e9, .is_rough = true, .at_least = true}, "over 3 billion subgroups"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        buffer said = {0};
        plan_describe(&said, &cases[i].plan, &(census_spec){WORDS(2, 5)});
        CHECK_TEXT(buffer_text(&said), cases[i].said);
        buffer_clear(&said);
    }
}

/* The depths are those of release 1.0.0, whose shards must go on merging with new ones. */
LONG_TEST(shards_are_dealt_at_the_released_depths)
{
    static const census_spec specs[] = {
        {INDEX(2, 11), .up_to_conjugacy = 1, .shards = 7, .shard_depth = 12},
        {INDEX(3, 7), .shards = 100, .shard_depth = 12},
        {INDEX(2, 40), .relators = "aa,bbb", .up_to_conjugacy = 1, .shards = 16, .shard_depth = 41},
        {INDEX(2, 60), .relators = "aa,bbb,ababababababab", .shards = 5, .shard_depth = 70},
        {WORDS(2, 6), .max_generators = 3, .shards = 3, .shard_depth = 3},
        {WORDS(2, 6), .max_generators = 9, .finite_index_only = 1, .shards = 4, .shard_depth = 11}};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++) {
        test_note("spec %zu", i);
        census_spec spec = specs[i];
        spec.shard_depth = 0;
        spec.count_only = 1;
        CHECK_INT(plan_of(spec).shard_depth, specs[i].shard_depth);
    }
}
