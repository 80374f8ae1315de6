/* A job and its totals as JSON. */
#include "client/common/answer.h"
#include "client/common/quoting.h"
#include "client/jobs/totals.h"
#include "core/search/problem/problem.h"
#include "schema/store/covers.h"

#include <inttypes.h>
#include <stdio.h>

#define AS_IS(column) "'" #column "', iif(typeof(" #column ") = 'blob', NULL, " #column "), "

/* A column that the file's format lacks is null. */
static void print_options(database *db, const job *j)
{
    buffer text = {0};
    sqlite3_stmt *values = sql_query(db, "SELECT * FROM jobs WHERE id = ?", SQL_INT(j->id));
    while (sql_next(db, values)) {
        for (const job_option *o = job_options; o->column; o++) {
            int column = job_option_column(db, values, 0, o);
            int type = column < 0 ? SQLITE_NULL : sqlite3_column_type(values, column);
            buffer_printf(&text, ",\"%s\":", o->column);
            if (type == SQLITE_INTEGER)
                buffer_add_text(&text, sql_column_text(values, column));
            else if (type == SQLITE_NULL || type == SQLITE_BLOB)
                buffer_add_text(&text, "null");
            else
                quote_for_json(&text, sql_column_span(values, column));
        }
    }
    fputs(buffer_text(&text), stdout);
    buffer_clear(&text);
}

static void print_presentation(const census_spec *spec)
{
    index_problem p;
    buffer text = {0};
    if (index_problem_read(&p, spec, NULL, NULL, NULL) == STALLINGS_OK) {
        presentation_write(&text, &p.group);
        printf(",\"presentation\":\"%s\"", buffer_text(&text));
    }
    index_problem_clear(&p);
    buffer_clear(&text);
}

static void print_cover_sums(database *db, const job *j)
{
    invariant_set set = spec_invariants(&j->spec);
    buffer text = {0};
    fputs(",\"by_invariants\":[", stdout);
    sqlite3_stmt *sums = cover_sums_query(db, j->id);
    for (const char *between = ""; sql_next(db, sums); between = ",") {
        cover_cell cell = cover_cell_at(&text, sums, 0);
        printf("%s{\"finite_index\":%" PRIu32, between, cell.index);
        for (int i = 0; i < INVARIANT_COUNT; i++) {
            if (!(set >> i & 1))
                continue;
            span value = cover_next_value(&cell.invariants);
            const char *mark = invariant_table[i].type == INVARIANT_IS_WORD ? "\"" : "";
            printf(",\"%s\":%s%.*s%s", invariant_table[i].name, mark, (int)value.size, value.data,
                   mark);
        }
        printf(",\"count\":%" PRId64 "}", cell.count);
    }
    putchar(']');
    buffer_clear(&text);
}

void job_print_json(database *db, const job *j)
{
    bool is_running = j->state == JOB_RUNNING;
    sqlite3_stmt *object = sql_query(
        db,
        // clang-format off
        "SELECT rtrim(json_object(" AS_IS(id) AS_IS(name) AS_IS(kind) AS_IS(priority) AS_IS(state)
        AS_IS(error) AS_IS(progress) AS_IS(found) AS_IS(added) AS_IS(certificate)
        AS_IS(submitted_at) AS_IS(started_at) AS_IS(finished_at)
        // clang-format on
        "'rate', ?3, 'seconds_left', ?4, 'counted', ?2, 'groups', ?5,"
        "'total', iif(state = 'done', (SELECT coalesce(sum(count), 0) FROM job_counts WHERE job_id "
        "= ?1), NULL),"
        "'counts', json(iif(state = 'done', (SELECT json_group_array("
        " json_object('rank', rank, 'finite_index', finite_index, 'count', count))"
        " FROM job_counts WHERE job_id = ?1), NULL))), '}') FROM jobs WHERE id = ?1",
        SQL_INT(j->id), sql_text(spec_counted(&j->spec)),
        is_running && j->rate >= 0 ? SQL_REAL(j->rate) : SQL_NULL,
        is_running && j->seconds_left >= 0 ? SQL_REAL(j->seconds_left) : SQL_NULL,
        j->spec.has_groups && j->has_list ? SQL_INT(j->spec.input_count) : SQL_NULL);
    if (!sql_next(db, object)) {
        fputs("null", stdout);
        return;
    }
    print_as_utf8(sql_column_text(object, 0));
    print_options(db, j);
    if (j->is_sound && j->spec.relators)
        print_presentation(&j->spec);
    if (j->state == JOB_DONE && j->is_sound && j->spec.invariants)
        print_cover_sums(db, j);
    putchar('}');
    sqlite3_reset(object);
}
