#include "worker/link.h"

#include "schema/program/clock.h"
#include "schema/program/log.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>

enum { PARTING_MILLISECONDS = 500, HOPELESS_HANDSHAKES = 5, CURVE_BYTES = 33 };

static void set_number(void *socket, int name, int value)
{
    zmq_setsockopt(socket, name, &value, sizeof value);
}

static void close_sockets(daemon_link *link, int linger)
{
    if (link->socket) {
        zmq_socket_monitor(link->socket, NULL, 0);
        set_number(link->socket, ZMQ_LINGER, linger);
        zmq_close(link->socket);
    }
    if (link->monitor) {
        set_number(link->monitor, ZMQ_LINGER, 0);
        zmq_close(link->monitor);
    }
    link->socket = link->monitor = NULL;
    link->is_accepted = false;
}

/* A refused DEALER goes on accepting messages as if all were well; only its monitor tells. */
static bool watch_events(daemon_link *link)
{
    char name[40];
    snprintf(name, sizeof name, "inproc://monitor-%u", link->sockets_made++);
    link->monitor = zmq_socket(link->context, ZMQ_PAIR);
    int events = ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH |
                 ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_CONNECTED | ZMQ_EVENT_DISCONNECTED;
    return link->monitor && zmq_socket_monitor(link->socket, name, events) == 0 &&
           zmq_connect(link->monitor, name) == 0;
}

static bool apply_keys(const daemon_link *link)
{
    return zmq_setsockopt(link->socket, ZMQ_CURVE_SERVERKEY, link->server.public_key, KEY_SIZE) ==
               0 &&
           zmq_setsockopt(link->socket, ZMQ_CURVE_PUBLICKEY, link->own.public_key, KEY_SIZE) == 0 &&
           zmq_setsockopt(link->socket, ZMQ_CURVE_SECRETKEY, link->own.secret_key, KEY_SIZE) == 0;
}

/* Asked for IPv6, libzmq tries only a name's first address. So a host that has both keeps to IPv4,
 * on which a daemon listens by default. */
static bool needs_ipv6(const char *endpoint)
{
    const char *port = strrchr(endpoint, ':');
    if (strncmp(endpoint, "tcp://", 6) != 0 || port < endpoint + 6 || strchr(endpoint, '['))
        return strchr(endpoint, '[') != NULL;
    char host[NI_MAXHOST];
    snprintf(host, sizeof host, "%.*s", (int)(port - endpoint - 6), endpoint + 6);
    struct addrinfo *found = NULL;
    if (getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found) != 0)
        return false;
    bool has_ipv4 = false;
    for (const struct addrinfo *a = found; a; a = a->ai_next)
        has_ipv4 |= a->ai_family == AF_INET;
    freeaddrinfo(found);
    return !has_ipv4;
}

bool link_renew(daemon_link *link, stallings_error *error)
{
    close_sockets(link, 0);
    link->socket = zmq_socket(link->context, ZMQ_DEALER);
    if (!link->socket || !watch_events(link) || (link->has_keys && !apply_keys(link)))
        return error_false(error, "cannot make a socket: %s", zmq_strerror(errno));
    int64_t largest = WIRE_MAX_BYTES;
    zmq_setsockopt(link->socket, ZMQ_MAXMSGSIZE, &largest, sizeof largest);
    zmq_setsockopt(link->socket, ZMQ_ROUTING_ID, link->identity, sizeof link->identity);
    set_number(link->socket, ZMQ_IPV6, needs_ipv6(link->endpoint));
    set_number(link->socket, ZMQ_RECONNECT_IVL_MAX, 1000);
    if (zmq_connect(link->socket, link->endpoint) != 0)
        return error_false(error, "cannot connect to %s: %s", link->endpoint, zmq_strerror(errno));
    return true;
}

bool link_open(daemon_link *link, stallings_error *error)
{
    link->context = zmq_ctx_new();
    if (!link->context || getrandom(link->identity, sizeof link->identity, 0) < 0)
        return error_false(error, "cannot start ZeroMQ: %s", zmq_strerror(errno));
    link->identity[0] |= 1; /* ZeroMQ keeps those that start with 0 for itself */
    return link_renew(link, error);
}

void link_close(daemon_link *link)
{
    close_sockets(link, link->was_accepted ? PARTING_MILLISECONDS : 0);
    if (link->context)
        zmq_ctx_term(link->context);
    buffer_clear(&link->outgoing);
}

