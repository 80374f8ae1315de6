#include "schema/database/migrations.h"

#include "core/census/lines.h"
#include "schema/database/lock.h"
#include "schema/program/log.h"

#include <stdio.h>

#define EMBED(n)                                                                                   \
    __asm__(".pushsection .rodata\n"                                                               \
            ".globl migration_" #n "\n.hidden migration_" #n "\n"                                  \
            "migration_" #n ": .incbin \"schema/migrations/" #n ".sql\"\n"                         \
            ".byte 0\n"                                                                            \
            ".popsection");                                                                        \
    extern const char migration_##n[] __attribute__((visibility("hidden")))

EMBED(1);
EMBED(2);
EMBED(3);
static const char *const scripts[] = {migration_1, migration_2, migration_3};

int migrations_latest(void)
{
    return (int)(sizeof scripts / sizeof *scripts);
}

static void give_log10(sqlite3_context *result, int count, sqlite3_value **values)
{
    (void)count;
    const char *digits = (const char *)sqlite3_value_text(values[0]);
    if (digits)
        sqlite3_result_double(result, invariants_log10(digits, strlen(digits)));
}

static void give_line(sqlite3_context *result, int count, sqlite3_value **values)
{
    (void)count;
    span position = {sqlite3_value_blob(values[0])};
    position.size = (size_t)sqlite3_value_bytes(values[0]);
    sqlite3_result_int64(result, line_at(position, 1));
}

static void give_is_dealt(sqlite3_context *result, int count, sqlite3_value **values)
{
    (void)count;
    census_spec spec = {.shard = sqlite3_value_int64(values[1]),
                        .shards = sqlite3_value_int64(values[2])};
    sqlite3_result_int(result, group_is_dealt(&spec, sqlite3_value_int64(values[0])));
}

static const char alter[] = "\nALTER TABLE ";

/* Appends the columns that the scripts add to the table whose name starts here, as SQLite would. */
static void put_added_columns(buffer *out, const char *table, int format)
{
    char start[80];
    int size =
        snprintf(start, sizeof start, "%s%.*s ADD COLUMN ", alter, (int)strcspn(table, " "), table);
    for (int n = 0; n < format; n++)
        for (const char *at = scripts[n]; (at = strstr(at, start)); at += size)
            buffer_printf(out, ", %.*s", (int)strcspn(at + size, "\n") - 1, at + size);
}

/* Where they go in the table's statement: at the comma before its key, or else at its end. */
static const char *after_last_column(const char *table)
{
    const char *end = strstr(table, "\n)");
    const char *key = strstr(table, "\n    PRIMARY KEY (");
    return key && key < end ? strchr(memrchr(table, '\n', (size_t)(key - table)), ',') : end + 1;
}

/* SQLite reads the whole schema again after each ALTER TABLE, which would be a third of a small
 * job's time. So a new database gets those columns with their tables. A test holds the two equal.
 */
static void make_afresh(database *db, int format)
{
    static const char create[] = "\nCREATE TABLE ";
    buffer sql = {0};
    for (int n = 0; n < format; n++) {
        for (const char *at = scripts[n], *end; *at; at = end) {
            bool is_table = strncmp(at, create, strlen(create)) == 0;
            end = is_table ? after_last_column(at) : strchrnul(at + 1, '\n');
            if (strncmp(at, alter, strlen(alter)) != 0)
                buffer_add(&sql, at, (size_t)(end - at));
            if (is_table)
                put_added_columns(&sql, at + strlen(create), format);
        }
    }
    sql_script(db, buffer_text(&sql));
    if (sql.failed)
        sql_fail_because(db, "out of memory");
    buffer_clear(&sql);
}

static void advance(database *db, int format)
{
    sqlite3_create_function(db->handle, "internal_log10", 1, SQLITE_UTF8, NULL, give_log10, NULL,
                            NULL);
    sqlite3_create_function(db->handle, "internal_line_at", 1, SQLITE_UTF8, NULL, give_line, NULL,
                            NULL);
    sqlite3_create_function(db->handle, "internal_is_dealt", 3, SQLITE_UTF8, NULL, give_is_dealt,
                            NULL, NULL);
    if (db->format == 0 && format > 0)
        make_afresh(db, format);
    for (int next = db->format; db->format > 0 && next < format; next++)
        sql_script(db, scripts[next]);
    char stamp[80];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
             APPLICATION_ID, format);
    if (db->format < format)
        sql_script(db, stamp);
    db->format = db->failed ? db->format : format;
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

/* Tables, views, indexes and triggers, and the columns of the tables that gain any. */
#define EVERY_NAME                                                                                 \
    "SELECT name FROM sqlite_master UNION ALL"                                                     \
    " SELECT t.name || '.' || c.name FROM sqlite_master AS t,"                                     \
    " pragma_table_info(t.name) AS c WHERE t.name IN ('jobs', 'covers')"

static bool has_name(database *db, const char *name)
{
    return sql_integer(db, "SELECT 1 FROM (" EVERY_NAME ") WHERE name = ? COLLATE NOCASE",
                       sql_text(name));
}

/* Renames a user's table or column, which SQLite follows in their views and triggers. Nothing else
 * can be renamed. `name` is one of ours, and so is plain. */
static bool move_aside(buffer *said, database *db, const char *name)
{
    const char *dot = strchr(name, '.');
    if (!dot &&
        !sql_integer(db, "SELECT type = 'table' FROM sqlite_master WHERE name = ? COLLATE NOCASE",
                     sql_text(name)))
        return false;
    char fresh[120];
    snprintf(fresh, sizeof fresh, "%s_old", name);
    for (int n = 2; has_name(db, fresh); n++)
        snprintf(fresh, sizeof fresh, "%s_old%d", name, n);
    int table = dot ? (int)(dot - name) : (int)strlen(name);
    char statement[400];
    snprintf(statement, sizeof statement, "ALTER TABLE %.*s RENAME %s TO %s", table, name,
             dot ? dot + 1 : "", dot ? fresh + table + 1 : fresh);
    sql_script(db, statement);
    if (db->failed)
        error_format(
            &db->error,
            "%s; the upgrade to format %d needs the name %s, so rename yours. Nothing was changed",
            db->error.message, db->format + 1, name);
    buffer_printf(said, "%s your %s %s to %s", said->size ? "," : "", dot ? "column" : "table",
                  name, fresh);
    return true;
}

/* The upgrade to format 2 leaves all renaming to the user, as its release did. */
static void free_names(buffer *said, database *db)
{
    database old;
    database new;
    migrations_open_model(&old, db->format);
    migrations_open_model(&new, db->format + 1);
    for (sqlite3_stmt *names = sql_query(&new, EVERY_NAME); sql_next(&new, names);) {
        const char *name = sql_column_text(names, 0);
        if (!has_name(&old, name) && has_name(db, name) &&
            (db->format < 2 || !move_aside(said, db, name)))
            sql_fail_because(
                db,
                "cannot upgrade it to format %d, which needs the name %s; nothing was changed. "
                "Rename or drop what you made under that name, and try again",
                migrations_latest(), name);
    }
    migrations_close_model(&old);
    migrations_close_model(&new);
}

void migrations_apply(database *db)
{
    buffer renamed = {0};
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
        for (; db->format < migrations_latest() && !db->failed; advance(db, db->format + 1))
            free_names(&renamed, db);
    }
    advance(db, migrations_latest());
    if (sql_commit(db) && renamed.size)
        log_line(LEVEL_WARNING, "%s is now of format %d, which needed some names: renamed%s",
                 db->path, db->format, buffer_text(&renamed));
    buffer_clear(&renamed);
}
