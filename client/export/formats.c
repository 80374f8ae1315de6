#include "client/export/formats.h"

#include "client/common/quoting.h"

#include <inttypes.h>

const export_format *const export_formats[EXPORT_FORMATS][2] = {
    {&export_text, &quotients_text},
    {&export_csv, &quotients_csv},
    {&export_jsonl, &quotients_jsonl},
    {&export_gap, &quotients_gap},
    {&export_permutations, &quotients_permutations}};

const value_style values_in_comment = {", ", " ", .quote = quote_plainly};
const value_style values_in_csv = {",", .quoted_type = 1 << INVARIANT_IS_JSON,
                                   .quote = quote_for_csv};
const value_style values_in_json = {",\"", "\":", 1 << INVARIANT_IS_WORD, quote_for_json, true};
const value_style values_in_gap = {", ", " := ", 1 << INVARIANT_IS_WORD, quote_for_gap};

static void add_key(buffer *out, const value_style *style, const char *name)
{
    buffer_add_text(out, style->before);
    if (style->between)
        buffer_printf(out, "%s%s", name, style->between);
}

void export_values(exporter *e, const exported *x, const value_style *style)
{
    for (int i = 0; i < COLUMN_COUNT; i++) {
        if (!(e->columns >> i & 1))
            continue;
        span value = sql_column_span(x->query, COVER_INVARIANTS + i);
        add_key(&e->out, style, column_name(i));
        if (i == COLUMN_QUOTIENT || style->quoted_type >> column_type(i) & 1)
            style->quote(&e->out, value);
        else
            buffer_add(&e->out, value.data, value.size);
        if (i == INVARIANT_HOMOLOGY) {
            add_key(&e->out, style, "betti");
            buffer_printf(&e->out, "%" PRId64, invariants_betti(value.data, value.size));
        } else if (i == INVARIANT_MONODROMY_ORDER && style->has_logarithm) {
            add_key(&e->out, style, "monodromy_log10");
            buffer_printf(&e->out, "%.17g", invariants_log10(value.data, value.size));
        }
    }
}

void export_value_names(exporter *e)
{
    for (int i = 0; i < COLUMN_COUNT; i++)
        if (e->columns >> i & 1)
            buffer_printf(&e->out, ",%s%s", column_name(i),
                          i == INVARIANT_HOMOLOGY ? ",betti" : "");
}

const char *export_column_name(const exporter *e, int column)
{
    return column == STORED_ID && e->job->spec.packed ? "number" : stored_column_names[column];
}

const stallings_words *export_relators(exporter *e, const exported *x, stallings_error *error)
{
    if (e->group_line != x->row.line || !e->group.relators) {
        const census_spec *spec = &e->job->spec;
        census_spec one = {.kind = CENSUS_INDEX,
                           .ambient_rank = spec->ambient_rank,
                           .relators = spec->relators,
                           .alphabet = spec->alphabet,
                           .has_groups = spec->has_groups};
        if (spec->has_groups)
            one = index_spec_of_group(&one, sqlite3_column_int64(x->query, COVER_AMBIENT_RANK),
                                      sql_column_text(x->query, COVER_RELATORS));
        index_problem_clear(&e->group);
        e->group_line = x->row.line;
        if (index_problem_read(&e->group, &one, NULL, NULL, error) != STALLINGS_OK)
            return NULL;
    }
    return e->group.group.relators;
}
