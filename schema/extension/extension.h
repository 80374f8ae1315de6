/* The SQL functions and tables of stallings_sql.so, for the programs that link them in. */
#ifndef SCHEMA_EXTENSION_EXTENSION_H
#define SCHEMA_EXTENSION_EXTENSION_H

#include <sqlite3.h>

/* SQLite derives this name from the file's. */
__attribute__((visibility("default"))) int
sqlite3_stallingssql_init(sqlite3 *db, char **message, const sqlite3_api_routines *api);

/* Gives them to every connection that this process opens from now on. False if memory runs out. */
#define extension_enable()                                                                         \
    (sqlite3_auto_extension((void (*)(void))sqlite3_stallingssql_init) == SQLITE_OK)

#endif
