/* How a bulk writer shares the database: it leaves gaps for other writers, checkpoints in them, and
 * watches for a reader that makes the write-ahead log grow.
 *
 * A waiting sqlite3 shell tries again every 100 ms, so a gap has to be longer than that, and come
 * well within the two seconds that the manual tells users to wait. */
#ifndef SCHEMA_DATABASE_PACE_H
#define SCHEMA_DATABASE_PACE_H

#include "schema/database/database.h"

/* A transaction should end after about this long. */
#define PACE_TRANSACTION_SECONDS 0.25

/* A log this large is being held by a reader. */
#define PACE_LARGE_LOG_BYTES 512e6

typedef struct {
    database *db;
    bool checkpoints;
    double last_gap, last_commit;
    int frames, copied; /* in the log, and of those in the database file */
    double next_warning;
} pace;

/* Tunes the connection for bulk writing. Only one process should checkpoint a database: SQLite 3.40
 * has a rare race between one connection's checkpoint and another's write. */
void pace_init(pace *p, database *db, bool checkpoints);

bool pace_begin(pace *p);

/* Commits. Call pace_rest next, once those who wait for the commit have been told. */
bool pace_commit(pace *p);

/* Checkpoints and pauses, if either is due. */
void pace_rest(pace *p);

/* Copies the log into the database, as far as readers allow. */
void pace_checkpoint(pace *p);

#endif
