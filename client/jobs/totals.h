/* Printing a job with its totals. */
#ifndef CLIENT_JOBS_TOTALS_H
#define CLIENT_JOBS_TOTALS_H

#include "client/common/named_job.h"

/* As one JSON object, with no line end. It has totals only if it is done. */
void job_print_json(database *db, const job *j, bool lists_groups);

/* The totals of a job that is done, as FORMAT_TEXT or FORMAT_JSON. */
void totals_print(database *db, const job *j, int format);

#endif
