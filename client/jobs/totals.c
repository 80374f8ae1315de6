#include "client/jobs/totals.h"

#include "client/common/quoting.h"
#include "core/search/problem/problem.h"
#include "schema/program/amount.h"
#include "schema/program/log.h"
#include "schema/store/covers.h"
#include "schema/store/totals.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

enum { MOST_COMBINATIONS = 60, WIDEST_VALUE = 40 };

static const char *index_heading(const job *j)
{
    return j->spec.kind == CENSUS_QUOTIENTS ? "order" : "index";
}

static void print_table(database *db, const job *j)
{
    bool by_index = census_takes_groups(&j->spec) || j->spec.finite_index_only;
    const char *counted = spec_counted(&j->spec);
    int width = snprintf(NULL, 0, "%" PRId64, j->total);
    width = width > (int)strlen(counted) ? width : (int)strlen(counted);
    printf("%7s  %*s\n", by_index ? index_heading(j) : "rank", width, counted);
    sqlite3_stmt *rows = totals_by(db, j->id, !by_index);
    while (sql_next(db, rows))
        printf("%7s  %*s\n", sql_column_text(rows, 0), width, sql_column_text(rows, 1));
    printf("%7s  %*" PRId64 "\n\n", "total", width, j->total);
}

static void print_by_target(database *db, const job *j)
{
    const char *counted = spec_counted(&j->spec);
    int width = 0;
    for (int prints = 0; prints < 2; prints++) {
        if (prints)
            printf("%9s  %-*s  %12s%s\n", "order", width, "target", counted,
                   j->spec.has_groups ? "  of groups" : "");
        width = prints ? width : (int)strlen("target");
        for (sqlite3_stmt *rows = cover_sums_by_target(db, j->id); sql_next(db, rows);) {
            buffer name = {0};
            quote_plainly(&name, sql_column_span(rows, 1));
            if ((int)name.size > width && name.size <= WIDEST_VALUE)
                width = (int)name.size;
            if (prints)
                printf("%9s  %-*s  %12s", sql_column_text(rows, 0), width, buffer_text(&name),
                       sql_column_text(rows, 2));
            if (prints)
                printf(j->spec.has_groups ? "  %9s\n" : "%.0s\n", sql_column_text(rows, 3));
            buffer_clear(&name);
        }
    }
    printf("%9s  %-*s  %12" PRId64 "\n\n", "total", width, "", j->total);
}

/* Prints a line of the table, or with `measures` only widens its columns to hold it. */
static void print_values(int *widths, bool measures, const char *index, span values,
                         const char *count)
{
    if (!measures)
        printf("%7s", index);
    for (int *width = widths; values.size; width++) {
        span value = cover_next_value(&values);
        if (!measures)
            printf("  %-*.*s", *width, (int)value.size, value.data);
        else if ((int)value.size > *width && value.size <= WIDEST_VALUE)
            *width = (int)value.size;
    }
    if (!measures)
        printf("  %*s\n", widths[COLUMN_COUNT], count);
}

static void print_by_invariants(database *db, const job *j)
{
    buffer names = {0};
    buffer text = {0};
    buffer kept = {0};
    column_set columns = census_columns(&j->spec);
    for (int i = 0; i < COLUMN_COUNT; i++)
        if (columns >> i & 1)
            buffer_printf(&names, "%s%s", names.size ? "\t" : "", column_name(i));
    int64_t combinations = 0;
    for (sqlite3_stmt *sums = cover_sums_query(db, j->id); sql_next(db, sums);) {
        if (++combinations > MOST_COMBINATIONS)
            continue;
        cover_cell_put(&kept, cover_cell_at(&text, sums, 0));
    }
    int widths[COLUMN_COUNT + 1] = {[COLUMN_COUNT] = (int)strlen(spec_counted(&j->spec))};
    for (int measures = 1; measures >= 0; measures--) {
        print_values(widths, measures, index_heading(j), span_of(&names), spec_counted(&j->spec));
        for (reader in = {span_of(&kept)}; in.rest.size;) {
            cover_cell cell = cover_cell_get(&in);
            char index[16];
            char count[24];
            snprintf(index, sizeof index, "%" PRIu32, cell.index);
            snprintf(count, sizeof count, "%" PRId64, cell.count);
            print_values(widths, measures, index, cell.invariants, count);
        }
    }
    if (combinations > MOST_COMBINATIONS)
        printf("%7s  and %s more, which cover_counts and --format json give\n", "...",
               amount_exact(combinations - MOST_COMBINATIONS).text);
    putchar('\n');
    buffer_clear(&names);
    buffer_clear(&text);
    buffer_clear(&kept);
}

