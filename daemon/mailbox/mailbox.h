/* All that the scheduler and the writer share: a queue of notes each way.
 *
 * A run is one spell of work on a job, from when the writer takes it up until it ends, is paused or
 * gives way. Notes name the run, so that what is left over from an earlier spell is dropped. */
#ifndef DAEMON_MAILBOX_MAILBOX_H
#define DAEMON_MAILBOX_MAILBOX_H

#include "core/base/bytes.h"

#include <pthread.h>

typedef enum {
    /* To the scheduler. */
    NOTE_START, /* the job's id, spec and group_seconds */
    NOTE_UNITS, /* what units_put returns, and then what it appends */
    NOTE_HOLD,  /* the line of a group that is now paused or failed */
    NOTE_STOP,
    NOTE_IDLE, /* no job is left to run */

    /* To the writer. */
    NOTE_RESULT,  /* the unit's start and stop, then the effort, totals, covers, groups, cuts and
                     rows */
    NOTE_FAILURE, /* the line of a group that cannot go on, or 0 for the job; and why, with a NUL */
    NOTE_DRAINED, /* the scheduler has no unit of the run left */
    NOTE_WORKERS  /* the host, pid, remoteness, job, trouble and long step of each worker */
} note_type;

typedef struct note {
    struct note *next;
    note_type type;
    int64_t run;
    buffer body;
} note;

typedef struct {
    pthread_mutex_t mutex;
    note *first, *last;
    size_t bytes;
    bool is_closed;
    int bell; /* a descriptor that is readable after a ring */
} mailbox;

bool mailbox_init(mailbox *box);
void mailbox_clear(mailbox *box);

/* Queues a note and rings. It takes over the body, which may be NULL. False if memory ran out, now
 * or while the body was made. */
bool mailbox_post(mailbox *box, note_type type, int64_t run, buffer *body);

/* The oldest note, or NULL. */
note *mailbox_take(mailbox *box);
void note_free(note *n);

/* The memory that waiting notes hold. */
size_t mailbox_bytes(mailbox *box);

/* The sender has nothing more to say. */
void mailbox_close(mailbox *box);
bool mailbox_is_closed(mailbox *box);

void mailbox_ring(mailbox *box);

/* Waits up to `seconds` for a ring, and silences the bell. Returns whether it rang. */
bool mailbox_wait(mailbox *box, double seconds);

#endif
