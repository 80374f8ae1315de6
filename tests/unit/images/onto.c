/* The search onto targets, against trying every tuple of elements; however the work is cut. */
#include "core/finite/targets/target.h"
#include "core/search/methods/methods.h"
#include "tests/support/census_sums.h"
#include "tests/support/subgroups.h"

static const char *random_letters(rng *r, int rank, uint32_t length)
{
    char word[32] = "";
    for (uint32_t i = 0; i < length; i++)
        word[i] = (char)((rng_below(r, 2) ? 'a' : 'A') + rng_below(r, (uint32_t)rank));
    return text("%s", word);
}

/* Of each shape that the search treats in a way of its own. */
static const char *random_relator(rng *r, int rank)
{
    char x = (char)('a' + rng_below(r, (uint32_t)rank));
    char last = (char)('a' + rank - 1);
    const char *u = random_letters(r, rank > 1 ? rank - 1 : 1, 1 + rng_below(r, 5));
    const char *v = random_letters(r, rank > 1 ? rank - 1 : 1, 1 + rng_below(r, 5));
    switch (rng_below(r, 6)) {
    case 0:
        return text("%c^%u", x, 2 + rng_below(r, 6));
    case 1:
        return text("(%s)^%u", random_letters(r, rank, 2 + rng_below(r, 3)), 2 + rng_below(r, 4));
    case 2:
        u = random_letters(r, rank, 2 + rng_below(r, 5));
        return text("(%s)%c(%s)^-1%c^%d", u, x, u, last, rng_below(r, 2) ? 1 : -1);
    case 3:
        return text("%c%s%c%s", last, u, last, v);
    case 4:
        return text("%c%s%c^-1%s", last, u, last, v);
    default:
        return random_letters(r, rank, 6 + rng_below(r, 10));
    }
}

static bool all_hold(const numbering *n, const stallings_words *relators, const element *letters)
{
    for (size_t i = 0; i < relators->count; i++) {
        element e = 0;
        for (size_t k = words_start(relators, i); k < relators->ends[i]; k++)
            e = numbering_product(n, e, letters[relators->letters[k]]);
        if (e)
            return false;
    }
    return true;
}

/* The automorphisms permute the maps onto it freely. */
static int64_t count_by_trying(const char *name, const stallings_words *relators)
{
    target_list list;
    target *t = NULL;
    REQUIRE(!target_list_parse(&list, name, NULL, NULL) && !target_open(&t, list.items, NULL));
    const numbering *n = &t->elements;
    size_t rank = (size_t)relators->ambient_rank;
    element images[8] = {0};
    element letters[16] = {0};
    buffer scratch = {0};
    int64_t maps = 0;
    for (size_t g = 0; g < rank;) {
        maps += all_hold(n, relators, letters) &&
                numbering_subgroup_order(n, images, rank, &scratch) == n->order;
        for (g = 0; g < rank; g++) {
            letters[2 * g] = images[g] = (images[g] + 1) % n->order;
            letters[2 * g + 1] = numbering_inverse(n, images[g]);
            if (images[g])
                break;
        }
    }
    CHECK_INT(maps % (int64_t)t->automorphism_count, 0);
    maps /= (int64_t)t->automorphism_count;
    buffer_clear(&scratch);
    target_close(t);
    target_list_clear(&list);
    return maps;
}

static census_spec onto_spec(const char *targets, int rank, const char *relators)
{
    test_note("<%d | %s> onto %s", rank, relators, targets);
    return (census_spec){.kind = CENSUS_QUOTIENTS,
                         .method = METHOD_ONTO,
                         .ambient_rank = rank,
                         .relators = (char *)relators,
                         .onto = (char *)targets};
}

/* Returns the total. */
static int64_t check_cuts_and_shards(census_spec spec, rng *r)
{
    census_sums whole = census_sums_of(&spec);
    census_sums parts = {0};
    spec.shards = rng_below(r, 2) ? 0 : 3;
    spec.shard_depth = 1 + rng_below(r, 6);
    do
        census_sums_add(&parts, &spec, BEST_KERNEL, r);
    while (++spec.shard < spec.shards);
    census_sums_same(&parts, &whole);
    return whole.total;
}

typedef struct {
    const char *name;
    int rank;
} trial;

static void compare_with_trying(const trial *trials, size_t count, size_t rounds)
{
    rng r = test_rng();
    size_t found = 0;
    for (size_t i = 0; i < count * rounds; i++) {
        trial t = trials[i % count];
        const char *relators = random_relator(&r, t.rank);
        for (uint32_t more = rng_below(&r, (uint32_t)t.rank); more > 0; more--)
            relators = text("%s,%s", relators, random_relator(&r, t.rank));
        int64_t total = check_cuts_and_shards(onto_spec(t.name, t.rank, relators), &r);
        stallings_words *words = words_from(relators, t.rank);
        CHECK_INT(total, count_by_trying(t.name, words));
        stallings_words_free(words);
        found += total > 0;
    }
    CHECK(5 * found > count * rounds);
}

TEST(kernels_are_those_of_trying_every_map)
{
    static const trial trials[] = {
        {"C12", 1}, {"C6", 3},      {"S3", 4}, {"D4", 3},
        {"A4", 3},  {"SL(2,3)", 2}, {"A5", 2}, {"(1,2,3),(2,3)(4,5,6,7)", 3},
        {"S4", 2},  {"C2", 6},      {"D9", 2}, {"(1,2),(3,4),(5,6)", 4}};
    compare_with_trying(trials, sizeof trials / sizeof *trials, 8);
}

/* These are large enough for solutions to be looked up. */
LONG_TEST(kernels_onto_larger_targets_are_those_of_trying_every_map)
{
    static const trial trials[] = {{"A5", 3},   {"S4", 4},        {"PSL(2,7)", 3}, {"SL(2,5)", 3},
                                   {"D300", 2}, {"PSL(2,17)", 2}, {"S3", 7},       {"S6", 2}};
    compare_with_trying(trials, sizeof trials / sizeof *trials, 3);
}

/* As permutations of twice as many points, a target is listed, whatever its name would have done.
 */
static void compare_sources(const char *name, const char *doubled, const char *relators, int rank)
{
    rng r = test_rng();
    census_spec listed = onto_spec(doubled, rank, relators);
    listed.count_only = true;
    int64_t total = check_cuts_and_shards(onto_spec(name, rank, relators), &r);
    CHECK(total > 0);
    CHECK_INT(census_sums_of(&listed).total, total);
}

LONG_TEST(actions_on_nine_points_give_the_kernels_onto_the_listed_group)
{
    const char *a9 = "(1,2,3)(10,11,12),(1,2,3,4,5,6,7,8,9)(10,11,12,13,14,15,16,17,18)";
    const char *s9 = "(1,2)(10,11),(1,2,3,4,5,6,7,8,9)(10,11,12,13,14,15,16,17,18)";
    compare_sources("A9", a9, "aaa,b^4", 2);
    compare_sources("S9", s9, "aa,b^6", 2);
    compare_sources("A9", a9, "aa,bbb,cbCB,(ac)^9,c^6", 3);
    compare_sources("S9", s9, "aa,bb,cc,(ab)^2", 3);
}
