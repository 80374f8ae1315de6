/* The library's edges: refusals, limits, and large graphs built to defeat its short cuts. */
#include "tests/support/subgroups.h"

#include <stdlib.h>
#include <string.h>

TEST(words_from_signed_integers)
{
    stallings_words *words = NULL;
    stallings_error error;
    CHECK_INT(stallings_words_new(&words, 0, &error), STALLINGS_BAD_INPUT);
    CHECK_INT(stallings_words_new(&words, STALLINGS_MAX_RANK + 1, &error), STALLINGS_LIMIT);
    CHECK(words == NULL);
    REQUIRE(stallings_words_new(&words, 3, &error) == STALLINGS_OK);
    CHECK_TEXT(words_text(words), "1");
    CHECK_INT(stallings_words_add(words, (int32_t[]){1, 2, -2, -3}, 4, &error), STALLINGS_OK);
    CHECK_INT(stallings_words_add(words, NULL, 0, &error), STALLINGS_OK);
    const int32_t bad[] = {0, 4, -4, INT32_MIN};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        CHECK_INT(stallings_words_add(words, (int32_t[]){1, bad[i]}, 2, &error),
                  STALLINGS_BAD_INPUT);
        CHECK_HAS(error.message, "is no letter of the free group of rank 3");
    }
    CHECK_INT(stallings_words_add(words, bad, STALLINGS_MAX_LETTERS, &error), STALLINGS_LIMIT);
    CHECK_TEXT(words_text(words), "aC,1");
    CHECK_INT(stallings_words_ambient_rank(words), 3);
    CHECK_INT(stallings_words_count(words), 2);
    CHECK_INT(stallings_words_length(words, 0), 2);
    CHECK_INT(stallings_words_letter(words, 0, 1), -3);
    CHECK_INT(stallings_words_letter(words, 0, 2), 0);
    CHECK_INT(stallings_words_length(words, 2), 0);
    stallings_words_free(words);
}