static void free_data(void *data, void *hint)
{
    (void)hint;
    free(data);
}

/* Sends `outgoing` with no copy: ZeroMQ takes its memory. */
static bool hand_over(daemon_link *link)
{
    zmq_msg_t frame;
    if (zmq_msg_init_data(&frame, link->outgoing.data, link->outgoing.size, free_data, NULL) != 0)
        return false;
    link->outgoing = (buffer){0};
    zmq_msg_send(&frame, link->socket, ZMQ_DONTWAIT);
    zmq_msg_close(&frame);
    return true;
}

bool link_send(daemon_link *link, const wire_message *m)
{
    buffer_reset(&link->outgoing);
    wire_encode(&link->outgoing, m);
    if (link->outgoing.failed || link->outgoing.size > WIRE_MAX_BYTES - CURVE_BYTES)
        return false;
    if (buffer_is_huge(&link->outgoing))
        return hand_over(link);
    return zmq_send(link->socket, link->outgoing.data, link->outgoing.size, ZMQ_DONTWAIT) >= 0 ||
           errno != ENOMEM;
}

static void refuse(daemon_link *link, const char *why)
{
    link->is_refused = true;
    error_format(&link->refusal, "%s", why);
}

/* A connection that merely closes is no refusal: a forwarder does that while no daemon is behind
 * it. */
static void read_event(daemon_link *link)
{
    char frame[sizeof(uint16_t) + sizeof(int32_t)] = {0};
    uint16_t event = 0;
    int32_t value = 0;
    zmq_recv(link->monitor, frame, sizeof frame, 0);
    memcpy(&event, frame, sizeof event);
    memcpy(&value, frame + sizeof event, sizeof value);
    zmq_recv(link->monitor, frame, 0, 0);
    if (event == ZMQ_EVENT_CONNECTED)
        link->descriptor = value;
    else if (event == ZMQ_EVENT_DISCONNECTED)
        link->is_accepted = false;
    else if (event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED)
        link->is_accepted = link->was_accepted = true;
    else if (event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH)
        refuse(link, value == strtol(WIRE_WRONG_SERVER_KEY, NULL, 10)
                         ? "--server-key is not this daemon's public key"
                         : "this worker's key is not authorized; put its public file in the "
                           "daemon's --authorized folder");
    else if (!link->was_accepted && ++link->failed_handshakes == HOPELESS_HANDSHAKES)
        refuse(link, "the handshake keeps failing; this is not a daemon's socket");
}

static bool read_message(daemon_link *link, wire_message *m, zmq_msg_t *frame)
{
    int parts = 0;
    do {
        if (zmq_msg_recv(frame, link->socket, ZMQ_DONTWAIT) < 0)
            return false;
        parts++;
    } while (zmq_msg_more(frame));
    stallings_error error = {.message = "it has several frames"};
    if (parts > 1 ||
        wire_decode(m, (span){zmq_msg_data(frame), zmq_msg_size(frame)}, &error) != WIRE_SOUND) {
        log_line(LEVEL_WARNING, "dropped a message from %s: %s", link->endpoint, error.message);
        return false;
    }
    if (m->type == WIRE_REFUSED) {
        link->is_refused = true;
        error_format(&link->refusal, "%.*s", (int)m->text.size, m->text.data);
    }
    return !link->is_refused;
}

bool link_receive(daemon_link *link, wire_message *m, zmq_msg_t *frame, double seconds)
{
    zmq_pollitem_t items[] = {{.socket = link->socket, .events = ZMQ_POLLIN},
                              {.socket = link->monitor, .events = ZMQ_POLLIN},
                              {.fd = link->signals, .events = ZMQ_POLLIN}};
    if (zmq_poll(items, 3, seconds > 0 ? 1 + (long)(1000 * seconds) : 0) <= 0)
        return false;
    if (items[1].revents)
        read_event(link);
    return items[0].revents && read_message(link, m, frame);
}

bool link_last_arrival(const daemon_link *link, double *time)
{
    struct tcp_info info;
    socklen_t size = sizeof info;
    if (!link->is_accepted ||
        getsockopt(link->descriptor, IPPROTO_TCP, TCP_INFO, &info, &size) != 0)
        return false;
    *time = clock_now() - 1e-3 * info.tcpi_last_data_recv;
    return true;
}

bool link_should_stop(const daemon_link *link)
{
    return link->is_refused || poll(&(struct pollfd){link->signals, POLLIN, 0}, 1, 0) > 0;
}
