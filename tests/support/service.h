/* A daemon and census.db in the test's folder, as a user meets them. */
#ifndef TESTS_SUPPORT_SERVICE_H
#define TESTS_SUPPORT_SERVICE_H

#include "tests/support/process.h"

/* A job that no test outlasts. */
#define ENDLESS_JOB "index --max-index 16 --up-to-conjugacy --count-only"

/* What the sqlite3 shell prints for a statement that must succeed. */
const char *ask(const char *format, ...) PRINTF_LIKE(1, 2);

/* Waits until an SQL expression is true. */
void await(const char *format, ...) PRINTF_LIKE(1, 2);

/* Waits for a job to end, and checks that it is done. */
void await_done(int id);

/* Waits until daemon.log holds the text. */
void await_log(const char *part);

/* Starts stallingsd, logging to daemon.log, and waits until it serves. `prefix` is shell text to
 * put before the command. */
pid_t daemon_start(const char *flags);
pid_t daemon_start_with(const char *prefix, const char *flags);

/* Makes the keys head, node and stranger, and the folder `allowed` with node's. */
void make_keys(void);
#define DAEMON_KEYS " --key head --authorized allowed"
#define NODE_KEYS " --key node --server-key head"

/* The TCP port that daemon.log names. */
int daemon_port(void);

/* Stops it with SIGTERM, and checks that it exits with status 0. */
void daemon_stop(pid_t daemon);

/* One of its local workers at random, or 0 if it has none just now. */
pid_t daemon_worker(pid_t daemon, rng *r);

/* A digest of all that the jobs of a database found, whatever ids the subgroups have. */
const char *results_digest(const char *database);

/* That of an undisturbed run of the jobs, which must all succeed, in a new clean.db. */
const char *clean_digest(const char *const *jobs, int count);

/* Writes list.txt with so many subgroups, groups.tsv with so many 3-manifold groups, and maps.csv
 * with triangle groups and their own bounds. */
void write_inputs(int subgroups, int groups);

/* Checks that census.db holds what an undisturbed daemon makes of the same jobs. */
void check_same_as_clean_run(const char *const *jobs, int count);

/* Shell text that preloads tests/shim/NAME.c into the next command. */
const char *with_shim(const char *name);

/* Shell text that makes the next command suffer a fault of tests/shim/faults.c. */
const char *with_fault(const char *fault);

#endif
