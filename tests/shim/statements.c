/* Preloaded into the real programs, this appends each statement that they prepare to the file
 * $STATEMENTS, on a line of its own. */
#include <dlfcn.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int sqlite3_prepare_v3(sqlite3 *db, const char *zSql, int nByte, unsigned prepFlags,
                       sqlite3_stmt **ppStmt, const char **pzTail)
{
    int (*real)(sqlite3 *, const char *, int, unsigned, sqlite3_stmt **, const char **);
    void *symbol = dlsym(RTLD_NEXT, "sqlite3_prepare_v3");
    memcpy(&real, &symbol, sizeof symbol);
    const char *path = getenv("STATEMENTS");
    FILE *out = path ? fopen(path, "a") : NULL;
    if (out) {
        fprintf(out, "%s\n", zSql);
        fclose(out);
    }
    return real(db, zSql, nByte, prepFlags, ppStmt, pzTail);
}
