#include "core/search/normal/normal.h"

#include "core/search/normal/sizes.h"
#include "core/search/normal/walk.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_EDGE_BYTES = 4, /* in a row: its far end, and its share of the basis */
    FEW_TABLES = 128      /* the index to the power of the rank, where the two searches are level */
};

typedef struct {
    census census;
    lattice_walk walk;
    bool is_plain;
} normal_census;

static stallings_status run_normal(census_yield *yield, census *c, census_unit *unit,
                                   stallings_error *error)
{
    normal_census *n = (normal_census *)c;
    const index_problem *p = n->walk.results->problem;
    if (!n->walk.lattice)
        n->walk.lattice =
            lattice_new((lattice_spec){p->relators, p->min_index, p->max_index, n->is_plain});
    if (n->walk.lattice && lattice_walk_run(yield, &n->walk, unit))
        return STALLINGS_OK;
    lattice_free(n->walk.lattice);
    n->walk.lattice = NULL;
    return error_no_memory(error);
}

/* Subtrees differ too much for a sample to speak for the rest. A lower bound is still enough to
 * refuse a hopeless job. */
static stallings_status plan_normal(census_plan *plan, census *c, stallings_error *error)
{
    const index_problem *p = ((normal_census *)c)->walk.results->problem;
    size_bound bound = {0};
    if (!p->excluding->count && !p->passport.degree &&
        !sizes_lower_bound(&bound, p->relators, p->min_index, p->max_index))
        return error_no_memory(error);
    double shards = c->spec.shards > 1 ? (double)c->spec.shards : 1;
    *plan = (census_plan){.size = bound.subgroups / shards,
                          .bytes = c->spec.count_only ? 0
                                                      : bound.vertices * p->ambient_rank *
                                                            LEAST_EDGE_BYTES / shards,
                          .effort = 1,
                          .shard_depth = 1,
                          .is_unknown = true,
                          .at_least = true};
    return STALLINGS_OK;
}

static void close_normal(census *c)
{
    normal_census *n = (normal_census *)c;
    lattice_free(n->walk.lattice);
    lattice_walk_clear(&n->walk);
    free(n);
}

stallings_status normal_open(census **opened, const census_spec *spec, index_results *results,
                             stallings_error *error)
{
    normal_census *n = malloc(sizeof *n);
    if (!n)
        return error_no_memory(error);
    *n = (normal_census){{*spec, plan_normal, run_normal, close_normal}, {.results = results}};
    results->spec = &n->census.spec;
    *opened = &n->census;
    return STALLINGS_OK;
}

void normal_use_plain(census *c)
{
    ((normal_census *)c)->is_plain = true;
}

bool normal_lattice_pays(const index_problem *p)
{
    return pow(p->max_index, p->ambient_rank > 2 ? p->ambient_rank : 2) > FEW_TABLES;
}
