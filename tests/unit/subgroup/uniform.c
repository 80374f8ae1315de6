/* Uniform subgroups, against the full list at small sizes and exact means at large ones. */
#include "core/subgroup/random/uniform.h"
#include "core/subgroup/graph/graph.h"
#include "tests/support/subgroups.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_EDGES = 8, DRAWS_TO_A_SUBGROUP = 40 };

static stallings_subgroup *draw(int rank, int vertices, bool finite_index, uint64_t seed)
{
    stallings_subgroup *h = NULL;
    REQUIRE(uniform_subgroup(&h, rank, vertices, finite_index, seed, NULL) == STALLINGS_OK);
    REQUIRE(h->vertices == vertices && (!finite_index || graph_is_cover(h)));
    return h;
}

/* The table as the digits of a number. Frees h. */
static size_t code_of(stallings_subgroup *h)
{
    size_t code = 0;
    for (vertex v = 0; v < h->vertices; v++)
        for (int g = 0; g < h->ambient_rank; g++)
            code = code * ((size_t)h->vertices + 1) +
                   (size_t)(graph_read(h, v, &(letter){(letter)(2 * g)}, 1) + 1);
    stallings_subgroup_free(h);
    return code;
}

/* Folds every table of partial maps, and marks the subgroups that keep all the vertices. */
static int list_subgroups(bool *listed, size_t codes, int rank, int vertices, bool finite_index)
{
    int count = 0;
    for (size_t code = 0; code < codes; code++) {
        stallings_edge edges[MOST_EDGES];
        size_t made = 0;
        for (int i = 0, rest = (int)code; i < rank * vertices; i++, rest /= vertices + 1)
            if (rest % (vertices + 1))
                edges[made++] = (stallings_edge){i / rank, 1 + i % rank, rest % (vertices + 1) - 1};
        stallings_subgroup *h = NULL;
        if (stallings_fold_graph(&h, edges, made, 0, rank, NULL) || h->vertices != vertices ||
            (finite_index && !graph_is_cover(h))) {
            stallings_subgroup_free(h);
            continue;
        }
        bool *mark = &listed[code_of(h)];
        count += !*mark;
        *mark = true;
    }
    return count;
}

/* Returns how many subgroups there are. Chi-squared may be off by about six deviations. */
static int check_uniform(int rank, int vertices, bool finite_index)
{
    test_note("rank %d, %d vertices, finite index %d", rank, vertices, finite_index);
    size_t codes = (size_t)lround(pow(vertices + 1, rank * vertices));
    bool *listed = calloc(codes, sizeof *listed);
    int *drawn = calloc(codes, sizeof *drawn);
    REQUIRE(listed && drawn);
    int count = list_subgroups(listed, codes, rank, vertices, finite_index);
    int draws = DRAWS_TO_A_SUBGROUP * count + 20000;
    rng r = test_rng();
    for (int i = 0; i < draws; i++)
        drawn[code_of(draw(rank, vertices, finite_index, rng_next(&r)))]++;
    double chi_squared = 0;
    double expected = (double)draws / count;
    for (size_t code = 0; code < codes; code++) {
        REQUIRE(listed[code] == (drawn[code] > 0));
        chi_squared += listed[code] ? pow(drawn[code] - expected, 2) / expected : 0;
    }
    CHECK(chi_squared < count + 6 * sqrt(2 * count) + 15);
    free(listed);
    free(drawn);
    return count;
}

TEST(every_small_subgroup_is_as_likely)
{
    CHECK_INT(check_uniform(1, 1, false), 2);
    CHECK_INT(check_uniform(1, 1, true), 1);
    CHECK_INT(check_uniform(1, 2, false), 1);
    CHECK_INT(check_uniform(1, 4, false), 1);
    CHECK_INT(check_uniform(3, 1, false), 8);
    check_uniform(2, 2, false);
    check_uniform(2, 3, false);
    check_uniform(2, 4, false);
    check_uniform(3, 2, false);
    CHECK_INT(check_uniform(2, 3, true), 13); /* OEIS A003319 */
    CHECK_INT(check_uniform(2, 4, true), 71);
    CHECK_INT(check_uniform(3, 2, true), 7);
}

/* In rank 8 next to no draw is rejected, so each generator is a uniform partial injection. */
TEST(missing_edges_have_the_exact_mean_and_variance)
{
    enum { RANK = 8, VERTICES = 200, DRAWS = 3000 };
    double moments[3] = {0};
    double weight = 1;
    for (int j = 0; j <= VERTICES; j++) {
        for (int k = 0; k < 3; k++)
            moments[k] += weight * pow(j, k);
        weight *= (double)(VERTICES - j) / ((j + 1) * (j + 1));
    }
    double mean = RANK * moments[1] / moments[0];
    double variance = RANK * (moments[2] / moments[0] - pow(moments[1] / moments[0], 2));
    double sum = 0;
    double squares = 0;
    rng r = test_rng();
    for (int i = 0; i < DRAWS; i++) {
        stallings_subgroup *h = draw(RANK, VERTICES, false, rng_next(&r));
        double off = (double)(RANK * VERTICES - stallings_subgroup_edges(h)) - mean;
        sum += off;
        squares += off * off;
        stallings_subgroup_free(h);
    }
    CHECK(fabs(sum) < 6 * sqrt(DRAWS * variance));
    CHECK(fabs(squares / DRAWS / variance - 1) < 6 * sqrt(2.0 / DRAWS));
}

/* Half-done jobs and shards on other machines rely on it. */
TEST(a_seed_keeps_its_subgroup)
{
    static const char *const graphs[] = {"[[1,null,0,5,2,4],[null,4,null,0,null,null]]",
                                         "[[0,2,3,1,5,4],[1,2,0,4,3,5]]"};
    for (int finite_index = 0; finite_index < 2; finite_index++) {
        stallings_subgroup *h = draw(2, 6, finite_index, 1);
        CHECK_TEXT(subgroup_text(stallings_subgroup_write_graph, h), graphs[finite_index]);
        stallings_subgroup_free(h);
    }
}

TEST(sizes_out_of_range_are_refused)
{
    stallings_subgroup *h = NULL;
    CHECK_INT(uniform_subgroup(&h, 2, 0, false, 1, NULL), STALLINGS_BAD_INPUT);
    CHECK(uniform_subgroup(&h, 0, 5, false, 1, NULL) != STALLINGS_OK);
    CHECK_INT(uniform_subgroup(&h, 1024, 1 << 21, false, 1, NULL), STALLINGS_LIMIT);
}
