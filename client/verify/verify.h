/* Auditing a database. Everything is worked out again from the canonical forms, by folding, which
 * shares no code with the searches that wrote the rows. The caller holds a read transaction.
 *
 * Memory does not grow with the number of rows. */
#ifndef CLIENT_VERIFY_VERIFY_H
#define CLIENT_VERIFY_VERIFY_H

#include "schema/job/job.h"
#include "schema/store/stored.h"

/* What is damaged. The first few of each sort are kept, and all are counted. {0} is none. */
typedef struct {
    int64_t count, of_rows;
    buffer kept; /* of finding */
} findings;

typedef struct {
    int64_t job_id;   /* or 0 */
    const char *noun; /* "subgroup" or "line" for one row, else NULL */
    int64_t number;   /* of that row */
    stallings_error what;
} finding;

void findings_add(findings *all, const finding *f);
void findings_note(findings *all, int64_t job_id, const char *format, ...) PRINTF_LIKE(3, 4);

/* Moves the findings of `first` to the front of `all`. */
void findings_put_first(findings *all, findings *first);

/* The i-th that was kept, or NULL. */
const finding *findings_at(const findings *all, size_t i);

/* Appends "job 1, subgroup 17: rank is 4, ...". */
void finding_describe(buffer *out, const finding *f);

/* The audit of one job, or with no job of the subgroups that belong to none. */
typedef struct {
    database *db;
    const job *job;
    findings *findings;
    stallings_words *relators;
    int64_t subgroups, inputs; /* refolded */
} audit;

/* Checks all that the database says of a job. Fill in the first three fields. */
void audit_job(audit *a);

/* Checks that the tables are all there, and what holds between jobs. */
void audit_schema(audit *a);
void audit_ownership(audit *a);

/* SQLite's own check of the file, on a connection of its own. */
void audit_file(findings *all, const char *path);

/* ---- The parts of audit_job ---- */

/* Whether the job can have a subgroup of this rank and index. */
bool audit_shape_fits(const census_spec *spec, int64_t rank, int64_t index, stallings_error *why);

/* Each checks the stored rows and tallies what they really are. */
void audit_subgroups(audit *a, tally *totals, sqlite3_stmt *rows);
void audit_inputs(audit *a, tally *totals);

/* One thread's share of a sweep. */
typedef struct {
    const audit *audit;
    tally totals;
    buffer scratch;
    stallings_error fault;
} examiner;

/* Whether a row is sound; if not, it sets e->fault. It must not touch the database. */
typedef bool (*examination)(examiner *e, const sql_value *values);

/* Examines each of a query's rows, on all the CPUs. Its first column is the number that, after
 * `noun`, names the row. Returns how many there were. */
int64_t sweep_rows(audit *a, tally *totals, sqlite3_stmt *rows, const char *noun,
                   examination examine);

#endif
