/* A kernel's invariants from a small action, beside those of its coset table. */
#include "core/finite/order/elements.h"
#include "core/finite/targets/target.h"
#include "core/group/kernel/betti.h"
#include "core/group/kernel/kernel.h"
#include "core/group/kernel/regular.h"
#include "tests/unit/invariants/actions.h"

#include <stdlib.h>
#include <string.h>

/* The action on the cosets of both, to free. */
static coset_action side_by_side(const stallings_subgroup *h, const stallings_subgroup *k)
{
    int32_t *to = calloc(h->arcs + k->arcs, sizeof *to);
    REQUIRE(to != NULL);
    memcpy(to, h->target, h->arcs * sizeof *to);
    for (uint32_t i = 0; i < k->arcs; i++)
        to[h->arcs + i] = k->target[i] + h->vertices;
    return (coset_action){h->ambient_rank, h->vertices + k->vertices, to};
}

static const char *kernel_text(kernel_calculator *c, const kernel *k,
                               const stallings_words *relators, invariant_set set)
{
    buffer out = {0};
    stallings_error error;
    bool failed = kernel_append(&out, c, k, relators, set, NULL, &error);
    const char *result = text("%s", failed ? error.message : buffer_text(&out));
    buffer_clear(&out);
    return result;
}

TEST(each_invariant_is_that_of_the_coset_table)
{
    rng r = test_rng();
    kernel_calculator *c = kernel_open();
    REQUIRE(c != NULL);
    for (int i = 0; i < 150; i++) {
        stallings_subgroup *h = random_tower(&r, 1 + i % 3, 4);
        stallings_subgroup *k = random_tower(&r, 1 + i % 3, 1 + i % 4);
        stallings_subgroup *meet = NULL;
        stallings_subgroup *core = NULL;
        REQUIRE(!stallings_subgroup_intersect(&meet, h, k, NULL) &&
                !stallings_subgroup_core(&core, meet, NULL, NULL));
        stallings_words *relators = i % 5 ? random_relators(&r, core, 2, 40) : NULL;
        kernel given = {side_by_side(h, k), core->vertices};
        coset_action regular;
        REQUIRE(!kernel_regular_action(&regular, c, &given, NULL));
        CHECK(memcmp(regular.to, core->target, core->arcs * sizeof *regular.to) == 0);
        invariant_set set = (1 << INVARIANT_COUNT) - 1;
        CHECK_TEXT(kernel_text(c, &given, relators, set), invariants_text(core, relators, set));
        free((int32_t *)given.action.to);
        stallings_words_free(relators);
        for (stallings_subgroup *each[] = {h, k, meet, core}, **g = each; g < each + 4; g++)
            stallings_subgroup_free(*g);
    }
    kernel_close(c);
}

typedef struct {
    known_list known;
    homology_memory memory;
    buffer table, images, regular, scratch;
} betti_trial;

/* Random images that generate the target, on points that are numbered afresh. */
static permutation_group random_onto(betti_trial *b, rng *r, const target *t, size_t rank)
{
    element images[3];
    for (bool is_onto = false; !is_onto;) {
        for (size_t i = 0; i < rank; i++)
            images[i] = rng_below(r, t->elements.order);
        REQUIRE(target_is_generated(&is_onto, t, images, rank, &b->scratch));
    }
    int32_t *to = (int32_t *)buffer_reserve(&b->table, 2 * rank * t->shown * sizeof *to);
    REQUIRE(to && target_action(to, t, images, rank, &b->scratch));
    return action_permutations(&(coset_action){(int)rank, (int32_t)t->shown, to}, &b->images);
}

/* Each is a product of one or more powers that g satisfies. */
static const char *relators_for(rng *r, const permutation_group *g, uint32_t count)
{
    const char *list = "";
    point *image = calloc(2 * g->degree, sizeof *image);
    REQUIRE(image != NULL);
    while (count) {
        const char *word = "";
        points_in_order(image, g->degree);
        for (uint32_t length = 1 + rng_below(r, 5); length; length--) {
            uint32_t x = rng_below(r, (uint32_t)g->count);
            word = text("%s%c", word, 'a' + x);
            for (size_t v = 0; v < g->degree; v++)
                image[v] = g->images[x * g->degree + (size_t)image[v]];
        }
        int order = (int)elements_order(image + g->degree, image, g->degree);
        bool ends = rng_below(r, 2);
        count -= ends;
        list = text("%s(%s)^%d%s", list, word, rng_below(r, 2) ? order : -order,
                    !ends   ? "*"
                    : count ? ","
                            : "");
    }
    free(image);
    return list;
}

