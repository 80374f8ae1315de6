/* The default limit on cosets. Linux grants memory that it does not have and kills the process that
 * touches it, so a failed allocation comes too late to serve as the limit. */
#include "core/group/cosets/reach.h"

#include "core/group/cosets/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum { BYTES_TAKEN_FOR_GRANTED = 1 << 24, LINE_SIZE = 512 };

static uint64_t lesser(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* The number after `key` at the start of a line of the file, times `scale`, or UINT64_MAX. */
static uint64_t read_amount(const char *path, const char *key, uint64_t scale)
{
    uint64_t amount = UINT64_MAX;
    char line[LINE_SIZE];
    FILE *file = fopen(path, "re");
    if (!file)
        return amount;
    while (amount == UINT64_MAX && fgets(line, sizeof line, file)) {
        if (strncmp(line, key, strlen(key)) != 0)
            continue;
        char *end = NULL;
        uint64_t n = strtoull(line + strlen(key), &end, 10);
        amount = end > line + strlen(key) ? n * scale : amount;
    }
    fclose(file);
    return amount;
}

/* The least limit of a control group and those above it. `group` is its path, and is cut short. */
static uint64_t group_limit(const char *root, char *group, const char *name)
{
    uint64_t least = UINT64_MAX;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        char path[2 * LINE_SIZE];
        *end = '\0';
        snprintf(path, sizeof path, "/sys/fs/cgroup%s%s/%s", root, group, name);
        least = lesser(least, read_amount(path, "", 1));
    }
    return least;
}

static uint64_t memory_at_hand(void)
{
    uint64_t bytes = read_amount("/proc/meminfo", "MemAvailable:", 1024);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0)
        bytes = lesser(bytes, limit.rlim_cur);
    char line[LINE_SIZE];
    FILE *groups = fopen("/proc/self/cgroup", "re");
    if (!groups)
        return bytes;
    while (fgets(line, sizeof line, groups)) {
        char *version_1 = strstr(line, ":memory:");
        if (version_1)
            bytes = lesser(bytes, group_limit("/memory", version_1 + strlen(":memory:"),
                                              "memory.limit_in_bytes"));
        else if (strncmp(line, "0::", 3) == 0)
            bytes = lesser(bytes, group_limit("", line + 3, "memory.max"));
    }
    fclose(groups);
    return bytes;
}

static void lower(reach *r, int64_t most, const char *because)
{
    if (most < r->most) {
        r->most = most;
        r->because = because;
    }
}

stallings_status reach_init(reach *r, const stallings_limits *limits, int ambient_rank,
                            size_t coset_size, stallings_error *error)
{
    *r = (reach){.most = coset_table_most(ambient_rank), .because = "the most that a graph holds"};
    if (limits)
        r->limits = *limits;
    if (r->limits.max_cosets < 0)
        return error_set(error, STALLINGS_BAD_INPUT, "the limit on cosets is negative");
    if (r->limits.max_cosets) {
        lower(r, r->limits.max_cosets, "the limit given");
    } else {
        lower(r, STALLINGS_DEFAULT_MAX_COSETS, "the default limit");
        r->coset_size = coset_size;
    }
    return STALLINGS_OK;
}

int64_t reach_allow(reach *r, int64_t wanted)
{
    if (r->coset_size && wanted > (int64_t)(BYTES_TAKEN_FOR_GRANTED / r->coset_size)) {
        uint64_t bytes = memory_at_hand() / 4 * 3;
        bytes = bytes < BYTES_TAKEN_FOR_GRANTED ? BYTES_TAKEN_FOR_GRANTED : bytes;
        lower(r, (int64_t)(bytes / r->coset_size), "what fits in memory");
        r->coset_size = 0;
    }
    return wanted < r->most ? wanted : r->most;
}

stallings_status reach_report(const reach *r, int64_t cosets, int64_t defined,
                              stallings_error *error)
{
    if (!r->limits.progress || r->limits.progress(r->limits.context, cosets, defined))
        return STALLINGS_OK;
    return error_set(error, STALLINGS_STOPPED, "stopped before the index was known");
}
