/* Keeping the statistics of a user's ANALYZE out of our own query plans.
 *
 * Every query here is written for the plan that SQLite picks when it has none. Statistics from when
 * a table was tiny turn lookups into scans, and joins quadratic, and SQL has no way to insist on a
 * lookup by rowid. So a connection reads the schema without them. They stay in the file. */
#ifndef SCHEMA_DATABASE_STATISTICS_H
#define SCHEMA_DATABASE_STATISTICS_H

#include <sqlite3.h>

/* Call it before any statement that names a table. It lasts until another connection changes the
 * schema, so what the daemon runs for each row must also name its index (INDEXED BY). */
void statistics_ignore(sqlite3 *handle);

#endif
