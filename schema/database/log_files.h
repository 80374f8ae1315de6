/* The write-ahead log FILE-wal and its index FILE-shm, which SQLite makes under the name of whoever
 * comes first. `file` is the database's name with links resolved. */
#ifndef SCHEMA_DATABASE_LOG_FILES_H
#define SCHEMA_DATABASE_LOG_FILES_H

#include "core/base/error.h"

#include <limits.h>
#include <sqlite3.h>

typedef struct {
    char path[PATH_MAX + sizeof "-wal"];
} log_file_name;

log_file_name log_file(const char *file, const char *suffix);

/* The size of FILE-wal; 0 if there is none. */
double log_files_bytes(const char *file);

/* Whether this process can make them, and they would be the database owner's. */
bool log_files_may_be_made(const char *file);

/* Whether those that exist allow R_OK or W_OK. The error says whose they are. */
bool log_files_allow(const char *file, int mode, stallings_error *error);

/* Removes them if the log is empty and no other connection is open. Only before the connection's
 * first statement. */
void log_files_remove_unused(sqlite3 *handle);

/* Gives them the database's group, as far as this user may. They have its mode already. */
void log_files_share(const char *file);

/* Whether all that the log holds is in the database file too. */
bool log_files_are_copied(sqlite3 *handle);

#endif
