/* What becomes of a leased unit: a result replaces it; or it runs again, in smaller pieces if it
 * has many groups, until its group or its job has failed. */
#ifndef DAEMON_SCHEDULER_ANSWER_H
#define DAEMON_SCHEDULER_ANSWER_H

#include "daemon/scheduler/blame.h"

/* Takes the RESULT or FAILED that answers the worker's lease. */
void answer_conclude(scheduler *s, peer *p, const wire_message *answer);

/* Takes a BUSY, which renews the lease, unless the group should give way to others. */
void answer_hear_busy(scheduler *s, peer *p, const wire_message *busy);

/* Ends a lease that will get no answer. `what` says what the worker did. */
void answer_give_up_on(scheduler *s, peer *p, setback kind, const char *what);

#endif
