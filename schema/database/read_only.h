/* A layer under SQLite (a VFS) that reads a database and makes no file beside it.
 *
 * SQLite's own readers make FILE-wal and FILE-shm if they are missing. That fails in a folder that
 * the reader cannot write, and in one that it can, another user's files lock the owner out. Here a
 * missing log reads as an empty one, and a missing FILE-shm as one that no writer keeps up. SQLite
 * then looks again at the start of each transaction, and joins a writer that has come
 * (sqlite.org/wal.html, "Read-Only Databases").
 *
 * Without FILE-shm there is no lock to hold off a checkpoint. So a transaction takes the lock as
 * soon as there is one, and until then checks after each read that the file has not changed. It
 * sees one true state of the database, or fails. */
#ifndef SCHEMA_DATABASE_READ_ONLY_H
#define SCHEMA_DATABASE_READ_ONLY_H

#include <sqlite3.h>

/* The query of a URI that opens a database in this way. */
const char *read_only_uri_query(void);

/* Why this layer has failed a read of the connection, or NULL. That is never damage. */
const char *read_only_obstacle(sqlite3 *handle);

#endif
