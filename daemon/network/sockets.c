#include "daemon/network/sockets.h"

#include "daemon/network/listen.h"
#include "schema/program/clock.h"
#include "schema/program/log.h"

enum { COMPLAINTS_A_MINUTE = 100 };

/* A broken peer must not fill the journal. */
static void complain(socket_set *g, log_level level, const char *what, const char *why)
{
    if (clock_now() - g->complaints_since > 60) {
        g->complaints_since = clock_now();
        g->complaints = 0;
    }
    if (++g->complaints < COMPLAINTS_A_MINUTE)
        log_line(level, "%s: %s", what, why);
    else if (g->complaints == COMPLAINTS_A_MINUTE)
        log_line(level, "%s; no more of these will be logged this minute", what);
}

/* Only a monitor tells of the peers that ZeroMQ turns away by itself. */
static bool make_socket(socket_set *g, socket_side side, stallings_error *error)
{
    static const char *const names[] = {"inproc://local-events", "inproc://remote-events"};
    int events = ZMQ_EVENT_HANDSHAKE_FAILED_AUTH | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL |
                 ZMQ_EVENT_DISCONNECTED;
    zsock_t *socket = g->sockets[side] = zsock_new(ZMQ_ROUTER);
    g->monitors[side] = zsock_new(ZMQ_PAIR);
    if (!socket || !g->monitors[side] ||
        zmq_socket_monitor(zsock_resolve(socket), names[side], events) != 0 ||
        zmq_connect(zsock_resolve(g->monitors[side]), names[side]) != 0)
        return error_false(error, "cannot make a socket: %s", zmq_strerror(errno));
    zsock_set_router_mandatory(socket, 1);
    zsock_set_router_handover(socket, 1);
    zsock_set_maxmsgsize(socket, WIRE_MAX_BYTES);
    zsock_set_rcvhwm(socket, 16);
    zsock_set_backlog(socket, 4096);
    return true;
}

bool sockets_open(socket_set *g, const char *database_file, const listen_settings *listening,
                  stallings_error *error)
{
    *g = (socket_set){0};
    zsys_handler_set(NULL);
    if (!make_socket(g, SIDE_LOCAL, error) || !listen_locally(g, database_file, error))
        return false;
    return !listening->endpoint ||
           (make_socket(g, SIDE_REMOTE, error) && listen_remotely(g, listening, error));
}

void sockets_close(socket_set *g)
{
    for (socket_side side = 0; side < SIDES; side++) {
        if (g->sockets[side])
            zmq_socket_monitor(zsock_resolve(g->sockets[side]), NULL, 0);
        zsock_destroy(&g->sockets[side]);
        zsock_destroy(&g->monitors[side]);
    }
    listen_end(g);
    buffer_clear(&g->outgoing);
}

static void read_event(socket_set *g, socket_side side)
{
    uint16_t event = 0;
    void *monitor = zsock_resolve(g->monitors[side]);
    zmq_recv(monitor, &event, sizeof event, 0);
    zmq_recv(monitor, &(char){0}, 0, 0);
    if (event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH)
        complain(g, LEVEL_WARNING, "refused a worker", "its key is not in the --authorized folder");
    else if (event == ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL)
        complain(g, LEVEL_WARNING, "refused a connection",
                 "it has no key, or the wrong key for this daemon");
    else
        complain(g, LEVEL_INFO, "a connection closed",
                 "the peer left, or was dropped for an oversized or broken frame");
}

void sockets_wait(socket_set *g, int descriptor, int other_descriptor, double seconds)
{
    zmq_pollitem_t items[2 + 2 * SIDES] = {{.fd = descriptor, .events = ZMQ_POLLIN},
                                           {.fd = other_descriptor, .events = ZMQ_POLLIN}};
    int count = 2;
    for (socket_side side = 0; side < SIDES && g->sockets[side]; side++) {
        items[count++] =
            (zmq_pollitem_t){.socket = zsock_resolve(g->monitors[side]), .events = ZMQ_POLLIN};
        items[count++] =
            (zmq_pollitem_t){.socket = zsock_resolve(g->sockets[side]), .events = ZMQ_POLLIN};
    }
    zmq_poll(items, count, (long)(1000 * seconds));
    for (socket_side side = 0; side < SIDES; side++)
        if (items[2 + 2 * side].revents)
            read_event(g, side);
}

sockets_receipt sockets_receive(socket_set *g, socket_side side, address *from, wire_message *m,
                                zmq_msg_t *frame)
{
    void *socket = g->sockets[side] ? zsock_resolve(g->sockets[side]) : NULL;
    int size = socket ? zmq_recv(socket, from->identity, sizeof from->identity, ZMQ_DONTWAIT) : -1;
    if (size < 0)
        return SOCKETS_EMPTY;
    from->side = side;
    from->size = (size_t)size < sizeof from->identity ? (size_t)size : sizeof from->identity;
    size_t parts = 1;
    while (zmq_msg_recv(frame, socket, ZMQ_DONTWAIT) >= 0 && zmq_msg_more(frame))
        parts++;
    stallings_error error = {.message = "it is malformed: it has several frames"};
    wire_verdict verdict =
        parts > 1 ? WIRE_MALFORMED
                  : wire_decode(m, (span){zmq_msg_data(frame), zmq_msg_size(frame)}, &error);
    if (verdict == WIRE_SOUND &&
        (m->type == WIRE_READY || m->type == WIRE_RESULT || m->type == WIRE_FAILED))
        return SOCKETS_MESSAGE;
    complain(g, LEVEL_WARNING, "dropped a message",
             verdict == WIRE_SOUND ? "it is of a type that only a daemon sends" : error.message);
    if (verdict == WIRE_OTHER_VERSION)
        sockets_refuse(g, from, error.message);
    return SOCKETS_DROPPED;
}

sockets_delivery sockets_send(socket_set *g, const address *to, const wire_message *m)
{
    void *socket = zsock_resolve(g->sockets[to->side]);
    buffer_reset(&g->outgoing);
    wire_encode(&g->outgoing, m);
    if (g->outgoing.failed)
        return SOCKETS_NOT_SENT;
    if (zmq_send(socket, to->identity, to->size, ZMQ_SNDMORE | ZMQ_DONTWAIT) < 0)
        return errno == EHOSTUNREACH ? SOCKETS_GONE : SOCKETS_NOT_SENT;
    return zmq_send(socket, g->outgoing.data, g->outgoing.size, ZMQ_DONTWAIT) < 0 ? SOCKETS_NOT_SENT
                                                                                  : SOCKETS_SENT;
}

void sockets_refuse(socket_set *g, const address *to, const char *why)
{
    sockets_send(g, to, &(wire_message){.type = WIRE_REFUSED, .text = {why, strlen(why)}});
}
