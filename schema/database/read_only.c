#include "schema/database/read_only.h"

#include "schema/database/file_system.h"
#include "schema/database/log_files.h"

#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Locks and sizes of FILE-shm: sqlite.org/walformat.html. */
enum { WRITE_LOCK = 0, CHECKPOINT_BARRIER = 3, REGION_BYTES = 32768 };

/* The database or its log. The system's own file follows it in memory. */
typedef struct layered_file {
    sqlite3_file base;
    struct layered_file *database;
    const char *path;

    /* The rest is the database's alone. */
    bool is_on_network;
    bool has_index;   /* FILE-shm is open */
    bool is_unlocked; /* a transaction runs without its lock */
    struct stat at_start;
    const char *obstacle;
} layered_file;

static sqlite3_vfs *system_vfs;

static sqlite3_file *below(void *file)
{
    return (sqlite3_file *)((layered_file *)file + 1);
}

#define BELOW(file, method, ...) below(file)->pMethods->method(below(file), __VA_ARGS__)

static int obstruct(layered_file *f, const char *why)
{
    f->database->obstacle = why;
    return SQLITE_IOERR_READ;
}

static void start_unlocked(layered_file *db)
{
    db->is_unlocked = stat(db->path, &db->at_start) == 0;
}

/* A write sets the time before it changes a byte. */
static bool has_changed(const layered_file *db)
{
    struct stat now;
    const struct stat *then = &db->at_start;
    return stat(db->path, &now) == 0 && now.st_ino == then->st_ino &&
           (now.st_size != then->st_size || now.st_mtim.tv_sec != then->st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != then->st_mtim.tv_nsec);
}

static int map_index(sqlite3_file *file, int region, int size, int extend, void volatile **memory)
{
    layered_file *db = (layered_file *)file;
    *memory = NULL;
    if (!db->has_index && (db->is_on_network || access(log_file(db->path, "-shm").path, F_OK) != 0))
        return SQLITE_READONLY_CANTINIT;
    int result = BELOW(db, xShmMap, region, size, extend, memory);
    db->has_index |= result == SQLITE_OK || (result & 0xff) == SQLITE_READONLY;
    /* It is writable if this process has a writer too. */
    return result == SQLITE_OK ? SQLITE_READONLY : result;
}

static bool lock_late(layered_file *db)
{
    void volatile *memory = NULL;
    map_index(&db->base, 0, REGION_BYTES, false, &memory);
    return db->has_index && BELOW(db, xShmLock, CHECKPOINT_BARRIER, 1,
                                  SQLITE_SHM_LOCK | SQLITE_SHM_SHARED) == SQLITE_OK;
}

static int lock_index(sqlite3_file *file, int first, int count, int flags)
{
    layered_file *db = (layered_file *)file;
    /* SQLite asks this of an index that a starting writer has yet to build, and gives up if it gets
     * the lock. Told that it is busy, it tries again for some seconds. */
    if (first == WRITE_LOCK && flags == (SQLITE_SHM_LOCK | SQLITE_SHM_SHARED))
        return SQLITE_BUSY;
    db->is_unlocked = false;
    if (db->has_index)
        return BELOW(db, xShmLock, first, count, flags);
    if (flags & SQLITE_SHM_LOCK)
        start_unlocked(db);
    return SQLITE_OK;
}

static void fence_index(sqlite3_file *file)
{
    below(file)->pMethods->xShmBarrier(below(file));
}

static int unmap_index(sqlite3_file *file, int deletes)
{
    (void)deletes;
    ((layered_file *)file)->has_index = false;
    return BELOW(file, xShmUnmap, false);
}

/* Opens the log if there is one by now. The shared lock on the database keeps it there. */
static int find_log(layered_file *log)
{
    struct stat info;
    if (below(log)->pMethods || stat(log->path, &info) != 0 || info.st_size == 0)
        return SQLITE_OK;
    if (log->database->is_on_network)
        return obstruct(log, "another machine has begun to write it, and a write-ahead log cannot "
                             "be followed over a network file system; read it on that machine");
    return system_vfs->xOpen(system_vfs, log->path, below(log),
                             SQLITE_OPEN_READONLY | SQLITE_OPEN_WAL, NULL);
}

