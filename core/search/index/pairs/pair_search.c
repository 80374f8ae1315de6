#include "core/search/index/pairs/pair_search.h"

#include "core/census/tree.h"
#include "core/search/index/pairs/equations.h"
#include "core/search/index/pairs/solution.h"

#include <stdlib.h>

/* The depths of the tree. Below a pair, each level is one choice. */
enum { AT_ROOT, AT_DEGREE, AT_BATCH, AT_PAIR };

/* Pairs are tested so many at a time, which hides the latency of a shuffle. */
enum { TOGETHER = 8, LISTING_WORK = 16, SOLUTION_WORK = 20 };

typedef struct {
    int entry;        /* the next to choose, or 0 if the node is a solution */
    uint32_t untried; /* its images */
} choice;

typedef struct {
    tree tree;
    index_results *results;
    pair_list *list;
    const generator_change *generators;
    equations equations;
    unsigned parities; /* bit 2 * (a is odd) + (b is odd), if the relators allow that */

    uint32_t *digits, *position; /* the second in big-endian */
    int degree;
    size_t batches;
    const cycle_type *type;
    pair_batch batch;
    uint16_t
        living[PAIRS_IN_A_BATCH + TOGETHER]; /* the pairs that satisfy the relators in a and b */
    int living_count, living_at;

    permutation
        *letters; /* a, A, b and B; then the other columns, for each node from the pair down */
    choice *choices;
    permutation *scratch;
    table table;
} pair_search;

/* The signs of the permutations must satisfy the relators too. Eliminates the other generators. */
static unsigned find_parities(const stallings_words *relators)
{
    uint64_t pivots[PAIRS_MAX_RANK] = {0};
    unsigned allowed = 15;
    for (size_t i = 0; i < relators->count; i++) {
        uint64_t odd = 0;
        for (size_t k = words_start(relators, i); k < relators->ends[i]; k++)
            odd ^= (uint64_t)1 << relators->letters[k] / 2;
        while (odd > 3) {
            uint64_t *pivot = &pivots[63 - __builtin_clzll(odd)];
            *pivot = *pivot ? *pivot : odd;
            odd ^= *pivot;
        }
        for (unsigned signs = 0; signs < 4; signs++)
            if (((odd & signs >> 1) ^ (odd >> 1 & signs)) & 1)
                allowed &= ~(1U << signs);
    }
    return allowed;
}

/* Keeps the living pairs that satisfy a relator in a and b. */
SHUFFLING static void sift(pair_search *s, const letter *word, size_t length)
{
    permutation start = identity(s->degree);
    int kept = 0;
    for (int i = 0; i < TOGETHER; i++)
        s->living[s->living_count + i] = 0;
    for (int first = 0; first < s->living_count; first += TOGETHER) {
        permutation at[TOGETHER];
        const permutation *b[TOGETHER];
#pragma GCC unroll 8
        for (int i = 0; i < TOGETHER; i++) {
            at[i] = start;
            b[i] = s->batch.pairs[s->living[first + i]].b;
        }
        for (size_t k = 0; k < length; k++) {
            size_t sign = word[k] & 1;
            if (word[k] < 2) {
#pragma GCC unroll 8
                for (int i = 0; i < TOGETHER; i++)
                    at[i] = then(at[i], s->type->a[sign]);
            } else {
#pragma GCC unroll 8
                for (int i = 0; i < TOGETHER; i++)
                    at[i] = then(at[i], b[i][sign]);
            }
        }
#pragma GCC unroll 8
        for (int i = 0; i < TOGETHER; i++)
            if (__builtin_expect(agreeing(at[i], start) == EVERY_LANE, 0) &&
                first + i < s->living_count)
                s->living[kept++] = s->living[first + i];
    }
    s->tree.work += 1 + (uint64_t)s->living_count * (length + 4) / 64;
    s->living_count = kept;
}

