#include "core/search/kinds.h"

#include "core/search/index/sims/coset.h"
#include "core/search/inputs/inputs.h"
#include "core/search/words/basis_search.h"

/* Subgroups of finite index are few among those of short words, so they are sought as coset tables
 * when the tables are small enough. */
static stallings_status open_words(census **c, const census_spec *spec, stallings_error *error)
{
    if (spec->finite_index_only && coset_index_bound(spec) <= CENSUS_MAX_INDEX)
        return coset_open(c, spec, error);
    return basis_search_open(c, spec, error);
}

const census_kind census_kinds[CENSUS_KINDS] = {
    [CENSUS_WORDS] = {.name = "words", .open = open_words},
    [CENSUS_INDEX] = {.name = "index", .open = coset_open},
    [CENSUS_LIST] = {.name = "list", .has_inputs = true, .reads_inputs = true, .open = inputs_open},
    [CENSUS_RANDOM] = {.name = "random", .has_inputs = true, .open = inputs_open},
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
