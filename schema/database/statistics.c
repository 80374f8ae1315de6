#include "schema/database/statistics.h"

#include <stddef.h>

/* SQLite ends its reading of the schema with SELECT tbl, idx, stat FROM sqlite_stat1, and does
 * without the rows if that is interrupted. It keeps no text of the statement. */
static int is_reading_statistics(void *handle)
{
    for (sqlite3_stmt *s = sqlite3_next_stmt(handle, NULL); s; s = sqlite3_next_stmt(handle, s))
        if (sqlite3_column_count(s) == 3 && sqlite3_stricmp(sqlite3_column_name(s, 2), "stat") == 0)
            return 1;
    return 0;
}

/* If this fails, the next statement reads the schema as usual, and reports any fault. */
void statistics_ignore(sqlite3 *handle)
{
    sqlite3_progress_handler(handle, 1, is_reading_statistics, handle);
    sqlite3_exec(handle, "SELECT 1 FROM sqlite_master LIMIT 0", NULL, NULL, NULL);
    sqlite3_progress_handler(handle, 0, NULL, NULL);
}
