/* A search inside a subgroup finds just those subgroups of the whole group that lie in it. */
#include "core/search/inside/inside.h"
#include "core/base/bytes.h"
#include "tests/support/subgroups.h"

typedef struct {
    int64_t count;
    uint64_t hash;
} digest;

static void add(digest *d, const stallings_subgroup *k)
{
    const char *graph = subgroup_text(stallings_subgroup_write_graph, k);
    d->count++;
    d->hash += span_hash(stallings_subgroup_is_normal(k), span_of_text(graph));
}

static stallings_search *search_of(const stallings_words *relators, stallings_query query)
{
    stallings_search *search = NULL;
    REQUIRE(!stallings_search_new(&search, NULL));
    REQUIRE(!stallings_search_start(search, relators, &query, NULL));
    return search;
}

static stallings_subgroup *next(stallings_search *search)
{
    stallings_subgroup *k = NULL;
    REQUIRE(!stallings_search_next(&k, search, NULL));
    if (!k)
        stallings_search_free(search);
    return k;
}

static digest lifted(const stallings_subgroup *h, const stallings_words *relators, int index)
{
    digest d = {0};
    inside s;
    REQUIRE(!inside_open(&s, h, relators, NULL));
    stallings_search *search = search_of(s.relators, (stallings_query){.max_index = index});
    for (stallings_subgroup *k; (k = next(search)); stallings_subgroup_free(k)) {
        stallings_subgroup *whole = NULL;
        REQUIRE(!inside_lift(&whole, &s, k, NULL));
        add(&d, whole);
        stallings_subgroup_free(whole);
    }
    inside_clear(&s);
    return d;
}

static digest filtered(const stallings_subgroup *h, const stallings_words *relators, int index)
{
    digest d = {0};
    stallings_search *search =
        search_of(relators, (stallings_query){.max_index = (int64_t)index * h->vertices});
    for (stallings_subgroup *k; (k = next(search)); stallings_subgroup_free(k)) {
        bool contains = false;
        stallings_subgroup_contains(&contains, &(int64_t){0}, h, k, NULL);
        if (contains)
            add(&d, k);
    }
    return d;
}

TEST(agrees_with_a_search_of_the_whole_group)
{
    const struct {
        const char *relators;
        int outer, inner;
    } cases[] = {
        {"aa,bbb", 4, 3},      {"aaabABBAb", 3, 3},     {"1", 2, 3},
        {"aa,bbb,abab", 6, 3}, {"aa,bbb,(ab)^7", 8, 3}, {"aa,bb,cc,(ab)^3,(bc)^6,(ac)^2", 4, 3}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_note("%s", cases[i].relators);
        stallings_words *relators =
            words_from(cases[i].relators, strchr(cases[i].relators, 'c') ? 3 : 2);
        stallings_search *outer =
            search_of(relators, (stallings_query){.max_index = cases[i].outer});
        for (stallings_subgroup *h; (h = next(outer)); stallings_subgroup_free(h)) {
            digest got = lifted(h, relators, cases[i].inner);
            digest want = filtered(h, relators, cases[i].inner);
            CHECK_INT(got.count, want.count);
            CHECK(got.hash == want.hash);
        }
        stallings_words_free(relators);
    }
}

TEST(a_subgroup_of_a_free_group_may_have_infinite_index)
{
    stallings_subgroup *h = subgroup_from("aa,bab", 2);
    stallings_subgroup *trivial = subgroup_from("1", 2);
    CHECK_INT(lifted(h, NULL, 3).count, 1 + 3 + 13);
    CHECK_INT(lifted(trivial, NULL, 3).count, 1);
    stallings_subgroup_free(h);
    stallings_subgroup_free(trivial);
}
