/* Which workers there are, and what becomes of those that die, hang or fall silent. */
#ifndef DAEMON_SCHEDULER_PEERS_H
#define DAEMON_SCHEDULER_PEERS_H

#include "daemon/scheduler/state.h"

/* Acts on a worker's message. */
void peers_hear(scheduler *s, const address *from, const wire_message *m);

/* A local worker has ended with this wait status. */
void peers_child_ended(scheduler *s, pid_t pid, int status);

/* Ends the leases that have run out, and forgets the silent. Local ones are killed. A
 * worker whose message is arriving is given the time that takes. */
void peers_expire(scheduler *s);

/* Moves every deadline on. */
void peers_extend_deadlines(scheduler *s, double seconds);

/* Tells each worker that the daemon is there, and so learns which are not. */
void peers_ping(scheduler *s);

/* Sends the writer the list of workers, if it has changed. */
void peers_publish(scheduler *s);

void peers_clear(scheduler *s);

#endif
