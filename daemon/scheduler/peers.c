#include "daemon/scheduler/peers.h"

#include "daemon/network/complain.h"
#include "daemon/scheduler/answer.h"
#include "daemon/scheduler/lease.h"
#include "schema/program/clock.h"
#include "schema/program/log.h"
#include "schema/program/programs.h"

#include <systemd/sd-daemon.h>

static peer *find_peer(const scheduler *s, const address *a)
{
    peer *p = s->peers;
    while (p && !(p->address.side == a->side && p->address.size == a->size &&
                  memcmp(p->address.identity, a->identity, a->size) == 0))
        p = p->next;
    return p;
}

static peer *enrol(scheduler *s, const address *from, const wire_message *ready)
{
    peer *p = s->peer_count < MAX_CONNECTIONS ? malloc(sizeof *p) : NULL;
    if (!p)
        return NULL;
    *p = (peer){.next = s->peers, .address = *from, .number = ++s->last_peer, .pid = ready->pid};
    snprintf(p->host, sizeof p->host, "%.*s", (int)ready->text.size, ready->text.data);
    make_printable(p->host);
    p->host_hash = span_hash(0, span_of_text(p->host));
    p->is_child = from->side == SIDE_LOCAL && ready->parent == getpid() &&
                  pool_recognise(s->pool, (pid_t)ready->pid);
    if (!p->is_child)
        log_line(LEVEL_INFO, "worker %" PRId64 " on %s has joined", p->pid, p->host);
    s->peers = p;
    s->peer_count++;
    return p;
}

static void forget(scheduler *s, peer *p)
{
    peer **place = &s->peers;
    while (*place != p)
        place = &(*place)->next;
    *place = p->next;
    s->peer_count--;
    free(p);
}

/* A READY that names an earlier lease has crossed its UNIT on the way. If that was lost instead,
 * the worker learns of it from the next WAIT. */
static void hear_ready(scheduler *s, peer *p, const wire_message *m)
{
    bool is_current = m->lease == p->lease || p->lease == 0;
    if (p->unit && is_current)
        answer_give_up_on(s, p, SETBACK_MISHAP,
                          p->has_taken ? "sent an answer that did not arrive"
                                       : "was sent a unit that was lost on the way");
    else if (p->unit && !p->has_taken)
        lease_await_arrival(s, p);
    p->is_idle = is_current && !p->is_banned;
}

void peers_hear(scheduler *s, const address *from, const wire_message *m)
{
    peer *p = find_peer(s, from);
    if (!p && m->type == WIRE_READY)
        p = enrol(s, from, m);
    if (p) {
        p->address.connection = from->connection;
        p->last_heard = clock_now();
    }
    bool is_on_lease = p && p->unit && m->lease == p->lease;
    if (p && m->type == WIRE_READY)
        hear_ready(s, p, m);
    else if (is_on_lease && m->type == WIRE_BUSY)
        answer_hear_busy(s, p, m);
    else if (m->type == WIRE_BUSY)
        sockets_send(s->socket_set, from, &(wire_message){.type = WIRE_STOP, .lease = m->lease});
    else if (is_on_lease && m->type != WIRE_TAKEN)
        answer_conclude(s, p, m);
    else if (is_on_lease && !p->has_taken)
        lease_confirm(s, p);
    else if (m->type != WIRE_TAKEN && (!p || p->job_id))
        complain(LEVEL_INFO, "dropped a late answer", "its lease has ended");
}

void peers_child_ended(scheduler *s, pid_t pid, int status)
{
    char end[120];
    program_describe_end(end, sizeof end, status);
    peer *p = s->peers;
    while (p && !(p->is_child && p->pid == pid))
        p = p->next;
    if (p && p->unit)
        answer_give_up_on(s, p, program_was_stopped(status) ? SETBACK_MISHAP : SETBACK_CRASHED,
                          end);
    else
        log_line(LEVEL_INFO, "worker %d %s; starting another", pid, end);
    if (p)
        forget(s, p);
}

void peers_expire(scheduler *s)
{
    double now = clock_now();
    for (peer *p = s->peers, *next; p; p = next) {
        next = p->next;
        bool is_overdue = p->unit && now > p->deadline;
        bool is_silent = !p->unit && now - p->last_heard > 2 * WIRE_SILENCE_SECONDS;
        if ((is_overdue || is_silent) && sockets_is_receiving(s->socket_set, &p->address)) {
            p->last_heard = now;
            p->deadline = now + WIRE_HEARTBEAT_SECONDS;
            continue;
        }
        if (is_overdue)
            answer_give_up_on(s, p, SETBACK_MISHAP,
                              p->has_taken ? "let its lease run out"
                                           : "fell silent before its unit came");
        if (p->is_child && (is_overdue || is_silent))
            kill((pid_t)p->pid, SIGKILL);
        else if (is_silent)
            forget(s, p);
    }
}

void peers_extend_deadlines(scheduler *s, double seconds)
{
    for (peer *p = s->peers; p; p = p->next) {
        p->deadline += seconds;
        p->last_heard += seconds;
    }
}

void peers_ping(scheduler *s)
{
    for (peer *p = s->peers, *next; p; p = next) {
        next = p->next;
        wire_message wait = {.type = WIRE_WAIT, .lease = p->lease};
        /* How a local worker ended is better learnt from its status. */
        if (sockets_send(s->socket_set, &p->address, &wait) != SOCKETS_GONE || p->is_child)
            continue;
        if (p->unit)
            answer_give_up_on(s, p, SETBACK_VANISHED, "has disconnected");
        else
            log_line(LEVEL_INFO, "worker %" PRId64 " on %s has left", p->pid, p->host);
        forget(s, p);
    }
}

void peers_publish(scheduler *s)
{
    buffer list = {0};
    for (const peer *p = s->peers; p; p = p->next) {
        put_span(&list, (span){p->host, strlen(p->host)});
        put_i64(&list, p->pid);
        put_i64(&list, p->address.side == SIDE_REMOTE);
        put_i64(&list, p->trouble[0] && !p->unit ? 0 : p->job_id);
        put_span(&list, span_of_text(p->trouble));
        put_span(&list, span_of_text(p->unit ? p->doing : ""));
    }
    if (!s->published.data || span_compare(span_of(&list), span_of(&s->published)) != 0) {
        buffer_reset(&s->published);
        buffer_add(&s->published, list.data, list.size);
        buffer_text(&s->published);
        scheduler_tell(s, NOTE_WORKERS, 0, &list);
        sd_notifyf(0, "STATUS=%zu workers, %s", s->peer_count,
                   s->backlog.runs ? "computing" : "idle");
    }
    buffer_clear(&list);
}

void peers_clear(scheduler *s)
{
    while (s->peers)
        forget(s, s->peers);
    buffer_clear(&s->published);
}
