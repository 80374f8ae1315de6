#include "daemon/writer/results.h"

#include "daemon/writer/queue.h"

static void add_units(database *db, int64_t id, span cuts, span stop)
{
    for (reader in = {cuts}; in.rest.size;) {
        census_cut cut = census_cut_get(&in);
        span next = census_cut_end(in, stop);
        sql_run(db, "INSERT INTO internal_units VALUES (?, ?, ?, ?)", SQL_INT(id),
                SQL_BLOB(cut.from), SQL_BLOB(next), SQL_REAL(cut.effort));
    }
}

static int64_t add_totals(database *db, int64_t id, span totals)
{
    int64_t sum = 0;
    for (reader in = {totals}; in.rest.size;) {
        tally_cell cell = tally_cell_get(&in);
        job_add_count(db, id, cell);
        sum += cell.count;
    }
    return sum;
}

void results_record(writer *w, writer_run *run, span result)
{
    database *db = w->db;
    const job *j = &run->job;
    reader in = {result};
    span start = get_span(&in);
    span stop = get_span(&in);
    double effort = get_double(&in);
    span totals = get_span(&in);
    span cuts = get_span(&in);
    span rows = get_span(&in);
    if (sql_run(db, "DELETE FROM internal_units WHERE job_id = ? AND start = ? AND stop = ?",
                SQL_INT(j->id), SQL_BLOB(start), SQL_BLOB(stop)) != 1) {
        queue_fail_run(w, run,
                       "its rows in internal_units were changed while it ran; queue it afresh");
        return;
    }
    add_units(db, j->id, cuts, stop);
    int64_t count = add_totals(db, j->id, totals);
    if (rows.size) {
        store_rows(w->store, j->id, j->spec.ambient_rank, rows);
        flusher_wake(&w->flusher);
    }
    if (j->spec.count_only)
        sql_run(db, "UPDATE jobs SET found = found + ? WHERE id = ?", SQL_INT(count),
                SQL_INT(j->id));
    sql_run(db, "UPDATE internal_runs SET effort = effort + ? WHERE job_id = ?", SQL_REAL(effort),
            SQL_INT(j->id));
    run->has_advanced = true;
}

void results_settle(writer *w)
{
    for (writer_run *run = w->runs; run < w->runs + MAX_RUNS; run++) {
        if (!run->has_advanced)
            continue;
        run->has_advanced = false;
        if (sql_integer(w->db, "SELECT 1 FROM internal_units WHERE job_id = ?",
                        SQL_INT(run->job.id)))
            progress_update(&run->progress, w->db, &run->job);
        else
            queue_finish_run(w, run);
    }
}
