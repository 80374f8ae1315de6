/* The finite subgroups that a presentation shows, against coset enumeration. */
#include "core/base/divisors.h"
#include "core/search/problem/conditions.h"
#include "tests/support/subgroups.h"

/* 0 if the group has no order within the limit. */
static int64_t order_of(const char *relators, int rank, int64_t most)
{
    stallings_subgroup *trivial = subgroup_from("1", rank);
    stallings_words *words = words_from(relators, rank);
    stallings_subgroup *h = NULL;
    int64_t order =
        stallings_subgroup_enumerate(&h, trivial, words, &(stallings_limits){most}, NULL)
            ? 0
            : h->vertices;
    stallings_subgroup_free(h);
    stallings_words_free(words);
    stallings_subgroup_free(trivial);
    return order;
}

static stallings_status read_group(index_problem *p, const char *relators, int rank)
{
    test_note("%s", relators);
    census_spec spec = {.kind = CENSUS_INDEX,
                        .ambient_rank = rank,
                        .relators = (char *)relators,
                        .torsion_free = true};
    return index_problem_read(p, &spec, NULL, NULL, NULL);
}

/* -1 if the group is refused. */
static int64_t divisor_of(const char *relators)
{
    index_problem p;
    int64_t divisor = read_group(&p, relators, 0) ? -1 : p.torsion.divisor;
    index_problem_clear(&p);
    return divisor;
}

/* `edges` is like "ab3bc4", where 0 is infinite. All other generators commute, and those that are
 * not in `kept` are trivial. */
static const char *coxeter(int rank, const char *edges, unsigned kept)
{
    const char *list = "1";
    for (int g = 0; g < rank; g++) {
        list = text("%s,%c^%u", list, 'a' + g, 1 + (kept >> g & 1));
        for (int h = 0; h < g && (kept >> g & 1); h++) {
            const char *edge = strstr(edges, text("%c%c", 'a' + h, 'a' + g));
            list = text("%s,(%c%c)^%c", list, 'a' + h, 'a' + g,
                        edge && (kept >> h & 1) ? edge[2] : '2');
        }
    }
    return list;
}

static const char *random_edges(rng *r, int rank)
{
    const char *edges = "";
    for (int g = 0; g < rank; g++)
        for (int h = 0; h < g; h++)
            edges = text("%s%c%c%c", edges, 'a' + h, 'a' + g, "2222222333344560"[rng_below(r, 16)]);
    return edges;
}

static void check_diagrams(int trials, int rank, int64_t most)
{
    rng r = test_rng();
    for (int trial = 0; trial < trials; trial++) {
        const char *edges = random_edges(&r, rank);
        uint64_t divisor = 1;
        for (unsigned kept = 1; kept < 1U << rank; kept++) {
            int64_t order = order_of(coxeter(rank, edges, kept), rank, most);
            divisor = order ? lcm(divisor, (uint64_t)order) : divisor;
        }
        CHECK_INT(divisor_of(coxeter(rank, edges, ~0U)), divisor);
    }
}

TEST(coxeter_groups_have_the_finite_subgroups_that_enumeration_finds)
{
    check_diagrams(20, 4, 15000);
    CHECK_INT(divisor_of(coxeter(4, "ab5bc3cd3", ~0U)), 14400);
    CHECK_INT(divisor_of(coxeter(4, "ab3bc4cd3", ~0U)), 1152);
    CHECK_INT(divisor_of(coxeter(6, "ab3bc3cd3de3df3", ~0U)), 23040);
    CHECK_INT(divisor_of(coxeter(6, "ab3bc3cd3de3cf3", ~0U)), 51840);
    CHECK_INT(divisor_of(coxeter(7, "ab3bc3cd3de3ef3cg3", ~0U)), 2903040);
    CHECK_INT(divisor_of(coxeter(8, "ab3bc3cd3de3ef3fg3ch3", ~0U)), 696729600);
    /* The affine E6 and E7, whose finite subgroups' orders divide those of E6 and E7. */
    CHECK_INT(divisor_of(coxeter(7, "ab3bc3cd3de3cf3fg3", ~0U)), 51840);
    CHECK_INT(divisor_of(coxeter(8, "ab3bc3cd3de3ef3fg3dh3", ~0U)), 2903040);
}

LONG_TEST(so_do_those_of_rank_five)
{
    check_diagrams(100, 5, 30000);
}

TEST(polygon_groups_are_known_and_others_refused)
{
    CHECK_INT(divisor_of("a^2,b^3,(ab)^7"), 42);
    CHECK_INT(divisor_of("<x,y,z | x^2,y^3,z^8,xyz>"), 24);
    CHECK_INT(divisor_of("a^4,b^6,ab"), 2);
    CHECK_INT(divisor_of("a^4,b,(ab)^6"), 2);
    CHECK_INT(divisor_of("a^4,b^6,abc"), 12);
    CHECK_INT(divisor_of("a^4,a^6,b^0"), 2);
    CHECK_INT(divisor_of("aa,bb,cc,aba=bab,ACac"), 12);
    static const char *const unknown[] = {"abAB", "aabbb", "aa,bbb,(ab)^7,(abaB)^4",
                                          "aa,bbb,cc,abab,bcbc", "aa,bb,(ab)^2,(ab)^3"};
    for (size_t i = 0; i < sizeof unknown / sizeof *unknown; i++)
        CHECK_INT(divisor_of(unknown[i]), -1);
}

/* A kernel is judged by the orders of words alone, and a class by the orbits of whole subgroups. */
TEST(words_show_all_the_torsion_of_a_normal_subgroup)
{
    rng r = test_rng();
    int verdicts[2] = {0};
    stallings_search *search = NULL;
    REQUIRE(!stallings_search_new(&search, NULL));
    for (int trial = 0; trial < 12; trial++) {
        int rank = 3 + trial % 2;
        index_problem p;
        REQUIRE(!read_group(&p, coxeter(rank, random_edges(&r, rank), ~0U), rank) &&
                !stallings_search_start(search, p.relators,
                                        &(stallings_query){.max_index = 100, .normal = true},
                                        NULL));
        p.torsion.divisor = 1;
        index_problem orbits_only = p;
        orbits_only.cycles.count = 0;
        for (stallings_subgroup *h; !stallings_search_next(&h, search, NULL) && h;
             stallings_subgroup_free(h)) {
            coset_action a = action_of(h);
            bool as_kernel = false;
            bool as_class = false;
            CHECK(!conditions_hold_in_kernel(&as_kernel, &p, &a, a.degree, NULL) &&
                  !conditions_hold_in_class(&as_class, &orbits_only, &a, NULL) &&
                  as_kernel == as_class);
            verdicts[as_class]++;
        }
        index_problem_clear(&p);
    }
    stallings_search_free(search);
    CHECK(verdicts[0] && verdicts[1]);
}
