/* The table `internal_feed`, which shows SQLite rows that lie in memory. One INSERT ... SELECT from
 * it stores thousands of rows, with none of the cost of binding and running a statement for each.
 */
#ifndef SCHEMA_STORE_FEED_H
#define SCHEMA_STORE_FEED_H

#include "core/census/row.h"
#include "schema/database/sql.h"

/* The columns are `canonical`, `graph` and `ambient_rank`, and the rowid is the place in `rows`. */
typedef struct {
    const row *const *rows;
    size_t count;
    int64_t ambient_rank; /* as row_ambient_rank takes it */
} feed;

/* Makes the table show whatever *source holds when a statement runs. */
void feed_attach(database *db, feed *source);

#endif
