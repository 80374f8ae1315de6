/* Naming a job's groups that are not done. */
#ifndef CLIENT_JOBS_GROUP_LINES_H
#define CLIENT_JOBS_GROUP_LINES_H

#include "schema/job/groups.h"

#include <stdio.h>

/* Appends "NAME (line 5)" for a row of schema/job/groups.h, with a long name cut short. */
void group_describe(buffer *out, sqlite3_stmt *group);

/* Prints a line for each of the first few that are paused or failed, after `indent`. */
void groups_print_stopped(FILE *out, const char *indent, database *db, const job *j);

/* Prints all that are not done, as a JSON list. */
void groups_print_json(database *db, const job *j);

#endif
