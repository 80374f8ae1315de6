/* The writer: the one thread that writes the database. It takes up jobs (queue.c), and commits the
 * results that the scheduler passes on (results.c), in the order they were accepted. */
#ifndef DAEMON_WRITER_WRITER_H
#define DAEMON_WRITER_WRITER_H

#include "daemon/mailbox/mailbox.h"
#include "daemon/writer/flusher.h"
#include "daemon/writer/progress.h"
#include "schema/database/pace.h"
#include "schema/store/store.h"

#include <stdatomic.h>

/* Jobs of the same priority share the workers, up to so many at a time. */
enum { MAX_RUNS = 32 };

typedef struct {
    int64_t number; /* 0: this slot is free */
    job job;
    progress progress;
    bool has_advanced; /* in the open transaction */
} writer_run;

typedef struct {
    database *db;
    mailbox *inbox, *outbox;
    pthread_t thread;
    _Atomic double last_active;

    pace pace;
    flusher flusher;
    store *store;
    writer_run runs[MAX_RUNS];
    int64_t runs_started;
    int64_t data_version;
    bool queue_has_changed;
} writer;

/* Call with the first three fields set. The database is the writer's until it has stopped. It
 * closes the outbox if the database fails. */
bool writer_start(writer *w, stallings_error *error);

/* Has it drop what is not yet stored, requeue its jobs and end. False if it is still busy after
 * `seconds`: then only exit, which loses nothing that was committed. */
bool writer_stop(writer *w, double seconds);

/* Whether it has shown life lately. Any thread may ask. */
bool writer_is_alive(const writer *w);

#endif
