/* One relayed connection: bytes pass unchanged between the peer's socket and one to libzmq. On the
 * way it reads the headers of ZMTP 3's frames (rfc.zeromq.org/spec/23), which CURVE leaves in plain
 * text, and holds back each frame until there is room for it. */
#ifndef DAEMON_NETWORK_CONNECTION_H
#define DAEMON_NETWORK_CONNECTION_H

#include "schema/wire/keys.h"
#include "schema/wire/wire.h"

typedef enum { SIDE_LOCAL, SIDE_REMOTE, SIDES } socket_side;

/* What libzmq may hold of frames that the scheduler has not taken. */
enum {
    MAX_HELD_FRAMES = 16,                /* of one connection, and WIRE_MAX_BYTES in them */
    MAX_HELD_BYTES = 2 * WIRE_MAX_BYTES, /* of all connections, but for small frames */
    SMALL_FRAME_BYTES = 1024             /* and no frame of a handshake is larger */
};

/* The bytes that go one way. */
typedef struct {
    char *data;                 /* NULL while there are none */
    size_t sent, approved, end; /* offsets into it, in this order */
    uint64_t left;              /* of the greeting or frame under way, to be approved */
    uint64_t frames;            /* that have begun */
} flow;

typedef enum {
    CONNECTION_FLOWING,
    CONNECTION_AT_OWN_LIMIT,
    CONNECTION_AT_SHARED_LIMIT,
    CONNECTION_CUT,   /* the peer is gone, and libzmq has yet to close its end */
    CONNECTION_CLOSED /* nothing is left but to free it */
} connection_state;

/* What all connections share. */
typedef struct {
    int events; /* an epoll set, whose events point to the connection to pump */
    size_t held_bytes;
} connection_group;

typedef struct connection {
    struct connection *next;
    connection_group *group;
    int64_t id;
    socket_side side;
    int outer, inner; /* the sockets to the peer and to libzmq */
    connection_state state;
    flow in, out;
    bool is_authenticated;
    char key[KEY_TEXT + 1];       /* the peer's public one, once a message has shown it */
    size_t held[MAX_HELD_FRAMES]; /* the sizes of the frames that libzmq holds, oldest first */
    size_t held_frames;
    double opened, last_in, last_out; /* the last two: when a byte last passed, or 0 */
} connection;

/* Takes over the two sockets, which must not block. NULL, with both closed, if memory ran out. */
connection *connection_new(connection_group *group, socket_side side, int outer, int inner);
void connection_free(connection *c);

/* Passes on all that can be passed without waiting. */
void connection_pump(connection *c);

/* The scheduler has taken a message of so many frames. */
void connection_release(connection *c, size_t frames);

/* Hangs up on the peer, and logs why unless that is NULL. */
void connection_cut(connection *c, const char *why);

/* Whether part of a frame has come, and the rest is coming or waits only for room. */
bool connection_is_receiving(const connection *c);

#endif
