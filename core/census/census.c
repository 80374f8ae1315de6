#include "core/census/census.h"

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
    if (status == STALLINGS_OK &&
        (yield->totals.failed || yield->rows.failed || yield->cuts.failed))
        return error_no_memory(error);
    return status;
}

void census_yield_reset(census_yield *yield)
{
    tally_reset(&yield->totals);
    buffer_reset(&yield->rows);
    buffer_reset(&yield->cuts);
    yield->effort = 0;
}

void census_yield_clear(census_yield *yield)
{
    tally_clear(&yield->totals);
    buffer_clear(&yield->rows);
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
