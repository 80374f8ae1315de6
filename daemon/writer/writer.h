/* The writer: the one thread that writes the database. It takes up jobs (queue.c), and commits the
 * results that the scheduler passes on (results.c), in the order they were accepted. */
#ifndef DAEMON_WRITER_WRITER_H
#define DAEMON_WRITER_WRITER_H

#include "daemon/writer/state.h"

/* Call with the first three fields set. The database is the writer's until it has stopped. It
 * closes the outbox if the database fails. */
bool writer_start(writer *w, stallings_error *error);

/* Has it drop what is not yet stored, requeue its jobs and end. False if it is still busy after
 * `seconds`: then only exit, which loses nothing that was committed. */
bool writer_stop(writer *w, double seconds);

/* Whether it has shown life lately. Any thread may ask. */
bool writer_is_alive(const writer *w);

#endif
