#include "daemon/writer/results.h"

#include "daemon/writer/queue.h"
#include "schema/job/units.h"
#include "schema/packed/blocks.h"
#include "schema/store/covers.h"
#include "schema/store/totals.h"

static int64_t add_totals(database *db, int64_t id, span totals)
{
    int64_t sum = 0;
    for (reader in = {totals}; in.rest.size;) {
        tally_cell cell = tally_cell_get(&in);
        totals_add(db, id, cell);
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
    span covers = get_span(&in);
    span cuts = get_span(&in);
    span rows = get_span(&in);
    if (!units_replace(db, j, start, stop, cuts, effort)) {
        queue_fail_run(
            w, run, "the record of what is left of it was changed while it ran; queue it afresh");
        return;
    }
    store_target target = job_store_target(j->id, &j->spec);
    for (reader cells = {covers}; cells.rest.size;)
        cover_counts_add(db, j->id, target.columns, cover_cell_get(&cells));
    int64_t count = add_totals(db, j->id, totals);
    if (rows.size) {
        if (j->spec.packed)
            blocks_store(db, j->id, rows);
        else
            store_rows(w->store, &target, rows);
        flusher_expect(&w->flusher, rows.size);
    }
    if (j->spec.count_only)
        sql_run(db, "UPDATE jobs SET found = found + ? WHERE id = ?", SQL_INT(count),
                SQL_INT(j->id));
    run->has_advanced = true;
}

void results_settle(writer *w)
{
    for (writer_run *run = w->runs; run < w->runs + MAX_RUNS; run++) {
        if (!run->has_advanced)
            continue;
        run->has_advanced = false;
        if (units_count(w->db, run->job.id))
            progress_update(&run->progress, w->db, &run->job);
        else
            queue_finish_run(w, run);
    }
}
