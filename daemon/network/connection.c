#include "daemon/network/connection.h"

#include "daemon/network/complain.h"
#include "schema/program/clock.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

enum { FLOW_BYTES = 32 << 10, GREETING_BYTES = 64, FLAG_LONG = 2 };

static bool monitor_events(connection *c, int socket)
{
    struct epoll_event event = {.events = EPOLLIN | EPOLLOUT | EPOLLET, .data.ptr = c};
    return epoll_ctl(c->group->events, EPOLL_CTL_ADD, socket, &event) == 0;
}

/* Closing alone leaves it in the set for as long as a child that has yet to exec holds it. */
static void close_socket(const connection_group *group, int socket)
{
    epoll_ctl(group->events, EPOLL_CTL_DEL, socket, NULL);
    close(socket);
}

connection *connection_new(connection_group *group, socket_side side, int outer, int inner)
{
    connection *c = malloc(sizeof *c);
    if (c) {
        *c = (connection){.group = group,
                          .side = side,
                          .outer = outer,
                          .inner = inner,
                          .in.left = GREETING_BYTES,
                          .out.left = GREETING_BYTES,
                          .opened = clock_now()};
        if (monitor_events(c, outer) && monitor_events(c, inner))
            return c;
    }
    close_socket(group, outer);
    close_socket(group, inner);
    free(c);
    return NULL;
}

static void flow_empty(flow *f)
{
    free(f->data);
    f->data = NULL;
    f->sent = f->approved = f->end = 0;
}

void connection_cut(connection *c, const char *why)
{
    if (c->state >= CONNECTION_CUT)
        return;
    if (why)
        complain(LEVEL_WARNING, "closed a connection", why);
    close_socket(c->group, c->outer);
    shutdown(c->inner, SHUT_WR);
    flow_empty(&c->in);
    c->state = CONNECTION_CUT;
}

static void forget_frames(connection *c, size_t frames)
{
    for (; frames > 0 && c->held_frames > 0; frames--) {
        c->group->held_bytes -= c->held[0];
        memmove(c->held, c->held + 1, --c->held_frames * sizeof *c->held);
    }
}

void connection_free(connection *c)
{
    connection_cut(c, NULL);
    forget_frames(c, c->held_frames);
    close_socket(c->group, c->inner);
    flow_empty(&c->out);
    free(c);
}

/* Returns the length of the header that is next in the flow, or 0 if it has not all come. */
static size_t read_header(uint64_t *size, const flow *f)
{
    const unsigned char *at = (const unsigned char *)f->data + f->approved;
    size_t length = *at & FLAG_LONG ? 9 : 2;
    if (f->end - f->approved < length)
        return 0;
    *size = 0;
    for (size_t i = 1; i < length; i++)
        *size = *size << 8 | at[i];
    return length;
}

static bool hold_frame(connection *c, size_t size)
{
    size_t own = size;
    for (size_t i = 0; i < c->held_frames; i++)
        own += c->held[i];
    if (!c->is_authenticated || c->held_frames == MAX_HELD_FRAMES || own > WIRE_MAX_BYTES) {
        c->state = CONNECTION_AT_OWN_LIMIT;
    } else if (size > SMALL_FRAME_BYTES && c->group->held_bytes + size > MAX_HELD_BYTES) {
        c->state = CONNECTION_AT_SHARED_LIMIT;
    } else {
        c->state = CONNECTION_FLOWING;
        c->held[c->held_frames++] = size;
        c->group->held_bytes += size;
    }
    return c->state == CONNECTION_FLOWING;
}

/* Whether the peer's next frame may pass now. */
static bool begin_inward_frame(connection *c)
{
    uint64_t size = 0;
    size_t header = read_header(&size, &c->in);
    /* NULL's is READY; CURVE's are HELLO and INITIATE. */
    bool is_handshake = c->in.frames < (c->side == SIDE_LOCAL ? 1 : 2);
    if (size > (is_handshake ? SMALL_FRAME_BYTES : WIRE_MAX_BYTES)) {
        connection_cut(c, "it began an oversized frame");
        return false;
    }
    if (!header || (!is_handshake && !hold_frame(c, (size_t)size)))
        return false;
    c->in.left = header + size;
    c->in.frames++;
    return true;
}

/* libzmq says READY to a peer that it has let in. Nothing after that needs reading. */
static bool begin_outward_frame(connection *c)
{
    static const char ready[6] = {5, 'R', 'E', 'A', 'D', 'Y'};
    flow *f = &c->out;
    uint64_t size = 0;
    size_t header = read_header(&size, f);
    if (!header || f->end - f->approved < header + sizeof ready)
        return false;
    c->is_authenticated = memcmp(f->data + f->approved + header, ready, sizeof ready) == 0;
    f->left = c->is_authenticated ? UINT64_MAX : header + size;
    f->frames++;
    return true;
}

