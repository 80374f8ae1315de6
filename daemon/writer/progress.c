#include "daemon/writer/progress.h"

#include "core/search/index/sims/hall.h"
#include "schema/program/clock.h"

#include <math.h>

static const double window_seconds = 15;
static const double almost_done = 0.999;

static progress_mark measure(const progress *p, database *db, int64_t id)
{
    progress_mark mark = {.time = clock_now()};
    sqlite3_stmt *sums = sql_query(
        db,
        "SELECT total(count), total(weight), (SELECT effort FROM internal_runs WHERE job_id = ?1),"
        " (SELECT total(effort) FROM internal_units WHERE job_id = ?1) "
        "FROM internal_counts WHERE job_id = ?1",
        SQL_INT(id));
    if (sql_next(db, sums)) {
        mark.results = sqlite3_column_double(sums, 0);
        mark.done = sqlite3_column_double(sums, p->known_size > 0 ? 1 : 2);
        mark.left =
            p->known_size > 0 ? fmax(p->known_size - mark.done, 0) : sqlite3_column_double(sums, 3);
    }
    sqlite3_reset(sums);
    return mark;
}

void progress_start(progress *p, database *db, const job *j)
{
    bool is_known = j->spec.shards <= 1 && hall_applies(&j->spec);
    p->known_size = is_known ? hall_total(&j->spec, false) : 0;
    p->older = p->newer = p->early = p->later = measure(p, db, j->id);
    sql_run(db, "UPDATE internal_runs SET rate = NULL, seconds_left = NULL WHERE job_id = ?",
            SQL_INT(j->id));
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
    double share = now.done > 0 ? fmin(now.done / (now.done + left), almost_done) : 0;
    sql_run(db, "UPDATE jobs SET progress = max(progress, ?) WHERE id = ?", SQL_REAL(share),
            SQL_INT(j->id));
    sql_run(db, "UPDATE internal_runs SET rate = ?, seconds_left = ? WHERE job_id = ?",
            SQL_REAL((now.results - p->older.results) / seconds),
            isfinite(seconds_left) ? SQL_REAL(seconds_left) : SQL_NULL, SQL_INT(j->id));
    if (now.time - p->newer.time >= window_seconds) {
        p->older = p->newer;
        p->newer = now;
    }
}
