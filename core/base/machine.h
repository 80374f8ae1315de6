/* How much of the machine this process may use. Each call reads a few files of /proc and /sys. */
#ifndef CORE_BASE_MACHINE_H
#define CORE_BASE_MACHINE_H

#include "core/base/error.h"

/* The CPUs that it can keep busy, by its affinity and its quota; at least 1. */
long machine_cpus(void);

/* In bytes, the least of the memory available, the limits of its control groups and the limit on
 * its address space; UINT64_MAX if none is known. Linux grants memory that it does not have and
 * kills the process that touches it, so a failed allocation comes too late to serve as a limit. */
uint64_t machine_memory(void);

/* STALLINGS_LIMIT if `what`, such as "the graph", needs more than that. Up to 64 MiB is granted
 * without a look, so this is cheap to call. */
stallings_status machine_check_memory(uint64_t bytes, const char *what, stallings_error *error);

/* That failure, for a caller that has asked for the `most` already. */
stallings_status machine_refuse_memory(uint64_t bytes, uint64_t most, const char *what,
                                       stallings_error *error);

/* The least limit of a process's control group and those above it, in version 1 or 2; 0 if there
 * is none. `process` is its folder in /proc. `controller` is "memory", for bytes, or "cpu", for
 * CPUs rounded up. */
int64_t machine_cgroup_limit(const char *process, const char *controller);

#endif
