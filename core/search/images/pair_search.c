#include "core/search/images/pair_search.h"

#include "core/census/tree.h"
#include "core/search/images/equations.h"
#include "core/search/images/sieve.h"
#include "core/search/images/solution.h"

#include <stdlib.h>

/* The depths of the tree. Below a pair, each level is one choice. */
enum { AT_ROOT, AT_DEGREE, AT_BATCH, AT_PAIR };

enum { SOLUTION_WORK = 20 };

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
    sieve sieve;

    uint32_t *digits, *position; /* the second in big-endian */
    int degree;
    size_t batches;
    const cycle_type *type;
    int next_living; /* in the sieve */

    permutation
        *letters; /* a, A, b and B; then the other columns, for each node from the pair down */
    choice *choices;
    permutation *scratch;
    table table;
} pair_search;

static void open_batch(pair_search *s)
{
    s->tree.work += sieve_batch(&s->sieve, s->list, s->degree, s->digits[AT_BATCH - 1]);
    s->next_living = 0;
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
        if (sieve_admits(&s->sieve, s->type))
            return arrive(s, AT_BATCH, batch);
    }
    return false;
}

static bool next_pair(pair_search *s)
{
    while (s->next_living < s->sieve.count) {
        uint32_t number = (uint32_t)s->next_living++;
        s->letters[2] = s->sieve.living[number]->b[0];
        s->letters[3] = s->sieve.living[number]->b[1];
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
                       .generators = generators};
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
    sieve_init(&s->sieve, generators->relators, s->equations.first);
    s->position = s->digits + depths;
    s->tree.position.data = (const char *)s->position;
    return STALLINGS_OK;
}
