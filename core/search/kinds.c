#include "core/search/kinds.h"

#include "core/search/index/many_groups.h"
#include "core/search/index/one_group.h"
#include "core/search/inputs/inputs.h"
#include "core/search/membership.h"
#include "core/search/tables/sims.h"
#include "core/search/words/basis_search.h"
#include "core/subgroup/graph/graph.h"

#include <inttypes.h>

/* Subgroups of finite index are few among those of short words, so they are sought as coset tables
 * when the tables are small enough. */
static stallings_status open_words(census **c, const census_spec *spec, stallings_error *error)
{
    if (spec->finite_index_only && sims_index_bound(spec) <= CENSUS_MAX_INDEX)
        return one_group_open(c, spec, error);
    return basis_search_open(c, spec, error);
}

static stallings_status open_index(census **c, const census_spec *spec, stallings_error *error)
{
    return (spec->has_groups ? many_groups_open : one_group_open)(c, spec, error);
}

const census_kind census_kinds[CENSUS_KINDS] = {
    [CENSUS_WORDS] = {.name = "words", .open = open_words, .admits = words_admit},
    [CENSUS_INDEX] = {.name = "index", .open = open_index, .admits = index_admits},
    [CENSUS_LIST] = {.name = "list", .has_inputs = true, .reads_inputs = true, .open = inputs_open},
    [CENSUS_RANDOM] = {.name = "random", .has_inputs = true, .open = inputs_open},
    [CENSUS_QUOTIENTS] = {.name = "quotients", .open = open_index},
};

stallings_status census_open(census **c, const census_spec *spec, stallings_error *error)
{
    *c = NULL;
    stallings_status status = census_kinds[spec->kind].open(c, spec, error);
    if (status != STALLINGS_OK) {
        census_close(*c);
        *c = NULL;
    }
    return status;
}

stallings_status census_make_plan(census_plan *plan, const census_spec *spec,
                                  stallings_error *error)
{
    census *c = NULL;
    *plan = (census_plan){0};
    stallings_status status = census_open(&c, spec, error);
    if (status == STALLINGS_OK)
        status = c->plan(plan, c, error);
    census_close(c);
    return status;
}

bool census_admits(const census_spec *spec, const stallings_subgroup *h, stallings_error *why)
{
    if (spec->ambient_rank && h->ambient_rank != spec->ambient_rank)
        return error_false(why, "ambient_rank is %d, but the job's is %" PRId64, h->ambient_rank,
                           spec->ambient_rank);
    const census_kind *kind = &census_kinds[spec->kind];
    return census_shape_fits(spec, stallings_subgroup_rank(h), stallings_subgroup_index(h), why) &&
           (!kind->admits || kind->admits(spec, h, why)) &&
           (!spec->up_to_conjugacy || is_class_representative(h, why));
}
