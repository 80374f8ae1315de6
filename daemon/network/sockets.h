/* The daemon's two ZeroMQ sockets: one for local workers, closed to other users, and on request one
 * for remote workers, with CURVE. The pool connects to the first directly, and all others through
 * the relay. Only sound messages come through. */
#ifndef DAEMON_NETWORK_SOCKETS_H
#define DAEMON_NETWORK_SOCKETS_H

#include "daemon/network/authorized.h"
#include "daemon/network/listen.h"
#include "daemon/network/relay.h"

/* Who sent a message. */
typedef struct {
    socket_side side;
    size_t size;
    unsigned char identity[255];
    int64_t connection; /* that it came by, or 0 */
} address;

enum { ENDPOINT_BYTES = sizeof "ipc://" + sizeof(struct sockaddr_un) };

/* {0} is a closed one. */
typedef struct {
    bool is_open;
    zsock_t *sockets[SIDES];
    char inner_endpoints[SIDES][ENDPOINT_BYTES]; /* the local one is for the pool */
    local_place place;
    relay relay;
    authorized_keys authorized;
    buffer outgoing;
} socket_set;

/* Call with the database's lock held, since binding takes over the socket's name. Close it even if
 * this fails. */
bool sockets_open(socket_set *g, const char *database_file, const listen_settings *listening,
                  long reserved_descriptors, stallings_error *error);
void sockets_close(socket_set *g);

/* Waits until there is something to do, either descriptor is readable, or the time is up. Runs the
 * relay, and checks the keys of new connections. */
void sockets_wait(socket_set *g, int descriptor, int other_descriptor, double seconds);

/* Cuts off the workers whose keys have left the --authorized folder. */
void sockets_review_keys(socket_set *g);

/* Whether a message from there is arriving, however slowly. */
bool sockets_is_receiving(const socket_set *g, const address *from);

typedef enum { SOCKETS_EMPTY, SOCKETS_DROPPED, SOCKETS_MESSAGE } sockets_receipt;

/* Never waits. The message points into `frame`. */
sockets_receipt sockets_receive(socket_set *g, socket_side side, address *from, wire_message *m,
                                zmq_msg_t *frame);

typedef enum { SOCKETS_SENT, SOCKETS_NOT_SENT, SOCKETS_GONE } sockets_delivery;

/* Never waits. */
sockets_delivery sockets_send(socket_set *g, const address *to, const wire_message *m);

/* Tells a worker to go away for good. */
void sockets_refuse(socket_set *g, const address *to, const char *why);

#endif
