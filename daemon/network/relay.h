/* The relay accepts every connection from outside, and passes its bytes to libzmq. libzmq alone
 * would accept any number, buffer any number of frames for each, and abort when out of descriptors.
 */
#ifndef DAEMON_NETWORK_RELAY_H
#define DAEMON_NETWORK_RELAY_H

#include "daemon/network/connection.h"

#include <sys/un.h>

enum { MAX_CONNECTIONS = 20000, MAX_UNAUTHENTICATED = 256 };

typedef struct {
    int listener;             /* or -1 */
    struct sockaddr_un inner; /* where libzmq listens: an abstract name */
    bool has_callers;         /* that may not have been accepted yet */
} relay_port;

typedef struct {
    connection_group shared; /* its `events` is readable when there is work for relay_run */
    relay_port ports[SIDES];
    connection *connections; /* newest first */
    size_t count;
    bool is_full;           /* of workers, and more are waiting */
    long other_descriptors; /* that the rest of the daemon may have open */
    double last_tended;
} relay;

/* Close it even if this fails. */
bool relay_open(relay *r, long other_descriptors);
void relay_close(relay *r);

/* Takes over a listening socket that does not block. `inner` is an abstract name, without its NUL.
 */
bool relay_add_port(relay *r, socket_side side, int listener, const char *inner);

/* How many connections the limit on descriptors leaves room for. */
size_t relay_capacity(const relay *r);

/* Passes bytes on, accepts connections and ends those that have stalled. Never waits. */
void relay_run(relay *r);

/* Each is NULL if there is none, and O(connections). The second takes libzmq's own descriptor. */
connection *relay_find(const relay *r, int64_t id);
connection *relay_find_by_far_end(const relay *r, int descriptor);

#endif
