#include "core/search/images/targets/onto_search.h"

#include "core/base/scratch.h"
#include "core/search/images/image_tree.h"
#include "core/search/images/symmetric/symmetric_source.h"
#include "core/search/images/targets/target_source.h"
#include "core/search/images/targets/trace_source.h"

#include <stdlib.h>

/* These decide the source, and so the positions. */
enum { LEAST_SYMMETRIC_DEGREE = 9, LEAST_TRACED_ORDER = 5000 };

/* A sample has to list the targets, in every program that plans the job. So only a long search in
 * small targets is sampled. */
enum { LEAST_SAMPLED_COST = 10000000, MOST_SAMPLED_ORDERS = 100000 };

enum { GENERATING_WORK = 200 };

typedef struct {
    image_tree images;
    target_store *store;
    pair_list *list;
    image_plan plan;
    const target_name *name; /* of the stage */

    target_source listed;
    symmetric_source symmetric;
    trace_source traced;
    table table;
    buffer action, scratch;
} onto_search;

static bool is_symmetric(const target_name *name)
{
    return (name->family == TARGET_ALTERNATING || name->family == TARGET_SYMMETRIC) &&
           name->parameter >= LEAST_SYMMETRIC_DEGREE;
}

static bool is_traced(const target_name *name, int ambient_rank)
{
    return ambient_rank == 2 && traces_may_serve(name) && name->order >= LEAST_TRACED_ORDER;
}

/* No named target of that size is cyclic. */
static bool needs_two_generators(const target_name *name)
{
    return name->family != TARGET_CYCLIC && name->family != TARGET_PERMUTATIONS && name->order > 3;
}

/* Permutations may have the order of a group of matrices, and be some other group. */
static image_source *start_source(onto_search *s, const target_name *name)
{
    index_results *r = s->images.results;
    if (is_symmetric(name))
        return symmetric_source_start(&s->symmetric, &s->plan, s->list, name->parameter,
                                      name->family == TARGET_ALTERNATING);
    if (is_traced(name, s->plan.rank)) {
        trace_search *traces = target_store_traces(s->store, name);
        if (!traces || traces_parts(traces))
            return trace_source_start(&s->traced, traces, s->plan.generators.relators);
    }
    listed_target *listed = NULL;
    r->status = target_store_list(&listed, s->store, name, false, &r->error);
    return r->status ? NULL : target_source_start(&s->listed, &s->plan, listed);
}

static image_source *open_target(image_tree *t, uint32_t stage)
{
    onto_search *s = (onto_search *)t;
    s->name = &t->results->problem->targets.items[stage];
    if (s->plan.rank == 1 && needs_two_generators(s->name))
        return NULL;
    image_source *source = start_source(s, s->name);
    if (!source && t->results->status == STALLINGS_OK)
        t->results->status = error_no_memory(&t->results->error);
    return source;
}

/* Each of these two sets the action in the user's generators, or leaves its degree 0 if the map is
 * not onto. False when memory runs out. */

static bool take_listed(coset_action *a, onto_search *s)
{
    const target *t = s->listed.target->target;
    const stallings_words *images = s->plan.generators.images;
    bool is_onto = false;
    if (!target_is_generated(&is_onto, t, s->listed.images, (size_t)s->plan.rank, &s->scratch))
        return false;
    if (!is_onto)
        return true;
    element own[STALLINGS_MAX_RANK];
    for (size_t g = 0; g < images->count; g++)
        own[g] = target_source_evaluate(&s->listed, words_at(images, g), words_length(images, g));
    int32_t *to = scratch_array(&s->action, 2 * images->count * t->shown, sizeof *to);
    *a = (coset_action){(int)images->count, (int32_t)t->shown, to};
    return to && target_action(to, t, own, images->count, &s->scratch);
}

/* From degree 7 on, every automorphism of An or Sn renumbers the points. */
static bool take_symmetric(coset_action *a, onto_search *s)
{
    symmetric_source_table(&s->symmetric, &s->table);
    size_t n = (size_t)s->table.vertices;
    size_t letters = (size_t)s->table.letters;
    int32_t *to = scratch_array(&s->action, 2 * letters * n, sizeof *to);
    if (!to)
        return false;
    point *images = to + letters * n;
    for (size_t i = 0; i < letters * n; i++)
        to[i] = s->table.to[i];
    for (size_t i = 0; i < letters / 2 * n; i++)
        images[i] = to[i % n * letters + i / n * 2];
    uint64_t order = 0;
    if (order_up_to(&order, &(permutation_group){n, letters / 2, images}, s->name->order / 2 + 1,
                    UINT64_MAX, &s->scratch))
        return false;
    *a = (coset_action){(int)letters / 2, order > s->name->order / 2 ? (int32_t)n : 0, to};
    return true;
}

