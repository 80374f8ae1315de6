/* A kernel's invariants from a small action, beside those of its coset table. */
#include "core/group/kernel/kernel.h"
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
        stallings_words *relators = i % 5 ? random_relators(&r, core, 2, 4) : NULL;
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

TEST(what_is_out_of_reach_is_refused)
{
    stallings_error error;
    CHECK(!kernel_check_reach(KERNEL_MAX_HOMOLOGY_ORDER, INVARIANTS_ALL, &error));
    REQUIRE(kernel_check_reach(KERNEL_MAX_HOMOLOGY_ORDER + 1, INVARIANTS_ALL, &error));
    CHECK_HAS(error.message, "the homology of a kernel of index 100001 is out of reach");
    CHECK(!kernel_check_reach(INT32_MAX, 1 << INVARIANT_GENUS, &error));
}
