/* The sections of a report that show results. Each appends HTML. */
#ifndef CLIENT_REPORT_SECTIONS_H
#define CLIENT_REPORT_SECTIONS_H

#include "client/report/html.h"
#include "schema/inspect/summaries.h"

/* Totals by index and, unless the index decides it, by rank, each as a chart and a table. */
void report_totals(buffer *out, database *db, const job *j);

/* Totals by each invariant that was asked for, and by group. */
void report_covers(buffer *out, database *db, const job *j);

/* For many groups: their states, and those that are not done. */
void report_groups(buffer *out, database *db, const job *j);

/* For quotients onto targets: the share of the groups that map onto each. */
void report_targets(buffer *out, database *db, const job *j);

/* A few of the job's subgroups, drawn if Graphviz is there. */
void report_gallery(buffer *out, database *db, const job *j);

#endif
