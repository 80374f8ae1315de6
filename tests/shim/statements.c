/* Preloaded into the real programs, this appends a line to the file $STATEMENTS for each statement
 * that they finalize: the steps that SQLite took for it in all, and its text. */
#include <dlfcn.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int sqlite3_finalize(sqlite3_stmt *pStmt)
{
    int (*real)(sqlite3_stmt *);
    void *symbol = dlsym(RTLD_NEXT, "sqlite3_finalize");
    memcpy(&real, &symbol, sizeof symbol);
    const char *path = getenv("STATEMENTS");
    FILE *out = path && sqlite3_sql(pStmt) ? fopen(path, "a") : NULL;
    if (out) {
        fprintf(out, "%d ", sqlite3_stmt_status(pStmt, SQLITE_STMTSTATUS_VM_STEP, 0));
        for (const char *c = sqlite3_sql(pStmt); *c; c++)
            fputc(*c == '\n' ? ' ' : *c, out);
        fputc('\n', out);
        fclose(out);
    }
    return real(pStmt);
}
