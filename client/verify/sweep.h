/* Examining a query's rows in parallel. */
#ifndef CLIENT_VERIFY_SWEEP_H
#define CLIENT_VERIFY_SWEEP_H

#include "client/verify/audit.h"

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
