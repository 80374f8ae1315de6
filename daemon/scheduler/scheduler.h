/* The scheduler: the main thread's event loop. It knows the workers (peers.c), leases them units
 * (lease.c) and passes their results to the writer. It never waits for the database's lock. */
#ifndef DAEMON_SCHEDULER_SCHEDULER_H
#define DAEMON_SCHEDULER_SCHEDULER_H

#include "daemon/scheduler/state.h"

/* Runs until a signal, a failure here or in the writer, or with exit_when_idle an empty queue. */
void scheduler_run(scheduler *s);

#endif
