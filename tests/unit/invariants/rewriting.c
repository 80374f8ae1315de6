/* A presentation of H is right if its generators give H, its relators hold in the whole group, and
 * it has H's homology and H's subgroups. */
#include "core/group/rewriting/rewriting.h"
#include "core/group/rewriting/simplify.h"
#include "tests/unit/invariants/actions.h"

#include <stdlib.h>

static const char *relators_text(const subgroup_presentation *p)
{
    buffer out = {0};
    for (size_t i = 0; i < p->count; i++) {
        buffer_add_text(&out, i ? "," : "");
        rewriting_spell(&out, p, i);
    }
    const char *result = text("%s", buffer_text(&out));
    buffer_clear(&out);
    return result;
}

/* The preimage of the subgroup that some words generate. */
static stallings_subgroup *enumerated(const stallings_words *generators,
                                      const stallings_words *relators)
{
    stallings_subgroup *folded = NULL;
    stallings_subgroup *h = NULL;
    REQUIRE(!stallings_fold(&folded, generators, NULL));
    REQUIRE(!stallings_subgroup_enumerate(&h, folded, relators, NULL, NULL));
    stallings_subgroup_free(folded);
    return h;
}

static const char *presented(const char *subgroup, const char *group, int ambient_rank)
{
    stallings_words *generators = words_from(subgroup, ambient_rank);
    stallings_words *relators = words_from(group, ambient_rank);
    stallings_subgroup *h = enumerated(generators, relators);
    subgroup_presentation p;
    REQUIRE(!rewriting_present(&p, h, relators, NULL));
    const char *lengths = "";
    for (size_t i = 0; i < p.count; i++)
        lengths = text("%s %zu", lengths, p.starts[i + 1] - p.starts[i]);
    const char *result = text("%zu:%s", p.rank, lengths);
    rewriting_clear(&p);
    stallings_subgroup_free(h);
    stallings_words_free(relators);
    stallings_words_free(generators);
    return result;
}

/* The rank, and the relators' lengths. */
TEST(known_subgroups_come_out_as_they_are_known)
{
    CHECK_TEXT(presented("(ab)^2,(ba)^2", "aa,bbb", 2), "2:");
    CHECK_TEXT(presented("b,aba", "aa,bbb", 2), "2: 3 3");
    CHECK_TEXT(presented("b", "aa,bbb,(ab)^5", 2), "1: 3");
    CHECK_TEXT(presented("1", "aa,bbb,(ab)^5", 2), "0:");
    CHECK_TEXT(presented("1", "aa,bbb,(ab)^7,(ABab)^8", 2), "0:");
    CHECK_HAS(presented("aa,Ab", "a^8,b^7,(ab)^2,(Ab)^3", 2), "2: ");
    const char *coxeter = "aa,bb,cc,dd,(ab)^3,(bc)^3,(cd)^5,(ac)^2,(ad)^2,(bd)^2";
    CHECK_TEXT(presented("a,b,c", coxeter, 4), "3: 2 2 2 4 6 6");
    CHECK_TEXT(presented("a,c,d", coxeter, 4), "3: 2 2 2 4 4 10");
    CHECK_TEXT(presented("a^30,b^40", "abAB", 2), "2: 4");
    CHECK_TEXT(presented("aa,b,c,d,abA,acA,adA", "ABabCDcd", 4), "6: 12");
    CHECK_TEXT(presented("a", "a^100000,a^99998", 1), "1: 2");
    CHECK_TEXT(presented("a,b", "babab", 2), "1:");
    CHECK_TEXT(presented("a,b", "abaBAB", 2), "2: 5");
}

static int64_t order_of(const char *relators, int rank)
{
    stallings_words *none = words_from("1", rank);
    stallings_words *words = words_from(relators, rank);
    stallings_subgroup *trivial = enumerated(none, words);
    int64_t order = trivial->vertices;
    stallings_subgroup_free(trivial);
    stallings_words_free(words);
    stallings_words_free(none);
    return order;
}

