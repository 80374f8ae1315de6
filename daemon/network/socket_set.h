/* The daemon's sockets, and the settings for the remote one. */
#ifndef DAEMON_NETWORK_SOCKET_SET_H
#define DAEMON_NETWORK_SOCKET_SET_H

#include "schema/wire/keys.h"
#include "schema/wire/wire.h"

#include <czmq.h>

typedef enum { SIDE_LOCAL, SIDE_REMOTE, SIDES } socket_side;

/* Who sent a message. */
typedef struct {
    socket_side side;
    size_t size;
    unsigned char identity[255];
} address;

typedef struct {
    const char *endpoint; /* NULL for no TCP */
    key_pair keys;
    char authorized[PATH_MAX];
} listen_settings;

typedef struct {
    zsock_t *sockets[SIDES], *monitors[SIDES];
    zactor_t *authenticator;
    char local_endpoint[sizeof "ipc://" + PATH_MAX];
    char private_folder[PATH_MAX]; /* holds the local socket if it cannot lie beside the database */
    buffer outgoing;
    double complaints_since;
    int complaints;
} socket_set;

#endif
