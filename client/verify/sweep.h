/* Examining a query's rows in parallel. */
#ifndef CLIENT_VERIFY_SWEEP_H
#define CLIENT_VERIFY_SWEEP_H

#include "client/verify/audit.h"
#include "client/verify/group.h"

/* One thread's share of a sweep. */
typedef struct {
    const audit *audit;
    tally totals;
    buffer scratch;
    stallings_error fault;
    known_group group;  /* of the row, if the sweep has groups */
    uint64_t signature; /* a sum for the examination to add to */

    /* An examination may set these for its row. */
    int64_t offset;       /* of the fault from the row's number */
    uint64_t fingerprint; /* which no other row of its group may have, unless it is 0 */
} examiner;

/* Whether a row is sound; if not, it sets e->fault. It must not touch the database. */
typedef bool (*examination)(examiner *e, const sql_value *values);

typedef struct {
    const char *noun; /* with the number in a column, it names a row */
    examination examine;
    int number_column;
    bool has_group; /* that on the line in a column, or in -1 the job's only one */
    int line_column;
    uint64_t signature; /* the examiners' sum */
} sweep;

/* Examines each of a query's rows, on all the CPUs. Returns how many there were. */
int64_t sweep_rows(audit *a, tally *totals, sqlite3_stmt *rows, sweep *s);

#endif
