/* The local worker processes: started, restarted when they end, and killed with the daemon. */
#ifndef DAEMON_SCHEDULER_POOL_H
#define DAEMON_SCHEDULER_POOL_H

#include "schema/program/programs.h"

typedef struct {
    pid_t pid; /* 0: none just now */
    double started;
    bool has_reported;
} child;

typedef struct {
    const char *endpoint;
    int size;
    child children[MAX_LOCAL_WORKERS];
    int false_starts; /* in a row */
    char last_end[200];
} pool;

/* One for each CPU that this process may use. */
int pool_default_size(void);

/* Starts the workers that are missing, and kills those that never report. False once it is clear
 * that workers cannot start. Call from the main thread only: they die with the caller. */
bool pool_tend(pool *p, stallings_error *error);

/* Whether the pid is a worker of the pool, which has thus reported. */
bool pool_recognise(pool *p, pid_t pid);

/* A worker that has ended, with its wait status; 0 if there is none. */
pid_t pool_reap(pool *p, int *status);

/* Kills the workers and waits for them. */
void pool_end(pool *p);

#endif
