#include "daemon/network/descriptors.h"

#include "schema/program/log.h"

#include <dirent.h>
#include <limits.h>
#include <sys/resource.h>

/* For the database, the mailboxes, libzmq's threads and sockets, and files that are open briefly.
 */
enum { OWN_DESCRIPTORS = 36 };

long descriptors_limit(void)
{
    struct rlimit files;
    return getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur < INT_MAX ? (long)files.rlim_cur
                                                                             : INT_MAX;
}

static long count_inherited(void)
{
    DIR *folder = opendir("/proc/self/fd");
    if (!folder)
        return 3;
    long count = -1; /* the folder's own */
    for (const struct dirent *entry; (entry = readdir(folder));)
        count += entry->d_name[0] != '.';
    closedir(folder);
    return count;
}

bool descriptors_reserve(long *reserved, int *workers, stallings_error *error)
{
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
    long limit = descriptors_limit();
    long own = count_inherited() + OWN_DESCRIPTORS;
    long room = limit - own - DESCRIPTORS_A_CONNECTION;
    if (room < 1)
        return error_false(error,
                           "the limit on open files (`ulimit -n`) is %ld, and %ld are needed",
                           limit, limit - room + 1);
    if (*workers > room) {
        log_line(LEVEL_WARNING,
                 "the limit on open files (`ulimit -n`) of %ld allows only %ld local workers",
                 limit, room);
        *workers = (int)room;
    }
    *reserved = own + *workers;
    return true;
}
