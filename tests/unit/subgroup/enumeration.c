/* Coset enumeration and normal cores, beside plain versions of both. */
#include "core/group/cosets/order_bound.h"
#include "core/subgroup/fold/folding.h"
#include "tests/support/subgroups.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char *graph_of(const stallings_subgroup *h)
{
    return subgroup_text(stallings_subgroup_write_graph, h);
}

static stallings_status enumerate(stallings_subgroup **preimage, const char *subgroup,
                                  const char *relators, int rank, const stallings_limits *limits)
{
    stallings_subgroup *h = subgroup_from(subgroup, rank);
    stallings_words *words = words_from(relators, rank);
    stallings_status status = stallings_subgroup_enumerate(preimage, h, words, limits, NULL);
    CHECK((*preimage != NULL) == !status);
    stallings_words_free(words);
    stallings_subgroup_free(h);
    return status;
}

static int64_t index_of(const char *subgroup, const char *relators, int rank, int64_t max_cosets)
{
    test_note("%s in %s", subgroup, relators);
    stallings_subgroup *h = NULL;
    stallings_status status =
        enumerate(&h, subgroup, relators, rank, &(stallings_limits){max_cosets});
    int64_t index = h ? stallings_subgroup_index(h) : -(int64_t)status;
    stallings_subgroup_free(h);
    return index;
}

/* Attaches every relator at every vertex, and folds. */
static stallings_subgroup *attach_relators(const stallings_subgroup *h,
                                           const stallings_words *relators)
{
    folding f;
    folding_init(&f, h->ambient_rank, 1);
    vertex shift = folding_add_graph(&f, h);
    for (vertex v = 0; v < h->vertices; v++) {
        for (size_t i = 0; i < relators->count; i++) {
            vertex start = v ? shift + v : 0;
            vertex at = start;
            for (size_t j = 0; j < words_length(relators, i); j++) {
                vertex next = folding_add_vertices(&f, 1);
                folding_add_edge(&f, at, words_at(relators, i)[j], next);
                at = next;
            }
            folding_identify(&f, at, start);
        }
    }
    stallings_subgroup *larger = NULL;
    REQUIRE(!folding_finish(&larger, &f, 0, NULL));
    return larger;
}

/* The definition: fold until nothing changes. NULL if the graph gets large first. */
static const char *plain_enumeration(const char *subgroup, const char *relators, int rank)
{
    stallings_words *words = words_from(relators, rank);
    stallings_subgroup *h = subgroup_from(subgroup, rank);
    const char *graph = NULL;
    for (int round = 0; round < 30 && !graph && h->vertices < 1500; round++) {
        stallings_subgroup *larger = attach_relators(h, words);
        if (graph_is_cover(h) && larger->vertices == h->vertices)
            graph = text("%s %d", graph_of(h), h->normal);
        stallings_subgroup_free(h);
        h = larger;
    }
    stallings_subgroup_free(h);
    stallings_words_free(words);
    return graph;
}

static const char *random_relators(rng *r, int rank)
{
    static const unsigned exponents[] = {2, 2, 2, 3, 3, 4, 5, 6, 36, 40};
    const char *list = "1";
    for (int g = 0; g < rank; g++)
        list = text("%s,%c^%u", list, 'a' + g, exponents[rng_below(r, COUNT(exponents))]);
    for (uint32_t i = (uint32_t)rank - 1 + rng_below(r, 3); i > 0; i--) {
        uint32_t length = 2 + rng_below(r, rng_below(r, 4) ? 4 : 30);
        list = text("%s,(%s)^%u", list, random_word(r, rank, length),
                    length > 5 ? 1 : exponents[rng_below(r, COUNT(exponents))] - rng_below(r, 2));
    }
    return list;
}

static void compare_with_folding(int rounds)
{
    rng r = test_rng();
    int proper = 0;
    for (int i = 0; i < rounds; i++) {
        int rank = 1 + (int)rng_below(&r, 3);
        const char *relators = random_relators(&r, rank);
        const char *subgroup = "1";
        for (uint32_t j = rng_below(&r, 3); j > 0; j--)
            subgroup = text("%s,%s", subgroup, random_word(&r, rank, 1 + rng_below(&r, 7)));
        test_note("%s in %s", subgroup, relators);
        const char *graph = plain_enumeration(subgroup, relators, rank);
        if (!graph)
            continue;
        /* A tight limit forces lookaheads and compactions. It may fail, but never mislead. */
        for (int64_t limit = 2;; limit += 1 + limit / 2) {
            stallings_subgroup *h = NULL;
            stallings_status status =
                enumerate(&h, subgroup, relators, rank, &(stallings_limits){limit});
            if (h) {
                CHECK_TEXT(text("%s %d", graph_of(h), h->normal), graph);
                CHECK(h->vertices <= limit);
                proper += h->vertices > 2;
                stallings_subgroup_free(h);
                break;
            }
            REQUIRE(status == STALLINGS_OUT_OF_REACH && limit < 10000000);
        }
    }
    CHECK(proper > rounds / 20);
}

