/* Writing the whole. Each transaction looks at it afresh, since others may write too. */
#include "client/merge/merge.h"

#include "client/verify/job.h"
#include "schema/database/lock.h"
#include "schema/job/certify.h"
#include "schema/program/clock.h"
#include "schema/store/covers.h"

#include <inttypes.h>

enum { BATCH_BYTES = 2 << 20 };

int64_t whole_find(merger *m, const offer *o)
{
    sqlite3_stmt *ids = shards_list_wholes(&m->db, &o->job.spec, o->shards);
    int64_t found = 0;
    while (!found && sql_next(&m->db, ids)) {
        job j;
        if (job_read(&j, &m->db, sqlite3_column_int64(ids, 0)) && job_equal(&j, &o->job))
            found = j.id;
        job_clear(&j);
    }
    sqlite3_reset(ids);
    return found;
}

/* Checkpoints are the daemon's while there is one. */
static void commit(merger *m)
{
    if (!pace_commit(&m->pace))
        return;
    m->pace.checkpoints = lock_holder(&m->db) == 0;
    pace_rest(&m->pace);
}

typedef struct {
    database *db;
    sqlite3_stmt *query;
    bool has_lines, has_covers, is_spent;
    buffer rows, sorted, invariants;
} row_source;

/* Every subgroup of a job with inputs comes with a line, and takes its id in the target from there.
 */
static row_source rows_of(database *source, const job *j)
{
    if (census_has_covers(&j->spec))
        return (row_source){source, covers_query(source, j->id), .has_covers = true};
    if (!census_kinds[j->spec.kind].has_inputs)
        return (row_source){source, stored_members(source, j->id)};
    return (row_source){source, stored_inputs(source, j->id), true};
}

static span next_batch(row_source *in)
{
    buffer_reset(&in->rows);
    buffer_reset(&in->sorted);
    while (in->rows.size < BATCH_BYTES && !(in->is_spent = !sql_next(in->db, in->query))) {
        row r = stored_row(in->query);
        if (in->has_lines) {
            r.line = sqlite3_column_int64(in->query, STORED_LINE);
            r.generators = sql_column_span(in->query, STORED_GENERATORS);
        }
        if (in->has_covers) {
            cover_cell cell = cover_cell_at(&in->invariants, in->query, COVER_CELL);
            r.line = cell.line;
            r.invariants = cell.invariants;
        }
        row_put(&in->rows, &r);
    }
    rows_put_sorted(&in->sorted, span_of(&in->rows));
    if (in->rows.failed || in->sorted.failed || in->invariants.failed)
        sql_fail_because(in->db, "out of memory");
    return span_of(&in->sorted);
}

/* One transaction's worth. Returns whether there is more to do. */
static bool copy_some(merger *m, int64_t *whole, row_source *in, const offer *o)
{
    pace_begin(&m->pace);
    if (!*whole)
        *whole = whole_find(m, o);
    if (!*whole)
        *whole = shards_make_whole(&m->db, &o->job, o->shards, in->db);
    bool is_needed =
        shards_total_of(&m->db, *whole, o->shard) < 0 && !shards_whole_is(&m->db, *whole, JOB_DONE);
    if (is_needed && !shards_whole_is(&m->db, *whole, JOB_PAUSED))
        sql_fail_because(&m->db, "job %" PRId64 " was cancelled or deleted during the merge",
                         *whole);
    store_target target = job_store_target(*whole, &o->job.spec);
    double deadline = clock_now() + PACE_TRANSACTION_SECONDS;
    while (is_needed && !in->is_spent && !m->db.failed && clock_now() < deadline)
        store_rows(m->store, &target, next_batch(in));
    if (is_needed && in->is_spent && !in->db->failed)
        shards_add(&m->db, *whole, in->db, &o->job, o->shard, o->shards);
    commit(m);
    return is_needed && !in->is_spent && !m->db.failed;
}

/* A wrong row would stay in the target for good, and stand in for the right one in every job. */
static bool is_sound(database *source, const offer *o, stallings_error *error)
{
    job j;
    findings found = {0};
    if (job_read(&j, source, o->job.id))
        audit_job(&(audit){source, &j, &found});
    buffer first = {0};
    if (findings_at(&found, 0))
        finding_describe(&first, findings_at(&found, 0));
    if (found.count)
        error_format(error, "it is damaged (%s); `stallings verify` tells more",
                     buffer_text(&first));
    buffer_clear(&first);
    buffer_clear(&found.kept);
    job_clear(&j);
    return found.count == 0 && !source->failed;
}

static bool is_unchanged(database *source, const offer *o, stallings_error *error)
{
    offer now;
    bool same = offer_read(&now, source, o->job.id) && offers_are_dealt_alike(&now, o) &&
                now.shard == o->shard && now.signature == o->signature &&
                (job_equal(&now.job, &o->job) || (!now.job.is_sound && !o->job.is_sound));
    job_clear(&now.job);
    return same || error_false(error, "it changed during the merge");
}

bool whole_take(merger *m, int64_t *whole, const offer *o, stallings_error *error)
{
    database source;
    bool ok = source_open(&source, o->path) && is_unchanged(&source, o, error) &&
              is_sound(&source, o, error);
    if (ok) {
        row_source in = rows_of(&source, &o->job);
        while (copy_some(m, whole, &in, o))
            continue;
        buffer_clear(&in.rows);
        buffer_clear(&in.sorted);
        buffer_clear(&in.invariants);
    }
    if (source.failed)
        *error = source.error;
    database_close(&source);
    return ok && !source.failed;
}

bool whole_finish(merger *m, int64_t whole, stallings_error *error)
{
    pace_begin(&m->pace);
    error_format(error, "it was cancelled or deleted during the merge");
    bool done =
        shards_whole_is(&m->db, whole, JOB_DONE) ||
        (shards_whole_is(&m->db, whole, JOB_PAUSED) && certify_and_finish(&m->db, whole, error));
    commit(m);
    return done && !m->db.failed;
}
