#include "daemon/writer/results.h"

#include "core/census/lines.h"
#include "daemon/writer/queue.h"
#include "schema/job/admit.h"
#include "schema/job/groups.h"
#include "schema/job/units.h"
#include "schema/packed/blocks.h"
#include "schema/program/log.h"
#include "schema/store/covers.h"
#include "schema/store/totals.h"

#include <inttypes.h>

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

/* A group is held to the guard that a job on it alone would be. */
static void credit_group(writer *w, writer_run *run, group_report report)
{
    const job *j = &run->job;
    group_state state = groups_credit(w->db, j, report.line, report.seconds);
    if (state == GROUP_DONE)
        progress_count_group(&run->progress, report.seconds);
    census_plan plan = {report.size, report.bytes, report.effort};
    stallings_error why;
    bool is_refused = state != GROUP_DONE && plan.effort > 0 &&
                      !admit_job(&plan, j, database_file(w->db), SPEC_COLUMNS, &why);
    if (is_refused)
        results_fail_group(w, run, report.line, why.message);
    else if (plan.effort > 0)
        groups_admit(w->db, j->id, report.line);
    if (is_refused || state == GROUP_PAUSED)
        queue_hold_group(w, run, report.line);
}

void results_fail_group(writer *w, const writer_run *run, int64_t line, const char *why)
{
    groups_fail(w->db, run->job.id, line, why);
    log_line(LEVEL_INFO, "job %" PRId64 ": the group on line %" PRId64 " failed: %s", run->job.id,
             line, why);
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
    span groups = get_span(&in);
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
    for (reader reports = {groups}; reports.rest.size;)
        credit_group(w, run, group_report_get(&reports));
    run->has_advanced = true;
}

void results_settle(writer *w)
{
    for (writer_run *run = w->runs; run < w->runs + MAX_RUNS; run++) {
        if (!run->has_advanced)
            continue;
        run->has_advanced = false;
        if (units_are_left(w->db, run->job.id))
            progress_update(&run->progress, w->db, &run->job);
        else
            queue_finish_run(w, run);
    }
}