static void open_batch(pair_search *s)
{
    const stallings_words *relators = s->generators->relators;
    unsigned signs = s->parities >> 2 * s->type->is_odd;
    s->batch = pair_list_get(s->list, s->degree, s->digits[AT_BATCH - 1]);
    int first = signs & 1 ? 0 : s->batch.even;
    s->living_count = (signs & 2 ? s->batch.count : s->batch.even) - first;
    s->living_at = 0;
    for (int i = 0; i < s->living_count; i++)
        s->living[i] = (uint16_t)(first + i);
    /* By the job and not by what the list has kept, so that work is the same on every machine. */
    s->tree.work +=
        1 + (s->tree.census.spec.has_groups ? 0 : (uint64_t)LISTING_WORK * s->batch.count);
    for (size_t i = 0; i < s->equations.first && s->living_count; i++)
        sift(s, words_at(relators, i), words_length(relators, i));
    s->letters[0] = s->type->a[0];
    s->letters[1] = s->type->a[1];
}

static inline permutation *columns_at(const pair_search *s, int depth)
{
    return s->letters + 4 + (depth - AT_PAIR) * s->equations.columns;
}

static inline bool arrive(pair_search *s, int depth, uint32_t digit)
{
    s->digits[depth - 1] = digit;
    s->tree.depth = depth;
    s->tree.nodes++;
    s->tree.work += s->equations.work + 1;
    s->equations.work = 0;
    return true;
}

/* Goes to a node whose columns are set, if it lives. */
static inline bool settle(pair_search *s, int depth, uint32_t digit)
{
    permutation *columns = columns_at(s, depth);
    if (!equations_deduce(&s->equations, columns))
        return false;
    int entry = equations_next_entry(&s->equations, columns);
    uint32_t points = (2U << s->degree) - 2;
    s->choices[depth] =
        (choice){entry, entry ? unknown_lanes(columns[entry / PERMUTATION_LANES ^ 1]) & points : 0};
    return arrive(s, depth, digit);
}

/* Each goes to the first living node of its level that comes after those tried. */

static bool next_degree(pair_search *s, int degree)
{
    if (degree > s->results->problem->max_index)
        return false;
    s->degree = degree;
    s->batches = pair_list_batches(s->list, degree);
    if (s->batches == 0)
        s->results->status = error_no_memory(&s->results->error);
    return arrive(s, AT_DEGREE, (uint32_t)degree);
}

static bool next_batch(pair_search *s, uint32_t batch)
{
    for (; batch < s->batches; batch++) {
        s->type = pair_list_type(s->list, s->degree, batch);
        if (s->parities >> 2 * s->type->is_odd & 3)
            return arrive(s, AT_BATCH, batch);
    }
    return false;
}

static bool next_pair(pair_search *s)
{
    while (s->living_at < s->living_count) {
        uint16_t number = s->living[s->living_at++];
        s->letters[2] = s->batch.pairs[number].b[0];
        s->letters[3] = s->batch.pairs[number].b[1];
        if (!equations_set_pair(&s->equations, s->letters, s->degree))
            continue;
        for (int x = 0; x < s->equations.columns; x++)
            columns_at(s, AT_PAIR)[x] = (permutation){0};
        if (settle(s, AT_PAIR, number))
            return true;
    }
    return false;
}

static inline bool next_choice(pair_search *s, int depth)
{
    choice *c = &s->choices[depth - 1];
    permutation *columns = columns_at(s, depth);
    while (c->untried) {
        int image = __builtin_ctz(c->untried);
        c->untried &= c->untried - 1;
        for (int x = 0; x < s->equations.columns; x += 2) {
            columns[x] = columns[x - s->equations.columns];
            columns[x + 1] = columns[x + 1 - s->equations.columns];
        }
        columns_link(columns, c->entry / PERMUTATION_LANES, c->entry % PERMUTATION_LANES, image);
        if (settle(s, depth, (uint32_t)image))
            return true;
    }
    return false;
}

/* These two, for sweeping, leave the position out of date. */
static inline bool step_down(tree *t)
{
    pair_search *s = (pair_search *)t;
    if (t->depth >= AT_PAIR)
        return next_choice(s, t->depth + 1);
    if (t->depth == AT_ROOT)
        return next_degree(s, s->results->problem->min_index);
    if (t->depth == AT_DEGREE)
        return next_batch(s, 0);
    open_batch(s);
    return next_pair(s);
}

