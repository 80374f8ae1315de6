/* How many CPUs this process can keep busy. */
#ifndef SCHEMA_PROGRAM_CPUS_H
#define SCHEMA_PROGRAM_CPUS_H

/* By its affinity and its quota; at least 1. */
long cpus_usable(void);

/* The least CPU quota of a process's cgroup and those above it, in version 1 or 2, rounded up; 0 if
 * there is none. `process` is its folder in /proc. */
long cpus_quota(const char *process);

#endif
