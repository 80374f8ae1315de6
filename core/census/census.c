#include "core/census/census.h"

bool census_filters(const census_spec *spec)
{
#define OR_FILTERS(type, column, role, ...)                                                        \
    | ((OPTION_##role == OPTION_FILTERS) & (spec->column != 0))
    return 0 JOB_OPTIONS(OR_FILTERS);
#undef OR_FILTERS
}

bool census_option_varies(const census_spec *spec, const char *column)
{
    return spec->per_group && strstr(spec->per_group, column);
}

column_set census_columns(const census_spec *spec)
{
    invariant_set set = 0;
    if (spec->invariants)
        invariants_parse(&set, spec->invariants, NULL);
    if (spec->up_to || census_option_varies(spec, "up_to"))
        set |= 1 << COLUMN_ORBIT_SIZE | 1 << COLUMN_FIXED_BY;
    return set | (column_set)census_has_targets(spec) << COLUMN_QUOTIENT;
}

bool census_shape_fits(const census_spec *spec, int64_t rank, int64_t index, stallings_error *why)
{
    bool is_in_range = rank >= 0 && rank <= UINT32_MAX && index >= 0 && index <= UINT32_MAX;
    int64_t ambient_rank =
        spec->has_groups && is_in_range && index ? 1 + (rank - 1) / index : spec->ambient_rank;
    if (!is_in_range || (index && (rank < 1 || ambient_rank > STALLINGS_MAX_RANK ||
                                   rank != 1 + index * (ambient_rank - 1))))
        return error_false(why, "no subgroup has this rank and index");
    if (spec->max_generators && rank > spec->max_generators)
        return error_false(why, "its rank is above the job's max_generators");
    if (index == STALLINGS_INFINITE && (spec->finite_index_only || census_takes_groups(spec)))
        return error_false(why, "its index is infinite, and the job keeps only finite ones");
    int64_t least = census_option_varies(spec, "min_index") ? 0 : spec->min_index + spec->min_order;
    int64_t most = census_option_varies(spec, "max_") ? 0 : spec->max_index + spec->max_order;
    if (index < least || (most && index > most))
        return error_false(why, "its index is outside the job's range");
    return true;
}

void census_close(census *c)
{
    if (c)
        c->close(c);
}

stallings_status census_run(census_yield *yield, census *c, census_unit *unit,
                            stallings_error *error)
{
    census_yield_reset(yield);
    stallings_status status = c->run(yield, c, unit, error);
    packer_flush(&yield->packer, &yield->rows);
    if (status == STALLINGS_OK &&
        (yield->totals.failed || yield->covers.cells.failed || yield->rows.failed ||
         yield->groups.failed || yield->cuts.failed))
        return error_no_memory(error);
    return status;
}

void census_yield_reset(census_yield *yield)
{
    tally_reset(&yield->totals);
    cover_tally_reset(&yield->covers);
    buffer_reset(&yield->rows);
    packer_reset(&yield->packer);
    buffer_reset(&yield->groups);
    buffer_reset(&yield->cuts);
    yield->effort = 0;
}

void census_yield_clear(census_yield *yield)
{
    tally_clear(&yield->totals);
    cover_tally_clear(&yield->covers);
    buffer_clear(&yield->rows);
    packer_clear(&yield->packer);
    buffer_clear(&yield->groups);
    buffer_clear(&yield->cuts);
}

void census_cut_put(buffer *out, census_cut cut)
{
    put_span(out, cut.from);
    put_double(out, cut.effort);
}

census_cut census_cut_get(reader *in)
{
    census_cut cut;
    cut.from = get_span(in);
    cut.effort = get_double(in);
    return cut;
}

span census_cut_end(reader later, span to)
{
    return later.rest.size ? census_cut_get(&later).from : to;
}
