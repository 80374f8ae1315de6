/* A definition in words. */
#include "schema/job/spec.h"

#include <inttypes.h>

enum { LONGEST_DESCRIBED = 200 };

static void describe_text(buffer *out, const char *flag, const char *text)
{
    if (!text)
        return;
    int shown = (int)strnlen(text, LONGEST_DESCRIBED);
    while (shown > 0 && (text[shown] & 0xc0) == 0x80)
        shown--;
    /* Quoted for a shell. */
    buffer_printf(out, " --%s '", flag);
    for (int i = 0; i < shown; i++)
        buffer_printf(out, text[i] == '\'' ? "'\\%c'" : "%c", text[i]);
    buffer_add_text(out, text[shown] ? "...'" : "'");
}

void spec_describe(buffer *out, const census_spec *spec)
{
    buffer_add_text(out, census_kinds[spec->kind].name);
    if (spec->has_groups && !spec->groups_file)
        buffer_add_text(out, " (groups in job_groups)");
    describe_text(out, "groups", spec->has_groups ? spec->groups_file : NULL);
    for (const job_option *o = job_options; o->flag; o++) {
        int64_t value = o->type == OPTION_SHARD ? 0 : option_number(spec, o);
        if (value)
            buffer_printf(out, " --%s", o->flag);
        if (value && o->type != OPTION_FLAG)
            buffer_printf(out, " %" PRId64, value);
    }
    for (const job_option *o = job_options; o->flag; o++)
        describe_text(out, o->flag, option_text(spec, o));
    if (spec->shards)
        buffer_printf(out, " --shard %" PRId64 "/%" PRId64, spec->shard, spec->shards);
}

const char *spec_counted_after(const census_spec *spec, int64_t count)
{
    if (census_kinds[spec->kind].has_inputs)
        return count == 1 ? "input" : "inputs";
    if (spec->up_to || census_option_varies(spec, "up_to"))
        return count == 1 ? "orbit" : "orbits";
    if (spec->kind == CENSUS_QUOTIENTS)
        return count == 1 ? "quotient" : "quotients";
    if (spec->up_to_conjugacy)
        return count == 1 ? "conjugacy class" : "conjugacy classes";
    return count == 1 ? "subgroup" : "subgroups";
}

const char *spec_counted(const census_spec *spec)
{
    return spec_counted_after(spec, 0);
}
