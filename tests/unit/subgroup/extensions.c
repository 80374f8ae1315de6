/* Algebraic extensions, against reference cases and against Puder's criterion, which needs no
 * automorphisms: a quotient is algebraic unless one identification makes it from a quotient of
 * lower rank ("Primitive words, free factors and measure preservation", 2014). */
#include "core/stallings.h"
#include "core/subgroup/extensions/quotients.h"
#include "core/subgroup/fold/folding.h"
#include "tests/support/cases.h"
#include "tests/support/subgroups.h"

#include <stdlib.h>
#include <string.h>

enum { MOST = 5000 };

typedef struct {
    size_t count;
    const char *forms[MOST];
} form_list;

static bool keep(void *context, const stallings_subgroup *k)
{
    form_list *list = context;
    REQUIRE(list->count < MOST);
    list->forms[list->count++] = subgroup_text(stallings_subgroup_write_canonical, k);
    return true;
}

static int compare_forms(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static const char *as_json(form_list *list)
{
    qsort(list->forms, list->count, sizeof *list->forms, compare_forms);
    const char *json = "";
    for (size_t i = 0; i < list->count; i++)
        json = text("%s%c\"%s\"", json, i ? ',' : '[', list->forms[i]);
    return text("%s]", json);
}

static const char *extensions_of(const char *words, int rank)
{
    form_list list = {0};
    stallings_subgroup *h = subgroup_from(words, rank);
    stallings_extension_search search = {keep, NULL, &list};
    REQUIRE(stallings_subgroup_extensions(&search, h, NULL) == STALLINGS_OK);
    CHECK_TEXT(list.forms[0], canonical_from(words, rank));
    stallings_subgroup_free(h);
    return as_json(&list);
}

static void check_reference(const char *json)
{
    if (json_get(json, "extensions"))
        CHECK_TEXT(extensions_of(json_get(json, "words"), (int)json_int(json, "ambient_rank")),
                   json_get(json, "extensions"));
}

TEST(reference_cases)
{
    cases_each("free_factors.jsonl", check_reference);
}

/* Lists the quotients that one identification makes of k, and marks those of greater rank. */
static void add_quotients(form_list *all, bool *rank_rose, const stallings_subgroup *k)
{
    for (vertex v = 1; v < k->vertices; v++) {
        for (vertex u = 0; u < v; u++) {
            folding f;
            stallings_subgroup *quotient = NULL;
            folding_init(&f, k->ambient_rank, 1);
            folding_add_graph(&f, k);
            folding_identify(&f, u, v);
            REQUIRE(folding_finish(&quotient, &f, 0, NULL) == STALLINGS_OK);
            keep(all, quotient);
            size_t place = 0;
            while (strcmp(all->forms[place], all->forms[all->count - 1]) != 0)
                place++;
            all->count -= place + 1 < all->count;
            rank_rose[place] |= stallings_subgroup_rank(quotient) > stallings_subgroup_rank(k);
            stallings_subgroup_free(quotient);
        }
    }
}

static bool count_quotient(void *count, quotients *q, bool rank_rose)
{
    (void)q;
    (void)rank_rose;
    ++*(size_t *)count;
    return true;
}

static void check_by_identifications(const char *words, const stallings_subgroup *h)
{
    form_list all = {0};
    form_list algebraic = {0};
    bool rank_rose[MOST] = {false};
    keep(&all, h);
    for (size_t i = 0; i < all.count; i++) {
        stallings_subgroup *k = subgroup_from(all.forms[i], h->ambient_rank);
        add_quotients(&all, rank_rose, k);
        stallings_subgroup_free(k);
    }
    for (size_t i = 0; i < all.count; i++)
        if (!rank_rose[i])
            algebraic.forms[algebraic.count++] = all.forms[i];
    CHECK_TEXT(extensions_of(words, h->ambient_rank), as_json(&algebraic));
    quotients q;
    size_t count = 0;
    CHECK(quotients_init(&q, h) && quotients_search(&q, INT64_MAX, count_quotient, &count));
    CHECK_INT(count, all.count);
    quotients_clear(&q);
}

static void check_random_subgroups(int count, vertex most_vertices)
{
    rng r = test_rng();
    while (count > 0) {
        int rank = (int[]){1, 2, 2, 2, 3, 3, 30}[count % 7];
        const char *words = random_generators(&r, rank, 16);
        test_note("%s in rank %d", words, rank);
        stallings_subgroup *h = subgroup_from(words, rank);
        if (h->vertices <= most_vertices && h->vertices > count % most_vertices) {
            check_by_identifications(words, h);
            count--;
        }
        stallings_subgroup_free(h);
    }
}

TEST(the_same_as_by_identifications)
{
    check_random_subgroups(400, 8);
}

LONG_TEST(the_same_as_by_identifications_on_larger_graphs)
{
    check_random_subgroups(1000, 9);
}

TEST(long_words_with_small_least_images)
{
    CHECK_TEXT(extensions_of("a^500*b", 2), text("[\"%s\"]", canonical_from("a^500*b", 2)));
    CHECK_TEXT(extensions_of("1", 2), "[\"1\"]");
    /* The powers of a word lie in its powers by the divisors. */
    const char *root = "a^200*b*a^201*b";
    form_list powers = {0};
    for (int n = 1; n <= 60; n++)
        if (60 % n == 0)
            powers.forms[powers.count++] = canonical_from(text("(%s)^%d", root, n), 2);
    CHECK_TEXT(extensions_of(text("(%s)^60", root), 2), as_json(&powers));
}
