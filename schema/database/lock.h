/* One daemon to a database. The daemon locks FILE-lock, and not the database itself, because
 * closing a second descriptor of that would drop SQLite's locks. */
#ifndef SCHEMA_DATABASE_LOCK_H
#define SCHEMA_DATABASE_LOCK_H

#include "schema/database/sql.h"

#include <limits.h>
#include <sys/types.h>

typedef struct {
    int descriptor; /* -1 if not held */
    char path[PATH_MAX + sizeof "-lock"];
} daemon_lock;

/* The error names the daemon that holds it. */
bool lock_take(daemon_lock *lock, const database *db, stallings_error *error);
void lock_release(daemon_lock *lock);

/* The pid of the daemon that serves the database, -1 if it is out of sight in another namespace,
 * or 0 if there is none. Not for the daemon itself to call. */
pid_t lock_holder(const database *db);

#endif
