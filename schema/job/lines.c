#include "schema/job/lines.h"

#include <inttypes.h>

enum { LINE, TEXT, AMBIENT_RANK, NAME };

static sqlite3_stmt *lines_between(database *db, int64_t id, bool are_groups, int64_t first,
                                   int64_t end)
{
    return sql_query(db,
                     are_groups ? "SELECT line, relators, ambient_rank, name FROM job_groups WHERE "
                                  "job_id = ? AND line >= ? AND line < ? ORDER BY line"
                                : "SELECT line, generators, 0, NULL FROM job_inputs WHERE job_id = "
                                  "? AND line >= ? AND line < ? ORDER BY line",
                     SQL_INT(id), SQL_INT(first), SQL_INT(end));
}

static census_line line_of(sqlite3_stmt *query)
{
    return (census_line){sqlite3_column_int64(query, LINE),
                         sqlite3_column_int64(query, AMBIENT_RANK), sql_column_span(query, TEXT)};
}

void lines_note(job *j, census_line line, span name, bool is_own)
{
    uint64_t digest = span_hash(rng_mix((uint64_t)j->list_digest, (uint64_t)line.line), line.text);
    if (j->spec.has_groups)
        digest = span_hash(rng_mix(digest, (uint64_t)line.ambient_rank), name);
    j->list_digest = (int64_t)digest;
    if (!is_own)
        return;
    j->spec.input_count++;
    j->spec.input_size += (int64_t)line.text.size;
    j->spec.last_line = line.line;
}

static void insert_group(database *db, int64_t id, census_line line, span name)
{
    sql_run(db, "INSERT INTO job_groups VALUES (?, ?, nullif(?, ''), nullif(?, 0), nullif(?, ''))",
            SQL_INT(id), SQL_INT(line.line), SQL_SPAN(name), SQL_INT(line.ambient_rank),
            SQL_SPAN(line.text));
}

void lines_insert(database *db, const job *j, census_line line, span name)
{
    if (j->spec.has_groups)
        insert_group(db, j->id, line, name);
    else
        sql_run(db, "INSERT INTO job_inputs VALUES (?, ?, ?, NULL)", SQL_INT(j->id),
                SQL_INT(line.line), SQL_SPAN(line.text));
}

void lines_insert_summary(database *db, const job *j)
{
    sql_run(db, "INSERT INTO internal_lists VALUES (?, ?, ?, ?, ?)", SQL_INT(j->id),
            SQL_INT(j->spec.input_count), SQL_INT(j->spec.last_line), SQL_INT(j->spec.input_size),
            SQL_INT(j->list_digest));
}

void lines_measure(job *held, database *db, const job *j)
{
    *held = (job){.id = j->id, .spec.has_groups = j->spec.has_groups};
    sqlite3_stmt *lines = lines_between(db, j->id, j->spec.has_groups, INT64_MIN, INT64_MAX);
    while (sql_next(db, lines))
        lines_note(held, line_of(lines), sql_column_span(lines, NAME), true);
}

static bool check_groups(const job *j, database *db, stallings_error *error)
{
    bool ok = true;
    sqlite3_stmt *groups = lines_between(db, j->id, true, INT64_MIN, INT64_MAX);
    while (ok && sql_next(db, groups)) {
        int type = sqlite3_column_type(groups, AMBIENT_RANK);
        int64_t ambient_rank = sqlite3_column_int64(groups, AMBIENT_RANK);
        bool is_rank = type == SQLITE_NULL || (type == SQLITE_INTEGER && ambient_rank > 0);
        ok = spec_check_group(&j->spec, is_rank ? ambient_rank : -1, sql_column_text(groups, TEXT),
                              SPEC_COLUMNS, error) ||
             error_false(error, "job_groups, line %lld: %s", sqlite3_column_int64(groups, LINE),
                         error->message);
    }
    sqlite3_reset(groups);
    return ok;
}

bool lines_summarise(job *j, database *db, stallings_error *error)
{
    if (j->spec.shards > 1 && !j->spec.has_groups)
        return error_false(
            error, "a list is dealt into shards by `stallings submit list FILE --shard I/N`");
    if (j->spec.has_groups && !check_groups(j, db, error))
        return false;
    job held;
    lines_measure(&held, db, j);
    if (held.spec.input_count == 0)
        return error_false(error, "a list job needs its lines in job_inputs: insert them with the "
                                  "job, in one transaction, or use `stallings submit list FILE`");
    j->spec.input_count = held.spec.input_count;
    j->spec.input_size = held.spec.input_size;
    j->spec.last_line = held.spec.last_line;
    j->list_digest = held.list_digest;
    j->has_list = true;
    lines_insert_summary(db, j);
    return true;
}

int64_t lines_fetch(buffer *out, database *db, int64_t id, const census_spec *spec, int64_t first,
                    int64_t end, size_t bytes)
{
    int64_t next = 0;
    sqlite3_stmt *lines = lines_between(db, id, spec->has_groups, first, end);
    while (!next && sql_next(db, lines)) {
        census_line line = line_of(lines);
        if (out->size && out->size + line.text.size > bytes)
            next = line.line;
        else
            census_line_put(out, line);
    }
    sqlite3_reset(lines);
    return next;
}

void lines_copy_groups(database *db, int64_t to, database *source, int64_t from)
{
    sqlite3_stmt *groups = lines_between(source, from, true, INT64_MIN, INT64_MAX);
    while (sql_next(source, groups))
        insert_group(db, to, line_of(groups), sql_column_span(groups, NAME));
    if (source->failed)
        sql_fail_because(db, "%s", source->error.message);
}
