/* Checking stored rows. Each function also tallies what they really are. */
#ifndef CLIENT_VERIFY_ROWS_H
#define CLIENT_VERIFY_ROWS_H

#include "client/verify/audit.h"

/* Rows of `subgroups`: against themselves, and against the definition of the job if there is one.
 */
void audit_subgroups(audit *a, tally *totals, sqlite3_stmt *rows);

/* The job's lines in job_inputs, and its rows in `covers`. */
void audit_inputs(audit *a, tally *totals);
void audit_covers(audit *a, tally *totals);

/* The results of a packed job, and of a `quotients` job. */
void audit_blocks(audit *a, tally *totals);
void audit_quotients(audit *a, tally *totals);

/* Its totals by group and values, its groups' states and its checksum, with no result at hand. */
void audit_counts(audit *a);

#endif
