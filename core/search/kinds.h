/* The table of the kinds of job, each of which opens one of the searches. */
#ifndef CORE_SEARCH_KINDS_H
#define CORE_SEARCH_KINDS_H

#include "core/census/census.h"

typedef struct {
    const char *name;
    bool has_inputs;   /* its totals count numbered inputs, repeats included */
    bool reads_inputs; /* and those come from the database */
    stallings_status (*open)(census **c, const census_spec *spec, stallings_error *error);

    /* Whether a subgroup of the right rank and index may be among its results, or NULL if any may.
     * It shares no code with the searches. If not, `why` says why. */
    bool (*admits)(const census_spec *spec, const stallings_subgroup *h, stallings_error *why);
} census_kind;

extern const census_kind census_kinds[CENSUS_KINDS];

/* Whether the daemon sends it lines from the database: those of a list, or groups. */
static inline bool census_reads_lines(const census_spec *spec)
{
    return census_kinds[spec->kind].reads_inputs || spec->has_groups;
}

/* Whether the census can have h among its results, as far as h alone shows. For many groups, give
 * the spec of the one that h belongs to. */
bool census_admits(const census_spec *spec, const stallings_subgroup *h, stallings_error *why);

/* Checks the search's own limits and allocates all that it needs. */
stallings_status census_open(census **c, const census_spec *spec, stallings_error *error);

/* The shard depth is the same on every machine. Takes some milliseconds as a rule, and a second or
 * two at worst. */
stallings_status census_make_plan(census_plan *plan, const census_spec *spec,
                                  stallings_error *error);

#endif
