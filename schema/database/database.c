#include "schema/database/database.h"

#include "schema/database/migrations.h"
#include "schema/program/clock.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <linux/magic.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/vfs.h>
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

static double log_bytes(const char *file)
{
    char name[PATH_MAX + sizeof "-wal"];
    struct stat info;
    snprintf(name, sizeof name, "%s-wal", file);
    return stat(name, &info) == 0 ? (double)info.st_size : 0;
}

double database_log_bytes(const database *db)
{
    return log_bytes(database_file(db));
}

/* The file system of the file, or of the folder that would hold it. */
static bool file_system_of(struct statfs *info, const char *path)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return statfs(path, info) == 0 || statfs(dirname(copy), info) == 0;
}

double database_free_bytes(const char *path)
{
    struct statfs info;
    return file_system_of(&info, path) ? (double)info.f_bavail * (double)info.f_frsize : INFINITY;
}

static bool is_on_network(const char *path)
{
    struct statfs info;
    uint32_t type = file_system_of(&info, path) ? (uint32_t)info.f_type : 0;
    return type == NFS_SUPER_MAGIC || type == CIFS_SUPER_MAGIC || type == SMB2_SUPER_MAGIC;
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
static void connect_to(database *db, database_access access, bool frozen)
{
    static const char *const modes[] = {"rw", "rw", "rwc"};
    buffer uri = {0};
    buffer_add_text(&uri, *db->path == '/' ? "file:" : "file:./");
    for (const char *c = db->path; *c; c++)
        buffer_printf(&uri, "%%%02x", (unsigned char)*c);
    buffer_printf(&uri, "?mode=%s", frozen ? "ro&immutable=1" : modes[access]);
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
    int result = SQLITE_BUSY;
    for (int attempts = 0; result == SQLITE_BUSY && wait_while_busy(NULL, attempts); attempts++)
        result = sqlite3_exec(db->handle, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
    if (result != SQLITE_OK)
        sql_fail(db);
}

static bool folder_is_writable(const char *file)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", file);
    return access(dirname(copy), W_OK) == 0;
}

/* With no log beside it nobody is writing it, and it can be read without the shared memory that a
 * network or a read-only folder does not give, and that a write-protected file would leave behind.
 */
static bool can_only_be_read_frozen(const char *path)
{
    char file[PATH_MAX];
    char log[PATH_MAX + sizeof "-wal"];
    struct stat info;
    if (!realpath(path, file) || stat(file, &info) != 0)
        return false;
    snprintf(log, sizeof log, "%s-wal", file);
    return access(log, F_OK) != 0 &&
           (is_on_network(file) || !(info.st_mode & 0222) || !folder_is_writable(file));
}

bool database_open(database *db, const char *path, database_access access)
{
    *db = (database){.path = path};
    struct stat info;
    bool exists = stat(path, &info) == 0;
    if (!exists && errno == ENOENT && access != DATABASE_CREATE)
        return refuse(db, "no such database; --db names one, and `stallings init` makes one");
    if (!*path || (exists && !S_ISREG(info.st_mode)))
        return refuse(db, "not a stallings database, nor a regular file");
    bool frozen = access == DATABASE_READ && can_only_be_read_frozen(path);
    if (!frozen && is_on_network(path))
        return refuse(db, "this is on a network file system (NFS or SMB), where SQLite's "
                          "write-ahead log is not safe; keep the database on a local disk, and "
                          "copy it here when it is finished");
    connect_to(db, access, frozen);
    if (db->failed || !check_header(db))
        return false;
    if (access == DATABASE_READ)
        sql_script(db, "PRAGMA secure_delete = OFF");
    else if (sqlite3_db_readonly(db->handle, "main"))
        return refuse(db, "no permission to write this database");
    else
        sql_script(db, "PRAGMA secure_delete = OFF; PRAGMA page_size = 16384");
    sqlite3_wal_autocheckpoint(db->handle, 0);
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
    if (format < migrations_latest() && access == DATABASE_CREATE)
        migrations_apply(db);
    if (!db->failed && access != DATABASE_READ)
        use_log(db);
    return !db->failed;
}

void database_close(database *db)
{
    sql_forget_statements(db);
    sqlite3_close(db->handle);
    db->handle = NULL;
}
