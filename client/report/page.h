/* The page that `stallings report` writes. */
#ifndef CLIENT_REPORT_PAGE_H
#define CLIENT_REPORT_PAGE_H

#include "schema/job/job.h"

void report_page(buffer *out, database *db, const job *j);

#endif
