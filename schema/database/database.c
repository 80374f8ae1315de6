#include "schema/database/database.h"

#include "schema/database/file_system.h"
#include "schema/database/log_files.h"
#include "schema/database/migrations.h"
#include "schema/database/read_only.h"
#include "schema/database/statistics.h"
#include "schema/program/clock.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUSY_SECONDS = 600, HEADER_SIZE = 100, HEADER_PAGES = 28, HEADER_APPLICATION = 68 };

const option database_option[] = {
    {"db", "FILE", "the database (default: $STALLINGS_DB, else census.db)"}, {0}};

const char *database_path(const arguments *args)
{
    const char *given = options_text(args, "db");
    const char *preset = getenv("STALLINGS_DB");
    if (given)
        return given;
    return preset && *preset ? preset : "census.db";
}

double database_log_bytes(const database *db)
{
    return log_files_bytes(database_file(db));
}

static bool refuse(database *db, const char *why)
{
    db->misused = !db->failed;
    sql_fail_because(db, "%s", why);
    return false;
}

/* Polls often, since the daemon leaves only short gaps between its transactions. */
static int wait_while_busy(void *context, int attempts)
{
    (void)context;
    clock_sleep(0.001);
    return attempts < BUSY_SECONDS * 1000;
}

/* As a URI with every byte escaped, so that no name has a special meaning to SQLite. */
static void connect_to(database *db, const char *query)
{
    buffer uri = {0};
    buffer_add_text(&uri, *db->path == '/' ? "file:" : "file:./");
    for (const char *c = db->path; *c; c++)
        buffer_printf(&uri, "%%%02x", (unsigned char)*c);
    buffer_printf(&uri, "?%s", query);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    if (uri.failed)
        sql_fail_because(db, "out of memory");
    else if (sqlite3_open_v2(buffer_text(&uri), &db->handle, flags, NULL) != SQLITE_OK)
        sql_fail(db);
    else
        sql_wait_with(db, wait_while_busy, NULL);
    db->misused = db->failed;
    buffer_clear(&uri);
}

static uint32_t header_field(const unsigned char *header, int offset)
{
    uint32_t field;
    memcpy(&field, header + offset, sizeof field);
    return be32toh(field);
}

/* Looks before SQLite does, which would recover or checkpoint another program's file. It reads
 * through SQLite's descriptor, because closing any other would drop this process's locks. */
