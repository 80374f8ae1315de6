/* A worker's connection to its daemon. It outlives the daemon: ZeroMQ reconnects by itself, and a
 * socket that has gone quiet is replaced. */
#ifndef WORKER_LINK_H
#define WORKER_LINK_H

#include "schema/wire/keys.h"
#include "schema/wire/wire.h"

#include <zmq.h>

typedef struct {
    const char *endpoint;
    bool has_keys;
    key_pair own, server;

    void *context, *socket, *monitor;
    int descriptor; /* libzmq's, of the last connection */
    unsigned char identity[16];
    unsigned sockets_made;
    int signals; /* a descriptor that is readable once the worker should stop */
    int failed_handshakes;
    bool is_accepted, was_accepted; /* on this connection, and ever */
    bool is_refused;                /* for good; `refusal` says why */
    stallings_error refusal;
    buffer outgoing;
} daemon_link;

/* Call with the first four fields and `signals` set. Close it even if this fails. */
bool link_open(daemon_link *link, stallings_error *error);

/* Gives what was last sent a moment to leave. */
void link_close(daemon_link *link);

/* Drops the socket, with anything unsent, for a new one. */
bool link_renew(daemon_link *link, stallings_error *error);

/* Never waits. A message that cannot be queued is dropped, as the network might drop it. False if
 * it is too large, for the protocol or for the memory. */
bool link_send(daemon_link *link, const wire_message *m);

/* Waits up to `seconds` for a sound message, which points into `frame`. Returns early on a signal
 * or a refusal. */
bool link_receive(daemon_link *link, wire_message *m, zmq_msg_t *frame, double seconds);

/* When a byte last came, be it only part of a message. False if the link cannot tell: only TCP can.
 */
bool link_last_arrival(const daemon_link *link, double *time);

bool link_should_stop(const daemon_link *link);

#endif
