#include "daemon/writer/sizing.h"

#include "schema/wire/wire_spec.h"

bool sizing_add(sizing *s, const census_spec *spec)
{
    sized_job *added = &s->jobs[s->count++];
    spec_put(&added->spec, spec);
    added->is_planned = census_make_plan(&added->plan, spec, &added->fault) == STALLINGS_OK;
    return !added->spec.failed;
}

const sized_job *sizing_find(const sizing *s, const census_spec *spec)
{
    buffer wanted = {0};
    spec_put(&wanted, spec);
    const sized_job *found = NULL;
    for (const sized_job *j = s->jobs; j < s->jobs + s->count && !wanted.failed && !found; j++)
        if (span_compare(span_of(&j->spec), span_of(&wanted)) == 0)
            found = j;
    buffer_clear(&wanted);
    return found;
}

void sizing_clear(sizing *s)
{
    while (s->count > 0)
        buffer_clear(&s->jobs[--s->count].spec);
}
