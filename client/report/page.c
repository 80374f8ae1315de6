/* The frame of a report: its style, and what it says of the job. */
#include "client/report/page.h"
#include "client/report/sections.h"

#include "schema/program/amount.h"

#include <inttypes.h>

/* The policy lets the page run no script and fetch nothing. */
static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<style>\n"
    "body { max-width: 62rem; margin: 0 auto; padding: 1.5rem 1rem; color: #1c2530;"
    " background: #fff; font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.6rem; line-height: 1.25; margin: 0 0 .5rem; overflow: hidden }\n"
    "h2 { font-size: 1.15rem; margin: 2rem 0 .6rem; border-bottom: 1px solid #d5dbe1 }\n"
    "code { font: .9em ui-monospace, monospace }\n"
    ".total { font-size: 1.25rem; margin: 0 } .total b { font-size: 1.9rem; color: #005a8c }\n"
    ".warning, .certificate { padding: .6rem .9rem; border-left: 4px solid }\n"
    ".warning { background: #fdf1e3; border-color: #d55e00 }\n"
    ".certificate { background: #e8f6f0; border-color: #009e73 }\n"
    ".note, dt, footer { color: #556270 } footer { margin-top: 2rem; font-size: .85rem }\n"
    "dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.2rem }\n"
    "dd { margin: 0; max-height: 12rem; overflow: auto }\n"
    ".totals, .gallery { display: grid; gap: 0 2.5rem;"
    " grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)) }\n"
    ".chart { width: 100%; height: 250px; font-size: 12px; fill: #556270 }\n"
    ".chart svg { overflow: visible } .chart line { stroke: #e1e6eb }\n"
    ".chart rect { fill: #0072b2 } .chart .infinite { fill: #d55e00 }\n"
    ".bars td:first-child { text-align: left; max-width: 14rem; overflow-wrap: anywhere }\n"
    ".bars td:nth-child(2) { width: 40% } .bars div { height: .8rem; background: #0072b2 }\n"
    ".list th, .list td { text-align: left; overflow-wrap: anywhere }\n"
    ".scroll { max-height: 32rem; overflow: auto }\n"
    "table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }\n"
    "th, td { text-align: right; padding: .15rem .5rem; overflow-wrap: normal }\n"
    "thead th { position: sticky; top: 0; background: #eef2f5 }\n"
    "tbody tr:nth-child(even) { background: #f7f9fa }\n"
    "tfoot { font-weight: bold; border-top: 1px solid #d5dbe1 }\n"
    ".gallery { gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr))"
    " }\n"
    "figure { margin: 0; padding: .8rem; border: 1px solid #d5dbe1; border-radius: 6px;"
    " display: flex; flex-direction: column; break-inside: avoid }\n"
    "figure svg { max-width: 100%; height: auto; max-height: 22rem; margin: auto }\n"
    "figcaption { margin-top: .5rem; font-size: .9rem }\n"
    "@media print { .scroll, dd { max-height: none } }\n</style>\n";

static void add_between(buffer *out, const char *before, const char *text, const char *after)
{
    buffer_add_text(out, before);
    html_text(out, text);
    buffer_add_text(out, after);
}

static void add_title(buffer *out, const job *j, const char *before, const char *after)
{
    buffer_printf(out, "%sJob %" PRId64, before, j->id);
    if (j->name)
        add_between(out, ": ", j->name, "");
    buffer_add_text(out, after);
}

static void add_standing(buffer *out, const job *j)
{
    if (j->state == JOB_DONE) {
        bool has_inputs = census_kinds[j->spec.kind].has_inputs;
        buffer_printf(out, "<p class=\"total\"><b>%s</b> %s%s in ", amount_exact(j->total).text,
                      spec_counted_after(&j->spec, j->total),
                      j->spec.up_to_conjugacy && !has_inputs && j->spec.kind != CENSUS_QUOTIENTS
                          ? " of subgroups"
                          : "");
        if (j->spec.has_groups)
            buffer_printf(out, "%s group%s</p>\n", amount_exact(j->spec.input_count).text,
                          j->spec.input_count == 1 ? "" : "s");
        else
            buffer_printf(out, "the free group of rank %" PRId64 "%s</p>\n", j->spec.ambient_rank,
                          j->spec.relators ? ", modulo the relators" : "");
    } else {
        buffer_printf(out,
                      "<p class=\"warning\"><b>This job is not done</b>: its state is %s. "
                      "Any totals below are partial, and are not the answer.",
                      job_states[j->state]);
        if (j->error || !j->is_sound)
            add_between(out, "<br>", j->error ? j->error : j->fault.message, "");
        buffer_add_text(out, "</p>\n");
    }
    if (j->spec.shards > 1)
        buffer_printf(out,
                      "<p class=\"warning\"><b>This is only shard %" PRId64 "/%" PRId64
                      "</b> of a census. <code>stallings merge</code> makes the whole.</p>\n",
                      j->spec.shard, j->spec.shards);
}

