/* Binding the socket_set's sockets, and deciding who may connect to them. */
#ifndef DAEMON_NETWORK_LISTEN_H
#define DAEMON_NETWORK_LISTEN_H

#include "daemon/network/socket_set.h"
#include "schema/program/command_line.h"

/* Reads and checks --listen, --key and --authorized, which go together. */
bool listen_configure(listen_settings *listening, const arguments *args, stallings_error *error);

/* At FILE-socket; or, if that name is too long or taken, in a private temporary folder. */
bool listen_locally(socket_set *g, const char *database_file, stallings_error *error);

bool listen_remotely(socket_set *g, const listen_settings *listening, stallings_error *error);

/* Once the sockets are closed, removes what the two have set up. */
void listen_end(socket_set *g);

#endif
