#include "schema/job/spec.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

option_label option_name(const char *column, spec_naming naming)
{
    const job_option *o = job_option_named(column);
    option_label name;
    bool as_flag = naming == SPEC_OPTIONS && o->flag;
    snprintf(name.text, sizeof name.text, "%s%s", as_flag ? "--" : "", as_flag ? o->flag : column);
    return name;
}

bool spec_set_kind(census_spec *spec, const char *name, stallings_error *error)
{
    suggestion meant = {.typed = name};
    buffer kinds = {0};
    for (spec->kind = 0; spec->kind < CENSUS_KINDS; spec->kind++) {
        if (strcmp(census_kinds[spec->kind].name, name) == 0)
            return true;
    }
    for (spec->kind = 0; spec->kind < CENSUS_KINDS; spec->kind++) {
        suggestion_offer(&meant, census_kinds[spec->kind].name);
        buffer_printf(&kinds, "%s%s", spec->kind ? ", " : "", census_kinds[spec->kind].name);
    }
    spec->kind = 0;
    if (meant.best)
        error_format(error, "unknown kind of job '%s'; did you mean '%s'?", name, meant.best);
    else
        error_format(error, "unknown kind of job '%s'; the kinds are %s", name,
                     buffer_text(&kinds));
    buffer_clear(&kinds);
    return false;
}

bool spec_takes(const census_spec *spec, const job_option *o, spec_naming naming,
                stallings_error *error)
{
    return (o->kinds >> spec->kind & 1) ||
           error_false(error, "%s does not apply to a job of kind %s",
                       option_name(o->column, naming).text, census_kinds[spec->kind].name);
}

bool spec_set(census_spec *spec, const job_option *o, int64_t value, spec_naming naming,
              stallings_error *error)
{
    option_label name = option_name(o->column, naming);
    if (!(o->type == OPTION_FLAG && value == 0) && !spec_takes(spec, o, naming, error))
        return false;
    if (o->type == OPTION_FLAG && (value < 0 || value > 1))
        return error_false(error, "%s must be 0 or 1, not %" PRId64, name.text, value);
    if (value < option_least(o))
        return error_false(error, "%s must be at least %" PRId64 ", not %" PRId64, name.text,
                           option_least(o), value);
    if (value > option_most(o))
        return error_false(error, "%s %" PRId64 " is over the limit of %" PRId64, name.text, value,
                           option_most(o));
    *(int64_t *)option_field(spec, o) = value;
    return true;
}

bool spec_set_text(census_spec *spec, const job_option *o, span text, spec_naming naming,
                   stallings_error *error)
{
    if (text.size == 0)
        return true;
    if (!spec_takes(spec, o, naming, error))
        return false;
    if (memchr(text.data, '\0', text.size))
        return error_false(error, "%s holds a NUL character", option_name(o->column, naming).text);
    char **field = option_field(spec, o);
    *field = strndup(text.data, text.size);
    return *field || error_false(error, "out of memory");
}

invariant_set spec_invariants(const census_spec *spec)
{
    return census_columns(spec) & ((1U << INVARIANT_COUNT) - 1);
}

void spec_clear(census_spec *spec)
{
    for (const job_option *o = job_options; o->column; o++) {
        if (o->type != OPTION_TEXT)
            continue;
        char **field = option_field(spec, o);
        free(*field);
        *field = NULL;
    }
    free(spec->groups_file);
    spec->groups_file = NULL;
}
