/* The parts of the page that `stallings report` writes. Each appends HTML. */
#ifndef CLIENT_REPORT_REPORT_H
#define CLIENT_REPORT_REPORT_H

#include "schema/job/job.h"

/* Any bytes as text, fit for an element or an attribute. */
void html_text(buffer *out, const char *text);

/* The whole page. */
void report_page(buffer *out, database *db, const job *j);

/* Totals by index and by rank, each as a chart and a table. */
void report_totals(buffer *out, database *db, const job *j);

/* A few of the job's subgroups, drawn if Graphviz is there. */
void report_gallery(buffer *out, database *db, const job *j);

#endif
