/* The format that GAP reads. */
#include "client/common/command.h"
#include "client/common/quoting.h"
#include "client/export/formats.h"
#include "client/export/gap.h"

#include <inttypes.h>

/* The user's text stands in one comment line. A full stop ends it, since a backslash there would
 * join the next line to it. */
static void add_title(buffer *out, const job *j)
{
    buffer title = {0};
    if (j->name)
        buffer_printf(&title, "\"%s\", ", j->name);
    spec_describe(&title, &j->spec);
    buffer_printf(out, "# Job %" PRId64 " of stallings: ", j->id);
    quote_plainly(out, span_of(&title));
    buffer_add_text(out, ".\n");
    out->failed |= title.failed;
    buffer_clear(&title);
}

void export_start_gap(exporter *e)
{
    const census_spec *spec = &e->job->spec;
    add_title(&e->out, e->job);
    if (e->takes_done_groups)
        buffer_add_text(&e->out,
                        "# Only the groups that were done: others were paused, or had failed.\n");
    else if (e->job->state != JOB_DONE)
        buffer_add_text(&e->out, "# PARTIAL: the job was not done, so subgroups are missing.\n");
    if (census_columns(spec) >> COLUMN_ORBIT_SIZE & 1)
        buffer_add_text(&e->out,
                        "# One result stands for each orbit under the job's automorphisms.\n");
    else if (spec->up_to_conjugacy)
        buffer_add_text(&e->out, "# One subgroup stands for each conjugacy class.\n");
    if (spec->has_groups)
        buffer_add_text(
            &e->out,
            "# F(r) is the free group of rank r.\nF := MemoizePosIntFunction(FreeGroup);;\n");
    else
        gap_write_free_group(&e->out, (int)spec->ambient_rank);
}

/* The list is one statement, so that a file cut short defines none at all. */
static void start_gap(exporter *e)
{
    export_start_gap(e);
    buffer_add_text(&e->out, census_has_covers(&e->job->spec) ? "covers := [" : "subgroups := [");
}

void export_start_record(exporter *e, const exported *x)
{
    buffer_printf(&e->out, "rec(line := %" PRId64 "%s", x->row.line,
                  x->name.size ? ", name := " : "");
    if (x->name.size)
        quote_for_gap(&e->out, x->name);
    export_values(e, x, &values_in_gap);
}

static void add_cover(exporter *e, const exported *x, const stallings_words *basis)
{
    bool has_groups = e->job->spec.has_groups;
    export_start_record(e, x);
    buffer_add_text(&e->out, has_groups ? ", subgroup := CallFuncList(F -> " : ", subgroup := ");
    gap_write_subgroup(&e->out, basis);
    if (has_groups)
        buffer_printf(&e->out, ", [F(%" PRId64 ")])", x->ambient_rank);
    buffer_add_text(&e->out, ")");
}

static bool add_gap(exporter *e, const exported *x, stallings_error *error)
{
    stallings_words *basis = NULL;
    if (stored_words(&basis, x->row.canonical, x->ambient_rank, error) != STALLINGS_OK)
        return false;
    if (words_start(basis, basis->count) == 0)
        basis->count = 0; /* "1" is no basis word */
    buffer_add_text(&e->out, e->written ? ",\n" : "\n");
    if (census_has_covers(&e->job->spec))
        add_cover(e, x, basis);
    else
        gap_write_subgroup(&e->out, basis);
    stallings_words_free(basis);
    return true;
}

static void finish_gap(exporter *e)
{
    buffer_add_text(&e->out, "\n];;\n");
    if (census_has_covers(&e->job->spec))
        buffer_add_text(&e->out, "subgroups := List(covers, c -> c.subgroup);;\n");
}

const export_format export_gap = {"gap", start_gap, add_gap, finish_gap};
