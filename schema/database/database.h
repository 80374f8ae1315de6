/* Opening a census database: recognising it, creating it and bringing its format up to date. */
#ifndef SCHEMA_DATABASE_DATABASE_H
#define SCHEMA_DATABASE_DATABASE_H

#include "schema/database/sql.h"
#include "schema/program/command_line.h"

typedef enum {
    DATABASE_READ,  /* it must exist; it is never migrated, written or checkpointed */
    DATABASE_WRITE, /* it must exist, and keeps its format */
    DATABASE_CREATE /* it is made, or brought up to the latest format */
} database_access;

/* --db FILE, and the file it names: by default $STALLINGS_DB, else census.db. */
extern const option database_option[];
const char *database_path(const arguments *args);

/* A file that is not ours, or is of a newer format, is refused untouched. The connection never
 * checkpoints by itself (see pace.h). Close it even if this fails. */
bool database_open(database *db, const char *path, database_access access);
void database_close(database *db);

/* The size of the write-ahead log's file. */
double database_log_bytes(const database *db);

/* The exit status that suits its failure. */
static inline int database_exit_status(const database *db)
{
    return db->misused ? EXIT_USAGE : EXIT_FAILED;
}

#endif
