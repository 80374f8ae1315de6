/* Preloaded into the real programs, this puts every file whose real name holds "remote" on a file
 * system of the f_type $FS_TYPE, with no locks, and shows the file $FS_TABLE as the table of
 * mounts.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>

#define FIND(pointer, name)                                                                        \
    do {                                                                                           \
        void *symbol = dlsym(RTLD_NEXT, name);                                                     \
        memcpy(&(pointer), &symbol, sizeof symbol);                                                \
    } while (0)

static bool is_remote(const char *file)
{
    char name[PATH_MAX];
    return realpath(file, name) && strstr(name, "remote");
}

int statfs(const char *file, struct statfs *buf)
{
    int (*real)(const char *, struct statfs *);
    FIND(real, "statfs");
    int result = real(file, buf);
    const char *type = getenv("FS_TYPE");
    if (type && is_remote(file))
        buf->f_type = strtol(type, NULL, 16);
    return result;
}

int fcntl64(int fd, int cmd, ...)
{
    int (*real)(int, int, ...);
    FIND(real, "fcntl64");
    va_list values;
    va_start(values, cmd);
    void *argument = va_arg(values, void *);
    va_end(values);
    char name[64];
    snprintf(name, sizeof name, "/proc/self/fd/%d", fd);
    if ((cmd != F_SETLK && cmd != F_GETLK) || !is_remote(name))
        return real(fd, cmd, argument);
    errno = ENOSYS;
    return -1;
}

FILE *fopen(const char *filename, const char *modes)
{
    FILE *(*real)(const char *, const char *);
    FIND(real, "fopen");
    const char *table = getenv("FS_TABLE");
    return real(table && strcmp(filename, "/proc/self/mountinfo") == 0 ? table : filename, modes);
}