TEST(agrees_with_plain_folding)
{
    compare_with_folding(250);
}

LONG_TEST(agrees_with_plain_folding_at_length)
{
    compare_with_folding(8000);
}

TEST(hard_presentations_of_small_groups_close)
{
    CHECK_INT(index_of("1", "abC,bcD,cdE,deF,efG,fgA,gaB", 7, 0), 29); /* Fibonacci F(2,7) */
    CHECK_INT(index_of("1", "Ba^5bA^6,Ab^5aB^6", 2, 0), 1);
    CHECK_INT(index_of("1", "aBCbac,bACbaacA,accAABab", 3, 0), 1 << 17);
    CHECK_INT(index_of("1", "a^3,b^7,c^16,(ab)^2,(bc)^2,(ca)^2,(abc)^2", 3, 0), 21504);
}

/* Each would take hours if a power were traced from every coset. */
TEST(long_powers)
{
    CHECK_INT(index_of("1", "a^1000000", 1, 0), 1000000);
    CHECK_INT(index_of("1", "a^625,b^25,c^5,ABabA^125,ACacC^5,BCbcB^25", 3, 0), 78125);
    CHECK_INT(index_of("1", "a^600000,a^1000000", 1, 0), 200000);
    CHECK_INT(index_of("a", "aa,bb,(ab)^200000", 2, 0), 200000);
    CHECK_INT(index_of("1", "a^3000000,a^6,b^40000,ABab", 2, 0), 240000);
    CHECK_INT(index_of("a^4", "a^1000002,b^50000,ABab", 2, 0), 100000);
}

TEST(the_limit_is_never_an_answer)
{
    const int64_t out_of_reach = -STALLINGS_OUT_OF_REACH;
    CHECK_INT(index_of("1", "a^100", 1, 100), 100);
    CHECK_INT(index_of("1", "a^100", 1, 99), out_of_reach);
    CHECK_INT(index_of("1", "a^99000", 1, 100000), 99000);
    CHECK_INT(index_of("1", "aa,bbb,(ab)^7", 2, 50000), out_of_reach);
    CHECK_INT(index_of("a^50,a^51", "a^7", 1, 1), 1);
    CHECK_INT(index_of("ab", "aa,bb", 2, 1), out_of_reach);
    CHECK_INT(index_of("1", "a", 1, -1), -STALLINGS_BAD_INPUT);
}

static bool count_call(void *context, int64_t cosets, int64_t defined)
{
    CHECK(cosets > 0 && cosets <= defined);
    return ++*(int *)context < 3;
}

TEST(the_caller_can_stop_it)
{
    int calls = 0;
    stallings_limits limits = {0, count_call, &calls};
    stallings_subgroup *h = NULL;
    CHECK_INT(enumerate(&h, "1", "aa,bbb,(ab)^7", 2, &limits), STALLINGS_STOPPED);
    CHECK_INT(calls, 3);
    calls = 0;
    CHECK_INT(enumerate(&h, "aab", "abAB,1", 2, &limits), STALLINGS_OUT_OF_REACH);
    CHECK_INT(calls, 0); /* the group made abelian shows it */
}

static stallings_subgroup *from_permutations(const char *permutations)
{
    stallings_subgroup *h = NULL;
    test_note("%s", permutations);
    REQUIRE(!stallings_subgroup_parse_permutations(&h, permutations, strlen(permutations),
                                                   STALLINGS_LEAST_POINT, NULL, NULL));
    return h;
}

/* The intersection of all the conjugates. */
static stallings_subgroup *plain_core(const stallings_subgroup *h)
{
    stallings_subgroup *core = graph_rebase(h, 0);
    for (vertex v = 1; v < h->vertices; v++) {
        stallings_subgroup *conjugate = graph_rebase(h, v);
        stallings_subgroup *meet = NULL;
        REQUIRE(!stallings_subgroup_intersect(&meet, core, conjugate, NULL));
        stallings_subgroup_free(conjugate);
        stallings_subgroup_free(core);
        core = meet;
    }
    return core;
}