static void add_fact(buffer *out, const char *label, const char *text)
{
    buffer_printf(out, "<dt>%s</dt>", label);
    add_between(out, "<dd>", text, "</dd>\n");
}

static void add_definition(buffer *out, const job *j)
{
    buffer text = {0};
    spec_describe(&text, &j->spec);
    add_between(out, "<dt>Definition</dt><dd><code>", buffer_text(&text), "</code></dd>\n");
    buffer_clear(&text);
    if (j->spec.groups_file)
        add_between(out, "<dt>Groups from</dt><dd><code>", j->spec.groups_file, "</code></dd>\n");
    bool has_kernels = j->spec.kind == CENSUS_QUOTIENTS;
    if (j->spec.relators)
        add_between(
            out, "<dt>Relators</dt><dd><code>", j->spec.relators,
            has_kernels
                ? "</code></dd>\n"
                : "</code><br><span class=\"note\">Subgroups of this quotient are given by their "
                  "preimages, and ranks are those of the preimages.</span></dd>\n");
    if (j->spec.alphabet)
        add_between(out, "<dt>Alphabet</dt><dd><code>", j->spec.alphabet,
                    "</code><br><span class=\"note\">Results spell these with the standard "
                    "letters, in order.</span></dd>\n");
    bool has_inputs = census_kinds[j->spec.kind].has_inputs;
    add_fact(
        out, "Totals count",
        has_inputs                                          ? "inputs, repeats included"
        : census_columns(&j->spec) >> COLUMN_ORBIT_SIZE & 1 ? "orbits under the job's automorphisms"
        : has_kernels ? "kernels: maps that differ by an automorphism of the quotient count once"
        : j->spec.up_to_conjugacy ? "conjugacy classes, not subgroups"
                                  : "subgroups, not conjugacy classes");
    if (has_inputs && j->found >= 0 && j->state == JOB_DONE)
        add_fact(out, j->spec.up_to_conjugacy ? "Distinct classes" : "Distinct subgroups",
                 amount_exact(j->found).text);
}

static void add_history(buffer *out, database *db, const job *j)
{
    buffer_printf(out, "<dt>State</dt><dd>%s", job_states[j->state]);
    if (j->state != JOB_DONE && j->has_estimate)
        buffer_printf(out, ", at about %.0f%%", j->progress > 0.99 ? 99 : 100 * j->progress);
    buffer_add_text(out, "</dd>\n");
    if (j->spec.packed || (j->spec.kind == CENSUS_QUOTIENTS && !j->spec.count_only))
        buffer_printf(out, "<dt>Stored</dt><dd>%s%s</dd>\n", amount_exact(j->found).text,
                      j->spec.packed ? ", packed" : "");
    else if (!j->spec.count_only)
        buffer_printf(out, "<dt>Stored</dt><dd>%s, of which %s new to the database</dd>\n",
                      amount_exact(j->found).text, amount_exact(j->added).text);
    if (j->merged_from > 1)
        buffer_printf(out, "<dt>Merged from</dt><dd>%" PRId64 " shards</dd>\n", j->merged_from);
    else if (j->state == JOB_DONE && !j->merged_from)
        add_fact(out, "Elapsed", amount_of_seconds(j->seconds).text);
    if (j->version)
        add_fact(out, "Computed by", j->version);
    sqlite3_stmt *times = summary_times(db, j->id);
    while (sql_next(db, times))
        for (int i = 0; i < sqlite3_column_count(times); i++)
            if (*sql_column_text(times, i))
                add_fact(out, sqlite3_column_name(times, i), sql_column_text(times, i));
}

static void add_certificate(buffer *out, const job *j)
{
    buffer_add_text(out, "<h2>Certificate</h2>\n");
    if (j->state != JOB_DONE)
        buffer_add_text(out, "<p class=\"note\">None: the job is not done.</p>\n");
    else if (j->certificate)
        add_between(out, "<p class=\"certificate\">", j->certificate, ".</p>\n");
    else
        buffer_add_text(out, "<p class=\"note\">None: there is no formula to check this job's "
                             "totals against. <code>stallings verify</code> checks what is "
                             "stored.</p>\n");
}

void report_page(buffer *out, database *db, const job *j)
{
    buffer_add_text(out, head);
    add_title(out, j, "<title>", "</title>\n</head>\n<body>\n");
    add_title(out, j, "<h1>", "</h1>\n");
    add_standing(out, j);
    if (j->is_sound) {
        buffer_add_text(out, "<h2>The job</h2>\n<dl>\n");
        add_definition(out, j);
        add_history(out, db, j);
        buffer_add_text(out, "</dl>\n");
        add_certificate(out, j);
        report_groups(out, db, j);
        report_targets(out, db, j);
        report_totals(out, db, j);
        if (j->spec.kind != CENSUS_QUOTIENTS)
            report_gallery(out, db, j);
    }
    buffer_add_text(out, "<footer>Written by stallings " STALLINGS_VERSION
                         ".</footer>\n</body>\n</html>\n");
}
