#include "schema/database/log_files.h"

#include <errno.h>
#include <libgen.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The first region of FILE-shm, in 32-bit words: sqlite.org/walformat.html. */
enum { REGION_BYTES = 32768, FRAMES_WRITTEN = 4, FRAMES_COPIED = 24, LOG_FILES = 2 };

static const char *const suffixes[LOG_FILES] = {"-shm", "-wal"};

log_file_name log_file(const char *file, const char *suffix)
{
    log_file_name name;
    snprintf(name.path, sizeof name.path, "%s%s", file, suffix);
    return name;
}

double log_files_bytes(const char *file)
{
    struct stat info;
    return stat(log_file(file, "-wal").path, &info) == 0 ? (double)info.st_size : 0;
}

/* SQLite hands root's to the owner. */
bool log_files_may_be_made(const char *file)
{
    struct stat info;
    log_file_name copy = log_file(file, "");
    return stat(file, &info) == 0 && (geteuid() == info.st_uid || geteuid() == 0) &&
           (info.st_mode & S_IWUSR) && access(file, W_OK) == 0 &&
           access(dirname(copy.path), W_OK) == 0;
}

bool log_files_allow(const char *file, int mode, stallings_error *error)
{
    for (int i = 0; i < LOG_FILES; i++) {
        log_file_name name = log_file(file, suffixes[i]);
        struct stat info;
        if (access(name.path, mode) != 0 && errno == EACCES && stat(name.path, &info) == 0)
            return error_false(error, "no permission to %s its %s file, which belongs to user %u",
                               mode == R_OK ? "read" : "write", suffixes[i], info.st_uid);
    }
    return true;
}

static sqlite3_file *file_of(sqlite3 *handle)
{
    sqlite3_file *file = NULL;
    sqlite3_file_control(handle, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    return file;
}

/* Under the lock that SQLite itself removes them with. Every open connection holds it off. */
void log_files_remove_unused(sqlite3 *handle)
{
    const char *path = sqlite3_db_filename(handle, "main");
    sqlite3_file *file = file_of(handle);
    if (file->pMethods->xLock(file, SQLITE_LOCK_SHARED) == SQLITE_OK &&
        file->pMethods->xLock(file, SQLITE_LOCK_EXCLUSIVE) == SQLITE_OK &&
        log_files_bytes(path) == 0)
        for (int i = 0; i < LOG_FILES; i++)
            unlink(log_file(path, suffixes[i]).path);
    file->pMethods->xUnlock(file, SQLITE_LOCK_NONE);
}

void log_files_share(const char *file)
{
    struct stat info;
    for (int i = 0; i < LOG_FILES && stat(file, &info) == 0; i++)
        if (lchown(log_file(file, suffixes[i]).path, (uid_t)-1, info.st_gid) != 0)
            return;
}

bool log_files_are_copied(sqlite3 *handle)
{
    if (log_files_bytes(sqlite3_db_filename(handle, "main")) == 0)
        return true;
    sqlite3_file *file = file_of(handle);
    void volatile *region = NULL;
    if (file->pMethods->xShmMap(file, 0, REGION_BYTES, false, &region) != SQLITE_OK || !region)
        return false;
    const volatile uint32_t *words = region;
    return words[FRAMES_WRITTEN] == words[FRAMES_COPIED];
}
