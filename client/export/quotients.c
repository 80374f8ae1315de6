/* Each format for a `quotients` job. A result has its images where a subgroup has its graph, or
 * else its relators in place of the canonical form. */
#include "client/common/quoting.h"
#include "client/export/formats.h"
#include "client/export/gap.h"
#include "core/group/quotient/relators.h"

#include <inttypes.h>

static int64_t order_of(const exported *x)
{
    return sqlite3_column_int64(x->query, COVER_INDEX);
}

static int64_t number_of(const exported *x)
{
    return sqlite3_column_int64(x->query, STORED_ID);
}

static bool end_line(exporter *e, const exported *x)
{
    buffer_add_text(&e->out, "  # ");
    if (e->job->spec.has_groups) {
        buffer_printf(&e->out, "line %" PRId64 "%s", x->row.line, x->name.size ? ", " : "");
        quote_plainly(&e->out, x->name);
        buffer_add_text(&e->out, ", ");
    }
    buffer_printf(&e->out, "order %" PRId64, order_of(x));
    export_values(e, x, &values_in_comment);
    buffer_add_text(&e->out, "\n");
    return true;
}

static bool add_text(exporter *e, const exported *x, stallings_error *error)
{
    (void)error;
    span text = x->row.graph.size       ? x->row.graph
                : x->row.canonical.size ? x->row.canonical
                                        : span_of_text("1");
    buffer_add(&e->out, text.data, text.size);
    return end_line(e, x);
}

/* With no target, the only action to be had is the regular one. */
static bool add_permutations(exporter *e, const exported *x, stallings_error *error)
{
    if (x->row.graph.size)
        return add_text(e, x, error);
    const stallings_words *own = export_relators(e, x, error);
    stallings_subgroup *kernel = NULL;
    bool is_made =
        own &&
        quotient_relators_kernel(&kernel, sql_column_text(x->query, STORED_CANONICAL), own,
                                 order_of(x), NULL, error) == STALLINGS_OK &&
        stallings_subgroup_write_graph(buffer_sink, &e->out, kernel, error) == STALLINGS_OK;
    stallings_subgroup_free(kernel);
    return is_made && end_line(e, x);
}

static void start_csv(exporter *e)
{
    buffer_printf(&e->out, "line,name,number,finite_index,%s",
                  census_has_targets(&e->job->spec) ? "images" : "relators");
    export_value_names(e);
    buffer_add_text(&e->out, "\n");
}

static bool add_csv(exporter *e, const exported *x, stallings_error *error)
{
    (void)error;
    buffer_printf(&e->out, "%" PRId64 ",", x->row.line);
    if (x->name.size)
        quote_for_csv(&e->out, x->name);
    buffer_printf(&e->out, ",%" PRId64 ",%" PRId64 ",", number_of(x), order_of(x));
    quote_for_csv(&e->out, x->row.graph.size ? x->row.graph : x->row.canonical);
    export_values(e, x, &values_in_csv);
    buffer_add_text(&e->out, "\n");
    return true;
}

static bool add_jsonl(exporter *e, const exported *x, stallings_error *error)
{
    (void)error;
    buffer_printf(&e->out, "{\"line\":%" PRId64 ",\"name\":%s", x->row.line,
                  x->name.size ? "" : "null");
    if (x->name.size)
        quote_for_json(&e->out, x->name);
    buffer_printf(&e->out,
                  ",\"number\":%" PRId64 ",\"finite_index\":%" PRId64 ",\"%s\":", number_of(x),
                  order_of(x), x->row.graph.size ? "images" : "relators");
    if (x->row.graph.size)
        buffer_add(&e->out, x->row.graph.data, x->row.graph.size);
    else
        quote_for_json(&e->out, x->row.canonical);
    export_values(e, x, &values_in_json);
    buffer_add_text(&e->out, "}\n");
    return true;
}

static void start_gap(exporter *e)
{
    export_start_gap(e);
    buffer_add_text(&e->out, "kernels := [");
}

static bool add_presented_group(exporter *e, const exported *x, stallings_error *error)
{
    const stallings_words *own = export_relators(e, x, error);
    stallings_words *added = NULL;
    span text = x->row.canonical.size ? x->row.canonical : span_of_text("1");
    if (!own || stallings_words_parse(&added, text.data, text.size, own->ambient_rank, NULL,
                                      error) != STALLINGS_OK)
        return false;
    bool has_groups = e->job->spec.has_groups;
    buffer_add_text(&e->out, has_groups ? "CallFuncList(F -> " : "");
    gap_write_quotient(&e->out, own, added);
    if (has_groups)
        buffer_printf(&e->out, ", [F(%d)])", own->ambient_rank);
    stallings_words_free(added);
    return true;
}

static bool add_gap(exporter *e, const exported *x, stallings_error *error)
{
    buffer_add_text(&e->out, e->written ? ",\n" : "\n");
    export_start_record(e, x);
    buffer_printf(&e->out, ", finite_index := %" PRId64 ", group := ", order_of(x));
    if (x->row.graph.size) {
        buffer_add_text(&e->out, "GroupWithGenerators(List(");
        buffer_add(&e->out, x->row.graph.data, x->row.graph.size);
        buffer_add_text(&e->out, " + 1, PermList))");
    } else if (!add_presented_group(e, x, error)) {
        return false;
    }
    buffer_add_text(&e->out, ")");
    return true;
}

static void finish_gap(exporter *e)
{
    buffer_add_text(&e->out, "\n];;\nquotients := List(kernels, k -> k.group);;\n");
}

const export_format quotients_text = {"text", NULL, add_text, NULL};
const export_format quotients_permutations = {"permutations", NULL, add_permutations, NULL};
const export_format quotients_csv = {"csv", start_csv, add_csv, NULL};
const export_format quotients_jsonl = {"jsonl", NULL, add_jsonl, NULL};
const export_format quotients_gap = {"gap", start_gap, add_gap, finish_gap};
