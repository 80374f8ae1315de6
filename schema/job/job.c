#include "schema/job/job.h"

#include "core/base/rng.h"

#include <stdlib.h>

const char *const job_states[] = {"queued", "running",   "paused", "done",
                                  "failed", "cancelled", NULL};

/* A row being read from left to right. */
typedef struct {
    database *db;
    sqlite3_stmt *row;
    int column;
} cursor;

static bool is_null(const cursor *c)
{
    return sqlite3_column_type(c->row, c->column) == SQLITE_NULL;
}

static int64_t next_integer(cursor *c)
{
    return sqlite3_column_int64(c->row, c->column++);
}

static double next_real(cursor *c)
{
    return sqlite3_column_double(c->row, c->column++);
}

/* NULL for an empty text too. */
static char *next_text(cursor *c)
{
    const char *text = sql_column_text(c->row, c->column++);
    char *copy = *text ? strdup(text) : NULL;
    if (*text && !copy)
        sql_fail_because(c->db, "out of memory");
    return copy;
}

int job_option_column(const database *db, sqlite3_stmt *query, int first, const job_option *o)
{
    for (int i = first; o->format <= db->format && i < sqlite3_column_count(query); i++)
        if (strcmp(sqlite3_column_name(query, i), o->column) == 0)
            return i;
    return -1;
}

static bool read_definition(census_spec *spec, cursor *c, stallings_error *fault)
{
    bool ok = spec_set_kind(spec, sql_column_text(c->row, c->column++), fault);
    bool has_shard = false;
    for (const job_option *o = job_options; ok && o->column; o++) {
        int column = job_option_column(c->db, c->row, c->column, o);
        int type = column < 0 ? SQLITE_NULL : sqlite3_column_type(c->row, column);
        if (type == SQLITE_NULL || option_text(spec, o))
            continue;
        has_shard |= o->type == OPTION_SHARD;
        if (o->type == OPTION_TEXT)
            ok = spec_set_text(spec, o, sql_column_span(c->row, column), SPEC_COLUMNS, fault);
        else if (type == SQLITE_INTEGER)
            ok = spec_set(spec, o, sqlite3_column_int64(c->row, column), SPEC_COLUMNS, fault);
        else
            ok = error_false(fault, "%s must be a whole number, not '%s'", o->column,
                             sql_column_text(c->row, column));
    }
    if (ok && has_shard != (spec->shards > 0))
        return error_false(fault, "shard and shards go together: give both or neither");
    return ok && spec_complete(spec, NULL, SPEC_COLUMNS, fault);
}

static void read_standing(job *j, cursor *c)
{
    j->name = next_text(c);
    j->error = next_text(c);
    j->certificate = next_text(c);
    j->priority = next_integer(c);
    j->force = next_integer(c);
    const char *state = sql_column_text(c->row, c->column++);
    while (j->state < JOB_CANCELLED && strcmp(job_states[j->state], state) != 0)
        j->state++;
    j->progress = next_real(c);
    j->seconds = next_real(c);
    j->found = next_integer(c);
    j->added = next_integer(c);
    j->total = next_integer(c);
    j->has_started = !is_null(c);
    j->spec.shard_depth = next_integer(c);
    j->merged_from = next_integer(c);
    j->effort = next_real(c);
    j->rate = next_real(c);
    j->seconds_left = next_real(c);
    j->has_list = !is_null(c);
    j->spec.input_count = next_integer(c);
    j->spec.last_line = next_integer(c);
    j->spec.input_size = next_integer(c);
    j->list_digest = next_integer(c);
}

/* What format 1 does not record. */
static void read_later_standing(job *j, database *db)
{
    j->spec.format = j->has_started;
    j->has_estimate = true;
    if (db->format < 2)
        return;
    cursor c = {
        db, sql_query(
                db,
                "SELECT EXISTS (SELECT 1 FROM job_groups WHERE job_id = ?1), method, format, "
                "coalesce(has_estimate, 1) FROM (SELECT 1) LEFT JOIN internal_runs ON job_id = ?1",
                SQL_INT(j->id))};
    if (sql_next(db, c.row)) {
        j->spec.has_groups = next_integer(&c);
        j->spec.method = next_integer(&c);
        j->spec.format = next_integer(&c);
        j->has_estimate = next_integer(&c);
    }
    sqlite3_reset(c.row);
}

/* What format 3 added. */
static bool read_steering(job *j, database *db)
{
    if (db->format < 3)
        return true;
    cursor c = {db, sql_query(db,
                              "SELECT groups_file, version, group_seconds, typeof(group_seconds) "
                              "IN ('null', 'real') FROM jobs WHERE id = ?",
                              SQL_INT(j->id))};
    bool is_number = true;
    if (sql_next(db, c.row)) {
        j->spec.groups_file = next_text(&c);
        j->version = next_text(&c);
        j->group_seconds = next_real(&c);
        is_number = next_integer(&c);
    }
    sqlite3_reset(c.row);
    return (is_number && j->group_seconds >= 0) ||
           error_false(&j->fault, "group_seconds must be a positive number");
}

