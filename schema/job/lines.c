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

span lines_options(buffer *memory, database *db, int64_t id, const census_spec *spec, int64_t line)
{
    buffer_reset(memory);
    sqlite3_stmt *rows = !spec->per_group
                             ? NULL
                             : sql_query(db,
                                         "SELECT option, value FROM job_group_options WHERE job_id "
                                         "= ? AND line = ? AND value <> '' ORDER BY option",
                                         SQL_INT(id), SQL_INT(line));
    while (rows && sql_next(db, rows))
        group_option_put(memory, sql_column_text(rows, 0), sql_column_span(rows, 1));
    if (memory->failed)
        sql_fail_because(db, "out of memory");
    return span_of(memory);
}

/* The query's row, with its options in `memory`. */
static census_line line_of(buffer *memory, database *db, int64_t id, const census_spec *spec,
                           sqlite3_stmt *query)
{
    int64_t line = sqlite3_column_int64(query, LINE);
    return (census_line){line, sqlite3_column_int64(query, AMBIENT_RANK),
                         sql_column_span(query, TEXT), lines_options(memory, db, id, spec, line)};
}

void lines_note(job *j, census_line line, span name, bool is_own)
{
    uint64_t digest = span_hash(rng_mix((uint64_t)j->list_digest, (uint64_t)line.line), line.text);
    if (j->spec.has_groups)
        digest = span_hash(rng_mix(digest, (uint64_t)line.ambient_rank), name);
    j->list_digest = (int64_t)(line.options.size ? span_hash(digest, line.options) : digest);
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
    for (size_t at = 0; at < line.options.size;) {
        const char *column = line.options.data + at;
        span value = span_of_text(strchr(column, '\0') + 1);
        bool is_number = strspn(value.data, "0123456789") == value.size && *value.data != '0' &&
                         column[0] == 'm';
        sql_run(db, "INSERT INTO job_group_options VALUES (?, ?, ?, ?)", SQL_INT(id),
                SQL_INT(line.line), sql_text(column),
                is_number ? sql_digits(value) : SQL_SPAN(value));
        at += strlen(column) + value.size + 2;
    }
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
    buffer options = {0};
    while (sql_next(db, lines))
        lines_note(held, line_of(&options, db, j->id, &j->spec, lines),
                   sql_column_span(lines, NAME), true);
    buffer_clear(&options);
}

static bool check_groups(const job *j, database *db, stallings_error *error)
{
    int64_t stray =
        sql_integer(db,
                    "SELECT line FROM job_group_options AS o WHERE job_id = ?1 AND NOT EXISTS"
                    " (SELECT 1 FROM job_groups WHERE job_id = ?1 AND line = o.line)",
                    SQL_INT(j->id));
    bool ok =
        !stray ||
        error_false(error, "job_group_options has line %" PRId64 ", which is not in job_groups",
                    stray);
    buffer options = {0};
    sqlite3_stmt *groups = lines_between(db, j->id, true, INT64_MIN, INT64_MAX);
    while (ok && sql_next(db, groups)) {
        int type = sqlite3_column_type(groups, AMBIENT_RANK);
        census_line group = line_of(&options, db, j->id, &j->spec, groups);
        bool is_rank = type == SQLITE_NULL || (type == SQLITE_INTEGER && group.ambient_rank > 0);
        ok = spec_check_group(&j->spec, is_rank ? group.ambient_rank : -1,
                              sql_column_text(groups, TEXT), group.options, SPEC_COLUMNS, error) ||
             error_false(error, "job_groups, line %lld: %s", sqlite3_column_int64(groups, LINE),
                         error->message);
    }
    sqlite3_reset(groups);
    buffer_clear(&options);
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
    sql_run(
        db,
        "UPDATE jobs SET per_group = ?, up_to_conjugacy = iif(?, 1, up_to_conjugacy) WHERE id = ?",
        sql_text(j->spec.per_group), SQL_INT(j->spec.up_to_conjugacy), SQL_INT(j->id));
    lines_insert_summary(db, j);
    return true;
}

int64_t lines_fetch(buffer *out, database *db, int64_t id, const census_spec *spec, int64_t first,
                    int64_t end, size_t bytes)
{
    int64_t next = 0;
    buffer options = {0};
    sqlite3_stmt *lines = lines_between(db, id, spec->has_groups, first, end);
    while (!next && sql_next(db, lines)) {
        census_line line = line_of(&options, db, id, spec, lines);
        if (out->size && out->size + line.text.size > bytes)
            next = line.line;
        else
            census_line_put(out, line);
    }
    sqlite3_reset(lines);
    buffer_clear(&options);
    return next;
}

void lines_copy_groups(database *db, int64_t to, database *source, int64_t from)
{
    /* All that a spec says here is whether there can be options. */
    census_spec spec = {.per_group = source->format < 3 ? NULL : ""};
    buffer options = {0};
    sqlite3_stmt *groups = lines_between(source, from, true, INT64_MIN, INT64_MAX);
    while (sql_next(source, groups))
        insert_group(db, to, line_of(&options, source, from, &spec, groups),
                     sql_column_span(groups, NAME));
    buffer_clear(&options);
    if (source->failed)
        sql_fail_because(db, "%s", source->error.message);
}