static bool check_header(database *db)
{
    sqlite3_file *file = NULL;
    sqlite3_int64 size = 0;
    unsigned char header[HEADER_SIZE] = {0};
    sqlite3_file_control(db->handle, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    if (file->pMethods->xFileSize(file, &size) != SQLITE_OK || size == 0)
        return true;
    file->pMethods->xRead(file, header, sizeof header, 0);
    /* A power cut tore the file as it was being made. The journal empties it again. */
    if (memcmp(header, (char[HEADER_SIZE]){0}, HEADER_SIZE) == 0 &&
        access(log_file(database_file(db), "-journal").path, F_OK) == 0)
        return true;
    if (memcmp(header, "SQLite format 3", 16) != 0)
        return refuse(db, "not a stallings database, nor any SQLite database");
    uint32_t application = header_field(header, HEADER_APPLICATION);
    bool blank =
        application == 0 && header_field(header, HEADER_PAGES) == 1 && database_log_bytes(db) == 0;
    return blank || application == APPLICATION_ID ||
           refuse(db, "not a stallings database: it belongs to another program");
}

/* A copy made by VACUUM INTO or .backup may have lost the mode. Changing it does not wait. */
static void use_log(database *db)
{
    /* The change is to the first sector alone, so a journal would add nothing but three syncs. */
    if (sql_integer(db, "SELECT journal_mode = 'delete' FROM pragma_journal_mode"))
        sqlite3_exec(db->handle, "PRAGMA journal_mode = MEMORY", NULL, NULL, NULL);
    int result = SQLITE_BUSY;
    for (int attempts = 0; result == SQLITE_BUSY && (!attempts || wait_while_busy(NULL, attempts));
         attempts++)
        result = sqlite3_exec(db->handle, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL",
                              NULL, NULL, NULL);
    if (result != SQLITE_OK)
        sql_fail(db);
    /* A read opens the log. The process's first connection decides if FILE-shm can be written. */
    sql_integer(db, "PRAGMA user_version");
}

static bool refuse_network(database *db, const char *network, database_access access)
{
    stallings_error why;
    error_format(
        &why,
        "this is on a network file system (%s), where SQLite's write-ahead log is not safe; %s",
        network,
        access == DATABASE_READ
            ? "it has one, so read it on the machine that writes it, or copy it with its -wal file "
              "to a local disk"
            : "keep the database on a local disk, and copy it here when it is finished");
    return refuse(db, why.message);
}

static bool connect_reader(database *db, const char *network)
{
    char file[PATH_MAX];
    stallings_error why;
    if (!realpath(db->path, file))
        return refuse(db, strerror(errno));
    if (network && log_files_bytes(file) > 0)
        return refuse_network(db, network, DATABASE_READ);
    if (!network && access(file, R_OK) == 0 && !log_files_allow(file, R_OK, &why))
        return refuse(db, why.message);
    bool is_owner = !network && log_files_may_be_made(file) && log_files_allow(file, W_OK, &why);
    connect_to(db, is_owner ? "mode=rw" : read_only_uri_query());
    if (db->failed)
        return false;
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    if (!check_header(db))
        return false;
    sql_script(db, "PRAGMA query_only = ON");
    db->tidies_log = is_owner;
    return true;
}

/* Another user's sqlite3 shell leaves its log files behind, if it cannot write the database. */
static bool check_log_files(database *db)
{
    stallings_error why;
    if (!log_files_allow(database_file(db), W_OK, &why))
        log_files_remove_unused(db->handle);
    if (log_files_allow(database_file(db), W_OK, &why))
        return true;
    error_format(&why, "%s; %s", why.message,
                 database_log_bytes(db) > 0
                     ? "the log holds their changes, so have them make -wal and -shm writable"
                     : "have them close the database, and remove its empty -wal and its -shm");
    return refuse(db, why.message);
}

static bool connect_writer(database *db, const char *network, database_access access)
{
    if (network)
        return refuse_network(db, network, access);
    connect_to(db, access == DATABASE_CREATE ? "mode=rwc" : "mode=rw");
    if (db->failed || !check_header(db))
        return false;
    if (sqlite3_db_readonly(db->handle, "main"))
        return refuse(db, "no permission to write this database");
    if (check_log_files(db))
        sql_script(db, "PRAGMA secure_delete = OFF; PRAGMA page_size = 16384");
    return !db->failed;
}

static bool check_format(database *db, database_access access)
{
    int64_t format = sql_integer(db, "PRAGMA user_version");
    if (format > migrations_latest()) {
        char why[120];
        snprintf(why, sizeof why,
                 "its format %d is newer than this program's format %d; upgrade stallings",
                 (int)format, migrations_latest());
        return refuse(db, why);
    }
    if (format < 0 || (format == 0 && access != DATABASE_CREATE))
        return refuse(db, "not a stallings database yet; `stallings init` makes one");
    db->format = (int)format;
    return !db->failed;
}

static bool open_as_it_is(database *db, const char *path, database_access access)
{
    *db = (database){.path = path};
    struct stat info;
    bool exists = stat(path, &info) == 0;
    if (!exists && errno == ENOENT && access != DATABASE_CREATE)
        return refuse(db, "no such database; --db names one, and `stallings init` makes one");
    if (!*path || (exists && !S_ISREG(info.st_mode)))
        return refuse(db, "not a stallings database, nor a regular file");
    const char *network = file_system_network_name(path);
    if (!(access == DATABASE_READ ? connect_reader(db, network)
                                  : connect_writer(db, network, access)))
        return false;
    sqlite3_wal_autocheckpoint(db->handle, 0);
    if (!check_format(db, access))
        return false;
    statistics_ignore(db->handle);
    return true;
}

bool database_open(database *db, const char *path, database_access access)
{
    if (!open_as_it_is(db, path, access))
        return false;
    if (db->format < migrations_latest() && access == DATABASE_CREATE) {
        migrations_apply(db);
        if (db->failed)
            return false;
        /* Changing the schema has read the statistics. */
        database_close(db);
        open_as_it_is(db, path, access);
    }
    if (!db->failed && access != DATABASE_READ)
        use_log(db);
    if (!db->failed && (access != DATABASE_READ || db->tidies_log))
        log_files_share(database_file(db));
    return !db->failed;
}

void database_close(database *db)
{
    sql_forget_statements(db);
    /* The last connection to close checkpoints, and removes the log files. A reader does so only if
     * that copies nothing. */
    if (db->handle && db->tidies_log && log_files_are_copied(db->handle))
        sqlite3_db_config(db->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    sqlite3_close(db->handle);
    db->handle = NULL;
}
