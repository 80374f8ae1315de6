#include "schema/job/admit.h"

#include "schema/database/file_system.h"
#include "schema/program/amount.h"

#include <math.h>

void plan_describe(buffer *out, const census_plan *plan, const census_spec *spec)
{
    if (plan->is_unknown ||
        (!plan->exact && plan->size < 1 && (plan->is_rough || plan->at_least))) {
        buffer_printf(out, "an unknown number of %s", spec_counted(spec));
        return;
    }
    if (plan->exact)
        buffer_add_text(out, amount_exact(llround(plan->size)).text);
    else
        buffer_printf(out, "%s %s", plan->at_least || !isfinite(plan->size) ? "over" : "about",
                      amount_rough(plan->size).text);
    buffer_printf(out, " %s%s", spec_counted_after(spec, plan->size < 2 ? llround(plan->size) : 0),
                  plan->is_rough && !plan->at_least ? " or far more" : "");
}

bool admit_job(const census_plan *plan, const job *j, const char *path, spec_naming naming,
               stallings_error *error)
{
    double room = file_system_free_bytes(path);
    bool countable = fmax(plan->size, plan->effort) < (double)INT64_MAX;
    if (j->force || (countable && (j->spec.count_only || plan->bytes <= room)))
        return true;
    buffer size = {0};
    if (countable || plan->size >= (double)INT64_MAX)
        plan_describe(&size, plan, &j->spec);
    else
        buffer_printf(&size, "a search of some %s steps", amount_rough(plan->effort).text);
    bool in_sql = naming == SPEC_COLUMNS;
    const char *force = in_sql ? "--force (force = 1)" : "--force";
    if (countable)
        error_format(
            error,
            "this census is too large to store: an estimated %s of disk for %s, and %s are "
            "free. --count-only%s keeps just the totals; %s starts it anyway",
            amount_of_bytes(plan->bytes).text, buffer_text(&size), amount_of_bytes(room).text,
            in_sql ? " (count_only = 1)" : "", force);
    else
        error_format(error,
                     "this census is astronomically large: %s, too many for any disk or even for "
                     "--count-only. Narrow it with %s; %s starts it anyway",
                     buffer_text(&size),
                     j->spec.kind == CENSUS_WORDS ? "--generators or a lower --length"
                                                  : "a lower --max-index",
                     force);
    buffer_clear(&size);
    return false;
}
