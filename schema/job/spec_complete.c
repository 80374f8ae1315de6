/* Checking a definition's options together. */
#include "schema/job/spec.h"

#include "core/census/lines.h"
#include "core/finite/targets/names.h"
#include "core/group/kernel/kernel.h"
#include "core/search/problem/problem.h"
#include "schema/where/where.h"

#include <inttypes.h>

static bool blame(const char *column, const stallings_error *fault, spec_naming naming,
                  stallings_error *error)
{
    buffer described = {0};
    parse_error_describe(&described, option_name(column, naming).text, fault);
    error_format(error, "%s", buffer_text(&described));
    buffer_clear(&described);
    return false;
}

static bool needs(const census_spec *spec, const char *column, spec_naming naming,
                  stallings_error *error)
{
    return option_number(spec, job_option_named(column)) ||
           error_false(error, "a job of kind %s needs %s", census_kinds[spec->kind].name,
                       option_name(column, naming).text);
}

static bool check_index_range(const census_spec *spec, spec_naming naming, stallings_error *error)
{
    option_label max = option_name("max_index", naming);
    int most = spec->count_only ? CENSUS_MAX_ORDER : CENSUS_MAX_NORMAL_INDEX;
    if (spec->max_index > CENSUS_MAX_INDEX && spec->packed)
        return error_false(error, "%s %" PRId64 " is over the limit of %d for %s", max.text,
                           spec->max_index, CENSUS_MAX_INDEX, option_name("packed", naming).text);
    if (spec->max_index > most && spec->normal_only)
        return error_false(error, "%s %" PRId64 " is over the limit of %d for normal subgroups%s",
                           max.text, spec->max_index, most,
                           spec->count_only ? ""
                                            : " that are stored as graphs; --count-only and a job "
                                              "of kind quotients go to 500000");
    if (spec->max_index > CENSUS_MAX_INDEX && !spec->normal_only)
        return error_false(error, "%s %" PRId64 " is over the limit of %d; with %s the limit is %d",
                           max.text, spec->max_index, CENSUS_MAX_INDEX,
                           option_name("normal_only", naming).text, most);
    return spec->min_index <= spec->max_index ||
           error_false(error, "%s is above %s", option_name("min_index", naming).text, max.text);
}

static bool check_order_range(const census_spec *spec, spec_naming naming, stallings_error *error)
{
    option_label max = option_name("max_order", naming);
    int most = spec->simple ? TARGET_MAX_SIMPLE_ORDER : CENSUS_MAX_ORDER;
    if (!spec->onto && spec->max_order > most)
        return error_false(error, "%s %" PRId64 " is over the limit of %d%s", max.text,
                           spec->max_order, most, spec->simple ? " for simple groups" : "");
    return !spec->max_order || spec->min_order <= spec->max_order ||
           error_false(error, "%s is above %s", option_name("min_order", naming).text, max.text);
}

/* A passport gives the bound, if nothing else does. */
static bool complete_bounds(census_spec *spec, buffer *notes, spec_naming naming,
                            stallings_error *error)
{
    bool is_index = spec->kind == CENSUS_INDEX;
    const char *bound = is_index ? "max_index" : "max_order";
    int64_t *most = is_index ? &spec->max_index : &spec->max_order;
    int64_t least = is_index ? spec->min_index : spec->min_order;
    stallings_error fault;
    passport wanted = {0};
    bool is_read =
        !spec->passport || passport_parse(&wanted, spec->passport, &fault) == STALLINGS_OK;
    if (is_read && spec->passport && !*most && !census_option_varies(spec, "passport"))
        *most = wanted.degree > least ? wanted.degree : least;
    if (is_read && notes && passport_has_wrong_signs(&wanted))
        buffer_add_text(notes, "reading a passport that no subgroup has: an odd number of its "
                               "cycles are of even length, so the signs cannot agree\n");
    passport_clear(&wanted);
    if (!is_read)
        return blame("passport", &fault, naming, error);
    if (!*most &&
        (spec->onto || census_option_varies(spec, bound) || census_option_varies(spec, "passport")))
        return true;
    return needs(spec, bound, naming, error) &&
           (is_index ? check_index_range : check_order_range)(spec, naming, error);
}

