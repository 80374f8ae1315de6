#include "core/base/machine.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LINE_BYTES = 2 * PATH_MAX };

static FILE *open_in(const char *folder, const char *name)
{
    char path[LINE_BYTES + NAME_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "re");
}

/* The first two after `key` at the start of a line. What is missing or not a number, as "max" is,
 * gives 0. */
static void read_numbers(int64_t *numbers, const char *folder, const char *name, const char *key)
{
    char line[128];
    numbers[0] = numbers[1] = 0;
    FILE *file = open_in(folder, name);
    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, key, strlen(key)) != 0)
            continue;
        char *rest = NULL;
        numbers[0] = strtoll(line + strlen(key), &rest, 10);
        numbers[1] = strtoll(rest, NULL, 10);
        break;
    }
    if (file)
        fclose(file);
}

/* What one control group allows; 0 if it sets no limit. */
static int64_t limit_of(const char *group, const char *controller, bool is_version_2)
{
    int64_t limit[2];
    int64_t period[2];
    if (strcmp(controller, "memory") == 0) {
        read_numbers(limit, group, is_version_2 ? "memory.max" : "memory.limit_in_bytes", "");
        return limit[0] > 0 ? limit[0] : 0;
    }
    read_numbers(limit, group, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", "");
    period[0] = limit[1];
    if (!is_version_2 && limit[0] > 0)
        read_numbers(period, group, "cpu.cfs_period_us", "");
    return limit[0] > 0 && period[0] > 0 ? (limit[0] - 1) / period[0] + 1 : 0;
}

static int64_t tighter(int64_t limit, int64_t other)
{
    return !limit || (other && other < limit) ? other : limit;
}

static bool lists(const char *names, const char *name)
{
    char padded[LINE_BYTES];
    char wanted[32];
    snprintf(padded, sizeof padded, ",%s,", names);
    snprintf(wanted, sizeof wanted, ",%s,", name);
    return strstr(padded, wanted);
}

/* From the lines "ID:CONTROLLERS:PATH", where version 2 has no controllers. */
static bool find_group(char *path, const char *process, const char *controller, bool is_version_2)
{
    char line[LINE_BYTES];
    bool is_found = false;
    FILE *file = open_in(process, "cgroup");
    while (file && !is_found && fgets(line, sizeof line, file)) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        is_found = rest && (is_version_2 ? !*controllers : lists(controllers, controller));
        if (is_found)
            snprintf(path, PATH_MAX, "%s", strsep(&rest, "\n"));
    }
    if (file)
        fclose(file);
    return is_found;
}

/* A mount shows the groups from `root` down, which in a container is the container's own. */
static int64_t limit_under(const char *mount, const char *root, const char *path,
                           const char *controller, bool is_version_2)
{
    size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(path, root, length) != 0 || (path[length] && path[length] != '/'))
        return 0;
    char group[LINE_BYTES];
    snprintf(group, sizeof group, "%s%s", mount, path + length);
    int64_t limit = limit_of(group, controller, is_version_2);
    for (char *slash; (slash = strrchr(group + strlen(mount), '/'));) {
        *slash = '\0';
        limit = tighter(limit, limit_of(group, controller, is_version_2));
    }
    return limit;
}

/* The line is "ID PARENT DEVICE ROOT MOUNT ... - TYPE SOURCE OPTIONS". */
static int64_t limit_by_mount(const char *process, const char *controller, const char *line)
{
    char root[1024];
    char mount[1024];
    char type[16];
    char options[256];
    char path[PATH_MAX];
    const char *tail = strstr(line, " - cgroup");
    if (!tail || sscanf(line, "%*s %*s %*s %1023s %1023s", root, mount) != 2 ||
        sscanf(tail, " - %15s %*s %255s", type, options) != 2)
        return 0;
    bool is_version_2 = strcmp(type, "cgroup2") == 0;
    if (!(is_version_2 || lists(options, controller)) ||
        !find_group(path, process, controller, is_version_2))
        return 0;
    return limit_under(mount, root, path, controller, is_version_2);
}

int64_t machine_cgroup_limit(const char *process, const char *controller)
{
    char line[LINE_BYTES];
    int64_t limit = 0;
    FILE *file = open_in(process, "mountinfo");
    while (file && fgets(line, sizeof line, file))
        limit = tighter(limit, limit_by_mount(process, controller, line));
    if (file)
        fclose(file);
    return limit;
}

/* Where /proc does not say what is mounted, a container's own group is still in the usual place. */
static int64_t own_limit(const char *controller)
{
    return tighter(machine_cgroup_limit("/proc/self", controller),
                   limit_of("/sys/fs/cgroup", controller, true));
}

long machine_cpus(void)
{
    cpu_set_t allowed;
    long cpus = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                    : sysconf(_SC_NPROCESSORS_ONLN);
    return (long)tighter(cpus > 0 ? cpus : 1, own_limit("cpu"));
}

uint64_t machine_memory(void)
{
    int64_t kilobytes[2];
    read_numbers(kilobytes, "/proc", "meminfo", "MemAvailable:");
    int64_t bytes = tighter(1024 * kilobytes[0], own_limit("memory"));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < INT64_MAX)
        bytes = tighter(bytes, (int64_t)limit.rlim_cur);
    return bytes ? (uint64_t)bytes : UINT64_MAX;
}

stallings_status machine_check_memory(uint64_t bytes, const char *what, stallings_error *error)
{
    uint64_t most = bytes <= 64 << 20 ? bytes : machine_memory();
    return bytes <= most ? STALLINGS_OK : machine_refuse_memory(bytes, most, what, error);
}

stallings_status machine_refuse_memory(uint64_t bytes, uint64_t most, const char *what,
                                       stallings_error *error)
{
    return error_set(
        error, STALLINGS_LIMIT,
        "%s would take at least %.0f MiB, over the limit of the %.0f MiB of memory available", what,
        (double)bytes / (1 << 20), (double)most / (1 << 20));
}
