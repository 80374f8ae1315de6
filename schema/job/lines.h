/* The numbered lines of a job: a list's in job_inputs, or groups in job_groups. Their summary is
 * recorded once, and from then on they are fixed. */
#ifndef SCHEMA_JOB_LINES_H
#define SCHEMA_JOB_LINES_H

#include "core/census/lines.h"
#include "schema/job/job.h"

/* Adds a line to the job's digest, and if it is the job's own, and not another shard's, to the rest
 * of its summary. In memory only. `name` is a group's. */
void lines_note(job *j, census_line line, span name, bool is_own);

/* Within a transaction, stores one line; and after the last, the summary. */
void lines_insert(database *db, const job *j, census_line line, span name);
void lines_insert_summary(database *db, const job *j);

/* A group's own options, for group_options_apply. They lie in `memory`. */
span lines_options(buffer *memory, database *db, int64_t id, const census_spec *spec, int64_t line);

/* Sums up the lines that the database holds for the job, in `held`. */
void lines_measure(job *held, database *db, const job *j);

/* Checks and summarises the lines of a job that was queued by plain SQL. */
bool lines_summarise(job *j, database *db, stallings_error *error);

/* Appends the lines from `first` up to `end` for a unit: at least one, and about `bytes` of them.
 * Returns the first that is left out, or 0. */
int64_t lines_fetch(buffer *out, database *db, int64_t id, const census_spec *spec, int64_t first,
                    int64_t end, size_t bytes);

/* Gives the job `to` the groups of the job `from` in another database. */
void lines_copy_groups(database *db, int64_t to, database *source, int64_t from);

#endif