/* Reads all the texts about one group, for their faults and its rank. */
static bool read_problem(census_spec *spec, buffer *notes, spec_naming naming,
                         stallings_error *error)
{
    index_problem p;
    const char *column = NULL;
    stallings_error fault;
    bool ok = index_problem_read(&p, spec, notes, &column, &fault) == STALLINGS_OK;
    if (ok)
        spec->ambient_rank = p.ambient_rank;
    index_problem_clear(&p);
    return ok || blame(column, &fault, naming, error);
}

/* What can be said of a `quotients` job whatever its groups are. */
static bool check_targets(const census_spec *spec, buffer *notes, spec_naming naming,
                          stallings_error *error)
{
    stallings_error fault;
    target_list targets = {0};
    if ((spec->onto && target_list_parse(&targets, spec->onto, spec->has_groups ? notes : NULL,
                                         &fault) != STALLINGS_OK) ||
        (spec->simple &&
         target_list_simple(&targets, spec->min_order, spec->max_order, &fault) != STALLINGS_OK))
        return blame(spec->onto ? "onto" : "simple", &fault, naming, error);
    int64_t largest = census_has_targets(spec) ? 1 : spec->max_order;
    for (const target_name *t = targets.items; t && t < targets.items + targets.count; t++)
        if (t->order > largest && (!spec->max_order || t->order <= spec->max_order))
            largest = t->order;
    target_list_clear(&targets);
    return kernel_check_reach(largest, spec_invariants(spec), &fault) == STALLINGS_OK ||
           blame("invariants", &fault, naming, error);
}

bool spec_check_group(const census_spec *spec, int64_t ambient_rank, const char *relators,
                      span options, spec_naming naming, stallings_error *error)
{
    if (ambient_rank < 0 || ambient_rank > STALLINGS_MAX_RANK)
        return error_false(error, "ambient_rank must be from 1 to %d", STALLINGS_MAX_RANK);
    census_spec one = index_spec_of_group(spec, ambient_rank, relators);
    buffer notes = {0};
    bool ok = group_options_apply(&one, options, error) &&
              complete_bounds(&one, NULL, naming, error) &&
              (one.max_order == spec->max_order || check_targets(&one, NULL, naming, error)) &&
              read_problem(&one, &notes, naming, error);
    /* Among many groups a note would be lost, and letters that one lacks are a mistake. */
    if (ok && strstr(buffer_text(&notes), PRESENTATION_STORED_ROW_NOTE))
        ok = error_false(error, "a condition has a generator that this group lacks");
    buffer_clear(&notes);
    return ok;
}

static bool excludes(bool both, const char *one, const char *other, spec_naming naming,
                     stallings_error *error)
{
    return !both || error_false(error, "%s does not go with %s", option_name(one, naming).text,
                                option_name(other, naming).text);
}

/* Spells the list in the table's order, so that equal jobs have equal texts. */
static bool complete_per_group(census_spec *spec, spec_naming naming, stallings_error *error)
{
    option_label name = option_name("per_group", naming);
    if (!spec->has_groups)
        return error_false(error, "%s goes with %s", name.text,
                           naming == SPEC_OPTIONS ? "--groups" : "rows in job_groups");
    unsigned named = 0;
    char *rest = NULL;
    for (char *word = strtok_r(spec->per_group, ", ", &rest); word;
         word = strtok_r(NULL, ", ", &rest)) {
        for (char *dash; (dash = strchr(word, '-'));)
            *dash = '_';
        const group_option *o = group_options;
        while (o->column && strcasecmp(o->column, word) != 0)
            o++;
        if (!o->column)
            return error_false(
                error,
                "%s: a group cannot have '%s' of its own; it can have min_index, max_index, "
                "max_order, containing, excluding, passport, cycles and up_to",
                name.text, word);
        if (!spec_takes(spec, job_option_named(o->column), naming, error))
            return false;
        named |= 1U << (o - group_options);
    }
    char *end = spec->per_group;
    for (const group_option *o = group_options; o->column; o++)
        if (named >> (o - group_options) & 1)
            end = stpcpy(end == spec->per_group ? end : stpcpy(end, ","), o->column);
    return named || error_false(error, "%s names no option", name.text);
}

