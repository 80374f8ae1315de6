#include "daemon/writer/progress.h"

#include "core/search/problem/formula.h"
#include "schema/job/units.h"
#include "schema/program/clock.h"

#include <math.h>

static const double window_seconds = 15;
static const double almost_done = 0.999;

static progress_mark measure(const progress *p, database *db, int64_t id)
{
    job_work work = units_measure(db, id);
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
    p->older = p->newer = p->early = p->later = measure(p, db, j->id);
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

void progress_update(progress *p, database *db, const job *j)
{
    progress_mark now = measure(p, db, j->id);
    double left = expect_left(p, now);
    double seconds = now.time - p->older.time;
    double seconds_left = left * seconds / (now.done - p->older.done);
    double share =
        j->has_estimate && now.done > 0 ? fmin(now.done / (now.done + left), almost_done) : 0;
    sql_run(db, "UPDATE jobs SET progress = max(progress, ?) WHERE id = ?", SQL_REAL(share),
            SQL_INT(j->id));
    units_set_speed(db, j->id, (now.results - p->older.results) / seconds,
                    j->has_estimate ? seconds_left : NAN);
    if (now.time - p->newer.time >= window_seconds) {
        p->older = p->newer;
        p->newer = now;
    }
}
