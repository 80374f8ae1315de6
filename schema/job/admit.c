#include "schema/job/admit.h"

#include "schema/database/file_system.h"
#include "schema/program/amount.h"

#include <math.h>

/* To two figures, by `floor` or `ceil`. */
static double rounded(double n, double (*direction)(double))
{
    double unit = n < 100 ? 1 : pow(10, floor(log10(n)) - 1);
    return direction(n / unit) * unit;
}

/* Whether it keeps a share of its plan's results that cannot be told beforehand. */
static bool is_thinned(const census_spec *spec)
{
    return spec->condition || spec->up_to;
}

void plan_describe(buffer *out, const census_plan *plan, const census_spec *spec)
{
    if (is_thinned(spec) && plan->size < (double)INT64_MAX) {
        buffer_printf(out, "an unknown number of %s", spec_counted(spec));
        return;
    }
    bool is_bound = plan->at_least || !isfinite(plan->size);
    double size = plan->is_rough && !is_bound ? rounded(plan->least, floor) : plan->size;
    if (plan->is_unknown || (!plan->exact && size < 1 && (plan->is_rough || is_bound))) {
        buffer_printf(out, "an unknown number of %s", spec_counted(spec));
        if (plan->is_unknown && plan->size >= 1000)
            buffer_printf(out, ", but %s or more", amount_rough(plan->size).text);
        return;
    }
    if (plan->exact) {
        buffer_add_text(out, amount_exact(llround(size)).text);
    } else if (is_bound || !plan->is_rough) {
        buffer_printf(out, "%s %s", is_bound ? "over" : "about", amount_rough(size).text);
    } else if (isfinite(plan->most)) {
        buffer_printf(out, "between %s and %s", amount_rough(size).text,
                      amount_rough(rounded(plan->most, ceil)).text);
        size = plan->most;
    } else {
        buffer_printf(out, "at least %s", amount_rough(size).text);
    }
    buffer_printf(out, " %s", spec_counted_after(spec, size < 2 ? llround(size) : 0));
}

/* What the results would take if packed, or infinity if they cannot be. */
static double packed_bytes(const census_plan *plan, const census_spec *spec)
{
    return spec->kind == CENSUS_INDEX && spec->max_index <= CENSUS_MAX_INDEX
               ? packer_estimate(plan->size, spec->ambient_rank ? (int)spec->ambient_rank : 2,
                                 (int)spec->max_index)
               : INFINITY;
}

bool admit_job(const census_plan *plan, const job *j, const char *path, spec_naming naming,
               stallings_error *error)
{
    double room = file_system_free_bytes(path);
    bool countable = fmax(plan->size, plan->effort) < (double)INT64_MAX;
    double packed = packed_bytes(plan, &j->spec);
    double bytes = j->spec.packed ? packed : plan->bytes;
    if (j->force || (countable && (j->spec.count_only || is_thinned(&j->spec) || bytes <= room)))
        return true;
    buffer size = {0};
    if (countable || plan->size >= (double)INT64_MAX)
        plan_describe(&size, plan, &j->spec);
    else
        buffer_printf(&size, "a search of some %s steps", amount_rough(plan->effort).text);
    bool in_sql = naming == SPEC_COLUMNS;
    const char *force = in_sql ? "--force (force = 1)" : "--force";
    stallings_error packing = {0};
    if (!j->spec.packed && isfinite(packed))
        error_format(&packing, "--packed%s would take about %s; ", in_sql ? " (packed = 1)" : "",
                     amount_of_bytes(packed).text);
    if (countable)
        error_format(
            error,
            "this census is too large to store: an estimated %s of disk for %s, and %s are "
            "free. %s--count-only%s keeps just the totals; %s starts it anyway",
            amount_of_bytes(bytes).text, buffer_text(&size), amount_of_bytes(room).text,
            packing.message, in_sql ? " (count_only = 1)" : "", force);
    else
        error_format(error,
                     "this census is astronomically large: %s, too many for any disk or even for "
                     "--count-only. Narrow it with %s; %s starts it anyway",
                     buffer_text(&size),
                     j->spec.kind == CENSUS_WORDS       ? "--generators or a lower --length"
                     : j->spec.kind == CENSUS_QUOTIENTS ? "fewer or smaller targets"
                                                        : "a lower --max-index",
                     force);
    buffer_clear(&size);
    return false;
}
