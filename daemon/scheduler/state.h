/* What the parts of the scheduler share. */
#ifndef DAEMON_SCHEDULER_STATE_H
#define DAEMON_SCHEDULER_STATE_H

#include "daemon/network/sockets.h"
#include "daemon/scheduler/backlog.h"
#include "daemon/scheduler/pool.h"
#include "daemon/writer/writer.h"

/* A worker, as the scheduler knows it. */
typedef struct peer {
    struct peer *next;
    address address;
    int64_t number; /* in the order of joining, from 1 */
    char host[80];
    uint64_t host_hash;
    int64_t pid;
    bool is_child;
    bool is_idle;
    bool is_banned; /* for a result of the wrong shape */
    double last_heard;

    unit *unit;     /* leased to it, or NULL */
    int64_t lease;  /* the last that it was given */
    int64_t job_id; /* of that lease, while the job runs */
    size_t input_bytes;
    double leased_at, deadline;
    bool has_taken; /* the unit has arrived */
    bool is_hurried;
    int64_t next_line; /* the first of its unit's lines that it was not sent, or 0 */
    char doing[100];   /* the long step that it last reported, or "" */

    /* Kept by blame.c. */
    int strikes; /* since its last result */
    double aside_until;
    int64_t trouble_run;
    char trouble[200]; /* why it is set aside, or "" */
} peer;

typedef struct {
    /* Given. */
    socket_set *socket_set;
    pool *pool;
    writer *writer;
    database *lists; /* a connection of its own, to read the lines of lists */
    int signals;     /* a signalfd */
    double lease_seconds;
    bool exit_when_idle;

    backlog backlog;
    peer *peers;
    size_t peer_count;
    int64_t last_peer, last_lease, units_done;
    buffer inputs;
    buffer published; /* the workers, as last told to the writer */
    bool is_ending;
    int signal_number; /* that ended it, or 0 */
    bool has_failed;
    stallings_error error;
} scheduler;

/* Passes a note to the writer, taking over the body. */
void scheduler_tell(scheduler *s, note_type type, int64_t run_number, buffer *body);

/* Ends the loop as a failure. */
void scheduler_fail(scheduler *s, const char *why);

#endif