static bool check_condition(const census_spec *spec, spec_naming naming, stallings_error *error)
{
    stallings_error fault = {0};
    result_filter *filter = where_open(spec, &fault);
    where_close(filter);
    return filter || blame("condition", &fault, naming, error);
}

static bool complete_presented(census_spec *spec, buffer *notes, spec_naming naming,
                               stallings_error *error)
{
    stallings_error fault;
    if ((spec->per_group && !complete_per_group(spec, naming, error)) ||
        (spec->condition && !spec->format && !check_condition(spec, naming, error)))
        return false;
    if (spec->kind == CENSUS_INDEX && (spec->up_to || census_option_varies(spec, "up_to")))
        spec->up_to_conjugacy = true;
    if (spec->invariants &&
        invariants_parse(&(invariant_set){0}, spec->invariants, &fault) != STALLINGS_OK)
        return blame("invariants", &fault, naming, error);
    if (!excludes(spec->packed && spec->count_only, "packed", "count_only", naming, error) ||
        !excludes(spec->onto && spec->simple, "onto", "simple", naming, error) ||
        !complete_bounds(spec, notes, naming, error) ||
        (spec->kind == CENSUS_QUOTIENTS && !spec->format &&
         !check_targets(spec, notes, naming, error)))
        return false;
    if (spec->has_groups && spec->relators)
        return error_false(error, "%s does not go with %s, which have their own",
                           option_name("relators", naming).text,
                           naming == SPEC_OPTIONS ? "--groups" : "rows in job_groups");
    return spec->has_groups || read_problem(spec, notes, naming, error);
}

static bool complete_random(const census_spec *spec, spec_naming naming, stallings_error *error)
{
    if (!spec->vertices)
        return needs(spec, "max_length", naming, error) &&
               needs(spec, "max_generators", naming, error);
    return (!spec->max_length && !spec->max_generators) ||
           error_false(error, "%s draws graphs and not words, so it goes with neither %s nor %s",
                       option_name("vertices", naming).text, option_name("max_length", naming).text,
                       option_name("max_generators", naming).text);
}

bool spec_complete(census_spec *spec, buffer *notes, spec_naming naming, stallings_error *error)
{
    if (spec->kind == CENSUS_RANDOM && !complete_random(spec, naming, error))
        return false;
    for (const job_option *o = job_options; o->column; o++)
        if ((o->required >> spec->kind & 1) && !needs(spec, o->column, naming, error))
            return false;
    if (spec->shard && spec->shard >= spec->shards)
        return error_false(error,
                           "shard %" PRId64 " of %" PRId64 " does not exist: shards count from 0",
                           spec->shard, spec->shards);
    if (spec->base && !spec->permutations)
        return error_false(error, "%s goes with %s", option_name("base", naming).text,
                           option_name("permutations", naming).text);
    if (spec->base && !parse_integer(&(int64_t){0}, spec->base, option_name("base", naming).text, 0,
                                     INT32_MAX, error))
        return false;
    if (census_takes_groups(spec))
        return complete_presented(spec, notes, naming, error);
    if (spec->has_groups)
        return error_false(error, "only jobs of kinds index and quotients take many groups");
    return read_problem(spec, notes, naming, error);
}