/* These groups are full of involutions, which the Tietze moves treat apart. */
TEST(subgroups_of_finite_groups_keep_their_orders)
{
    static const struct {
        const char *relators;
        int rank, order;
    } groups[] = {
        {"aa,bb,cc,(ab)^3,(bc)^5,(ac)^2", 3, 120},
        {"aa,bb,cc,dd,(ab)^4,(bc)^3,(cd)^3,(ac)^2,(ad)^2,(bd)^2", 4, 384},
        {"aa,bbb,(ab)^7,(ABab)^4", 2, 168},
        {"aa,b^4,(ab)^4,(aBab)^4", 2, 128},
    };
    rng r = test_rng();
    for (int i = 0; i < 400; i++) {
        int rank = groups[i % 4].rank;
        const char *words = random_word(&r, rank, 1 + rng_below(&r, 7));
        for (int k = i / 4 % 3; k > 0; k--)
            words = text("%s,%s", words, random_word(&r, rank, 1 + rng_below(&r, 7)));
        test_note("%s in %s", words, groups[i % 4].relators);
        stallings_words *generators = words_from(words, rank);
        stallings_words *relators = words_from(groups[i % 4].relators, rank);
        stallings_subgroup *h = enumerated(generators, relators);
        subgroup_presentation p;
        REQUIRE(!rewriting_present(&p, h, relators, NULL));
        CHECK_INT(h->vertices * (p.rank ? order_of(relators_text(&p), (int)p.rank) : 1),
                  groups[i % 4].order);
        rewriting_clear(&p);
        stallings_subgroup_free(h);
        stallings_words_free(relators);
        stallings_words_free(generators);
    }
}

TEST(the_rank_may_pass_that_of_words)
{
    stallings_subgroup *h = gamma_subgroup(GAMMA, 29);
    stallings_words *relators = words_from("aa,bbb", 2);
    subgroup_presentation p;
    REQUIRE(!rewriting_present(&p, h, relators, NULL));
    CHECK_INT(p.rank, 12180 / 6 + 1);
    CHECK_INT(p.generators->count, p.rank);
    CHECK_INT(p.count, 0);
    rewriting_clear(&p);
    stallings_words_free(relators);
    relators = words_from("aa,bbb,(ab)^29", 2);
    REQUIRE(!rewriting_present(&p, h, relators, NULL));
    CHECK_INT(p.rank, 2 * 806);
    CHECK_INT(p.count, 1);
    CHECK_HAS(relators_text(&p), "X1612");
    rewriting_clear(&p);
    stallings_words_free(relators);
    relators = words_from("aaa", 2);
    stallings_error error;
    CHECK_INT(rewriting_present(&p, h, relators, &error), STALLINGS_BAD_INPUT);
    CHECK_HAS(error.message, "moves a coset");
    stallings_words_free(relators);
    stallings_subgroup_free(h);
}

/* The subgroup of the presentation that k, which lies in H, is: the generators act on its cosets.
 */
static stallings_subgroup *carried_over(const subgroup_presentation *p, const stallings_subgroup *k)
{
    size_t n = (size_t)k->vertices;
    point *images = calloc(p->rank * n, sizeof *images);
    REQUIRE(images != NULL);
    for (size_t i = 0; i < p->rank * n; i++)
        images[i] = graph_read(k, (vertex)(i % n), words_at(p->generators, i / n),
                               words_length(p->generators, i / n));
    return stabilizer_of(images, (int)p->rank, k->vertices);
}