TEST(bad_labelled_graphs_are_refused)
{
    static const struct {
        stallings_edge edges[2];
        int32_t base;
        const char *why;
    } cases[] = {
        {{{0, 1, 0}, {1, 1, 1}}, 0, "not connected"},
        {{{0, 1, 1}, {1, 1, 0}}, 2, "not connected"},
        {{{0, 1, INT32_MAX}, {0, 1, 0}}, 0, "not connected"},
        {{{0, 1, -1}, {0, 1, 0}}, 0, "-1 is no vertex"},
        {{{0, 1, 0}, {0, 2, 0}}, -7, "-7 is no vertex"},
        {{{0, 1, 0}, {0, 3, 0}}, 0, "3 is no letter"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        stallings_subgroup *h = NULL;
        stallings_error error;
        CHECK_INT(stallings_fold_graph(&h, cases[i].edges, 2, cases[i].base, 2, &error),
                  STALLINGS_BAD_INPUT);
        CHECK_HAS(error.message, cases[i].why);
        CHECK(h == NULL);
    }
}

TEST(ambient_ranks_must_agree)
{
    stallings_subgroup *h = subgroup_from("a", 2);
    stallings_subgroup *k = subgroup_from("a", 3);
    stallings_words *words = words_from("a", 3);
    stallings_subgroup *made = NULL;
    stallings_words *word = NULL;
    bool yes = false;
    int64_t index = 0;
    CHECK_INT(stallings_subgroup_member(&yes, h, words, 0, NULL), STALLINGS_BAD_INPUT);
    CHECK_INT(stallings_subgroup_member(&yes, k, words, 1, NULL), STALLINGS_BAD_INPUT);
    CHECK_INT(stallings_subgroup_contains(&yes, &index, h, k, NULL), STALLINGS_BAD_INPUT);
    CHECK_INT(stallings_subgroup_intersect(&made, h, k, NULL), STALLINGS_BAD_INPUT);
    CHECK_INT(stallings_subgroup_join(&made, h, k, NULL), STALLINGS_BAD_INPUT);
    CHECK_INT(stallings_subgroup_conjugate(&yes, &word, h, k, NULL), STALLINGS_BAD_INPUT);
    stallings_words_free(words);
    stallings_subgroup_free(h);
    stallings_subgroup_free(k);
}

static bool refuse(void *calls, const char *bytes, size_t size)
{
    (void)bytes, (void)size;
    ++*(int *)calls;
    return false;
}

TEST(a_refusing_sink_ends_the_writing)
{
    stallings_subgroup *h = subgroup_from("a^100000", 2);
    int calls = 0;
    CHECK_INT(stallings_subgroup_write_transversal(refuse, &calls, h, NULL), STALLINGS_IO);
    CHECK_INT(stallings_subgroup_write_canonical(refuse, &calls, h, NULL), STALLINGS_IO);
    CHECK_INT(stallings_subgroup_write_graph(refuse, &calls, h, NULL), STALLINGS_IO);
    CHECK_INT(calls, 3);
    stallings_subgroup_free(h);
}

static bool is_malnormal(const char *source)
{
    stallings_subgroup *h = subgroup_from(source, 3);
    stallings_words *witness = NULL;
    bool malnormal = false;
    CHECK_INT(stallings_subgroup_malnormal(&malnormal, &witness, h, NULL), STALLINGS_OK);
    stallings_words_free(witness);
    stallings_subgroup_free(h);
    return malnormal;
}

/* A long Thue-Morse word and its complement have the same polynomial hash modulo 2^64. */
TEST(a_hash_collision_is_not_taken_for_a_cycle)
{
    const char *u = "a";
    const char *v = "b";
    for (int i = 0; i < 11; i++) {
        const char *longer = text("%s%s", u, v);
        v = text("%s%s", v, u);
        u = longer;
    }
    CHECK(is_malnormal(text("a^40%sb,c*a^40%sb*C", u, v)));
    CHECK(!is_malnormal(text("a^40%sb,c*a^40%sb*C", u, u)));
}

/* Here trying each base in turn, or the whole product, would take 10^10 steps. */
TEST(nearly_periodic_words_are_not_quadratic)
{
    static const char *const cases[][2] = {
        {"a^50000*b*a^50001", "b*a^100001"},
        {"(ab)^60000", "(ba)^60000"},
        {"(ab)^30000*c,(ab)^30001*C", "b(ab)^29999*c*a,b(ab)^30000*C*a"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *graphs[2];
        for (int j = 0; j < 2; j++) {
            stallings_subgroup *h = subgroup_from(cases[i][j], 3);
            stallings_subgroup *rep = NULL;
            REQUIRE(stallings_subgroup_class_rep(&rep, h, NULL) == STALLINGS_OK);
            graphs[j] = subgroup_text(stallings_subgroup_write_graph, rep);
            stallings_subgroup_free(rep);
            stallings_subgroup_free(h);
        }
        test_note("%s", cases[i][0]);
        CHECK(strcmp(graphs[0], graphs[1]) == 0);
    }
    CHECK(is_malnormal("a^100000*b"));
    CHECK(!is_malnormal("(a^50000*b)^2"));
}

/* a turns a long cycle. b fixes every vertex, but for a swap at each multiple of the period. */
static void check_nearly_normal_cover(int32_t degree, int32_t period)
{
    stallings_edge *edges = calloc(2 * (size_t)degree, sizeof *edges);
    REQUIRE(edges != NULL);
    for (int32_t v = 0; v < degree; v++) {
        edges[2 * v] = (stallings_edge){v, 1, (v + 1) % degree};
        edges[2 * v + 1] = (stallings_edge){v, 2, v % period < 2 ? v ^ 1 : v};
    }
    stallings_subgroup *h = NULL;
    REQUIRE(stallings_fold_graph(&h, edges, 2 * (size_t)degree, 7, 2, NULL) == STALLINGS_OK);
    int64_t conjugates = 0;
    stallings_subgroup_conjugates(&conjugates, h, NULL);
    CHECK_INT(conjugates, period);
    stallings_subgroup_free(h);
    free(edges);
}

TEST(nearly_normal_covers_are_not_quadratic)
{
    check_nearly_normal_cover(100000, 100000);
    check_nearly_normal_cover(100000, 20000);
    check_nearly_normal_cover(100000, 10);
}
