#include "schema/job/job.h"

#include "core/base/rng.h"

#include <stdlib.h>

const char *const job_states[] = {"queued", "running",   "paused", "done",
                                  "failed", "cancelled", NULL};

/* In the order of spec_fields. */
#define SPEC_COLUMN_LIST                                                                           \
    "ambient_rank, max_length, max_generators, min_index, max_index, normal_only, samples, seed, " \
    "up_to_conjugacy, finite_index_only, count_only, shard, shards"
enum { MAX_VALUES = 32 };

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

/* Reads all of the definition's columns, sound or not. */
static bool read_definition(census_spec *spec, cursor *c, stallings_error *fault)
{
    bool ok = spec_set_kind(spec, sql_column_text(c->row, c->column++), fault);
    bool has_shard = false;
    for (const spec_field *f = spec_fields; f->column; f++, c->column++) {
        if (!ok || is_null(c))
            continue;
        has_shard |= spec_slot(spec, f) == &spec->shard;
        if (sqlite3_column_type(c->row, c->column) == SQLITE_INTEGER)
            ok = spec_set(spec, f, sqlite3_column_int64(c->row, c->column), SPEC_COLUMNS, fault);
        else
            ok = error_false(fault, "%s must be a whole number, not '%s'", f->column,
                             sql_column_text(c->row, c->column));
    }
    size_t relator_bytes = sql_column_span(c->row, c->column).size;
    spec->relators = next_text(c);
    spec->alphabet = next_text(c);
    if (ok && relator_bytes != (spec->relators ? strlen(spec->relators) : 0))
        return error_false(fault, "relators holds a NUL character");
    if (ok && has_shard != (spec->shards > 0))
        return error_false(fault, "shard and shards go together: give both or neither");
    return ok && spec_complete(spec, SPEC_COLUMNS, fault);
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

bool job_read(job *j, database *db, int64_t id)
{
    *j = (job){.id = id};
    cursor c = {
        db, sql_query(db,
                      "SELECT kind, " SPEC_COLUMN_LIST ", relators, alphabet,"
                      " name, error, certificate, priority, force, state, progress,"
                      " 86400 * (julianday(coalesce(finished_at, 'now')) - julianday(started_at)),"
                      " coalesce(found, -1), added,"
                      " (SELECT sum(count) FROM internal_counts WHERE job_id = id),"
                      " shard_depth, merged_from, effort, rate, coalesce(seconds_left, -1),"
                      " lines, last_line, bytes, digest "
                      "FROM jobs LEFT JOIN internal_runs AS r ON r.job_id = id"
                      " LEFT JOIN internal_lists AS l ON l.job_id = id WHERE id = ?",
                      SQL_INT(id))};
    if (!sql_next(db, c.row))
        return false;
    j->is_sound = read_definition(&j->spec, &c, &j->fault);
    read_standing(j, &c);
    sqlite3_reset(c.row);
    return !db->failed;
}

void job_clear(job *j)
{
    spec_clear(&j->spec);
    free(j->name);
    free(j->error);
    free(j->certificate);
    *j = (job){0};
}

static void insert_list_summary(database *db, int64_t id, const job *j)
{
    sql_run(db, "INSERT INTO internal_lists VALUES (?, ?, ?, ?, ?)", SQL_INT(id),
            SQL_INT(j->spec.input_count), SQL_INT(j->spec.last_line), SQL_INT(j->spec.input_size),
            SQL_INT(j->list_digest));
}

static bool is_given(const census_spec *spec, const spec_field *f)
{
    if (f->offset == offsetof(census_spec, shard))
        return spec->shards > 0;
    if (f->offset == offsetof(census_spec, seed))
        return f->allowed >> spec->kind & 1;
    return f->is_flag || spec_value(spec, f) != 0;
}

int64_t job_insert(database *db, const job *j)
{
    const census_spec *spec = &j->spec;
    sql_value values[MAX_VALUES] = {sql_text(census_kinds[spec->kind].name),
                                    sql_text(spec->relators),
                                    sql_text(spec->alphabet),
                                    sql_text(j->name),
                                    SQL_INT(j->priority),
                                    SQL_INT(j->force),
                                    sql_text(job_states[j->state])};
    sql_value *value = values;
    while (value->type)
        value++;
    for (const spec_field *f = spec_fields; f->column; f++)
        *value++ = is_given(spec, f) ? SQL_INT(spec_value(spec, f)) : SQL_NULL;
    sql_run_with(db,
                 "INSERT INTO jobs (kind, relators, alphabet, name, priority, force, "
                 "state, " SPEC_COLUMN_LIST
                 ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 values);
    int64_t id = sqlite3_last_insert_rowid(db->handle);
    if (j->has_list)
        insert_list_summary(db, id, j);
    return id;
}

bool job_equal(const job *a, const job *b)
{
    return a->is_sound && b->is_sound && spec_equal(&a->spec, &b->spec) &&
           a->has_list == b->has_list && a->list_digest == b->list_digest;
}

int64_t job_list_digest(int64_t digest, int64_t line, span generators)
{
    uint64_t hash = rng_mix(rng_mix((uint64_t)digest, (uint64_t)line), generators.size);
    for (size_t at = 0; at < generators.size; at += sizeof hash) {
        uint64_t word = 0;
        size_t left = generators.size - at;
        memcpy(&word, generators.data + at, left < sizeof word ? left : sizeof word);
        hash = rng_mix(hash, le64toh(word));
    }
    return (int64_t)hash;
}

void job_measure_list(job *j, database *db)
{
    sqlite3_stmt *lines =
        sql_query(db, "SELECT line, generators FROM job_inputs WHERE job_id = ? ORDER BY line",
                  SQL_INT(j->id));
    while (sql_next(db, lines)) {
        span generators = sql_column_span(lines, 1);
        j->spec.last_line = sqlite3_column_int64(lines, 0);
        j->spec.input_count++;
        j->spec.input_size += (int64_t)generators.size;
        j->list_digest = job_list_digest(j->list_digest, j->spec.last_line, generators);
    }
}

void job_summarise_list(job *j, database *db)
{
    job_measure_list(j, db);
    j->has_list = j->spec.input_count > 0;
    if (j->has_list)
        insert_list_summary(db, j->id, j);
}

void job_add_count(database *db, int64_t id, tally_cell cell)
{
    sql_run(db,
            "INSERT INTO internal_counts VALUES (?, ?, ?, ?, ?) "
            "ON CONFLICT (job_id, rank, finite_index) "
            "DO UPDATE SET count = count + excluded.count, weight = weight + excluded.weight",
            SQL_INT(id), SQL_INT(cell.rank), SQL_INT(cell.index), SQL_INT(cell.count),
            SQL_INT(cell.weight));
}

void job_fail(database *db, int64_t id, const char *why)
{
    sql_run(db,
            "UPDATE jobs SET state = 'failed', error = ?, finished_at = " SQL_NOW " WHERE id = ?",
            sql_text(why), SQL_INT(id));
}
