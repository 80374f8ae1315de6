#include "schema/wire/wire_spec.h"

#include <stdio.h>

/* What follows the options. */
static const size_t amounts[] = {
    offsetof(census_spec, shard_depth), offsetof(census_spec, method),
    offsetof(census_spec, format),      offsetof(census_spec, has_groups),
    offsetof(census_spec, input_count), offsetof(census_spec, last_line)};

void spec_put(buffer *out, const census_spec *spec)
{
    put_span(out, span_of_text(census_kinds[spec->kind].name));
    for (const job_option *o = job_options; o->column; o++) {
        if (o->type == OPTION_TEXT)
            put_span(out, span_of_text(option_text(spec, o)));
        else
            put_i64(out, option_number(spec, o));
    }
    for (size_t i = 0; i < sizeof amounts / sizeof *amounts; i++)
        put_i64(out, option_number(spec, &(job_option){.offset = amounts[i]}));
}

static bool get_option(census_spec *spec, const job_option *o, reader *in, stallings_error *error)
{
    if (o->type == OPTION_TEXT)
        return spec_set_text(spec, o, get_span(in), SPEC_COLUMNS, error);
    int64_t value = get_i64(in);
    return value == 0 || spec_set(spec, o, value, SPEC_COLUMNS, error);
}

bool spec_get(census_spec *spec, span bytes, stallings_error *error)
{
    *spec = (census_spec){0};
    reader in = {bytes};
    span name = get_span(&in);
    char kind[32];
    snprintf(kind, sizeof kind, "%.*s", (int)name.size, name.data);
    bool ok = spec_set_kind(spec, kind, error);
    for (const job_option *o = job_options; ok && o->column; o++)
        ok = get_option(spec, o, &in, error);
    for (size_t i = 0; i < sizeof amounts / sizeof *amounts; i++) {
        int64_t n = get_i64(&in);
        in.failed |= n < 0 || n > CENSUS_MAX_LINE;
        *(int64_t *)option_field(spec, &(job_option){.offset = amounts[i]}) = n;
    }
    if (ok && (in.failed || in.rest.size))
        return error_false(error, "the job's definition is malformed");
    return ok && spec_complete(spec, NULL, SPEC_COLUMNS, error);
}
