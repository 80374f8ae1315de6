#include "daemon/network/sockets.h"

#include "daemon/network/complain.h"

#include <sys/random.h>

enum { MAX_QUEUED_MESSAGES = 64, WAITING_CONNECTIONS = 4096 };

static bool make_socket(socket_set *g, socket_side side, stallings_error *error)
{
    zsock_t *socket = g->sockets[side] = zsock_new(ZMQ_ROUTER);
    /* An abstract name has no file's mode to keep other users out. */
    uid_t user = geteuid();
    if (!socket ||
        zmq_setsockopt(zsock_resolve(socket), ZMQ_IPC_FILTER_UID, &user, sizeof user) != 0)
        return error_false(error, "cannot make a socket: %s", zmq_strerror(errno));
    zsock_set_router_mandatory(socket, 1);
    zsock_set_router_handover(socket, 1);
    zsock_set_maxmsgsize(socket, WIRE_MAX_BYTES);
    zsock_set_rcvhwm(socket, 2 * MAX_HELD_FRAMES);
    zsock_set_sndhwm(socket, MAX_QUEUED_MESSAGES);
    zsock_set_backlog(socket, WAITING_CONNECTIONS);
    zsock_set_handshake_ivl(socket, 0); /* the relay keeps time */
    return true;
}

/* Binds the socket to an abstract name that nobody could have taken first, and that shows in `ps`
 * whose workers the pool's are. Takes over the listener. */
static bool bind_behind(socket_set *g, socket_side side, int listener, stallings_error *error)
{
    char *endpoint = g->inner_endpoints[side];
    uint64_t salt = 0;
    bool is_salted = getrandom(&salt, sizeof salt, 0) == sizeof salt;
    snprintf(endpoint, ENDPOINT_BYTES, "ipc://@%.88s-%016" PRIx64, g->place.name.sun_path, salt);
    return (relay_add_port(&g->relay, side, listener, strchr(endpoint, '@') + 1) && is_salted &&
            zmq_bind(zsock_resolve(g->sockets[side]), endpoint) == 0) ||
           error_false(error, "cannot make a socket: %s", zmq_strerror(errno));
}

static bool open_remote_side(socket_set *g, const listen_settings *listening,
                             stallings_error *error)
{
    if (!make_socket(g, SIDE_REMOTE, error))
        return false;
    /* All before the bind: without the check any key would do, and without CURVE none would be
     * asked for. */
    zsock_t *socket = g->sockets[SIDE_REMOTE];
    if (!authorized_open(&g->authorized, listening->authorized))
        return error_false(error, "cannot start checking keys");
    zsock_set_zap_domain(socket, "stallings");
    zsock_set_curve_secretkey_bin(socket, listening->keys.secret_key);
    zsock_set_curve_server(socket, 1);
    if (zsock_mechanism(socket) != ZMQ_CURVE)
        return error_false(error, "this libzmq was built without CURVE");
    int listener = listen_remotely(listening->endpoint, error);
    return listener >= 0 && bind_behind(g, SIDE_REMOTE, listener, error);
}

bool sockets_open(socket_set *g, const char *database_file, const listen_settings *listening,
                  long reserved_descriptors, stallings_error *error)
{
    *g = (socket_set){.is_open = true};
    zsys_handler_set(NULL);
    if (!relay_open(&g->relay, reserved_descriptors))
        return error_false(error, "cannot start: %s", strerror(errno));
    if (!make_socket(g, SIDE_LOCAL, error))
        return false;
    int listener = listen_locally(&g->place, database_file, error);
    return listener >= 0 && bind_behind(g, SIDE_LOCAL, listener, error) &&
           (!listening->endpoint || open_remote_side(g, listening, error));
}

void sockets_close(socket_set *g)
{
    if (!g->is_open)
        return;
    relay_close(&g->relay);
    for (socket_side side = 0; side < SIDES; side++)
        zsock_destroy(&g->sockets[side]);
    authorized_close(&g->authorized);
    listen_end(&g->place);
    buffer_clear(&g->outgoing);
    g->is_open = false;
}

void sockets_wait(socket_set *g, int descriptor, int other_descriptor, double seconds)
{
    enum { FIRST, SECOND, RELAY, LOCAL, REMOTE, REQUESTS, ITEMS };
    zmq_pollitem_t items[ITEMS] = {[FIRST] = {.fd = descriptor},
                                   [SECOND] = {.fd = other_descriptor},
                                   [RELAY] = {.fd = g->relay.shared.events},
                                   [LOCAL] = {.socket = zsock_resolve(g->sockets[SIDE_LOCAL])}};
    if (g->sockets[SIDE_REMOTE]) {
        items[REMOTE].socket = zsock_resolve(g->sockets[SIDE_REMOTE]);
        items[REQUESTS].socket = zsock_resolve(g->authorized.requests);
    }
    for (int i = 0; i < ITEMS; i++)
        items[i].events = ZMQ_POLLIN;
    zmq_poll(items, g->sockets[SIDE_REMOTE] ? ITEMS : REMOTE, (long)(1000 * seconds));
    relay_run(&g->relay);
    if (items[REQUESTS].revents)
        authorized_answer(&g->authorized);
}

static void cut_if_unauthorized(const socket_set *g, connection *c)
{
    if (c->key[0] && !authorized_has(&g->authorized, c->key))
        connection_cut(c, "its key has left the --authorized folder");
}

void sockets_review_keys(socket_set *g)
{
    if (!g->sockets[SIDE_REMOTE] || !g->relay.count)
        return;
    authorized_reload(&g->authorized);
    for (connection *c = g->relay.connections; c; c = c->next)
        cut_if_unauthorized(g, c);
}

bool sockets_is_receiving(const socket_set *g, const address *from)
{
    const connection *c = relay_find(&g->relay, from->connection);
    return c && connection_is_receiving(c);
}

/* Tells the relay of a message, and returns whether its sender is still authorized. */
static bool account_for(socket_set *g, address *from, const zmq_msg_t *frame, size_t frames)
{
    const char *key = from->side == SIDE_REMOTE ? zmq_msg_gets(frame, "User-Id") : NULL;
    connection *c = relay_find_by_far_end(&g->relay, zmq_msg_get(frame, ZMQ_SRCFD));
    from->connection = c ? c->id : 0;
    if (c) {
        snprintf(c->key, sizeof c->key, "%s", key ? key : "");
        connection_release(c, frames);
        cut_if_unauthorized(g, c);
    }
    return from->side == SIDE_LOCAL || authorized_has(&g->authorized, key);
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
    if (!account_for(g, from, frame, parts))
        return SOCKETS_DROPPED;
    stallings_error error = {.message = "it is malformed: it has several frames"};
    wire_verdict verdict =
        parts > 1 ? WIRE_MALFORMED
                  : wire_decode(m, (span){zmq_msg_data(frame), zmq_msg_size(frame)}, &error);
    if (verdict == WIRE_SOUND && wire_is_from_worker(m->type))
        return SOCKETS_MESSAGE;
    complain(LEVEL_WARNING, "dropped a message",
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
