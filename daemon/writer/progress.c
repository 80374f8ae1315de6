#include "daemon/writer/progress.h"

#include "core/search/problem/formula.h"
#include "schema/job/groups.h"
#include "schema/job/units.h"
#include "schema/program/clock.h"

#include <math.h>

static const double window_seconds = 15;
static const double almost_done = 0.999;
static const double shortest_trial_seconds = 1, longest_trial_seconds = 60;
static const double straggler_seconds = 0.5, straggler_factor = 20;

static progress_mark measure(const progress *p, database *db, const job *j)
{
    job_work work = units_measure(db, j);
    if (j->spec.has_groups)
        return (progress_mark){clock_now(), work.results, (double)p->groups_done,
                               (double)(p->groups - p->groups_done)};
    if (p->known_size > 0)
        return (progress_mark){clock_now(), work.results, work.subgroups,
                               fmax(p->known_size - work.subgroups, 0)};
    return (progress_mark){clock_now(), work.results, work.spent, work.left};
}

void progress_start(progress *p, database *db, const job *j)
{
    index_formula formula;
    p->known_size =
        j->spec.shards <= 1 && index_formula_find(&formula, &j->spec) ? formula.total : 0;
    group_counts groups = groups_count(db, j);
    p->groups = groups.all;
    p->groups_done = groups.in[GROUP_DONE];
    p->older = p->newer = p->early = p->later = measure(p, db, j);
    units_set_speed(db, j->id, NAN, NAN);
}

/* Sampling tends to miss the few huge subtrees of a lopsided tree. If the estimate of the whole has
 * been growing, expect at least as much again. */
static double expect_left(progress *p, progress_mark now)
{
    if (now.done >= 2 * p->later.done) {
        p->early = p->later;
        p->later = now;
    }
    return fmax(now.left, now.done + now.left - p->early.done - p->early.left);
}

void progress_count_group(progress *p, double seconds)
{
    p->groups_done++;
    p->timed_groups++;
    p->their_seconds += seconds;
}

/* The groups that are done say nothing of one that has had far longer than they took. */
static bool has_straggler(const progress *p, database *db, const job *j)
{
    double slowest = 0;
    for (sqlite3_stmt *groups = groups_list_slowest(db, j->id, 1); sql_next(db, groups);)
        slowest = sqlite3_column_double(groups, GROUP_SECONDS);
    return slowest >
           fmax(straggler_seconds, straggler_factor * p->their_seconds / fmax(p->timed_groups, 1));
}

/* A forecast is on trial until half its time is up. It proves false if the end has by then moved
 * away by as much, so that it has come no nearer. */
static void try_forecast(progress *p, double now, double seconds_left)
{
    double promised = p->promised_end - p->promised_at;
    if (!isfinite(seconds_left) ||
        (p->promised_at > 0 &&
         now - p->promised_at <
             fmax(fmin(promised / 2, longest_trial_seconds), shortest_trial_seconds)))
        return;
    bool is_nearer =
        now + seconds_left - p->promised_end < (p->is_doubted ? 0.25 : 1) * (now - p->promised_at);
    p->is_doubted = p->promised_at > 0 && !is_nearer &&
                    (promised < 2 * longest_trial_seconds || seconds_left > 1.5 * promised);
    p->promised_at = now;
    p->promised_end = now + seconds_left;
}

void progress_update(progress *p, database *db, const job *j)
{
    progress_mark now = measure(p, db, j);
    double left = expect_left(p, now);
    double seconds = now.time - p->older.time;
    double seconds_left = left * seconds / (now.done - p->older.done);
    if (p->known_size <= 0)
        try_forecast(p, now.time, seconds_left);
    bool has_share = j->spec.has_groups || (j->has_estimate && !p->is_doubted);
    bool has_time = has_share && !p->is_doubted && !(j->spec.has_groups && has_straggler(p, db, j));
    double share = now.done > 0 ? fmin(now.done / (now.done + left), almost_done) : 0;
    sql_run(db, "UPDATE jobs SET progress = iif(?, max(progress, ?), 0) WHERE id = ?",
            SQL_INT(has_share), SQL_REAL(share), SQL_INT(j->id));
    units_set_speed(db, j->id, (now.results - p->older.results) / seconds,
                    has_time ? seconds_left : NAN);
    if (now.time - p->newer.time >= window_seconds) {
        p->older = p->newer;
        p->newer = now;
    }
}
