/* The table of invariants and its calculator. */
#include "core/group/invariants/cycles.h"
#include "tests/unit/invariants/actions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *values(const char *generators, const char *relators, int ambient_rank)
{
    stallings_subgroup *h = subgroup_from(generators, ambient_rank);
    stallings_words *words = words_from(relators, ambient_rank);
    const char *result = invariants_text(h, words, INVARIANTS_ALL);
    stallings_words_free(words);
    stallings_subgroup_free(h);
    return result;
}

TEST(values_come_in_order_between_tabs)
{
    CHECK_TEXT(values("a,b", "AbbAbabab,abaBaaBab", 2), "[5,5]\t[[1],[1],[1]]\t0\t1\tcyclic");
    CHECK_TEXT(values("a,bab,bbb,BaB", "aa,bbb", 2), "[2,0]\t[[2,1],[3],[2,1]]\t0\t6\tirregular");
    CHECK_TEXT(values("a^12", "a^12", 1), "[]\t[[12],[12]]\t0\t12\tcyclic");
    CHECK_TEXT(values("aa,bb,abab,abbA,baaB", "1", 2),
               "[0,0,0,0,0]\t[[2,2],[2,2],[2,2]]\t0\t4\tregular");
}

TEST(refusals)
{
    CHECK_HAS(values("a", "aa", 2), "infinite index");
    CHECK_HAS(values("aa,b,abA", "bb,aaa", 2), "relator 2 moves a coset");
    CHECK_HAS(values("a^4", "a^6", 1), "relator 1 moves a coset");
    CHECK_HAS(values("a,bab,bbb,BaB", "a", 2), "relator 1 moves a coset");
}

static const char *parsed(const char *list)
{
    invariant_set set = 0;
    stallings_error error;
    if (invariants_parse(&set, list, &error))
        return text("%s", error.message);
    buffer out = {0};
    invariants_spell(&out, set);
    const char *result = text("%s", buffer_text(&out));
    buffer_clear(&out);
    return result;
}

TEST(lists)
{
    CHECK_TEXT(parsed(" Genus, homology genus,"), "homology,genus");
    CHECK_TEXT(parsed("all"), "homology,passport,genus,monodromy_order,cover_type");
    CHECK_TEXT(parsed("genus,gen"),
               "'gen' is not an invariant; choose from homology, passport, "
               "genus, monodromy_order, cover_type, betti_number, is_primitive, or all");
    CHECK_TEXT(parsed("is_primitive,betti_number"), "betti_number,is_primitive");
    CHECK_TEXT(parsed("betti,betti_number"), "homology");
    CHECK_HAS(parsed(" , "), "is empty");
}

TEST(betti_numbers)
{
    CHECK_INT(invariants_betti("[]", 2), 0);
    CHECK_INT(invariants_betti("[0]", 3), 1);
    CHECK_INT(invariants_betti("[10,100,0,0]\t[0]", 12), 2);
}

/* The passport and the genus, by following each word on the graph. */
static const char *plain_passport(const stallings_subgroup *h)
{
    letter product[8];
    buffer out = {0};
    int64_t ramification = 0;
    for (int g = 0; g <= h->ambient_rank; g++) {
        product[g] = (letter)(2 * g);
        int32_t *cycles = g < h->ambient_rank ? cycles_count(h, product + g, 1)
                                              : cycles_count(h, product, (size_t)g);
        REQUIRE(cycles != NULL);
        const char *before = g ? "],[" : "[[";
        for (int32_t size = h->vertices; size > 0; size--)
            for (int32_t i = 0; i < cycles[size]; i++, before = ",")
                buffer_printf(&out, "%s%d", before, size);
        ramification += h->vertices - cycles[0];
        free(cycles);
    }
    const char *result =
        text("%s]]\t%d", buffer_text(&out), (int)ramification / 2 - h->vertices + 1);
    buffer_clear(&out);
    return result;
}

