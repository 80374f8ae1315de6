/* The formats of the database. Format n is made from format n - 1 by migrations/n.sql; a released
 * file is never edited. */
#ifndef SCHEMA_DATABASE_MIGRATIONS_H
#define SCHEMA_DATABASE_MIGRATIONS_H

#include "schema/database/sql.h"

enum { APPLICATION_ID = 0x5374616c }; /* "Stal" */

int migrations_latest(void);

/* Brings an empty or older database to the latest format, in one transaction. Refuses while a
 * daemon serves it, or if it needs a name of the user's and cannot rename that; what it renames, it
 * logs. */
void migrations_apply(database *db);

/* An empty database of some format, in memory. */
void migrations_open_model(database *model, int format);
void migrations_close_model(database *model);

#endif
