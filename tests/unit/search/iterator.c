/* The public search gives what a census stores, with any number of threads and of stops. */
#include "core/census/row.h"
#include "core/search/kinds.h"
#include "core/subgroup/graph/graph.h"
#include "tests/support/subgroups.h"

/* Sums that do not depend on the order. */
typedef struct {
    int64_t count, normal;
    uint64_t hash;
} digest;

static void add_graph(digest *d, span graph, bool is_normal)
{
    d->count++;
    d->normal += is_normal;
    d->hash += span_hash(0, graph);
}

static bool never(census_unit *unit)
{
    (void)unit;
    return false;
}

static digest of_census(const census_spec *spec)
{
    census *c = NULL;
    census_yield yield = {0};
    census_unit whole = {.row_bytes = SIZE_MAX, .time_is_up = never};
    REQUIRE(!census_open(&c, spec, NULL) && !census_run(&yield, c, &whole, NULL));
    digest d = {0};
    for (reader in = {span_of(&yield.rows)}; in.rest.size;) {
        row r = row_get(&in);
        add_graph(&d, r.graph, r.conjugates == 1);
    }
    census_yield_clear(&yield);
    census_close(c);
    return d;
}

static digest of_search(stallings_search *search, int *stops)
{
    digest d = {0};
    buffer graph = {0};
    for (;;) {
        stallings_subgroup *h = NULL;
        stallings_status status = stallings_search_next(&h, search, NULL);
        *stops += status == STALLINGS_STOPPED;
        if (status == STALLINGS_STOPPED)
            continue;
        if (!CHECK_INT(status, STALLINGS_OK) || !h)
            break;
        buffer_reset(&graph);
        stallings_subgroup_write_graph(buffer_sink, &graph, h, NULL);
        add_graph(&d, span_of(&graph), stallings_subgroup_is_normal(h));
        stallings_subgroup_free(h);
    }
    buffer_clear(&graph);
    return d;
}

static bool stop_at_times(void *context)
{
    return rng_below(context, 3) > 0;
}

static stallings_words *words_or_null(const char *source, int64_t rank)
{
    return source ? words_from(source, (int)rank) : NULL;
}

static void start(stallings_search *search, const census_spec *spec, int threads, rng *stopping)
{
    stallings_words *relators = words_from(spec->relators, (int)spec->ambient_rank);
    stallings_words *containing = words_or_null(spec->containing, spec->ambient_rank);
    stallings_words *excluding = words_or_null(spec->excluding, spec->ambient_rank);
    stallings_query query = {spec->min_index,   spec->max_index, spec->up_to_conjugacy,
                             spec->normal_only, containing,      excluding,
                             spec->passport,    threads,         stopping ? stop_at_times : NULL,
                             stopping};
    CHECK_INT(stallings_search_start(search, relators, &query, NULL), STALLINGS_OK);
    stallings_words_free(relators);
    stallings_words_free(containing);
    stallings_words_free(excluding);
}

static const census_spec specs[] = {
    {CENSUS_INDEX, 1, .relators = "1", .max_index = 255},
    {CENSUS_INDEX, 2, .relators = "a,b", .max_index = 3, .min_index = 2},
    {CENSUS_INDEX, 2, .relators = "1", .max_index = 3},
    {CENSUS_INDEX, 2, .relators = "1", .max_index = 6},
    {CENSUS_INDEX, 3, .relators = "1", .max_index = 5, .up_to_conjugacy = 1},
    {CENSUS_INDEX, 2, .relators = "aaaaabbbaabbbaaaaabbbaabbbaaaaaBBBBBBBB", .max_index = 8},
    {CENSUS_INDEX, 3, .relators = "aaBcbbcAc,aacAbCBBaCAAbbcBc", .max_index = 6,
     .up_to_conjugacy = 1},
    {CENSUS_INDEX, 2, .relators = "aa,bbb", .max_index = 18, .min_index = 12, .excluding = "a,b"},
    {CENSUS_INDEX, 2, .relators = "1", .max_index = 7, .containing = "abAB", .up_to_conjugacy = 1},
    {CENSUS_INDEX, 2, .relators = "1", .max_index = 7, .passport = "[[4,3],[5,2],null]"},
    {CENSUS_INDEX, 2, .relators = "1", .max_index = 24, .normal_only = 1},
};

