/* A row of `jobs`, with what the internal tables know of it. */
#ifndef SCHEMA_JOB_JOB_H
#define SCHEMA_JOB_JOB_H

#include "schema/database/sql.h"
#include "schema/job/spec.h"
#include "schema/store/store.h"

typedef enum { JOB_QUEUED, JOB_RUNNING, JOB_PAUSED, JOB_DONE, JOB_FAILED, JOB_CANCELLED } job_state;
extern const char *const job_states[];

typedef struct {
    int64_t id;
    census_spec spec;
    bool is_sound;         /* whether the definition makes sense */
    stallings_error fault; /* if not, why */
    char *name, *error, *certificate, *version;
    int64_t priority;
    bool force;
    double group_seconds; /* or 0 */

    job_state state;
    double progress, seconds; /* since it started, to its end or now */
    int64_t found;            /* -1 if it cannot be known */
    int64_t added;
    int64_t total; /* of job_counts */

    bool has_started;
    bool has_list;     /* a summary of its lines or groups */
    bool has_estimate; /* of what is left, so that its progress means something */
    int64_t merged_from, list_digest;
    double effort;
    double rate, seconds_left; /* negative if not known */
} job;

/* Returns whether there is such a job. Clear it in either case. */
bool job_read(job *j, database *db, int64_t id);
void job_clear(job *j);

/* The place of an option in a query that has `jobs.*` from `first` on, or -1 in a format that lacks
 * it. */
int job_option_column(const database *db, sqlite3_stmt *query, int first, const job_option *o);

/* Inserts the definition, name, priority, force and state. Returns the id. */
int64_t job_insert(database *db, const job *j);

/* Whether the two compute the same results. */
bool job_equal(const job *a, const job *b);

void job_fail(database *db, int64_t id, const char *why);

/* How the store is to take the job's rows. */
static inline store_target job_store_target(int64_t id, const census_spec *spec)
{
    return (store_target){id, census_ambient_rank(spec), census_has_covers(spec),
                          census_columns(spec), spec->kind == CENSUS_QUOTIENTS};
}

/* The name of a table and the id, for each job that is gone but still has rows there. */
sqlite3_stmt *job_list_strays(database *db);

#endif
