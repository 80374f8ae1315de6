/* The table stallings_subgroups(job) and the function stallings_find(job, g [, line]), which
 * docs/packed.md describes. */
#ifndef SCHEMA_EXTENSION_SUBGROUPS_SUBGROUPS_H
#define SCHEMA_EXTENSION_SUBGROUPS_SUBGROUPS_H

#include <sqlite3ext.h>

/* Each returns SQLite's code. */
int subgroups_register(sqlite3 *db);
int find_register(sqlite3 *db);

#endif