/* Older versions of ZMTP frame their bytes differently. */
static bool fits_greeting(uint64_t offset, unsigned char byte)
{
    return (offset != 0 || byte == 0xff) && (offset != 9 || (byte & 1)) &&
           (offset != 10 || byte >= 3);
}

static void approve(connection *c, flow *f)
{
    for (; f->approved < f->end && f->left && !f->frames; f->approved++, f->left--) {
        if (!fits_greeting(GREETING_BYTES - f->left, (unsigned char)f->data[f->approved])) {
            connection_cut(c, "it does not speak ZeroMQ's protocol");
            return;
        }
    }
    while (f->approved < f->end) {
        if (!f->left && !(f == &c->in ? begin_inward_frame(c) : begin_outward_frame(c)))
            return;
        size_t count = f->end - f->approved < f->left ? f->end - f->approved : (size_t)f->left;
        f->approved += count;
        f->left -= count;
    }
}

typedef enum { MOVED, MUST_WAIT, ENDED } progress;

static progress progress_of(ssize_t result)
{
    if (result > 0)
        return MOVED;
    return result < 0 && errno == EAGAIN ? MUST_WAIT : ENDED;
}

/* Call only when all that is approved has been sent. */
static progress fill(flow *f, int source)
{
    if (!f->data && !(f->data = malloc(FLOW_BYTES)))
        return ENDED;
    f->end -= f->sent;
    memmove(f->data, f->data + f->sent, f->end);
    f->sent = f->approved = 0;
    ssize_t count = recv(source, f->data + f->end, FLOW_BYTES - f->end, 0);
    progress result = progress_of(count);
    f->end += result == MOVED ? (size_t)count : 0;
    if (!f->end)
        flow_empty(f);
    return result;
}

static progress drain(flow *f, int target, double *last)
{
    ssize_t count = send(target, f->data + f->sent, f->approved - f->sent, MSG_NOSIGNAL);
    if (count > 0) {
        f->sent += (size_t)count;
        *last = clock_now();
    }
    return progress_of(count);
}

static void pump_inward(connection *c)
{
    progress last = MOVED;
    while (last == MOVED && c->state < CONNECTION_CUT) {
        approve(c, &c->in);
        if (c->in.sent < c->in.approved)
            last = drain(&c->in, c->inner, &c->last_in);
        else
            last = c->state == CONNECTION_FLOWING ? fill(&c->in, c->outer) : MUST_WAIT;
    }
    if (last == ENDED)
        connection_cut(c, NULL);
}

/* libzmq hangs up in silence on a HELLO that it cannot read, just as a forwarder with nothing
 * behind it does. An ERROR command lets the worker tell the two apart. */
static void explain_hang_up(const connection *c)
{
    static const char error[] = "\4\12\5ERROR\3" WIRE_WRONG_SERVER_KEY;
    if (c->state >= CONNECTION_CUT || c->out.frames)
        return;
    complain(LEVEL_WARNING, "refused a connection",
             "it has no key, or the wrong key for this daemon");
    if (c->side == SIDE_REMOTE && c->in.frames)
        send(c->outer, error, sizeof error - 1, MSG_NOSIGNAL);
}

static void pump_outward(connection *c)
{
    flow *f = &c->out;
    progress last = MOVED;
    while (last == MOVED) {
        approve(c, f);
        if (f->sent == f->approved) {
            last = fill(f, c->inner);
        } else if (c->state == CONNECTION_CUT ||
                   (last = drain(f, c->outer, &c->last_out)) == ENDED) {
            /* Not cut here: a worker that has left may have sent a last result. */
            f->sent = f->approved;
            last = MOVED;
        }
    }
    if (last == ENDED) {
        explain_hang_up(c);
        connection_cut(c, NULL);
        c->state = CONNECTION_CLOSED;
    }
}

void connection_pump(connection *c)
{
    if (c->state != CONNECTION_CLOSED)
        pump_outward(c);
    pump_inward(c);
}

void connection_release(connection *c, size_t frames)
{
    forget_frames(c, frames);
    if (c->state == CONNECTION_AT_OWN_LIMIT)
        pump_inward(c);
}

bool connection_is_receiving(const connection *c)
{
    return c->state == CONNECTION_AT_SHARED_LIMIT ||
           (c->state == CONNECTION_FLOWING && c->in.left > 0 &&
            clock_now() - c->last_in < WIRE_SILENCE_SECONDS);
}
