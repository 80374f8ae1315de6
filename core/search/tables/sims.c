/* Setting up a low-index search. */
#include "core/search/tables/sims.h"

#include "core/search/tables/search.h"
#include "core/search/words/halves.h"

#include <stdlib.h>

/* The bit sets of coset_count_completions have room for so many vertices. */
enum { MAX_BLIND_INDEX = 31 };

/* The portable kernel, then the others from the least to the most preferred. */
static const coset_kernel *const kernels[] = {
    &coset_portable,
#if defined(__x86_64__)
    &coset_avx2,     &coset_avx512, &coset_avx512_half, &coset_ssse3, &coset_avx2_half,
#elif defined(__aarch64__)
    &coset_neon,
#endif
};

static bool suits_vectors(const coset *c)
{
    return c->letters <= COSET_MOST_VECTOR_LETTERS && c->max_index < COSET_WIDEST_VECTOR;
}

const char *sims_use_kernel(census *census_of_cosets, int n)
{
    coset *c = (coset *)census_of_cosets;
    for (size_t i = 0; i < sizeof kernels / sizeof(const coset_kernel *); i++) {
        bool fits = c->max_index < kernels[i]->width && (i == 0 || suits_vectors(c));
        if (!fits || !kernels[i]->is_supported() || n-- > 0)
            continue;
        c->tree.moves = &kernels[i]->moves;
        return kernels[i]->name;
    }
    return NULL;
}

int64_t sims_index_bound(const census_spec *spec)
{

    if (spec->ambient_rank == 1)
        return spec->max_length;
    /* No vertex is deeper than half the length. At exactly half, all its edges go one level up. */
    int rank = (int)spec->ambient_rank;
    int64_t inner = halves_count(rank, (spec->max_length - 1) / 2);
    int64_t bound = 1 + inner + (halves_count(rank, spec->max_length / 2) - inner) / (2 * rank);
    int64_t by_rank = (spec->max_generators - 1) / (rank - 1);
    return spec->max_generators && by_rank < bound ? by_rank : bound;
}

static stallings_status plan_cosets(census_plan *plan, census *c, stallings_error *error)
{
    /* Kernels prune a little differently, and every machine must deal shards alike. */
    if (c->spec.shards > 1)
        sims_use_kernel(c, 0);
    return tree_plan(plan, c, error);
}

static void close_cosets(census *census_of_cosets)
{
    coset *c = (coset *)census_of_cosets;
    relators_clear(&c->relators);
    table_clear(&c->table);
    free(c->vectors);
    free(c->path);
    free(c->trail);
    free(c->list);
    free(c->digits);
    free(c->learnt);
    free(c);
}

static bool allocate(coset *c)
{
    size_t edges = (size_t)(c->letters / 2 * c->max_index) + 2;
    size_t learnt = c->normal ? edges : 0;
    if (!relators_init(&c->relators, c->problem->relators, c->max_index, (int)learnt))
        return false;
    size_t bytes = COSET_COLUMN_SIZE + (suits_vectors(c) ? edges * COSET_WIDEST_VECTOR : 0);
    /* A learnt relator has fewer than 2 * max_index letters. */
    int longest = c->relators.traced ? c->relators.list[c->relators.traced - 1].length : 0;
    size_t prefixes = (size_t)longest + 2 * (size_t)c->max_index + 1;
    /* Aligned here, because aligned_alloc takes as long as a small search. */
    if (!(c->vectors = malloc((size_t)c->letters * bytes + (prefixes + 1) * COSET_WIDEST_VECTOR)))
        return false;
    c->tables = c->vectors + -(uintptr_t)c->vectors % COSET_WIDEST_VECTOR;
    c->traces = c->tables + (size_t)c->letters * bytes;
    c->path = calloc(edges, sizeof *c->path);
    c->trail = calloc(edges, sizeof *c->trail);
    c->list = calloc(edges, sizeof *c->list);
    c->digits = calloc(edges, sizeof *c->digits);
    c->learnt = calloc(learnt * 2 * (size_t)c->max_index + 1, sizeof *c->learnt);
    c->tree.position.data = (const char *)c->digits;
    return c->path && c->trail && c->list && c->digits && c->learnt &&
           table_init(&c->table, c->letters / 2, c->max_index);
}

stallings_status sims_open(census **opened, const census_spec *spec, index_results *results,
                           stallings_error *error)
{
    coset *c = malloc(sizeof *c);
    if (!c)
        return error_no_memory(error);
    const index_problem *p = results->problem;
    int bound = spec->max_length ? (int)sims_index_bound(spec) : p->max_index;
    /* A class's least table need not be within a length bound, or hold the words to be contained.
     */
    bool is_base_special = spec->max_length || p->containing->count;
    *c = (coset){.tree = {.census = {*spec, plan_cosets, tree_run, close_cosets}, .digit_size = 1},
                 .problem = p,
                 .results = results,
                 .letters = 2 * p->ambient_rank,
                 .min_index = bound ? p->min_index : 2, /* no index at all: an empty range */
                 .max_index = bound ? bound : 1,
                 .max_length = (int)spec->max_length,
                 .normal = spec->normal_only,
                 .has_conditions = index_problem_has_conditions(p),
                 .by_classes = spec->method == METHOD_SIMS_BY_CLASSES};
    c->compares = c->normal || c->by_classes || (spec->up_to_conjugacy && !is_base_special);
    *opened = &c->tree.census;
    results->spec = &c->tree.census.spec;
    if (!allocate(c))
        return error_no_memory(error);
    c->tree.dense =
        !census_filters(spec) && !c->max_length && !c->relators.traced && !c->relators.late_count;
    c->counts_blindly = c->tree.dense && !c->by_classes && !index_results_need_tables(results) &&
                        bound <= MAX_BLIND_INDEX;
    for (int n = 0; sims_use_kernel(*opened, n);)
        n++;
    return STALLINGS_OK;
}
