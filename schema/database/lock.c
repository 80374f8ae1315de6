#include "schema/database/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void name_lock(daemon_lock *lock, const database *db)
{
    lock->descriptor = -1;
    snprintf(lock->path, sizeof lock->path, "%s-lock", database_file(db));
}

static pid_t holder_of(int descriptor)
{
    struct flock query = {.l_type = F_RDLCK};
    if (fcntl(descriptor, F_GETLK, &query) != 0 || query.l_type == F_UNLCK)
        return 0;
    return query.l_pid > 0 ? query.l_pid : -1;
}

/* The last holder removes the file, perhaps between our opening it and locking it. */
static bool is_still_named(int descriptor, const char *path)
{
    struct stat opened;
    struct stat named;
    return fstat(descriptor, &opened) == 0 && stat(path, &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/* Whoever may write the database may take over a lock file that a killed daemon left. */
static void share_like_database(int descriptor, const database *db)
{
    struct stat info;
    if (stat(database_file(db), &info) != 0)
        return;
    fchmod(descriptor, info.st_mode & 0666);
    (void)!fchown(descriptor, (uid_t)-1, info.st_gid);
}

bool lock_take(daemon_lock *lock, const database *db, stallings_error *error)
{
    name_lock(lock, db);
    for (;;) {
        int descriptor = open(lock->path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (descriptor < 0)
            return error_false(error, "cannot open %s: %s", lock->path, strerror(errno));
        bool locked = fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0;
        int cause = errno;
        if (locked && is_still_named(descriptor, lock->path)) {
            share_like_database(descriptor, db);
            lock->descriptor = descriptor;
            return true;
        }
        pid_t holder = locked ? 0 : holder_of(descriptor);
        close(descriptor);
        if (holder)
            return error_false(error, "%s is already served by another stallingsd (pid %d)",
                               db->path, holder);
        if (!locked && cause != EAGAIN && cause != EACCES)
            return error_false(error, "cannot lock %s: %s", lock->path, strerror(cause));
    }
}

void lock_release(daemon_lock *lock)
{
    if (lock->descriptor < 0)
        return;
    unlink(lock->path);
    close(lock->descriptor);
    lock->descriptor = -1;
}

pid_t lock_holder(const database *db)
{
    daemon_lock lock;
    name_lock(&lock, db);
    int descriptor = open(lock.path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return 0;
    pid_t holder = holder_of(descriptor);
    close(descriptor);
    return holder;
}