/* A permutation of `blocks` blocks of `size` points, which it keeps together. */
static const char *random_permutation(rng *r, uint32_t blocks, uint32_t size)
{
    uint32_t order[8] = {0};
    for (uint32_t i = 1; i < blocks; i++) {
        uint32_t j = rng_below(r, i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    const char *images = "";
    for (uint32_t i = 0; i < blocks; i++)
        for (uint32_t j = 0, turn = rng_below(r, size); j < size; j++)
            images = text("%s %u", images, order[i] * size + (j + turn) % size);
    return text("[%s]", images);
}

TEST(cores_are_the_intersection_of_the_conjugates)
{
    static const uint32_t shapes[][2] = {{3, 1}, {6, 1}, {4, 2}, {3, 3}, {2, 9}, {5, 2}, {3, 5}};
    rng r = test_rng();
    for (int i = 0; i < 70; i++) {
        const uint32_t *shape = shapes[i % 7];
        const char *list = random_permutation(&r, shape[0], shape[1]);
        for (uint32_t j = rng_below(&r, 3); j > 0; j--)
            list = text("%s,%s", list, random_permutation(&r, shape[0], shape[1]));
        stallings_subgroup *h = from_permutations(list);
        stallings_subgroup *plain = plain_core(h);
        stallings_subgroup *core = NULL;
        CHECK_INT(order_bound(h, INT32_MAX - 1), plain->vertices);
        if (plain->vertices > 1)
            CHECK_INT(
                stallings_subgroup_core(&core, h, &(stallings_limits){plain->vertices - 1}, NULL),
                STALLINGS_OUT_OF_REACH);
        REQUIRE(!stallings_subgroup_core(&core, h, &(stallings_limits){plain->vertices}, NULL));
        CHECK_TEXT(graph_of(core), graph_of(plain));
        CHECK(core->normal);
        stallings_subgroup_free(core);
        stallings_subgroup_free(plain);
        stallings_subgroup_free(h);
    }
}

TEST(a_huge_core_is_refused_before_any_work)
{
    int calls = 0;
    stallings_subgroup *h = from_permutations("(1,2),(1,2,3,4,5,6,7,8,9,10,11,12)");
    stallings_subgroup *core = NULL;
    CHECK_INT(stallings_subgroup_core(&core, h, &(stallings_limits){0, count_call, &calls}, NULL),
              STALLINGS_OUT_OF_REACH);
    CHECK(!core && calls == 0);
    stallings_subgroup_free(h);
}

TEST(the_core_of_infinite_index_is_trivial)
{
    stallings_subgroup *h = subgroup_from("aa,b", 2);
    stallings_subgroup *core = NULL;
    REQUIRE(!stallings_subgroup_core(&core, h, NULL, NULL));
    CHECK_TEXT(graph_of(core), "[[null],[null]]");
    stallings_subgroup_free(core);
    stallings_subgroup_free(h);
}

static const char *invariant_of(const stallings_subgroup *h, const stallings_words *relators,
                                const char *name)
{
    buffer out = {0};
    stallings_status status =
        stallings_subgroup_write_invariant(buffer_sink, &out, h, relators, name, NULL);
    const char *value = status ? "refused" : text("%s", buffer_text(&out));
    buffer_clear(&out);
    return value;
}

/* Presents a subgroup of A5, and returns the order of the group that this presents. */
static int64_t order_of_subgroup(const char *generators, const char *homology)
{
    const char *source = "<s,t | s^2 = t^3 = (st)^5 = 1>";
    stallings_presentation *group = NULL;
    stallings_words *words[3] = {NULL};
    stallings_subgroup *folded = NULL;
    stallings_subgroup *h = NULL;
    REQUIRE(!stallings_presentation_parse(&group, source, strlen(source), 0, NULL, NULL));
    CHECK_TEXT(stallings_presentation_notes(group), "");
    const stallings_words *relators = stallings_presentation_relators(group);
    REQUIRE(!stallings_presentation_parse_words(&words[0], group, generators, strlen(generators),
                                                NULL));
    REQUIRE(!stallings_fold(&folded, words[0], NULL));
    REQUIRE(!stallings_subgroup_enumerate(&h, folded, relators, NULL, NULL));
    CHECK_TEXT(invariant_of(h, relators, "homology"), homology);
    CHECK_TEXT(invariant_of(h, relators, "monodromy_order"), "60");
    CHECK_TEXT(invariant_of(h, relators, "genus,passport"), "refused");
    REQUIRE(!stallings_subgroup_present(&words[1], &words[2], h, relators, NULL));
    CHECK_INT(words[1]->count, words[2]->ambient_rank);
    CHECK_INT(index_of(words_text(words[1]), words_text(relators), 2, 0), h->vertices);
    int64_t order = index_of("1", words_text(words[2]), words[2]->ambient_rank, 0);
    for (int i = 0; i < 3; i++)
        stallings_words_free(words[i]);
    stallings_subgroup_free(h);
    stallings_subgroup_free(folded);
    stallings_presentation_free(group);
    return order;
}

TEST(the_public_functions_together)
{
    CHECK_INT(order_of_subgroup("1", "[]"), 1);
    CHECK_INT(order_of_subgroup("s*t", "[5]"), 5);
    CHECK_INT(order_of_subgroup("s, t^-1*s*t", "[2]"), 10);
}
