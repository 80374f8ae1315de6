/* What the parts of the writer share. */
#ifndef DAEMON_WRITER_STATE_H
#define DAEMON_WRITER_STATE_H

#include "daemon/mailbox/mailbox.h"
#include "daemon/writer/flusher.h"
#include "daemon/writer/progress.h"
#include "schema/database/pace.h"
#include "schema/store/store.h"

#include <stdatomic.h>

/* Jobs of the same priority share the workers, up to so many at a time. */
enum { MAX_RUNS = 32 };

/* Of a job with many groups; its other units wait in the database. */
enum { UNITS_AT_A_TIME = 2048 };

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

#endif
