/* Setting up a low-index search. */
#include "core/search/tables/sims.h"

#include "core/search/tables/search.h"
#include "core/search/words/halves.h"

#include <stdlib.h>

/* The bit sets of sims_count_completions have room for so many vertices. */
enum { MAX_BLIND_INDEX = 31 };

/* The portable kernel, then the others from the least to the most preferred. */
static const sims_kernel *const kernels[] = {
    &sims_portable,
#if defined(__x86_64__)
    &sims_avx2,     &sims_avx512, &sims_avx512_half, &sims_ssse3, &sims_avx2_half,
#elif defined(__aarch64__)
    &sims_neon,
#endif
};

enum { KERNELS = sizeof kernels / sizeof(const sims_kernel *) };

static bool suits_vectors(const sims *s)
{
    return s->letters <= SIMS_MOST_VECTOR_LETTERS && s->max_index < SIMS_WIDEST_VECTOR;
}

static bool can_use(const sims *s, const sims_kernel *k)
{
    return s->max_index < k->width && (k == &sims_portable || suits_vectors(s)) &&
           k->is_supported();
}

/* The portable kernel follows a new edge through the rotations of a relator, unless they outnumber
 * the table's edges. */
static bool use(sims *s, const sims_kernel *k)
{
    int n = 0;
    while (n < s->traced && (int)s->set.relators[n].period <= s->letters / 2 * s->max_index)
        n++;
    s->tree.moves = &k->moves;
    return k != &sims_portable || s->set.first ||
           relator_set_rotate(&s->set, (size_t)n, (uint32_t)s->letters);
}

const char *sims_use_kernel(census *c, int n)
{
    for (size_t i = 0; i < KERNELS; i++)
        if (can_use((sims *)c, kernels[i]) && n-- == 0)
            return use((sims *)c, kernels[i]) ? kernels[i]->name : NULL;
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

static stallings_status plan_sims(census_plan *plan, census *c, stallings_error *error)
{
    /* Kernels prune a little differently, and every machine must deal shards alike. */
    if (c->spec.shards > 1 && !sims_use_kernel(c, 0))
        return error_no_memory(error);
    return tree_plan(plan, c, error);
}

static void close_sims(census *c)
{
    sims *s = (sims *)c;
    relator_set_clear(&s->set);
    free(s->relators);
    table_clear(&s->table);
    free(s->vectors);
    free(s->path);
    free(s->trail);
    free(s->list);
    free(s->digits);
    free(s->learnt);
    free(s->most_cycles);
    free(s);
}

static bool bound_cycles(sims *s)
{
    const cycle_conditions *types = &s->problem->cycles;
    s->most_cycles = types->count ? calloc(types->count, sizeof *s->most_cycles) : NULL;
    for (size_t i = 0; s->most_cycles && i < types->count; i++)
        cycle_condition_bounds(s->most_cycles[i], &types->at[i], s->max_index);
    return s->most_cycles || !types->count;
}

static bool allocate(sims *s)
{
    size_t edges = (size_t)(s->letters / 2 * s->max_index) + 2;
    size_t learnt = s->normal ? edges : 0;
    if (!relator_set_init(&s->set, s->problem->relators, NULL) ||
        !(s->relators = calloc(s->set.count + learnt + 1, sizeof *s->relators)))
        return false;
    uint32_t longest = 0;
    for (size_t i = 0; i < s->set.count && s->set.relators[i].length <= SIMS_LONGEST_TRACED; i++) {
        s->relators[s->traced++] = sims_relator_of(s->set.relators[i]);
        longest = s->set.relators[i].length;
    }
    size_t bytes = SIMS_COLUMN_SIZE + (suits_vectors(s) ? edges * SIMS_WIDEST_VECTOR : 0);
    /* A learnt relator has fewer than 2 * max_index letters. */
    size_t prefixes = (size_t)longest + 2 * (size_t)s->max_index + 1;
    /* Aligned here, because aligned_alloc takes as long as a small search. */
    if (!(s->vectors = malloc((size_t)s->letters * bytes + (prefixes + 1) * SIMS_WIDEST_VECTOR)))
        return false;
    s->tables = s->vectors + -(uintptr_t)s->vectors % SIMS_WIDEST_VECTOR;
    s->traces = s->tables + (size_t)s->letters * bytes;
    s->path = calloc(edges, sizeof *s->path);
    s->trail = calloc(edges, sizeof *s->trail);
    s->list = calloc(edges, sizeof *s->list);
    s->digits = calloc(edges, sizeof *s->digits);
    s->learnt = calloc(learnt * 2 * (size_t)s->max_index + 1, sizeof *s->learnt);
    s->tree.position.data = (const char *)s->digits;
    return s->path && s->trail && s->list && s->digits && s->learnt &&
           table_init(&s->table, s->letters / 2, s->max_index);
}

stallings_status sims_open(census **opened, const census_spec *spec, index_results *results,
                           stallings_error *error)
{
    sims *s = malloc(sizeof *s);
    if (!s)
        return error_no_memory(error);
    const index_problem *p = results->problem;
    int bound = spec->max_length ? (int)sims_index_bound(spec) : p->max_index;
    /* A class's least table need not be within a length bound, or hold the words to be contained.
     */
    bool is_base_special = spec->max_length || p->containing->count;
    *s = (sims){.tree = {.census = {*spec, plan_sims, tree_run, close_sims}, .digit_size = 1},
                .problem = p,
                .results = results,
                .letters = 2 * p->ambient_rank,
                .min_index = bound ? p->min_index : 2, /* no index at all: an empty range */
                .max_index = bound ? bound : 1,
                .max_length = (int)spec->max_length,
                .normal = spec->normal_only,
                .has_conditions = index_problem_has_conditions(p),
                .by_classes = spec->method == METHOD_SIMS_BY_CLASSES};
    s->compares = s->normal || s->by_classes || (spec->up_to_conjugacy && !is_base_special);
    *opened = &s->tree.census;
    results->spec = &s->tree.census.spec;
    if (!allocate(s) || !bound_cycles(s))
        return error_no_memory(error);
    s->tree.dense = !census_filters(spec) && !s->max_length && !s->set.count;
    s->counts_blindly = s->tree.dense && !s->by_classes && !index_results_need_tables(results) &&
                        bound <= MAX_BLIND_INDEX;
    s->packs_blindly = s->tree.dense && !s->by_classes && spec->packed && !spec->count_only &&
                       !p->invariants && !index_problem_has_conditions(p);
    size_t best = KERNELS - 1;
    while (best > 0 && !can_use(s, kernels[best]))
        best--;
    return use(s, kernels[best]) ? STALLINGS_OK : error_no_memory(error);
}
