/* Writing the whole. Each transaction looks at it afresh, since others may write too. */
#include "client/merge/merge.h"

#include "client/verify/job.h"
#include "schema/database/lock.h"
#include "schema/inspect/results.h"
#include "schema/job/certify.h"
#include "schema/packed/blocks.h"
#include "schema/program/clock.h"

#include <inttypes.h>

enum { BATCH_BYTES = 2 << 20 };

int64_t whole_find(merger *m, const offer *o)
{
    int64_t best = 0;
    int best_merit = 0;
    for (reader in = {catalog_of_target(m, &o->job)}; in.rest.size;) {
        job j;
        if (job_read(&j, &m->db, get_i64(&in)) && job_equal(&j, &o->job)) {
            bool is_alike =
                j.merged_from == o->shards && shards_are_dealt_alike(&j.spec, &o->job.spec);
            int merit =
                j.state == JOB_DONE ? 2 + is_alike : is_alike && shards_whole_waits(&m->db, j.id);
            best = merit > best_merit ? j.id : best;
            best_merit = merit > best_merit ? merit : best_merit;
        }
        job_clear(&j);
    }
    return best;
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
    group_sieve sieve;
    sqlite3_stmt *query;
    bool is_spent;
    buffer rows, sorted, invariants;
} row_source;

/* Every subgroup of a job with inputs comes with a line, and takes its id in the target from there.
 */
static sqlite3_stmt *rows_of(database *source, const job *j)
{
    if (j->spec.packed)
        return blocks_list(source, j->id);
    return census_kinds[j->spec.kind].has_inputs ? stored_inputs(source, j->id)
                                                 : results_query(source, j);
}

static void take_row(row_source *in)
{
    const census_spec *spec = &in->sieve.part->spec;
    if (spec->packed) {
        packed_block b = blocks_at(in->query);
        if (group_sieve_passes(&in->sieve, b.line))
            block_put(&in->rows, &b);
        return;
    }
    row r = stored_row(in->query);
    if (census_kinds[spec->kind].has_inputs) {
        r.line = sqlite3_column_int64(in->query, STORED_LINE);
        r.generators = sql_column_span(in->query, STORED_GENERATORS);
    }
    if (census_has_covers(spec)) {
        cover_cell cell = cover_cell_at(&in->invariants, in->query, COVER_CELL);
        r.line = cell.line;
        r.vertices = cell.index;
        r.invariants = cell.invariants;
    }
    if (group_sieve_passes(&in->sieve, r.line))
        row_put(&in->rows, &r);
}

static bool may_be_stored_twice(const census_spec *spec)
{
    return !spec->packed && spec->kind != CENSUS_QUOTIENTS;
}

static void copy_batch(merger *m, row_source *in)
{
    database *source = in->sieve.source;
    const census_spec *spec = &in->sieve.part->spec;
    buffer_reset(&in->rows);
    buffer_reset(&in->sorted);
    while (in->rows.size < BATCH_BYTES && !(in->is_spent = !sql_next(source, in->query)))
        take_row(in);
    if (may_be_stored_twice(spec))
        rows_put_sorted(&in->sorted, span_of(&in->rows));
    store_target target = job_store_target(in->sieve.whole, spec);
    if (in->rows.failed || in->sorted.failed || in->invariants.failed)
        sql_fail_because(&m->db, "out of memory");
    else if (spec->packed)
        blocks_store(&m->db, target.job_id, span_of(&in->rows));
    else
        store_rows(m->store, &target, span_of(may_be_stored_twice(spec) ? &in->sorted : &in->rows));
}

/* One transaction's worth. Returns whether there is more to do. */
static bool copy_some(merger *m, int64_t *whole, row_source *in, const offer *o)
{
    database *source = in->sieve.source;
    pace_begin(&m->pace);
    if (!*whole)
        *whole = whole_find(m, o);
    if (!*whole)
        *whole = shards_make_whole(&m->db, &o->job, o->shards, source);
    bool is_needed =
        shards_total_of(&m->db, *whole, o->shard) < 0 && !shards_whole_is_done(&m->db, *whole);
    if (is_needed && !shards_whole_waits(&m->db, *whole))
        sql_fail_because(&m->db, "job %" PRId64 " was cancelled or deleted during the merge",
                         *whole);
    in->sieve = (group_sieve){source, &o->job, &m->db, *whole};
    bool may_pause = may_be_stored_twice(&o->job.spec);
    double deadline = clock_now() + PACE_TRANSACTION_SECONDS;
    while (is_needed && !in->is_spent && !m->db.failed && (!may_pause || clock_now() < deadline))
        copy_batch(m, in);
    if (is_needed && in->is_spent && !(source->failed && may_pause))
        shards_add(&in->sieve, o->shard, o->shards);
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
    bool same = offer_read(&now, source, o->job.id) &&
                (o->is_stopped ? now.is_stopped : offers_are_dealt_alike(&now, o)) &&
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
        row_source in = {{&source}, rows_of(&source, &o->job)};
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

void whole_settle(merger *m, int64_t whole)
{
    pace_begin(&m->pace);
    shard_groups_settle(&m->db, whole);
    commit(m);
}

bool whole_finish(merger *m, int64_t whole, stallings_error *error)
{
    pace_begin(&m->pace);
    error_format(error, "it was cancelled or deleted during the merge");
    bool done = shards_whole_is_done(&m->db, whole);
    if (!done && shards_whole_waits(&m->db, whole)) {
        shard_groups_finish(&m->db, whole);
        done = certify_and_finish(&m->db, whole, error);
    }
    commit(m);
    return done && !m->db.failed;
}
