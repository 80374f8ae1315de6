#include "schema/job/shard_groups.h"

#include "core/search/problem/problem.h"
#include "schema/job/groups.h"
#include "schema/job/lines.h"
#include "schema/store/covers.h"
#include "schema/store/totals.h"

static bool is_done_in(database *db, int64_t id, int64_t line)
{
    return sql_integer(db,
                       "SELECT state = 'done' FROM internal_groups WHERE job_id = ? AND line = ?",
                       SQL_INT(id), SQL_INT(line));
}

bool group_sieve_passes(group_sieve *s, int64_t line)
{
    if (!s->part->spec.has_groups)
        return true;
    if (line != s->line)
        s->passes = (s->part->state == JOB_DONE || is_done_in(s->source, s->part->id, line)) &&
                    !(s->whole && is_done_in(s->db, s->whole, line));
    s->line = line;
    return s->passes;
}

static int64_t ambient_rank_of(group_sieve *s, int64_t line)
{
    buffer lines = {0};
    lines_fetch(&lines, s->source, s->part->id, &s->part->spec, line, line + 1, 0);
    census_line group = census_line_get(&(reader){span_of(&lines)});
    buffer relators = {0};
    buffer_add(&relators, group.text.data, group.text.size);
    census_spec spec =
        index_spec_of_group(&s->part->spec, group.ambient_rank, buffer_text(&relators));
    index_problem p = {0};
    stallings_error error = {.message = "out of memory"};
    if (lines.failed || relators.failed || !group_options_apply(&spec, group.options, &error) ||
        index_problem_read(&p, &spec, NULL, NULL, &error) != STALLINGS_OK)
        sql_fail_because(s->db, "%s", error.message);
    int64_t ambient_rank = p.ambient_rank;
    index_problem_clear(&p);
    buffer_clear(&lines);
    buffer_clear(&relators);
    return ambient_rank;
}

/* No group's own totals say how many subgroups its classes hold. So each class stands in job_counts
 * for one until its shard is done, and then gives way to the shard's own totals. */
static void add_totals(group_sieve *s)
{
    const census_spec *spec = &s->part->spec;
    bool is_done = s->part->state == JOB_DONE;
    column_set columns = census_columns(spec);
    buffer text = {0};
    int64_t ranked_line = 0;
    int64_t ambient_rank = 0;
    int64_t gain = 0;
    for (sqlite3_stmt *cells = cover_counts_query(s->source, s->part->id);
         sql_next(s->source, cells);) {
        cover_cell cell = cover_cell_at(&text, cells, 0);
        bool is_new = group_sieve_passes(s, cell.line);
        if (is_new)
            cover_counts_add(s->db, s->whole, columns, cell);
        if (is_new == is_done)
            continue;
        ambient_rank = cell.line == ranked_line ? ambient_rank : ambient_rank_of(s, cell.line);
        ranked_line = cell.line;
        int64_t count = is_done ? -cell.count : cell.count;
        totals_add(s->db, s->whole,
                   (tally_cell){(uint32_t)(1 + cell.index * (ambient_rank - 1)), cell.index, count,
                                count});
        gain += count;
    }
    if (spec->count_only)
        sql_run(s->db, "UPDATE jobs SET found = found + ? WHERE id = ?", SQL_INT(gain),
                SQL_INT(s->whole));
    if (text.failed)
        sql_fail_because(s->db, "out of memory");
    buffer_clear(&text);
}

void shard_groups_add(group_sieve *s)
{
    add_totals(s);
    if (!s->part->spec.has_groups || s->source->format < 3)
        return;
    sqlite3_stmt *states = sql_query(
        s->source, "SELECT line, state, seconds, error FROM group_states WHERE job_id = ?",
        SQL_INT(s->part->id));
    while (sql_next(s->source, states))
        sql_run(s->db,
                "INSERT INTO internal_groups (job_id, line, state, seconds, error) VALUES (?, ?, "
                "?, ?, nullif(?, ''))"
                " ON CONFLICT (job_id, line) DO UPDATE SET state = ?3, seconds = ?4, error = "
                "nullif(?5, '') WHERE state <> 'done'",
                SQL_INT(s->whole), SQL_INT(sqlite3_column_int64(states, 0)),
                SQL_SPAN(sql_column_span(states, 1)), SQL_REAL(sqlite3_column_double(states, 2)),
                SQL_SPAN(sql_column_span(states, 3)));
}

void shard_groups_settle(database *db, int64_t whole)
{
    job j;
    if (job_read(&j, db, whole) && j.spec.has_groups && j.state == JOB_PAUSED) {
        group_counts counts = groups_count(db, &j);
        if (!counts.in[GROUP_UNFINISHED] && counts.in[GROUP_DONE] < counts.all)
            groups_stop_job(db, &j);
    }
    job_clear(&j);
}

void shard_groups_finish(database *db, int64_t whole)
{
    sql_run(db,
            "INSERT INTO internal_groups (job_id, line, state) SELECT job_id, line, 'done' FROM "
            "job_groups"
            " WHERE job_id = ? ON CONFLICT (job_id, line) DO NOTHING",
            SQL_INT(whole));
}
