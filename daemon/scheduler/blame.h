/* Whether a fruitless lease is the fault of the unit or of the worker. It counts against both. The
 * unit goes next to the worker that is least like those that have failed it, and is given up only
 * when none is left to try. A worker that fails is set aside, for longer each time in a row. */
#ifndef DAEMON_SCHEDULER_BLAME_H
#define DAEMON_SCHEDULER_BLAME_H

#include "daemon/scheduler/state.h"

typedef enum {
    SETBACK_MISHAP,   /* a message was lost or late, or the worker was killed */
    SETBACK_VANISHED, /* the worker disconnected */
    SETBACK_CRASHED,
    SETBACK_FAILED /* it said that it could not */
} setback;

/* Records that the worker's lease came to nothing, as `what` says. Returns whether its unit is
 * given up; then the workers that were set aside over that job are taken back. O(workers). */
bool blame_record(scheduler *s, peer *p, setback kind, const char *what);

/* The worker has delivered a result. */
void blame_clear(peer *p);

/* Whether it is to be given no unit just now. */
bool blame_is_aside(const peer *p, double now);

/* Call before each round of blame_suits. O(workers) for each waiting unit that has a strike. */
void blame_review(scheduler *s, double now);

/* Whether no worker is fitter for the unit than this peer. */
bool blame_suits(const unit *u, const void *worker);

#endif
