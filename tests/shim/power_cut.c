/* Preloaded into the real programs, this records their writes and syncs of census.db and its logs,
 * in one order for all processes. From that, tests/support/disk.c makes what a power cut at any
 * moment could leave. With $CRASH_AFTER, the program is killed after so many events of its own. */
#include "power_cut.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

static int file_named(const char *path)
{
    static const char *const names[] = DISK_FILE_NAMES;
    const char *slash = strrchr(path, '/');
    for (int file = 0; file < DISK_FILES; file++)
        if (strcmp(slash ? slash + 1 : path, names[file]) == 0)
            return file;
    return -1;
}

static int file_at(int descriptor)
{
    char link[40];
    char path[PATH_MAX] = "";
    struct stat info;
    if (fstat(descriptor, &info) == 0 && S_ISDIR(info.st_mode))
        return DISK_FOLDER;
    /* The daemon's flusher syncs through descriptors that only read. Nothing may depend on it. */
    if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY)
        return -1;
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return readlink(link, path, sizeof path - 1) > 0 ? file_named(path) : -1;
}

static void record(disk_event event, const void *bytes)
{
    static long count;
    if (event.file < 0)
        return;
    struct iovec parts[] = {{&event, sizeof event}, {(void *)bytes, (size_t)event.size}};
    int out = open(DISK_RECORD, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    if (writev(out, parts, 2) != (ssize_t)sizeof event + event.size)
        abort();
    close(out);
    const char *last = getenv("CRASH_AFTER");
    if (last && ++count == strtol(last, NULL, 10))
        raise(SIGKILL);
}

ssize_t pwrite64(int fd, const void *buf, size_t n, off64_t offset)
{
    ssize_t written = pwritev(fd, &(struct iovec){(void *)buf, n}, 1, offset);
    if (written > 0)
        record((disk_event){DISK_WRITE, file_at(fd), offset, written}, buf);
    return written;
}

ssize_t pwrite(int fd, const void *buf, size_t n, off_t offset)
{
    return pwrite64(fd, buf, n, offset);
}

int ftruncate64(int fd, off64_t length)
{
    int result = (int)syscall(SYS_ftruncate, fd, length);
    if (result == 0)
        record((disk_event){DISK_TRUNCATE, file_at(fd), length}, NULL);
    return result;
}

int ftruncate(int fd, off_t length)
{
    return ftruncate64(fd, length);
}

int unlink(const char *name)
{
    int result = unlinkat(AT_FDCWD, name, 0);
    if (result == 0)
        record((disk_event){DISK_UNLINK, file_named(name)}, NULL);
    return result;
}

/* The record is the only disk that matters, so the real one is not kept waiting. */
int fsync(int fd)
{
    record((disk_event){DISK_SYNC, file_at(fd)}, NULL);
    return 0;
}

int fdatasync(int fildes)
{
    return fsync(fildes);
}
