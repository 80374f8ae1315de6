/* What the commands on jobs share: finding the job that was named, and showing it. */
#ifndef CLIENT_JOBS_JOBS_H
#define CLIENT_JOBS_JOBS_H

#include "client/command/command.h"
#include "schema/database/database.h"
#include "schema/job/job.h"

/* Opens --db and reads the job whose id is the first operand. Returns an exit status, and has
 * complained unless it is 0. Close the database and clear the job in either case. */
int job_open(database *db, job *j, const arguments *args, database_access access);

/* The exit status that suits the database's state, after complaining if it has failed. */
int database_conclude(const database *db);

/* Prints the job's definition, after its name if it has one, with no line end. */
void job_print_title(const job *j);

/* Prints the job as one JSON object, with no line end. It has totals only if it is done. */
void job_print_json(database *db, const job *j);

/* Prints the totals of a job that is done, as FORMAT_TEXT or FORMAT_JSON. */
void totals_print(database *db, const job *j, int format);

#endif
