#include "schema/program/cpus.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LINE_BYTES = 2 * PATH_MAX };

static FILE *open_in(const char *folder, const char *name)
{
    char path[LINE_BYTES + NAME_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "re");
}

/* Up to two; what is missing or not a number, as "max" is, gives 0. */
static void read_numbers(long *numbers, const char *folder, const char *name)
{
    char line[80] = "";
    FILE *file = open_in(folder, name);
    if (file && !fgets(line, sizeof line, file))
        line[0] = '\0';
    if (file)
        fclose(file);
    char *rest = NULL;
    numbers[0] = strtol(line, &rest, 10);
    numbers[1] = strtol(rest, NULL, 10);
}

static long quota_of(const char *group, bool is_version_2)
{
    long limit[2];
    long period[2];
    read_numbers(limit, group, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us");
    period[0] = limit[1];
    if (!is_version_2 && limit[0] > 0)
        read_numbers(period, group, "cpu.cfs_period_us");
    return limit[0] > 0 && period[0] > 0 ? (limit[0] - 1) / period[0] + 1 : 0;
}

static long tighter(long quota, long other)
{
    return !quota || (other && other < quota) ? other : quota;
}

static bool lists_cpu(const char *names)
{
    char padded[LINE_BYTES];
    snprintf(padded, sizeof padded, ",%s,", names);
    return strstr(padded, ",cpu,");
}

/* From the lines "ID:CONTROLLERS:PATH", where version 2 has no controllers. */
static bool find_group(char *path, const char *process, bool is_version_2)
{
    char line[LINE_BYTES];
    bool is_found = false;
    FILE *file = open_in(process, "cgroup");
    while (file && !is_found && fgets(line, sizeof line, file)) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        is_found = rest && (is_version_2 ? !*controllers : lists_cpu(controllers));
        if (is_found)
            snprintf(path, PATH_MAX, "%s", strsep(&rest, "\n"));
    }
    if (file)
        fclose(file);
    return is_found;
}

/* A mount shows the groups from `root` down, which in a container is the container's own. */
static long quota_under(const char *mount, const char *root, const char *path, bool is_version_2)
{
    size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(path, root, length) != 0 || (path[length] && path[length] != '/'))
        return 0;
    char group[LINE_BYTES];
    snprintf(group, sizeof group, "%s%s", mount, path + length);
    long quota = quota_of(group, is_version_2);
    for (char *slash; (slash = strrchr(group + strlen(mount), '/'));) {
        *slash = '\0';
        quota = tighter(quota, quota_of(group, is_version_2));
    }
    return quota;
}

/* The line is "ID PARENT DEVICE ROOT MOUNT ... - TYPE SOURCE OPTIONS". */
static long quota_by_mount(const char *process, const char *line)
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
    if (!(is_version_2 || lists_cpu(options)) || !find_group(path, process, is_version_2))
        return 0;
    return quota_under(mount, root, path, is_version_2);
}

long cpus_quota(const char *process)
{
    char line[LINE_BYTES];
    long quota = 0;
    FILE *file = open_in(process, "mountinfo");
    while (file && fgets(line, sizeof line, file))
        quota = tighter(quota, quota_by_mount(process, line));
    if (file)
        fclose(file);
    return quota;
}

long cpus_usable(void)
{
    cpu_set_t allowed;
    long cpus = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                    : sysconf(_SC_NPROCESSORS_ONLN);
    /* Where /proc does not say what is mounted, a container's own group is still in the usual
     * place. */
    long quota = tighter(cpus_quota("/proc/self"), quota_of("/sys/fs/cgroup", true));
    return tighter(cpus > 0 ? cpus : 1, quota);
}