TEST(passports_and_types_are_the_plain_ones)
{
    rng r = test_rng();
    for (int i = 0; i < 2000; i++) {
        stallings_subgroup *h = random_tower(&r, 1 + i % 4, i % 7 ? 1 + i % 70 : 300);
        test_note("%s", subgroup_text(stallings_subgroup_write_graph, h));
        const char *both = plain_passport(h);
        CHECK_TEXT(invariants_text(h, NULL, 1 << INVARIANT_PASSPORT | 1 << INVARIANT_GENUS), both);
        CHECK_TEXT(invariants_text(h, NULL, 1 << INVARIANT_GENUS), strchr(both, '\t') + 1);
        CHECK_INT(strcmp(invariants_text(h, NULL, 1 << INVARIANT_COVER_TYPE), "irregular") != 0,
                  h->normal);
        stallings_subgroup_free(h);
    }
}

TEST(logarithms)
{
    CHECK(invariants_log10("1", 1) == 0);
    CHECK(invariants_log10("1000\t7", 4) == 3);
    CHECK(fabs(invariants_log10("51090942171709440000", 20) - lgamma(22) / log(10)) < 1e-13);
}

/* A subgroup is maximal if with any element outside it, it generates the whole group. Adding the
 * path to coset v is folding v onto the base. */
static bool plain_is_maximal(const stallings_subgroup *h)
{
    size_t count = (size_t)h->vertices * (size_t)h->ambient_rank;
    stallings_edge *edges = calloc(count, sizeof *edges);
    REQUIRE(edges != NULL);
    bool is_maximal = h->vertices > 1;
    for (vertex v = 1; is_maximal && v < h->vertices; v++) {
        for (size_t e = 0; e < count; e++) {
            vertex from = (vertex)e / h->ambient_rank;
            vertex to = h->target[2 * e];
            edges[e] =
                (stallings_edge){from == v ? 0 : from - (from > v),
                                 (int32_t)e % h->ambient_rank + 1, to == v ? 0 : to - (to > v)};
        }
        stallings_subgroup *k = NULL;
        REQUIRE(!stallings_fold_graph(&k, edges, count, 0, h->ambient_rank, NULL));
        is_maximal = k->vertices == 1;
        stallings_subgroup_free(k);
    }
    free(edges);
    return is_maximal;
}

TEST(primitive_actions_are_those_of_maximal_subgroups)
{
    rng r = test_rng();
    int primitive = 0;
    for (int i = 0; i < 900; i++) {
        stallings_subgroup *h =
            i < 40 ? gamma_subgroup(GAMMA_0, 2 + i) : random_tower(&r, 1 + i % 3, 1 + i % 60);
        test_note("%s", subgroup_text(stallings_subgroup_write_graph, h));
        bool want = plain_is_maximal(h);
        CHECK_TEXT(invariants_text(h, NULL, 1 << INVARIANT_PRIMITIVE), want ? "1" : "0");
        primitive += want;
        stallings_subgroup_free(h);
    }
    CHECK(primitive > 50 && primitive < 850);
}

TEST(one_calculator_serves_many_groups_and_conjugates_agree)
{
    rng r = test_rng();
    invariant_calculator *c = invariants_open();
    buffer out = {0};
    for (int i = 0; i < 300; i++) {
        stallings_subgroup *h = random_tower(&r, 1 + i % 3, i % 5 ? 12 : 80);
        stallings_subgroup *other = graph_rebase(h, (vertex)rng_below(&r, (uint32_t)h->vertices));
        stallings_words *relators = random_relators(&r, h, i % 4, 60);
        coset_action a = action_of(other);
        invariant_set set = rng_below(&r, 1 << INVARIANT_COUNT);
        buffer_reset(&out);
        buffer_add_text(&out, "before ");
        invariants_set_relators(c, relators);
        CHECK_INT(invariants_append(&out, c, &a, set, NULL), STALLINGS_OK);
        CHECK_TEXT(buffer_text(&out), text("before %s", invariants_text(h, relators, set)));
        stallings_words_free(relators);
        stallings_subgroup_free(other);
        stallings_subgroup_free(h);
    }
    buffer_clear(&out);
    invariants_close(c);
}