static inline bool step_across(tree *t)
{
    pair_search *s = (pair_search *)t;
    bool found = t->depth > AT_PAIR     ? next_choice(s, t->depth)
                 : t->depth == AT_PAIR  ? next_pair(s)
                 : t->depth == AT_BATCH ? next_batch(s, s->digits[AT_BATCH - 1] + 1)
                                        : next_degree(s, s->degree + 1);
    t->depth -= !found;
    return found;
}

static bool locate(tree *t, bool result)
{
    pair_search *s = (pair_search *)t;
    for (int i = 0; i < t->depth; i++)
        s->position[i] = htobe32(s->digits[i]);
    t->position.size = (size_t)t->depth * sizeof *s->position;
    return result;
}

static bool root(tree *t)
{
    t->depth = AT_ROOT;
    return locate(t, true);
}

static bool down(tree *t)
{
    return locate(t, step_down(t));
}

static bool across(tree *t)
{
    return locate(t, step_across(t));
}

static void up(tree *t)
{
    t->depth--;
    locate(t, true);
}

static void keep_solution(pair_search *s)
{
    int columns = s->equations.columns;
    permutation *letters = memcpy(s->scratch, s->letters, 4 * sizeof *letters);
    memcpy(letters + 4, columns_at(s, s->tree.depth), (size_t)columns * sizeof *letters);
    uint32_t conjugates = solution_to_class(&s->table, letters + 4 + columns, letters, s->type,
                                            s->generators->images);
    s->tree.work += SOLUTION_WORK;
    if (conjugates)
        s->tree.work += index_results_add_class(s->results, s->tree.yield, &s->table, conjugates);
}

static inline void visit(tree *t)
{
    pair_search *s = (pair_search *)t;
    if (t->depth >= AT_PAIR && !s->choices[t->depth].entry)
        keep_solution(s);
}

static inline bool no_shortcut(tree *t)
{
    (void)t;
    return false;
}

static bool sweep(tree *t, uint64_t until)
{
    return locate(t, tree_sweep(t, until, step_down, step_across, visit, no_shortcut));
}

static void close_search(census *c)
{
    pair_search *s = (pair_search *)c;
    equations_clear(&s->equations);
    table_clear(&s->table);
    free(s->digits);
    free(s->letters);
    free(s->choices);
    free(s->scratch);
    free(s);
}

stallings_status pair_search_open(census **opened, const census_spec *spec, index_results *results,
                                  pair_list *list, const generator_change *generators,
                                  stallings_error *error)
{
    static const tree_moves moves = {root, down, across, up, visit, sweep};
    pair_search *s = malloc(sizeof *s);
    if (!s)
        return error_no_memory(error);
    *s = (pair_search){.tree = {.census = {*spec, tree_plan, tree_run, close_search},
                                .moves = &moves,
                                .digit_size = sizeof *s->position},
                       .results = results,
                       .list = list,
                       .generators = generators,
                       .parities = find_parities(generators->relators)};
    *opened = &s->tree.census;
    results->spec = &s->tree.census.spec;
    const index_problem *p = results->problem;
    size_t letters = 2 * (size_t)generators->relators->ambient_rank;
    size_t depths = AT_PAIR + 2 + (letters / 2 - 2) * (size_t)p->max_index;
    s->digits = malloc(2 * depths * sizeof *s->digits);
    s->letters = malloc(depths * letters * sizeof *s->letters);
    s->choices = malloc(depths * sizeof *s->choices);
    s->scratch = malloc((letters + 2 * (size_t)p->ambient_rank) * sizeof *s->scratch);
    if (!s->digits || !s->letters || !s->choices || !s->scratch ||
        !equations_init(&s->equations, generators->relators) ||
        !table_init(&s->table, p->ambient_rank, p->max_index))
        return error_no_memory(error);
    s->position = s->digits + depths;
    s->tree.position.data = (const char *)s->position;
    return STALLINGS_OK;
}

double pair_search_least_work(const census_spec *spec, int min_index, int max_index)
{
    double pairs = 0;
    double factorial = 1;
    for (int n = 1; n <= max_index; n++) {
        factorial *= n;
        pairs += n >= min_index ? factorial : 0;
    }
    return pairs * (spec->has_groups ? 0.25 : 0.75 * LISTING_WORK);
}