static int read_file(sqlite3_file *file, void *bytes, int size, sqlite3_int64 offset)
{
    layered_file *f = (layered_file *)file;
    layered_file *db = f->database;
    int result = find_log(f);
    if (result == SQLITE_OK)
        result = below(f)->pMethods ? BELOW(f, xRead, bytes, size, offset) : SQLITE_IOERR_READ;
    if (!db->is_unlocked)
        return result;
    bool is_locked = lock_late(db);
    if (has_changed(db))
        return obstruct(f, "it was written while this command read it, which only its owner, in a "
                           "writable folder of a local disk, can hold off; give the command again");
    db->is_unlocked = !is_locked;
    return result;
}

static int size_file(sqlite3_file *file, sqlite3_int64 *size)
{
    *size = 0;
    int result = find_log((layered_file *)file);
    return result == SQLITE_OK && below(file)->pMethods ? BELOW(file, xFileSize, size) : result;
}

/* Many network file systems are mounted without locks. */
static int lock_file(sqlite3_file *file, int level)
{
    layered_file *db = (layered_file *)file;
    if (level > SQLITE_LOCK_SHARED)
        return SQLITE_BUSY;
    if (!db->is_on_network)
        return BELOW(db, xLock, level);
    start_unlocked(db);
    return SQLITE_OK;
}

static int unlock_file(sqlite3_file *file, int level)
{
    return BELOW(file, xUnlock, level);
}

static int check_reserved(sqlite3_file *file, int *is_reserved)
{
    return BELOW(file, xCheckReservedLock, is_reserved);
}

static int close_file(sqlite3_file *file)
{
    return below(file)->pMethods ? below(file)->pMethods->xClose(below(file)) : SQLITE_OK;
}

static int refuse_write(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset)
{
    (void)file, (void)bytes, (void)size, (void)offset;
    return SQLITE_READONLY;
}

static int refuse_truncation(sqlite3_file *file, sqlite3_int64 size)
{
    return refuse_write(file, NULL, 0, size);
}

static int refuse_sync(sqlite3_file *file, int flags)
{
    return refuse_write(file, NULL, flags, 0);
}

static int know_no_control(sqlite3_file *file, int operation, void *argument)
{
    (void)file, (void)operation, (void)argument;
    return SQLITE_NOTFOUND;
}

/* Of the sector size and the device, which matter only to a writer. */
static int tell_nothing(sqlite3_file *file)
{
    (void)file;
    return 0;
}

static const sqlite3_io_methods methods = {.iVersion = 2,
                                           .xClose = close_file,
                                           .xRead = read_file,
                                           .xWrite = refuse_write,
                                           .xTruncate = refuse_truncation,
                                           .xSync = refuse_sync,
                                           .xFileSize = size_file,
                                           .xLock = lock_file,
                                           .xUnlock = unlock_file,
                                           .xCheckReservedLock = check_reserved,
                                           .xFileControl = know_no_control,
                                           .xSectorSize = tell_nothing,
                                           .xDeviceCharacteristics = tell_nothing,
                                           .xShmMap = map_index,
                                           .xShmLock = lock_index,
                                           .xShmBarrier = fence_index,
                                           .xShmUnmap = unmap_index};

static int open_file(sqlite3_vfs *vfs, const char *path, sqlite3_file *file, int flags, int *opened)
{
    if (!(flags & (SQLITE_OPEN_MAIN_DB | SQLITE_OPEN_WAL)))
        return system_vfs->xOpen(system_vfs, path, file, flags, opened);
    layered_file *f = memset(file, 0, (size_t)vfs->szOsFile);
    *f = (layered_file){.base = {&methods}, .database = f, .path = path};
    if (flags & SQLITE_OPEN_MAIN_DB) {
        f->is_on_network = file_system_network_name(path) != NULL;
        return system_vfs->xOpen(system_vfs, path, below(f), flags, opened);
    }
    f->database = (layered_file *)sqlite3_database_file_object(path);
    if (opened)
        *opened = SQLITE_OPEN_READONLY | SQLITE_OPEN_WAL;
    return SQLITE_OK;
}

static void register_layer(void)
{
    static sqlite3_vfs layer;
    system_vfs = sqlite3_vfs_find(NULL);
    if (!system_vfs)
        return;
    layer = *system_vfs;
    layer.zName = "stallings-read-only";
    layer.szOsFile += (int)sizeof(layered_file);
    layer.xOpen = open_file;
    sqlite3_vfs_register(&layer, false);
}

const char *read_only_uri_query(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, register_layer);
    return "mode=ro&readonly_shm=1&vfs=stallings-read-only";
}

const char *read_only_obstacle(sqlite3 *handle)
{
    sqlite3_file *file = NULL;
    if (handle)
        sqlite3_file_control(handle, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    return file && file->pMethods == &methods ? ((layered_file *)file)->obstacle : NULL;
}
