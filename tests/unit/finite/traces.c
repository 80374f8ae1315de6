/* The search by traces, beside a plain search over pairs of elements, and Macbeath's theorem. */
#include "core/search/traces/traces.h"
#include "core/finite/galois.h"
#include "core/finite/targets/fixer.h"
#include "core/group/kernel/kernel.h"
#include "core/group/kernel/regular.h"
#include "tests/support/subgroups.h"

static void check_action(const coset_action *a, const stallings_words *relators,
                         const target_name *name)
{
    uint32_t order = name->order;
    numbering given = {0};
    kernel_calculator *c = kernel_open();
    buffer images = {0};
    buffer scratch = {0};
    permutation_group g = action_permutations(a, &images);
    uint64_t found = 0;
    REQUIRE(c && !order_up_to(&found, &g, UINT32_MAX, UINT64_MAX, &scratch));
    CHECK_INT(found, order);
    for (size_t i = 0; i < relators->count; i++)
        CHECK_INT(kernel_word_order(c, &(kernel){*a, order}, words_at(relators, i),
                                    words_length(relators, i)),
                  1);
    if (name->family == TARGET_PERMUTATIONS)
        CHECK(numbering_build(&given, &name->generators, order) && g.degree == given.degree &&
              numbering_has(&given, g.images) && numbering_has(&given, g.images + g.degree));
    numbering_clear(&given);
    buffer_clear(&images);
    buffer_clear(&scratch);
    kernel_close(c);
}

/* It checks the actions of the first `checked`. */
static int64_t count_by_traces(const char *name, const stallings_words *relators, int64_t checked)
{
    target_list list;
    REQUIRE(!target_list_parse(&list, name, NULL, NULL) && traces_may_serve(list.items));
    trace_search *s = traces_open(list.items);
    REQUIRE(s && traces_set_relators(s, relators));
    int64_t total = 0;
    for (uint32_t part = 0; part < traces_parts(s); part++) {
        const uint32_t *places = NULL;
        size_t count = 0;
        uint64_t work = 0;
        REQUIRE(traces_solve(s, part, &places, &count, &work));
        for (size_t i = 0; i < count; i++) {
            if (total++ < checked) {
                coset_action a = traces_action(s, part, places[i]);
                check_action(&a, relators, list.items);
            }
        }
    }
    traces_close(s);
    target_list_clear(&list);
    return total;
}

/* Two elements for each kernel of the free group. */
static void list_pairs(buffer *pairs, const target *t)
{
    fixer all = {0};
    fixer fixing = {0};
    fixer_memory m = {0};
    buffer firsts = {0};
    buffer seconds = {0};
    buffer scratch = {0};
    REQUIRE(fixer_all(&all, t) && fixer_leaders(&firsts, &all, t, &m));
    for (size_t i = 0; i < firsts.size / sizeof(element); i++) {
        element pair[2] = {((element *)firsts.data)[i]};
        buffer_reset(&seconds);
        REQUIRE(fixer_fix(&fixing, &all, t, pair[0], &m) &&
                fixer_leaders(&seconds, &fixing, t, &m));
        for (size_t j = 0; j < seconds.size / sizeof(element); j++) {
            bool is_onto = false;
            pair[1] = ((element *)seconds.data)[j];
            if (target_is_generated(&is_onto, t, pair, 2, &scratch) && is_onto)
                buffer_add(pairs, pair, sizeof pair);
        }
    }
    fixer_clear(&all);
    fixer_clear(&fixing);
    fixer_memory_clear(&m);
    for (buffer *each[] = {&firsts, &seconds, &scratch}, **b = each; b < each + 3; b++)
        buffer_clear(*b);
}

static element value_of(const numbering *n, const element *pair, const stallings_words *words,
                        size_t i)
{
    element letters[4] = {pair[0], numbering_inverse(n, pair[0]), pair[1],
                          numbering_inverse(n, pair[1])};
    element value = 0;
    for (size_t k = 0; k < words_length(words, i); k++)
        value = numbering_product(n, value, letters[words_at(words, i)[k]]);
    return value;
}

/* Up to two relators that hold in the pair: powers, or products of two. */
static const char *relators_for(rng *r, const numbering *n, const element *pair, int count)
{
    const char *list = "1";
    for (int i = 0; i < 2 * count; i++) {
        const char *word = random_word(r, 2, 1 + rng_below(r, 5));
        stallings_words *parsed = words_from(word, 2);
        uint32_t order = parsed->count ? numbering_order_of(n, value_of(n, pair, parsed, 0)) : 1;
        stallings_words_free(parsed);
        if (i % 2 == 0 || rng_below(r, 2))
            list = text("%s%s(%s)^%u", list, i % 2 ? "*" : ",", word, order);
    }
    return list;
}

