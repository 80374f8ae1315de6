/* The sockets that workers connect to: FILE-socket, and a TCP port on request. */
#ifndef DAEMON_NETWORK_LISTEN_H
#define DAEMON_NETWORK_LISTEN_H

#include "schema/program/command_line.h"
#include "schema/wire/keys.h"

#include <limits.h>
#include <sys/un.h>

typedef struct {
    const char *endpoint; /* NULL for no TCP */
    key_pair keys;
    const char *authorized;
} listen_settings;

/* Where the local socket lies. */
typedef struct {
    struct sockaddr_un name;
    char private_folder[PATH_MAX]; /* holds it if it cannot lie beside the database */
} local_place;

/* Reads and checks --listen, --key and --authorized, which go together. */
bool listen_configure(listen_settings *listening, const arguments *args, stallings_error *error);

/* Each returns a listening socket that does not block, or -1. The first is at FILE-socket; or, if
 * that name is too long or taken, in a private temporary folder. */
int listen_locally(local_place *place, const char *database_file, stallings_error *error);
int listen_remotely(const char *endpoint, stallings_error *error);

/* Removes what listen_locally has made. */
void listen_end(const local_place *place);

#endif
