/* Checking the database as a whole: the file, its tables, and whose each row is. */
#ifndef CLIENT_VERIFY_DATABASE_H
#define CLIENT_VERIFY_DATABASE_H

#include "client/verify/audit.h"

/* Checks that the tables are all there, and what holds between jobs. */
void audit_schema(audit *a);
void audit_ownership(audit *a);

/* SQLite's own check of the file, on a connection of its own. Returns what kept it from reading
 * the file through no fault of the file's, or NULL. */
const char *audit_file(findings *all, const char *path);

#endif