/* On the line that is otherwise blank, so that the table stays where scripts expect it. The title
 * shows a plain list of words well enough. */
static void print_group(const census_spec *spec)
{
    bool is_plain = true;
    for (const char *c = spec->relators; *c; c++)
        is_plain &= isalnum((unsigned char)*c) || strchr("^-*(), ", *c);
    index_problem p;
    buffer text = {0};
    if (index_problem_read(&p, spec, NULL, NULL, NULL) == STALLINGS_OK &&
        (!is_plain || p.group.notes || p.group.alphabet)) {
        presentation_describe(&text, &p.group);
        printf("The group was read as %s.", buffer_text(&text));
    }
    index_problem_clear(&p);
    buffer_clear(&text);
}

static void print_outcome(const job *j)
{
    const census_spec *spec = &j->spec;
    int64_t things = j->found < 0 || spec->has_groups ? j->total : j->found;
    amount number = amount_exact(things);
    const char *noun = things == 1 ? "subgroup" : "subgroups";
    if (spec->up_to_conjugacy)
        noun = things == 1 ? "conjugacy class of subgroups" : "conjugacy classes of subgroups";
    bool is_plain =
        spec->kind != CENSUS_QUOTIENTS && !(census_columns(spec) >> COLUMN_ORBIT_SIZE & 1);
    noun = is_plain ? noun : spec_counted_after(spec, things);
    if (j->found < 0 && !spec->has_groups)
        printf("%s %s counted, repeats included.\n", number.text, spec_counted_after(spec, things));
    else if (spec->count_only)
        printf("%s %s counted, none stored.\n", number.text, noun);
    else if (spec->kind == CENSUS_QUOTIENTS || spec->packed)
        printf("%s %s stored%s.\n", number.text, noun, spec->packed ? " in blocks" : "");
    else if (spec->has_groups)
        printf("%s %s stored, as %s distinct, %s of them new.\n", number.text, noun,
               amount_exact(j->found).text, amount_exact(j->added).text);
    else
        printf("%s distinct %s stored, %s of them new.\n", number.text, noun,
               amount_exact(j->added).text);
}

static void print_summary(const job *j)
{
    const census_spec *spec = &j->spec;
    if (spec->has_groups)
        printf("In %s group%s: ", amount_exact(spec->input_count).text,
               spec->input_count == 1 ? "" : "s");
    else
        printf("In the free group of rank %" PRId64 "%s: ", spec->ambient_rank,
               spec->relators ? ", modulo the relators" : "");
    print_outcome(j);
    if (spec->shards > 1)
        printf("This is one shard of %" PRId64 "; `stallings merge` adds them up.\n", spec->shards);
    if (j->certificate) {
        make_printable(j->certificate);
        printf("Certificate: %s.\n", j->certificate);
    }
}

void totals_print(database *db, const job *j, int format)
{
    if (format == FORMAT_JSON) {
        job_print_json(db, j, true);
        putchar('\n');
        return;
    }
    printf("Job %" PRId64 ": ", j->id);
    job_print_title(j);
    putchar('\n');
    if (j->spec.relators)
        print_group(&j->spec);
    putchar('\n');
    if (census_has_targets(&j->spec))
        print_by_target(db, j);
    else
        print_table(db, j);
    if (census_columns(&j->spec) & ~(1U << COLUMN_QUOTIENT) && j->total)
        print_by_invariants(db, j);
    print_summary(j);
}
