#include "client/jobs/totals.h"

#include "core/search/problem/problem.h"
#include "schema/program/amount.h"
#include "schema/program/log.h"
#include "schema/store/covers.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

enum { MOST_COMBINATIONS = 60, WIDEST_VALUE = 40 };

static void print_table(database *db, const job *j)
{
    bool by_index = j->spec.max_index || j->spec.finite_index_only;
    const char *counted = spec_counted(&j->spec);
    int width = snprintf(NULL, 0, "%" PRId64, j->total);
    width = width > (int)strlen(counted) ? width : (int)strlen(counted);
    printf("%7s  %*s\n", by_index ? "index" : "rank", width, counted);
    sqlite3_stmt *rows = sql_query(db,
                                   "SELECT iif(?, finite_index, rank), sum(count) FROM job_counts "
                                   "WHERE job_id = ? GROUP BY 1 ORDER BY 1",
                                   SQL_INT(by_index), SQL_INT(j->id));
    while (sql_next(db, rows))
        printf("%7s  %*s\n", sql_column_text(rows, 0), width, sql_column_text(rows, 1));
    printf("%7s  %*" PRId64 "\n\n", "total", width, j->total);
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
        printf("  %*s\n", widths[INVARIANT_COUNT], count);
}

static void print_by_invariants(database *db, const job *j)
{
    buffer names = {0};
    buffer text = {0};
    buffer kept = {0};
    invariants_spell(&names, spec_invariants(&j->spec));
    for (size_t i = 0; i < names.size; i++)
        names.data[i] = names.data[i] == ',' ? '\t' : names.data[i];
    int64_t combinations = 0;
    for (sqlite3_stmt *sums = cover_sums_query(db, j->id); sql_next(db, sums);) {
        if (++combinations > MOST_COMBINATIONS)
            continue;
        cover_cell_put(&kept, cover_cell_at(&text, sums, 0));
    }
    int widths[INVARIANT_COUNT + 1] = {[INVARIANT_COUNT] = (int)strlen(spec_counted(&j->spec))};
    for (int measures = 1; measures >= 0; measures--) {
        print_values(widths, measures, "index", span_of(&names), spec_counted(&j->spec));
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
    if (j->found < 0 && !spec->has_groups)
        printf("%s %s counted, repeats included.\n", number.text, spec_counted_after(spec, things));
    else if (spec->count_only)
        printf("%s %s counted, none stored.\n", number.text, noun);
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
        job_print_json(db, j);
        putchar('\n');
        return;
    }
    printf("Job %" PRId64 ": ", j->id);
    job_print_title(j);
    putchar('\n');
    if (j->spec.relators)
        print_group(&j->spec);
    putchar('\n');
    print_table(db, j);
    if (j->spec.invariants && j->total)
        print_by_invariants(db, j);
    print_summary(j);
}
