#include "schema/job/shards.h"

#include "schema/job/lines.h"
#include "schema/store/covers.h"
#include "schema/store/totals.h"

void shards_make_durable(database *db)
{
    sql_script(db, "PRAGMA synchronous = FULL");
}

bool shards_whole_is(database *db, int64_t whole, job_state state)
{
    return sql_integer(db, "SELECT 1 FROM jobs WHERE id = ? AND state = ?", SQL_INT(whole),
                       sql_text(job_states[state]));
}

int64_t shards_make_whole(database *db, const job *part, int64_t shards, database *source)
{
    job whole = *part;
    whole.state = JOB_PAUSED;
    whole.id = job_insert(db, &whole);
    /* Each shard has all the groups, but only its own lines of a list. */
    if (whole.spec.has_groups)
        lines_copy_groups(db, whole.id, source, part->id);
    else
        whole.spec.input_count = whole.spec.last_line = whole.spec.input_size = 0;
    if (whole.has_list)
        lines_insert_summary(db, &whole);
    sql_run(db, "UPDATE jobs SET found = ?, started_at = " SQL_NOW " WHERE id = ?",
            part->found < 0 ? SQL_NULL : SQL_INT(0), SQL_INT(whole.id));
    sql_run(db,
            "INSERT INTO internal_runs (job_id, merged_from, shard_depth, method, format) VALUES "
            "(?, ?, ?, ?, ?)",
            SQL_INT(whole.id), SQL_INT(shards), SQL_INT(whole.spec.shard_depth),
            SQL_INT(whole.spec.method), SQL_INT(whole.spec.format));
    return whole.id;
}

sqlite3_stmt *shards_list_wholes(database *db, const census_spec *spec, int64_t shards)
{
    return sql_query(
        db,
        "SELECT id, (merged_from, shard_depth, method) IS (?, ?, ?) AS is_alike FROM jobs CROSS "
        "JOIN internal_runs ON job_id = id "
        "WHERE coalesce(shards, 1) = 1 AND (state = 'done' OR (state = 'paused' AND is_alike)) "
        "ORDER BY state = 'done' DESC, is_alike DESC, id",
        SQL_INT(shards), SQL_INT(spec->shard_depth), SQL_INT(spec->method));
}

sqlite3_stmt *shards_list_waiting(database *db)
{
    return sql_query(db, "SELECT id FROM jobs CROSS JOIN internal_runs ON job_id = id WHERE state "
                         "= 'paused' AND merged_from > 1");
}

static void add_cover_counts(database *db, int64_t whole, database *source, const job *part)
{
    buffer text = {0};
    column_set set = census_columns(&part->spec);
    for (sqlite3_stmt *cells = cover_counts_query(source, part->id); sql_next(source, cells);)
        cover_counts_add(db, whole, set, cover_cell_at(&text, cells, 0));
    if (text.failed)
        sql_fail_because(db, "out of memory");
    buffer_clear(&text);
}

void shards_add(database *db, int64_t whole, database *source, const job *part, int64_t shard,
                int64_t shards)
{
    const census_spec *spec = &part->spec;
    for (sqlite3_stmt *cells = totals_query(source, part->id); sql_next(source, cells);)
        totals_add(db, whole, totals_cell(cells));
    if (census_has_covers(spec))
        add_cover_counts(db, whole, source, part);
    if (source->failed)
        sql_fail_because(db, "%s", source->error.message);
    sql_run(db, "INSERT INTO internal_shards VALUES (?, ?, ?)", SQL_INT(whole), SQL_INT(shard),
            SQL_INT(part->total));
    /* Every shard passes every group, and a whole that is copied counts as one shard. */
    double passes = spec->has_groups && part->merged_from ? (double)part->merged_from : 1;
    sql_run(db, "UPDATE internal_runs SET effort = effort + ? WHERE job_id = ?",
            SQL_REAL(part->effort / passes), SQL_INT(whole));
    if (!spec->has_groups)
        sql_run(db,
                "UPDATE internal_lists SET lines = lines + ?, last_line = max(last_line, ?), bytes "
                "= bytes + ? WHERE job_id = ?",
                SQL_INT(spec->input_count), SQL_INT(spec->last_line), SQL_INT(spec->input_size),
                SQL_INT(whole));
    sql_run(db,
            "UPDATE jobs SET found = found + ?, progress = (SELECT count(*) FROM internal_shards "
            "WHERE job_id = id) / ? WHERE id = ?",
            SQL_INT(spec->count_only ? part->total : 0), SQL_REAL((double)shards), SQL_INT(whole));
}

int64_t shards_total_of(database *db, int64_t whole, int64_t shard)
{
    return sql_integer(
        db,
        "SELECT coalesce((SELECT total FROM internal_shards WHERE job_id = ? AND shard = ?), -1)",
        SQL_INT(whole), SQL_INT(shard));
}

sqlite3_stmt *shards_list_held(database *db, int64_t whole, int64_t shards)
{
    return sql_query(db,
                     "SELECT shard FROM internal_shards WHERE job_id = ? UNION SELECT ? ORDER BY 1",
                     SQL_INT(whole), SQL_INT(shards));
}

held_shards shards_held(database *db, int64_t whole, int64_t shards)
{
    held_shards held = {0};
    sqlite3_stmt *sums = sql_query(db,
                                   "SELECT count(*), total(shard BETWEEN 0 AND ?2 - 1), sum(total) "
                                   "FROM internal_shards WHERE job_id = ?1",
                                   SQL_INT(whole), SQL_INT(shards));
    while (sql_next(db, sums))
        held = (held_shards){sqlite3_column_int64(sums, 0), sqlite3_column_int64(sums, 1),
                             sqlite3_column_int64(sums, 2)};
    return held;
}

uint64_t shards_signature(database *db, const job *j)
{
    uint64_t sum = totals_signature(db, j->id);
    return census_has_covers(&j->spec)
               ? sum + covers_signature(db, cover_counts_query(db, j->id), 0)
               : sum;
}
