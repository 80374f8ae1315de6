/* The formats of the database. Format n is made from format n - 1 by migrations/n.sql; a released
 * file is never edited. */
#ifndef SCHEMA_DATABASE_MIGRATIONS_H
#define SCHEMA_DATABASE_MIGRATIONS_H

#include "schema/database/sql.h"

enum { APPLICATION_ID = 0x5374616c }; /* "Stal" */

int migrations_latest(void);

/* Brings an empty or older database to the latest format, in one transaction. */
void migrations_apply(database *db);

#endif