/* With a `power`, the last relator is raised to it. */
static void compare_betti(betti_trial *b, rng *r, const target *t, size_t rank, int32_t power)
{
    permutation_group g = random_onto(b, r, t, rank);
    REQUIRE(g.images != NULL);
    stallings_words *relators =
        words_from(relators_for(r, &g, power ? 1 : 1 + rng_below(r, 3)), (int)rank);
    stallings_words *given =
        words_from(text("(%s)^%d", power ? words_text(relators) : "1", power), (int)rank);
    homology_problem p = {.relators = relators};
    int64_t want = 0;
    int64_t got = 0;
    test_note("order %u, relators %s", t->elements.order, words_text(relators));
    REQUIRE(regular_action(&p.action, &b->regular, &g, t->elements.order) &&
            !homology_dimension(&want, &b->memory, &p, 0, NULL));
    CHECK(betti_by_modules(&got, &b->known, &b->memory, &g, t->elements.order,
                           power ? given : relators, &(computation){0}));
    CHECK_INT(got, want);
    stallings_words_free(given);
    stallings_words_free(relators);
}

static void compare_targets(const char *names, int each, bool unlucky)
{
    rng r = test_rng();
    target_list list;
    betti_trial b = {.known.takes_least_prime = unlucky};
    REQUIRE(!target_list_parse(&list, names, NULL, NULL));
    for (size_t i = 0; i < list.count; i++) {
        target *t = NULL;
        REQUIRE(!target_open(&t, &list.items[i], NULL));
        for (int k = 0; k < each; k++) {
            int32_t prime = unlucky && k && b.known.newest ? b.known.newest->modules.f.p : 0;
            compare_betti(&b, &r, t, k % 3 == 2 ? 3 : 2, prime);
        }
        target_close(t);
    }
    size_t kept = 0;
    for (const known_group *t = b.known.newest; t; t = t->older)
        kept++;
    CHECK_INT(kept, list.count);
    CHECK(!unlucky || (b.known.newest && b.known.newest->modules.f.p > 421));
    known_clear(&b.known);
    homology_clear(&b.memory);
    for (buffer *all[] = {&b.table, &b.images, &b.regular, &b.scratch}, **p = all; p < all + 4; p++)
        buffer_clear(*p);
    target_list_clear(&list);
}

TEST(betti_numbers_by_modules_are_those_of_the_coset_table)
{
    compare_targets("PSL(2,7); PGL(2,7); SL(2,7); A6; PSL(2,8); (1,2,3,4,5,6,7),(1,2)(3,6),(8,9)",
                    6, false);
}

LONG_TEST(betti_numbers_by_modules_are_those_of_larger_coset_tables)
{
    compare_targets("PSL(2,11); S6; PGL(2,9); SL(2,11); PSL(2,13); A7; PSL(2,17); PSL(2,16)", 9,
                    false);
}

/* A relator's p-th power has no derivatives modulo p, but the same Betti number. */
TEST(an_unlucky_prime_is_changed)
{
    compare_targets("PSL(2,7)", 6, true);
}

TEST(what_is_out_of_reach_is_refused)
{
    stallings_error error;
    CHECK(!kernel_check_reach(KERNEL_MAX_HOMOLOGY_ORDER, INVARIANTS_ALL, &error));
    REQUIRE(kernel_check_reach(KERNEL_MAX_HOMOLOGY_ORDER + 1, INVARIANTS_ALL, &error));
    CHECK_HAS(error.message, "the homology of a kernel of index 50001 is out of reach");
    CHECK(!kernel_check_reach(INT32_MAX, 1 << INVARIANT_GENUS, &error));
}
