/* The table of the kinds of job, each of which opens one of the searches. */
#ifndef CORE_SEARCH_KINDS_H
#define CORE_SEARCH_KINDS_H

#include "core/census/census.h"

typedef struct {
    const char *name;
    bool has_inputs;   /* its totals count numbered inputs, repeats included */
    bool reads_inputs; /* and those come from the database */
    stallings_status (*open)(census **c, const census_spec *spec, stallings_error *error);
} census_kind;

extern const census_kind census_kinds[CENSUS_KINDS];

/* Checks the search's own limits and allocates all that it needs. */
stallings_status census_open(census **c, const census_spec *spec, stallings_error *error);

/* The shard depth is the same on every machine. Takes some milliseconds as a rule, and a second or
 * two at worst. */
stallings_status census_make_plan(census_plan *plan, const census_spec *spec,
                                  stallings_error *error);

#endif