static void compare_with_pairs(const char *name, int groups)
{
    rng r = test_rng();
    target_list list;
    target *t = NULL;
    buffer memory = {0};
    REQUIRE(!target_list_parse(&list, name, NULL, NULL) && !target_open(&t, list.items, NULL));
    list_pairs(&memory, t);
    const element *pairs = (const element *)memory.data;
    REQUIRE(pairs != NULL);
    uint32_t count = (uint32_t)(memory.size / (2 * sizeof *pairs));
    for (int i = 0; i < groups; i++) {
        const char *source =
            relators_for(&r, &t->elements, pairs + 2 * rng_below(&r, count), i ? 1 + i % 2 : 0);
        stallings_words *relators = words_from(source, 2);
        int64_t want = 0;
        for (uint32_t k = 0; k < count; k++) {
            size_t held = 0;
            while (held < relators->count && !value_of(&t->elements, pairs + 2 * k, relators, held))
                held++;
            want += held == relators->count;
        }
        test_note("%s onto %s", source, name);
        CHECK_INT(count_by_traces(name, relators, 3), want);
        stallings_words_free(relators);
    }
    buffer_clear(&memory);
    target_close(t);
    target_list_clear(&list);
}

static void compare_up_to(int most, int groups)
{
    for (int q = 7; q <= most; q++)
        for (int kind = 0; galois_characteristic(q) && kind < (q % 2 ? 3 : 1); kind++)
            compare_with_pairs(text("%s(2,%d)",
                                    kind == 0   ? "PSL"
                                    : kind == 1 ? "SL"
                                                : "PGL",
                                    q),
                               groups);
}

TEST(traces_agree_with_pairs_of_elements)
{
    compare_up_to(11, 12);
    compare_with_pairs("PSL(2,16)", 6);
    compare_with_pairs("PSL(2,25)", 6);
}

LONG_TEST(traces_agree_with_pairs_of_elements_in_larger_fields)
{
    compare_up_to(32, 20);
    compare_with_pairs("PSL(2,64)", 6);
}

static const char *as_permutations(const char *name)
{
    target_list list;
    target *t = NULL;
    buffer out = {0};
    point images[200];
    REQUIRE(!target_list_parse(&list, name, NULL, NULL) &&
            !target_open_elements(&t, list.items, NULL));
    for (size_t i = 0; i < t->generator_count; i++) {
        numbering_permutation(&t->elements, images, t->generators[i]);
        for (size_t v = t->shown; v-- > 0;)
            buffer_printf(&out, "%s%zu%s",
                          v + 1 < t->shown ? ","
                          : i              ? ",["
                                           : "[",
                          t->shown - (size_t)images[v], v ? "" : "]");
    }
    const char *result = text("%s", buffer_text(&out));
    buffer_clear(&out);
    target_close(t);
    target_list_clear(&list);
    return result;
}

TEST(a_group_given_by_permutations_is_recognized)
{
    static const char *const names[] = {"PSL(2,43)", "PSL(2,49)", "SL(2,13)", "PGL(2,13)",
                                        "PSL(2,16)"};
    stallings_words *relators = words_from("a^12,b^6", 2);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        test_note("%s", names[i]);
        int64_t want = count_by_traces(names[i], relators, 0);
        CHECK(want > 0);
        CHECK_INT(count_by_traces(as_permutations(names[i]), relators, 3), want);
    }
    stallings_words_free(relators);
    /* C13 x C7 x A4, of the order of PSL(2,13). */
    target_list list;
    REQUIRE(!target_list_parse(&list,
                               "(1,2,3,4,5,6,7,8,9,10,11,12,13)(21,22,23),"
                               "(14,15,16,17,18,19,20)(22,23,24)",
                               NULL, NULL));
    trace_search *s = traces_open(list.items);
    CHECK(traces_may_serve(list.items) && s && !traces_parts(s));
    traces_close(s);
    target_list_clear(&list);
}

/* Macbeath, "Generators of the linear fractional groups" (1969). */
TEST(the_hurwitz_groups_are_macbeath_s)
{
    stallings_words *relators = words_from("a^2,b^3,(ab)^7", 2);
    for (int q = 7; q <= GALOIS_MAX_SIZE; q++) {
        int p = galois_characteristic(q);
        bool splits = p % 7 == 1 || p % 7 == 6;
        int want = p == 7 ? q == 7 : splits ? 3 * (q == p) : q == p * p * p;
        test_note("q = %d", q);
        if (p)
            CHECK_INT(count_by_traces(text("PSL(2,%d)", q), relators, q < 130), want);
    }
    stallings_words_free(relators);
}

/* The counts are those of GAP's GQuotients. */
TEST(knots_and_manifolds_have_their_kernels)
{
    stallings_words *knot = words_from("ABaBAbaab", 2);
    stallings_words *closed = words_from("AbbAbabab,abaBaaBab", 2);
    CHECK_INT(count_by_traces("SL(2,7)", knot, 8), 8);
    CHECK_INT(count_by_traces("PSL(2,43)", knot, 2), 24);
    CHECK_INT(count_by_traces("PSL(2,49)", knot, 2), 8);
    CHECK_INT(count_by_traces("PSL(2,59)", closed, 3), 3);
    CHECK_INT(count_by_traces("PSL(2,64)", closed, 0), 0);
    stallings_words_free(knot);
    stallings_words_free(closed);
}