TEST(gives_the_rows_of_the_census)
{
    rng r = test_rng();
    stallings_search *search = NULL;
    REQUIRE(!stallings_search_new(&search, NULL));
    int stops = 0;
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++) {
        digest want = of_census(&specs[i]);
        for (int way = 0; way < 4; way++) {
            test_note("case %zu, way %d", i, way);
            start(search, &specs[i], way & 1 ? 5 : 0, way & 2 ? &r : NULL);
            digest got = of_search(search, &stops);
            CHECK_INT(got.count, want.count);
            CHECK_INT(got.normal, want.normal);
            CHECK(got.hash == want.hash);
        }
    }
    CHECK(stops > 0);
    stallings_search_free(search);
}

TEST(an_endless_search_begins_and_can_be_left)
{
    stallings_search *search = NULL;
    REQUIRE(!stallings_search_new(&search, NULL));
    CHECK_INT(of_search(search, &(int){0}).count, 0);
    start(search, &(census_spec){CENSUS_INDEX, 2, .relators = "1", .max_index = 200}, 3, NULL);
    for (int i = 0; i < 3000; i++) {
        stallings_subgroup *h = NULL;
        REQUIRE(!stallings_search_next(&h, search, NULL) && h);
        stallings_subgroup_free(h);
    }
    start(search, &(census_spec){CENSUS_INDEX, 2, .relators = "1", .max_index = 6}, 3, NULL);
    CHECK_INT(of_search(search, &(int){0}).count, 1 + 3 + 13 + 71 + 461 + 3447); /* A003319 */
    stallings_search_free(search);
}

TEST(a_bad_query_is_refused_and_gives_nothing)
{
    stallings_words *relators = words_from("aa", 2);
    stallings_words *other = words_from("c", 3);
    const struct {
        stallings_query query;
        stallings_status status;
        const char *says;
    } cases[] = {
        {{.max_index = 0}, STALLINGS_BAD_INPUT, "at least 1"},
        {{.max_index = 256}, STALLINGS_LIMIT, "limit of 255"},
        {{.max_index = 20001, .normal = true}, STALLINGS_LIMIT, "limit of 20000"},
        {{.min_index = 4, .max_index = 3}, STALLINGS_BAD_INPUT, "min_index"},
        {{.max_index = 3, .threads = -1}, STALLINGS_BAD_INPUT, "threads"},
        {{.max_index = 3, .excluding = other}, STALLINGS_BAD_INPUT, "rank"},
        {{.passport = "2_2"}, STALLINGS_BAD_INPUT, "cycle types"},
        {{.max_index = 3, .passport = "4_4_2.2"}, STALLINGS_BAD_INPUT, "index 4"},
    };
    stallings_search *search = NULL;
    REQUIRE(!stallings_search_new(&search, NULL));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        stallings_error error = {0};
        stallings_subgroup *h = NULL;
        CHECK_INT(stallings_search_start(search, relators, &cases[i].query, &error),
                  cases[i].status);
        CHECK_HAS(error.message, cases[i].says);
        CHECK_INT(stallings_search_next(&h, search, NULL), cases[i].status);
        CHECK(!h);
    }
    stallings_search_free(search);
    stallings_words_free(relators);
    stallings_words_free(other);
}

static void check_table(const char *generators, const int32_t *want)
{
    stallings_subgroup *h = subgroup_from(generators, 2);
    int32_t got[8];
    REQUIRE(stallings_subgroup_vertices(h) == 2);
    stallings_subgroup_table(got, h);
    CHECK(memcmp(got, want, sizeof got) == 0);
    stallings_subgroup_free(h);
}

TEST(a_table_has_a_column_for_each_letter)
{
    check_table("aa,b,abA", (int32_t[]){1, 1, 0, 0, 0, 0, 1, 1});
    check_table("ab", (int32_t[]){1, -1, -1, 1, -1, 0, 0, -1});
}