static void keep_kernel(image_tree *t)
{
    onto_search *s = (onto_search *)t;
    kernel k = {.order = s->name->order};
    bool ok = true;
    if (t->source == &s->traced.source) {
        k.action = trace_source_action(&s->traced, s->plan.generators.images,
                                       s->name->family == TARGET_PERMUTATIONS, &s->action);
        ok = k.action.to;
    } else {
        ok = (t->source == &s->listed.source ? take_listed : take_symmetric)(&k.action, s);
    }
    t->tree.work += GENERATING_WORK;
    if (!ok && t->results->status == STALLINGS_OK)
        t->results->status = error_no_memory(&t->results->error);
    if (ok && k.action.degree)
        t->tree.work += quotient_results_add(t->results, t->tree.yield, &k, s->name->text);
}

static void close_search(census *c)
{
    onto_search *s = (onto_search *)c;
    image_tree_clear(&s->images);
    target_source_clear(&s->listed);
    symmetric_source_clear(&s->symmetric);
    image_plan_clear(&s->plan);
    table_clear(&s->table);
    buffer_clear(&s->action);
    buffer_clear(&s->scratch);
    free(s);
}

/* The largest target takes the longest. */
static image_group group_to_plan_for(const target_list *targets)
{
    image_group in = {1};
    for (const target_name *name = targets->items; name < targets->items + targets->count; name++)
        if (name->order > in.order)
            in = (image_group){name->order, is_symmetric(name) ? name->parameter : 0};
    return in;
}

static bool is_sampled(const target_list *targets, const image_plan *plan)
{
    double orders = 0;
    for (const target_name *name = targets->items; name < targets->items + targets->count; name++)
        orders += is_symmetric(name) || (traces_can_use(name) && is_traced(name, plan->rank))
                      ? 0
                      : name->order;
    return plan->cost >= LEAST_SAMPLED_COST && orders <= MOST_SAMPLED_ORDERS &&
           (plan->rank > 2 || !plan->generators.relators->count);
}

static stallings_status plan_unsampled(census_plan *plan, census *c, stallings_error *error)
{
    (void)c;
    (void)error;
    *plan = (census_plan){.effort = 1, .shard_depth = 1, .is_unknown = true, .at_least = true};
    return STALLINGS_OK;
}

static stallings_status check_reach(const target_list *targets, int ambient_rank,
                                    stallings_error *error)
{
    for (const target_name *name = targets->items; name < targets->items + targets->count; name++)
        if (ambient_rank > 2 && !is_symmetric(name) && !target_can_open(name))
            return error_set(error, STALLINGS_LIMIT,
                             "%.80s is searched by traces alone, which needs a group with two "
                             "generators, and simplifying this one leaves %d",
                             name->text, ambient_rank);
    return STALLINGS_OK;
}

stallings_status onto_search_open(census **opened, const census_spec *spec, index_results *results,
                                  target_store *store, pair_list *list, stallings_error *error)
{
    const index_problem *p = results->problem;
    onto_search *s = calloc(1, sizeof *s);
    if (!s)
        return error_no_memory(error);
    s->images = (image_tree){
        .end_stage = (uint32_t)p->targets.count, .open_stage = open_target, .keep = keep_kernel};
    s->store = store;
    s->list = list;
    *opened = &s->images.tree.census;
    if (!image_tree_init(&s->images, spec, results, p->ambient_rank, close_search) ||
        !image_plan_make(&s->plan, p->relators, group_to_plan_for(&p->targets)) ||
        !table_init(&s->table, p->ambient_rank, PAIRS_MAX_DEGREE))
        return error_no_memory(error);
    s->images.tree.is_lopsided = !is_sampled(&p->targets, &s->plan);
    if (s->images.tree.is_lopsided)
        s->images.tree.census.plan = plan_unsampled;
    return check_reach(&p->targets, s->plan.rank, error);
}
