/* Leases. A unit is with at most one worker at a time, and only the answer to its current lease is
 * accepted. So however workers die, hang or answer late, each unit counts once. */
#ifndef DAEMON_SCHEDULER_LEASE_H
#define DAEMON_SCHEDULER_LEASE_H

#include "daemon/scheduler/state.h"

/* Gives idle workers units, as far as the writer keeps up, and has running units split if there are
 * too few. */
void lease_hand_out(scheduler *s);

/* Has every worker hand back its unit soon, so that a new job gets its share. */
void lease_make_room(scheduler *s);

/* The worker has said that its unit is there; or has been heard from while it is on the way. */
void lease_confirm(scheduler *s, peer *p);
void lease_await_arrival(const scheduler *s, peer *p);

/* Tells the worker to abandon its unit. */
void lease_cancel(scheduler *s, const peer *p);

/* Ends the worker's lease, and has its unit wait again. */
void lease_take_back(peer *p);

/* Ends the run's leases and removes it. NULL is allowed. */
void lease_drop_run(scheduler *s, run *r);

#endif
