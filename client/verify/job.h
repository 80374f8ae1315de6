/* Checking what a job says of itself against the rows that it has. */
#ifndef CLIENT_VERIFY_JOB_H
#define CLIENT_VERIFY_JOB_H

#include "client/verify/audit.h"

/* Checks all that the database says of a job. Fill in the first three fields. */
void audit_job(audit *a);

#endif