/* A job that is queued by plain SQL need not list all the options that its groups have. */
static void read_group_options(job *j, database *db)
{
    if (db->format < 3 || j->has_list)
        return;
    cursor c = {db, sql_query(db,
                              "SELECT group_concat(DISTINCT option) || coalesce(',' || (SELECT "
                              "per_group FROM jobs WHERE id = ?1), '')"
                              " FROM job_group_options WHERE job_id = ?1",
                              SQL_INT(j->id))};
    if (sql_next(db, c.row))
        j->spec.per_group = next_text(&c);
    sqlite3_reset(c.row);
}

bool job_read(job *j, database *db, int64_t id)
{
    *j = (job){.id = id};
    cursor c = {
        db, sql_query(db,
                      "SELECT name, error, certificate, priority, force, state, progress,"
                      " 86400 * (julianday(coalesce(finished_at, 'now')) - julianday(started_at)),"
                      " coalesce(found, -1), added,"
                      " (SELECT sum(count) FROM internal_counts WHERE job_id = id),"
                      " r.shard_depth, r.merged_from, r.effort, coalesce(r.rate, -1), "
                      "coalesce(r.seconds_left, -1),"
                      " l.lines, l.last_line, l.bytes, l.digest, kind, jobs.* "
                      "FROM jobs LEFT JOIN internal_runs AS r ON r.job_id = id"
                      " LEFT JOIN internal_lists AS l ON l.job_id = id WHERE id = ?",
                      SQL_INT(id))};
    if (!sql_next(db, c.row))
        return false;
    read_standing(j, &c);
    read_later_standing(j, db);
    read_group_options(j, db);
    j->is_sound = read_steering(j, db) && read_definition(&j->spec, &c, &j->fault);
    sqlite3_reset(c.row);
    return !db->failed;
}

void job_clear(job *j)
{
    spec_clear(&j->spec);
    free(j->name);
    free(j->error);
    free(j->certificate);
    free(j->version);
    *j = (job){0};
}

static sql_value option_value(const census_spec *spec, const job_option *o)
{
    if (o->type == OPTION_TEXT)
        return sql_text(option_text(spec, o));
    bool is_given = o->type == OPTION_FLAG || option_number(spec, o) != 0 ||
                    (o->type == OPTION_SHARD && spec->shards) ||
                    (o->type == OPTION_SIGNED && (o->kinds >> spec->kind & 1));
    return is_given ? SQL_INT(option_number(spec, o)) : SQL_NULL;
}

#define AS_COLUMN(type, column, ...) ", " #column
#define AS_PARAMETER(...) ", ?"

int64_t job_insert(database *db, const job *j)
{
    sql_value values[MAX_OPTIONS] = {sql_text(census_kinds[j->spec.kind].name),
                                     sql_text(j->name),
                                     SQL_INT(j->priority),
                                     SQL_INT(j->force),
                                     sql_text(job_states[j->state]),
                                     sql_text(j->spec.groups_file),
                                     sql_text(j->version),
                                     j->group_seconds > 0 ? SQL_REAL(j->group_seconds) : SQL_NULL};
    sql_value *value = values;
    while (value->type)
        value++;
    for (const job_option *o = job_options; o->column; o++)
        *value++ = option_value(&j->spec, o);
    sql_run_with(db,
                 "INSERT INTO jobs (kind, name, priority, force, state, groups_file, version, "
                 "group_seconds" JOB_OPTIONS(
                     AS_COLUMN) ") VALUES (?, ?, ?, ?, ?, ?, ?, ?" JOB_OPTIONS(AS_PARAMETER) ")",
                 values);
    return sqlite3_last_insert_rowid(db->handle);
}

bool job_equal(const job *a, const job *b)
{
    return a->is_sound && b->is_sound && spec_equal(&a->spec, &b->spec) &&
           a->has_list == b->has_list && a->list_digest == b->list_digest;
}

void job_fail(database *db, int64_t id, const char *why)
{
    sql_run(db,
            "UPDATE jobs SET state = 'failed', error = ?, finished_at = " SQL_NOW " WHERE id = ?",
            sql_text(why), SQL_INT(id));
}

#define STRAYS(more)                                                                               \
    "SELECT * FROM (SELECT DISTINCT 'job_inputs', job_id FROM job_inputs"                          \
    " UNION SELECT DISTINCT 'job_subgroups', job_id FROM internal_members"                         \
    " UNION SELECT 'job_counts', job_id FROM internal_counts"                                      \
    " UNION SELECT 'internal_runs', job_id FROM internal_runs"                                     \
    " UNION SELECT 'internal_units', job_id FROM internal_units"                                   \
    " UNION SELECT 'internal_lists', job_id FROM internal_lists"                                   \
    " UNION SELECT 'internal_shards', job_id FROM internal_shards" more ") "                       \
    "WHERE job_id NOT IN (SELECT id FROM jobs)"

#define STRAYS_IN(table) " UNION SELECT DISTINCT '" table "', job_id FROM " table
#define STRAYS_OF_FORMAT_2 STRAYS_IN("job_groups") STRAYS_IN("covers") STRAYS_IN("cover_counts")

sqlite3_stmt *job_list_strays(database *db)
{
    if (db->format < 2)
        return sql_query(db, STRAYS(""));
    if (db->format < 3)
        return sql_query(db, STRAYS(STRAYS_OF_FORMAT_2));
    return sql_query(db,
                     STRAYS(STRAYS_OF_FORMAT_2 STRAYS_IN("quotients") STRAYS_IN("job_group_options")
                                STRAYS_IN("internal_groups") STRAYS_IN("internal_blocks")));
}
