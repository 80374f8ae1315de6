/* A row of `jobs`, with what the internal tables know of it. */
#ifndef SCHEMA_JOB_JOB_H
#define SCHEMA_JOB_JOB_H

#include "schema/database/sql.h"
#include "schema/job/spec.h"

typedef enum { JOB_QUEUED, JOB_RUNNING, JOB_PAUSED, JOB_DONE, JOB_FAILED, JOB_CANCELLED } job_state;
extern const char *const job_states[];

typedef struct {
    int64_t id;
    census_spec spec;
    bool is_sound;         /* whether the definition makes sense */
    stallings_error fault; /* if not, why */
    char *name, *error, *certificate;
    int64_t priority;
    bool force;

    job_state state;
    double progress, seconds; /* since it started, to its end or now */
    int64_t found;            /* -1 if it cannot be known */
    int64_t added;
    int64_t total; /* of job_counts */

    bool has_started, has_list;
    int64_t merged_from, list_digest;
    double effort, rate;
    double seconds_left; /* negative if not known */
} job;

/* Returns whether there is such a job. Clear it in either case. */
bool job_read(job *j, database *db, int64_t id);
void job_clear(job *j);

/* Inserts the definition, name, priority, force and state, and the list's summary if it has one.
 * Returns the id. */
int64_t job_insert(database *db, const job *j);

/* Whether the two compute the same results. */
bool job_equal(const job *a, const job *b);

/* Adds a line to the digest of a list. */
int64_t job_list_digest(int64_t digest, int64_t line, span generators);

/* Adds the lines that job_inputs holds to the job's summary of its list, in memory only. */
void job_measure_list(job *j, database *db);

/* Summarises the lines of a list job that was queued by plain SQL. */
void job_summarise_list(job *j, database *db);

/* Adds to the job's totals. */
void job_add_count(database *db, int64_t id, tally_cell cell);

void job_fail(database *db, int64_t id, const char *why);

#endif
