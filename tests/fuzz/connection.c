/* Fuzzes the relay's reading of frames. The input is a series of pieces, each a byte that says who
 * sends it and how long it is, and then its bytes. What reaches libzmq must be the start of what
 * the peer sent, and little of it until libzmq has let the peer in. */
#include "daemon/network/connection.h"

#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { NEAR, FAR, HANDSHAKE_BYTES = 64 + 2 * (9 + SMALL_FRAME_BYTES) };

static void read_all(buffer *out, int socket)
{
    char chunk[4096];
    for (ssize_t size; (size = read(socket, chunk, sizeof chunk)) > 0;)
        buffer_add(out, chunk, (size_t)size);
}

static void play(connection *c, int peer, int library, reader in)
{
    static const char greeting[64] = {[0] = (char)0xff, [9] = 0x7f, [10] = 3};
    buffer sent = {0};
    buffer passed = {0};
    buffer answered = {0};
    send(library, greeting, sizeof greeting, MSG_NOSIGNAL);
    while (in.rest.size) {
        unsigned char control = (unsigned char)*get_bytes(&in, 1).data;
        span piece = get_bytes(&in, control / 4);
        if (control % 4 == 3)
            piece = (span){greeting, sizeof greeting};
        if (control % 4 == 0)
            send(library, piece.data, piece.size, MSG_NOSIGNAL);
        else if (control % 4 == 1)
            connection_release(c, piece.size);
        else if (send(peer, piece.data, piece.size, MSG_NOSIGNAL) > 0)
            buffer_add(&sent, piece.data, piece.size);
        connection_pump(c);
        read_all(&passed, library);
        read_all(&answered, peer);
    }
    if (passed.size > sent.size || (!c->is_authenticated && passed.size > HANDSHAKE_BYTES) ||
        span_compare(span_of(&passed), (span){sent.data, passed.size}) != 0 ||
        c->group->held_bytes > WIRE_MAX_BYTES)
        abort();
    buffer_clear(&sent);
    buffer_clear(&passed);
    buffer_clear(&answered);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int outer[2];
    int inner[2];
    connection_group group = {.events = epoll_create1(0)};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, outer) != 0 ||
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, inner) != 0)
        abort();
    connection *c = connection_new(&group, (socket_side)(size % SIDES), outer[NEAR], inner[NEAR]);
    if (!c)
        abort();
    play(c, outer[FAR], inner[FAR], (reader){{(const char *)data, size}});
    connection_free(c);
    if (group.held_bytes != 0)
        abort();
    close(outer[FAR]);
    close(inner[FAR]);
    close(group.events);
    return 0;
}
