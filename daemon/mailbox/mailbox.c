#include "daemon/mailbox/mailbox.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

bool mailbox_init(mailbox *box)
{
    *box = (mailbox){.mutex = PTHREAD_MUTEX_INITIALIZER,
                     .bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    return box->bell >= 0;
}

void mailbox_clear(mailbox *box)
{
    for (note *n; (n = mailbox_take(box));)
        note_free(n);
    close(box->bell);
}

static size_t weight_of(const note *n)
{
    return sizeof *n + n->body.size;
}

bool mailbox_post(mailbox *box, note_type type, int64_t run, buffer *body)
{
    buffer none = {0};
    body = body ? body : &none;
    note *n = body->failed ? NULL : malloc(sizeof *n);
    if (!n) {
        buffer_clear(body);
        return false;
    }
    *n = (note){.type = type, .run = run, .body = *body};
    *body = (buffer){0};
    pthread_mutex_lock(&box->mutex);
    *(box->first ? &box->last->next : &box->first) = n;
    box->last = n;
    box->bytes += weight_of(n);
    pthread_mutex_unlock(&box->mutex);
    mailbox_ring(box);
    return true;
}

note *mailbox_take(mailbox *box)
{
    pthread_mutex_lock(&box->mutex);
    note *n = box->first;
    if (n) {
        box->first = n->next;
        box->bytes -= weight_of(n);
    }
    pthread_mutex_unlock(&box->mutex);
    return n;
}

void note_free(note *n)
{
    buffer_clear(&n->body);
    free(n);
}

size_t mailbox_bytes(mailbox *box)
{
    pthread_mutex_lock(&box->mutex);
    size_t bytes = box->bytes;
    pthread_mutex_unlock(&box->mutex);
    return bytes;
}

void mailbox_close(mailbox *box)
{
    pthread_mutex_lock(&box->mutex);
    box->is_closed = true;
    pthread_mutex_unlock(&box->mutex);
    mailbox_ring(box);
}

bool mailbox_is_closed(mailbox *box)
{
    pthread_mutex_lock(&box->mutex);
    bool is_closed = box->is_closed;
    pthread_mutex_unlock(&box->mutex);
    return is_closed;
}

void mailbox_ring(mailbox *box)
{
    eventfd_write(box->bell, 1);
}

bool mailbox_wait(mailbox *box, double seconds)
{
    eventfd_t rings;
    return poll(&(struct pollfd){box->bell, POLLIN, 0}, 1, (int)(1000 * seconds)) > 0 &&
           eventfd_read(box->bell, &rings) == 0;
}
