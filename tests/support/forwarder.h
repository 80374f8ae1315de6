/* A stand-in for `ssh -L` on loopback. Like it, it accepts a connection and hangs up if nothing is
 * behind it. It serves one connection at a time, and a new one replaces the old. */
#ifndef TESTS_SUPPORT_FORWARDER_H
#define TESTS_SUPPORT_FORWARDER_H

#include <stdatomic.h>

typedef enum {
    FORWARD_ALL,
    FORWARD_HANG_UP, /* on the first large read from the daemon */
    FORWARD_SWALLOW  /* that read, and all that follows on its connection */
} forwarder_fault;

/* Shared with the forwarding process; the test may change the first three at any time. */
typedef struct {
    atomic_int target_port;      /* 0: nothing is behind it */
    atomic_int bytes_per_second; /* each way; 0 for no limit */
    atomic_int fault;            /* reset once it has happened */
    atomic_int connections;      /* accepted so far */
    int port;
} forwarder;

/* It lives until the test ends. */
forwarder *forwarder_start(void);

/* A blocking connection to a port of loopback, or -1. */
int loopback_connect(int port);

#endif
