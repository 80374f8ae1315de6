#include "daemon/scheduler/scheduler.h"

#include "daemon/scheduler/lease.h"
#include "daemon/scheduler/peers.h"
#include "schema/program/clock.h"

#include <sys/random.h>
#include <sys/signalfd.h>
#include <systemd/sd-daemon.h>

static const double tick_seconds = 0.05;
static const double seconds_between_lists = 0.25;

/* So that timers and signals get their turn under any flood. */
enum { MESSAGES_A_TURN = 256 };

static void read_notes(scheduler *s)
{
    mailbox *box = s->writer->outbox;
    mailbox_wait(box, 0);
    s->is_ending |= mailbox_is_closed(box);
    for (note *n; (n = mailbox_take(box)); note_free(n)) {
        run *r = backlog_find_run(&s->backlog, n->run);
        if (n->type == NOTE_IDLE)
            s->is_ending |= s->exit_when_idle;
        else if (n->type == NOTE_STOP)
            lease_drop_run(s, r);
        else if (n->type == NOTE_HOLD && r)
            backlog_hold(r, get_i64(&(reader){span_of(&n->body)}));
        else if (n->type == NOTE_START && backlog_add_run(&s->backlog, n->run, span_of(&n->body)))
            lease_make_room(s);
        else if (n->type == NOTE_START || (r && !backlog_add_units(r, span_of(&n->body))))
            scheduler_fail(s, "out of memory");
    }
    for (run *r = s->backlog.runs; r; r = r->next) {
        if (!r->units && !r->awaits_units)
            scheduler_tell(s, NOTE_DRAINED, r->number, NULL);
        r->awaits_units |= !r->units;
    }
}

static void read_messages(scheduler *s, socket_side side)
{
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    address from;
    wire_message m;
    for (int i = 0; i < MESSAGES_A_TURN; i++) {
        sockets_receipt caught = sockets_receive(s->socket_set, side, &from, &m, &frame);
        if (caught == SOCKETS_EMPTY)
            break;
        if (caught == SOCKETS_MESSAGE)
            peers_hear(s, &from, &m);
    }
    zmq_msg_close(&frame);
}

static void read_signals(scheduler *s)
{
    bool child_ended = false;
    for (struct signalfd_siginfo info; read(s->signals, &info, sizeof info) == sizeof info;) {
        if (info.ssi_signo == SIGCHLD)
            child_ended = true;
        else
            s->signal_number = (int)info.ssi_signo;
    }
    s->is_ending |= s->signal_number != 0;
    int status = 0;
    for (pid_t pid; child_ended && !s->is_ending && (pid = pool_reap(s->pool, &status));)
        peers_child_ended(s, pid, status);
}

typedef struct {
    double tick, list, heartbeat, watchdog;
    double watchdog_seconds;
} timers;

static bool is_due(double *last, double interval, double now)
{
    bool due = now - *last >= interval;
    if (due)
        *last = now;
    return due;
}

static void keep_time(scheduler *s, timers *t)
{
    double now = clock_now();
    /* Time that the daemon spent suspended is not held against its workers. */
    if (now - t->tick > 1)
        peers_extend_deadlines(s, now - t->tick);
    if (!is_due(&t->tick, tick_seconds, now))
        return;
    stallings_error error;
    peers_expire(s);
    if (!pool_tend(s->pool, &error))
        scheduler_fail(s, error.message);
    if (is_due(&t->list, seconds_between_lists, now))
        peers_publish(s);
    if (is_due(&t->heartbeat, WIRE_HEARTBEAT_SECONDS, now)) {
        sockets_review_keys(s->socket_set);
        peers_ping(s);
    }
    if (t->watchdog_seconds > 0 && writer_is_alive(s->writer) &&
        is_due(&t->watchdog, t->watchdog_seconds / 4, now))
        sd_notify(0, "WATCHDOG=1");
}

void scheduler_run(scheduler *s)
{
    /* Random, so that an answer meant for an earlier daemon matches no lease of this one. */
    uint64_t start = 0;
    if (getrandom(&start, sizeof start, 0) < 0)
        scheduler_fail(s, "the system gives no random numbers");
    s->last_lease = (int64_t)(start >> 2);
    uint64_t microseconds = 0;
    timers t = {.watchdog_seconds =
                    sd_watchdog_enabled(0, &microseconds) > 0 ? 1e-6 * (double)microseconds : 0};
    sd_notify(0, "READY=1");
    while (!s->is_ending) {
        keep_time(s, &t);
        lease_hand_out(s);
        sockets_wait(s->socket_set, s->signals, s->writer->outbox->bell, tick_seconds);
        for (socket_side side = 0; side < SIDES; side++)
            read_messages(s, side);
        read_signals(s);
        read_notes(s);
    }
    sd_notify(0, "STOPPING=1");
    while (s->backlog.runs)
        lease_drop_run(s, s->backlog.runs);
    peers_clear(s);
    buffer_clear(&s->inputs);
}
