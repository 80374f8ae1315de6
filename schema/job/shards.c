#include "schema/job/shards.h"

#include "schema/job/lines.h"
#include "schema/store/covers.h"
#include "schema/store/totals.h"

void shards_make_durable(database *db)
{
    sql_script(db, "PRAGMA synchronous = FULL");
}

bool shards_whole_is_done(database *db, int64_t whole)
{
    return sql_integer(db, "SELECT state = 'done' FROM jobs WHERE id = ?", SQL_INT(whole));
}

bool shards_whole_waits(database *db, int64_t whole)
{
    return sql_integer(
        db,
        "SELECT state = 'paused' OR (state = 'failed' AND EXISTS (SELECT 1 FROM internal_groups"
        " WHERE job_id = id AND state = 'failed')) FROM jobs JOIN internal_runs ON job_id = id"
        " WHERE id = ? AND merged_from",
        SQL_INT(whole));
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

/* Appends each release that the whole does not name yet. */
static void add_versions(database *db, int64_t whole, const char *versions)
{
    for (size_t size; versions && (size = strcspn(versions += strspn(versions, ", "), ", "));
         versions += size)
        sql_run(db,
                "UPDATE jobs SET version = coalesce(version || ', ', '') || ?1 WHERE id = ?2"
                " AND NOT instr(', ' || coalesce(version, '') || ',', ' ' || ?1 || ',')",
                SQL_SPAN(((span){versions, size})), SQL_INT(whole));
}

static void record_shard(database *db, int64_t whole, const job *part, int64_t shard,
                         int64_t shards)
{
    const census_spec *spec = &part->spec;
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

void shards_add(group_sieve *s, int64_t shard, int64_t shards)
{
    database *db = s->db;
    const job *part = s->part;
    sql_run(db, "UPDATE jobs SET state = 'paused', error = NULL, finished_at = NULL WHERE id = ?",
            SQL_INT(s->whole));
    sql_run(db, "UPDATE internal_runs SET checksum = NULL WHERE job_id = ?", SQL_INT(s->whole));
    if (part->state == JOB_DONE) {
        for (sqlite3_stmt *cells = totals_query(s->source, part->id); sql_next(s->source, cells);)
            totals_add(db, s->whole, totals_cell(cells));
        record_shard(db, s->whole, part, shard, shards);
    }
    if (census_has_covers(&part->spec))
        shard_groups_add(s);
    add_versions(db, s->whole, part->version);
    if (s->source->failed)
        sql_fail_because(db, "%s", s->source->error.message);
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