static void check_presentation(const stallings_subgroup *h, const stallings_subgroup *k,
                               const stallings_words *relators)
{
    invariant_set homology = 1 << INVARIANT_HOMOLOGY;
    subgroup_presentation p;
    REQUIRE(!rewriting_present(&p, h, relators, NULL));
    if (p.rank) {
        stallings_words *words = words_from(p.count ? relators_text(&p) : "1", (int)p.rank);
        stallings_subgroup *whole = carried_over(&p, h);
        stallings_subgroup *inside = carried_over(&p, k);
        CHECK_INT(whole->vertices, 1);
        CHECK_INT(inside->vertices * h->vertices, k->vertices);
        CHECK_TEXT(invariants_text(whole, words, homology), invariants_text(h, relators, homology));
        CHECK_TEXT(invariants_text(inside, words, homology),
                   invariants_text(k, relators, homology));
        stallings_subgroup_free(inside);
        stallings_subgroup_free(whole);
        stallings_words_free(words);
    } else {
        CHECK_INT(k->vertices, h->vertices);
        CHECK_TEXT(invariants_text(h, relators, homology), "[]");
    }
    rewriting_clear(&p);
}

static void compare_presentations(int count)
{
    rng r = test_rng();
    for (int i = 0; i < count; i++) {
        stallings_subgroup *h = random_tower(&r, 1 + i % 3, 1 + i % 8);
        stallings_subgroup *k =
            random_cover(&r, graph_rebase(h, 0), 1 + i % 5 % 3, (fibre_kind)(i % FIBRE_KINDS));
        stallings_words *relators = random_relators(&r, k, 1 + i % 7, i % 4 ? 20 : 60);
        test_note("%s in %s", subgroup_text(stallings_subgroup_write_graph, h),
                  words_text(relators));
        check_presentation(h, k, relators);
        stallings_words_free(relators);
        stallings_subgroup_free(k);
        stallings_subgroup_free(h);
    }
}

TEST(a_subgroup_and_one_inside_it_keep_their_homology)
{
    compare_presentations(1000);
}

LONG_TEST(many_subgroups_keep_their_homology)
{
    compare_presentations(20000);
}

/* The action of some words on k's cosets, which is transitive if they generate the group. */
static stallings_subgroup *acting(const stallings_words *words, const stallings_subgroup *k)
{
    return carried_over(
        &(subgroup_presentation){.rank = words->count, .generators = (stallings_words *)words}, k);
}

TEST(a_simplified_presentation_leads_there_and_back)
{
    invariant_set homology = 1 << INVARIANT_HOMOLOGY;
    rng r = test_rng();
    int dropped = 0;
    for (int i = 0; i < 150; i++) {
        stallings_subgroup *k = random_tower(&r, 2 + i % 4, 1 + i % 6);
        stallings_words *relators = random_relators(&r, k, 1 + i % 3, 20);
        test_note("%s", words_text(relators));
        simplified s;
        REQUIRE(simplify(&s, relators) && (i % 2 || simplify_further(&s, NULL)));
        dropped += s.relators->ambient_rank < relators->ambient_rank;
        stallings_subgroup *there = acting(s.originals, k);
        stallings_subgroup *back = acting(s.images, there);
        CHECK_TEXT(subgroup_text(stallings_subgroup_write_graph, back),
                   subgroup_text(stallings_subgroup_write_graph, k));
        CHECK_TEXT(invariants_text(there, s.relators, homology),
                   invariants_text(k, relators, homology));
        stallings_subgroup_free(back);
        stallings_subgroup_free(there);
        stallings_subgroup_free(k);
        stallings_words_free(relators);
        simplify_clear(&s);
    }
    CHECK(dropped > 30);
}

TEST(generators_stay_where_their_images_would_be_vast)
{
    const char *chain = "x1^2 X2";
    for (int g = 2; g < 60; g++)
        chain = text("%s,x%d^2 X%d", chain, g, g + 1);
    stallings_words *relators = words_from(chain, 60);
    simplified s;
    REQUIRE(simplify(&s, relators));
    CHECK(s.relators->ambient_rank < 50 && letters_in(s.images) <= 50000);
    CHECK_INT(s.relators->count + 1, s.relators->ambient_rank);
    simplify_clear(&s);
    stallings_words_free(relators);
}
