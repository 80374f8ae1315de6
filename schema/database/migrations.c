#include "schema/database/migrations.h"

#include "schema/database/lock.h"

#include <stdio.h>

#define EMBED(n)                                                                                   \
    __asm__(".pushsection .rodata\n"                                                               \
            "migration_" #n ": .incbin \"schema/migrations/" #n ".sql\"\n"                         \
            ".byte 0\n"                                                                            \
            ".popsection");                                                                        \
    extern const char migration_##n[] __attribute__((visibility("hidden")))

EMBED(1);
EMBED(2);
static const char *const scripts[] = {migration_1, migration_2};

int migrations_latest(void)
{
    return (int)(sizeof scripts / sizeof *scripts);
}

static void advance(database *db, int format)
{
    for (; db->format < format && !db->failed; db->format++) {
        char stamp[80];
        sql_script(db, scripts[db->format]);
        snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                 APPLICATION_ID, db->format + 1);
        sql_script(db, stamp);
    }
}

void migrations_open_model(database *model, int format)
{
    *model = (database){.path = "an empty database"};
    if (sqlite3_open(":memory:", &model->handle) != SQLITE_OK)
        sql_fail(model);
    advance(model, format);
}

void migrations_close_model(database *model)
{
    sql_forget_statements(model);
    sqlite3_close(model->handle);
}

/* Tables, views, indexes and triggers, and the columns of tables as "table.column". */
#define EVERY_NAME                                                                                 \
    "SELECT type, name FROM sqlite_master UNION ALL SELECT 'column', t.name || '.' || c.name"      \
    " FROM sqlite_master AS t, pragma_table_info(t.name) AS c WHERE t.name = 'jobs'"

static bool has_name(database *db, const char *name)
{
    return sql_integer(db, "SELECT 1 FROM (" EVERY_NAME ") WHERE name = ? COLLATE NOCASE",
                       sql_text(name));
}

/* Renaming what a user made would break their scripts in silence, so that is left to them. */
static void refuse_taken_names(database *db)
{
    database old;
    database new;
    migrations_open_model(&old, db->format);
    migrations_open_model(&new, migrations_latest());
    for (sqlite3_stmt *names = sql_query(&new, EVERY_NAME); sql_next(&new, names);) {
        const char *name = sql_column_text(names, 1);
        if (!has_name(&old, name) && has_name(db, name))
            sql_fail_because(
                db,
                "cannot upgrade it to format %d, which needs the name %s; nothing was changed. "
                "Rename what you made under that name (ALTER TABLE ... RENAME), and try again",
                migrations_latest(), name);
    }
    migrations_close_model(&old);
    migrations_close_model(&new);
}

void migrations_apply(database *db)
{
    sql_begin(db);
    /* Read under the lock: another process may have got here first. */
    db->format = (int)sql_integer(db, "PRAGMA user_version");
    if (db->format > 0 && db->format < migrations_latest()) {
        pid_t daemon = lock_holder(db);
        if (daemon)
            sql_fail_because(
                db,
                "an older stallingsd (pid %d) serves it, so it cannot be upgraded to format %d; "
                "stop that daemon, and try again. Its jobs will go on from where they are",
                daemon, migrations_latest());
        refuse_taken_names(db);
    }
    advance(db, migrations_latest());
    sql_commit(db);
}
