/* What the commands on jobs share: finding the job that was named, and showing it. */
#ifndef CLIENT_COMMON_NAMED_JOB_H
#define CLIENT_COMMON_NAMED_JOB_H

#include "client/common/command.h"
#include "schema/database/database.h"
#include "schema/job/job.h"

/* Opens --db and reads the job whose id is the first operand. Returns an exit status, and has
 * complained unless it is 0. Close the database and clear the job in either case. */
int job_open(database *db, job *j, const arguments *args, database_access access);

/* Starts a read transaction and reads the job again, so that it and its rows are of one moment. */
int job_read_in_snapshot(database *db, job *j);

/* The exit status that suits the database's state, after complaining if it has failed. */
int database_conclude(const database *db);

/* Prints the job's definition, after its name if it has one, with no line end. */
void job_print_title(const job *j);

#endif
