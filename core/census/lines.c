#include "core/census/lines.h"

#include "core/base/rng.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

void census_line_put(buffer *out, census_line line)
{
    put_i64(out, line.line);
    put_u32(out, (uint32_t)line.ambient_rank);
    put_span(out, line.text);
    put_span(out, line.options);
}

census_line census_line_get(reader *in)
{
    census_line line;
    line.line = get_i64(in);
    line.ambient_rank = get_u32(in);
    line.text = get_span(in);
    line.options = get_span(in);
    in->failed |= line.line < 1 || line.line > CENSUS_MAX_LINE;
    return line;
}

#define OWN(column, is_text)                                                                       \
    {                                                                                              \
#column, offsetof(census_spec, column), is_text                                            \
    }
const group_option group_options[] = {
    OWN(containing, true), OWN(cycles, true),     OWN(excluding, true),
    OWN(max_index, false), OWN(max_order, false), OWN(min_index, false),
    OWN(passport, true),   OWN(up_to, true),      {0}};

void group_option_put(buffer *options, const char *column, span value)
{
    buffer_add(options, column, strlen(column) + 1);
    buffer_add(options, value.data, value.size);
    buffer_add(options, "", 1);
}

/* Spreadsheets and pandas write 12 as 12.0. */
static bool read_bound(int64_t *bound, const char *column, const char *text, stallings_error *error)
{
    char *end = NULL;
    *bound = strtoll(text, &end, 10);
    if (*end == '.')
        end += 1 + strspn(end + 1, "0");
    return (!end[strspn(end, " ")] && *bound >= 1 && *bound <= INT32_MAX) ||
           error_false(error, "%s must be a whole number from 1 to %d, not '%.40s'", column,
                       INT32_MAX, text);
}

bool group_options_apply(census_spec *spec, span options, stallings_error *error)
{
    const char *end = options.size ? options.data + options.size : NULL;
    for (const char *column = options.size ? options.data : NULL; column < end;) {
        const char *value = end[-1] ? end : strchr(column, '\0') + 1;
        const group_option *o = group_options;
        while (value < end && o->column && strcmp(o->column, column) != 0)
            o++;
        if (value == end || !o->column)
            return error_false(error, "the group's options are malformed");
        void *field = (char *)spec + o->offset;
        if (o->is_text)
            *(const char **)field = value;
        else if (!read_bound(field, column, value, error))
            return false;
        column = strchr(value, '\0') + 1;
    }
    /* What is left of the list says only that results have the columns of orbits. */
    spec->per_group = census_option_varies(spec, "up_to") ? "up_to" : NULL;
    return true;
}

void group_report_put(buffer *out, group_report report)
{
    put_i64(out, report.line);
    const double amounts[] = {report.seconds, report.size, report.bytes, report.effort};
    for (size_t i = 0; i < sizeof amounts / sizeof *amounts; i++)
        put_double(out, fmin(amounts[i], CENSUS_MAX_EFFORT));
}

group_report group_report_get(reader *in)
{
    group_report report = {get_i64(in)};
    double *amounts[] = {&report.seconds, &report.size, &report.bytes, &report.effort};
    for (size_t i = 0; i < sizeof amounts / sizeof *amounts; i++) {
        *amounts[i] = get_double(in);
        in->failed |= !(*amounts[i] >= 0 && *amounts[i] <= CENSUS_MAX_EFFORT);
    }
    return report;
}

double census_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool group_is_dealt(const census_spec *spec, int64_t line)
{
    return spec->shards <= 1 ||
           rng_mix(0, (uint64_t)line) % (uint64_t)spec->shards == (uint64_t)spec->shard;
}

int64_t line_at(span position, int64_t otherwise)
{
    uint64_t line = 0;
    if (position.size < sizeof line)
        return otherwise;
    memcpy(&line, position.data, sizeof line);
    line = be64toh(line);
    return line <= CENSUS_MAX_LINE ? (int64_t)line : CENSUS_MAX_LINE + 1;
}

int64_t line_after(span to, int64_t last)
{
    return line_at(to, last + 1) + (to.size > sizeof(int64_t));
}

void lines_cut(buffer *cuts, int64_t line, int64_t end, uint32_t runs, double effort_per_line)
{
    for (int64_t left = runs ? runs : 1; left > 0 && line < end; left--) {
        int64_t run = (end - line - 1) / left + 1;
        uint64_t position = htobe64((uint64_t)line);
        census_cut_put(cuts, (census_cut){{(char *)&position, sizeof position},
                                          effort_per_line * (double)run});
        line += run;
    }
}

void lines_cut_out(buffer *cuts, const census_spec *spec, int64_t first, int64_t line, int64_t end)
{
    lines_cut(cuts, first, line, 1, lines_density(spec));
    lines_cut(cuts, line, line + 1, 1, 1);
    lines_cut(cuts, line + 1, end, 1, lines_density(spec));
}
