/* The daemon's sockets: one for local workers, closed to other users, and on request one for remote
 * workers, on TCP with CURVE. Only sound messages come through. */
#ifndef DAEMON_NETWORK_SOCKETS_H
#define DAEMON_NETWORK_SOCKETS_H

#include "daemon/network/socket_set.h"

/* Call with the database's lock held, since binding takes over the socket's name. Close it even if
 * this fails. */
bool sockets_open(socket_set *g, const char *database_file, const listen_settings *listening,
                  stallings_error *error);
void sockets_close(socket_set *g);

/* Waits until a message comes, either descriptor is readable, or the time is up. */
void sockets_wait(socket_set *g, int descriptor, int other_descriptor, double seconds);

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
