#include "daemon/network/relay.h"

#include "daemon/network/complain.h"
#include "daemon/network/descriptors.h"
#include "schema/program/clock.h"

#include <errno.h>
#include <math.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stddef.h>
#include <sys/epoll.h>
#include <unistd.h>

static const double seconds_between_tendings = 0.04;
static const double seconds_to_authenticate = 10;
static const double seconds_of_disuse = 15;

/* When others wait to connect, a connection has so long to send its first byte, and to get in. */
static const double crowded_seconds_to_speak = 0.02;
static const double crowded_seconds_to_authenticate = 1;

enum { EVENTS_A_TURN = 256, CALLERS_A_TURN = 2 * MAX_UNAUTHENTICATED };

bool relay_open(relay *r, long other_descriptors)
{
    *r = (relay){.shared.events = epoll_create1(EPOLL_CLOEXEC),
                 .ports = {{.listener = -1}, {.listener = -1}},
                 .other_descriptors = other_descriptors};
    return r->shared.events >= 0;
}

void relay_close(relay *r)
{
    for (connection *c; (c = r->connections); connection_free(c))
        r->connections = c->next;
    for (relay_port *port = r->ports; port < r->ports + SIDES; port++)
        if (port->listener >= 0)
            close(port->listener);
    if (r->shared.events >= 0)
        close(r->shared.events);
}

bool relay_add_port(relay *r, socket_side side, int listener, const char *inner)
{
    relay_port *port = &r->ports[side];
    *port = (relay_port){.listener = listener, .inner.sun_family = AF_UNIX};
    memcpy(port->inner.sun_path + 1, inner, strnlen(inner, sizeof port->inner.sun_path - 2));
    struct epoll_event event = {.events = EPOLLIN | EPOLLET, .data.ptr = NULL};
    return epoll_ctl(r->shared.events, EPOLL_CTL_ADD, listener, &event) == 0;
}

size_t relay_capacity(const relay *r)
{
    long room = (descriptors_limit() - r->other_descriptors) / DESCRIPTORS_A_CONNECTION;
    if (room < 0)
        return 0;
    return room < MAX_CONNECTIONS ? (size_t)room : MAX_CONNECTIONS;
}

/* The kernel gives each inner socket a name of five characters, which serves as the id. 0 if the
 * socket at that end has no name, as that of a worker of the pool has not. */
static int64_t id_of(int socket, bool is_far_end)
{
    struct sockaddr_un name = {0};
    socklen_t size = sizeof name;
    int64_t id = 0;
    if ((is_far_end ? getpeername(socket, (struct sockaddr *)&name, &size)
                    : getsockname(socket, (struct sockaddr *)&name, &size)) == 0)
        memcpy(&id, name.sun_path, sizeof id);
    return id;
}

connection *relay_find(const relay *r, int64_t id)
{
    connection *c = id ? r->connections : NULL;
    while (c && c->id != id)
        c = c->next;
    return c;
}

connection *relay_find_by_far_end(const relay *r, int descriptor)
{
    return r->count ? relay_find(r, id_of(descriptor, true)) : NULL;
}

static int connect_inward(const relay_port *port)
{
    size_t size = offsetof(struct sockaddr_un, sun_path) + 1 + strlen(port->inner.sun_path + 1);
    struct sockaddr_un any = {.sun_family = AF_UNIX};
    int inner = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (inner < 0 || (bind(inner, (struct sockaddr *)&any, sizeof any.sun_family) == 0 &&
                      connect(inner, (const struct sockaddr *)&port->inner, (socklen_t)size) == 0))
        return inner;
    close(inner);
    return -1;
}

/* Returns whether there is one more connection. */
static bool accept_caller(relay *r, socket_side side)
{
    relay_port *port = &r->ports[side];
    int outer = accept4(port->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (outer < 0) {
        port->has_callers = errno != EAGAIN;
        return false;
    }
    if (side == SIDE_REMOTE) {
        setsockopt(outer, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
        setsockopt(outer, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    }
    int inner = connect_inward(port);
    if (inner < 0)
        close(outer);
    connection *c = inner < 0 ? NULL : connection_new(&r->shared, side, outer, inner);
    if (!c)
        return false;
    c->id = id_of(inner, false);
    c->next = r->connections;
    r->connections = c;
    r->count++;
    return true;
}

static bool has_callers(const relay *r)
{
    return r->ports[SIDE_LOCAL].has_callers || r->ports[SIDE_REMOTE].has_callers;
}

/* Returns whether any are left waiting for room. */
static bool accept_callers(relay *r)
{
    size_t capacity = relay_capacity(r);
    size_t unauthenticated = 0;
    for (const connection *c = r->connections; c; c = c->next)
        unauthenticated += !c->is_authenticated;
    for (int turn = 0; turn < CALLERS_A_TURN; turn++) {
        socket_side side = (socket_side)(turn % SIDES);
        if (r->ports[side].has_callers && r->count < capacity &&
            unauthenticated < MAX_UNAUTHENTICATED)
            unauthenticated += accept_caller(r, side);
    }
    for (relay_port *port = r->ports; port < r->ports + SIDES; port++)
        port->has_callers =
            port->has_callers && poll(&(struct pollfd){port->listener, POLLIN, 0}, 1, 0) > 0;
    bool was_full = r->is_full;
    r->is_full = has_callers(r) && r->count >= capacity && !unauthenticated;
    if (r->is_full && !was_full)
        complain(LEVEL_WARNING, "a connection has to wait",
                 "the limit on open files (`ulimit -n`) or on workers leaves no room for it");
    return has_callers(r) && (r->count >= capacity || unauthenticated >= MAX_UNAUTHENTICATED);
}

/* Why the connection should end, or NULL. */
static const char *find_fault(const connection *c, bool is_crowded, double now)
{
    double age = now - c->opened;
    if (!c->is_authenticated && is_crowded &&
        age > (c->last_in > 0 ? crowded_seconds_to_authenticate : crowded_seconds_to_speak))
        return "it had not shown a key, and others are waiting";
    if (!c->is_authenticated)
        return age > seconds_to_authenticate ? "it did not finish its handshake" : NULL;
    if (c->state == CONNECTION_AT_OWN_LIMIT && now - c->last_in > WIRE_SILENCE_SECONDS)
        return "it began a message of too many frames";
    if (c->state == CONNECTION_FLOWING && now - fmax(c->last_in, c->last_out) > seconds_of_disuse)
        return "nothing has passed on it for long";
    return NULL;
}

static void tend(relay *r, bool is_crowded, double now)
{
    for (connection **place = &r->connections, *c; (c = *place);) {
        if (c->state != CONNECTION_FLOWING)
            connection_pump(c);
        const char *fault = find_fault(c, is_crowded, now);
        if (fault)
            connection_cut(c, fault);
        if (c->state != CONNECTION_CLOSED) {
            place = &c->next;
            continue;
        }
        *place = c->next;
        r->count--;
        connection_free(c);
    }
}

void relay_run(relay *r)
{
    struct epoll_event events[EVENTS_A_TURN];
    int count = epoll_wait(r->shared.events, events, EVENTS_A_TURN, 0);
    for (int i = 0; i < count; i++) {
        if (events[i].data.ptr)
            connection_pump(events[i].data.ptr);
        else
            for (relay_port *port = r->ports; port < r->ports + SIDES; port++)
                port->has_callers = port->listener >= 0;
    }
    bool is_crowded = has_callers(r) && accept_callers(r);
    double now = clock_now();
    if (now - r->last_tended >= seconds_between_tendings) {
        r->last_tended = now;
        tend(r, is_crowded, now);
    }
}
