#include "worker/serve.h"

#include "schema/program/clock.h"
#include "schema/program/log.h"
#include "worker/unit.h"

#include <math.h>
#include <unistd.h>

static const double most_patience_seconds = 600;

typedef struct {
    daemon_link *link;
    unit_cache cache;
    int64_t lease; /* the last that it knows of */
    double next_ready, last_heard;
    double patience; /* the silence after which it makes a new socket */
    bool is_lost;
} session;

static void send_ready(session *s)
{
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    link_send(s->link, &(wire_message){.type = WIRE_READY,
                                       .lease = s->lease,
                                       .text = {host, strlen(host)},
                                       .pid = getpid(),
                                       .parent = getppid()});
    s->next_ready = clock_now() + WIRE_HEARTBEAT_SECONDS;
}

/* A daemon's own workers have an abstract name to connect to, and nothing between to lose a unit.
 */
static bool is_of_pool(const daemon_link *link)
{
    return strncmp(link->endpoint, "ipc://@", 7) == 0;
}

static void hear(session *s, const wire_message *m)
{
    /* Messages come in order, so a WAIT that names a new lease has come in place of its UNIT. */
    bool has_missed_unit = m->type == WIRE_WAIT && m->lease && m->lease != s->lease;
    double arrival = 0;
    if (has_missed_unit && s->is_lost && !link_last_arrival(s->link, &arrival))
        s->patience = fmin(2 * s->patience, most_patience_seconds); /* it may just have been slow */
    if (s->is_lost)
        log_line(LEVEL_INFO, "connected to %s", s->link->endpoint);
    s->is_lost = false;
    if (m->type == WIRE_UNIT) {
        if (!is_of_pool(s->link))
            link_send(s->link, &(wire_message){.type = WIRE_TAKEN, .lease = m->lease});
        unit_run(&s->cache, s->link, m);
    }
    if (m->type == WIRE_UNIT || has_missed_unit) {
        s->lease = m->lease;
        s->next_ready = 0;
    }
    s->last_heard = clock_now();
}

static bool mind_silence(session *s, stallings_error *error)
{
    double arrival = 0;
    if (clock_now() - s->last_heard < s->patience)
        return true;
    if (link_last_arrival(s->link, &arrival) && clock_now() - arrival < s->patience) {
        s->last_heard = arrival;
        return true;
    }
    if (!s->is_lost)
        log_line(LEVEL_WARNING, "no answer from a daemon at %s; trying on", s->link->endpoint);
    s->is_lost = true;
    s->next_ready = 0;
    s->last_heard = clock_now();
    return link_renew(s->link, error);
}

bool serve(daemon_link *link, stallings_error *error)
{
    session s = {.link = link, .last_heard = clock_now(), .patience = WIRE_SILENCE_SECONDS};
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    bool ok = true;
    while (ok && !link_should_stop(link)) {
        if (clock_now() >= s.next_ready)
            send_ready(&s);
        wire_message m;
        if (link_receive(link, &m, &frame, s.next_ready - clock_now()))
            hear(&s, &m);
        else
            ok = mind_silence(&s, error);
    }
    zmq_msg_close(&frame);
    unit_cache_clear(&s.cache);
    if (link->is_refused)
        return error_false(error, "refused by %s: %s", link->endpoint, link->refusal.message);
    return ok;
}
