/* A thread that syncs the database and its log while the writer goes on, so that the writer's own
 * syncs find little left to wait for. Only speed depends on it: Linux reports a failed write to
 * every open descriptor, so SQLite still learns of it.
 *
 * A search seldom comes back to what it wrote a gigabyte ago. While that holds, the thread takes
 * those pages out of the kernel's cache: a night's census then pushes nothing else out, and writes
 * to memory that is used again, which in a virtual machine is much faster than fresh memory. */
#ifndef DAEMON_WRITER_FLUSHER_H
#define DAEMON_WRITER_FLUSHER_H

#include "daemon/mailbox/mailbox.h"
#include "schema/database/database.h"

#include <stdatomic.h>
#include <sys/types.h>

typedef struct {
    int files[2];     /* the database and its log */
    off_t considered; /* the database up to here has been released or kept */
    size_t expected;  /* since it was last woken */
    atomic_bool is_rereading;
    mailbox bell;
    pthread_t thread;
    bool is_running;
} flusher;

void flusher_start(flusher *f, const database *db);

/* Tells it that about so much is being written. It sleeps through a little. */
void flusher_expect(flusher *f, size_t bytes);

/* Call after each commit, on the writer's thread. */
void flusher_observe(flusher *f, const database *db);

/* Only once this process has closed the database: closing any descriptor of it drops all locks. */
void flusher_stop(flusher *f);

#endif
