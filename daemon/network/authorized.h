/* Which keys are let in: those in the --authorized folder, as it is now. libzmq asks through its
 * authentication protocol, ZAP (rfc.zeromq.org/spec/27). */
#ifndef DAEMON_NETWORK_AUTHORIZED_H
#define DAEMON_NETWORK_AUTHORIZED_H

#include "core/base/buffer.h"

#include <czmq.h>

typedef struct {
    const char *folder;
    buffer keys; /* in Z85, each with its NUL, in order */
    zsock_t *requests;
} authorized_keys;

/* Before any socket that needs it is bound. Close it even if this fails. */
bool authorized_open(authorized_keys *a, const char *folder);
void authorized_close(authorized_keys *a);

/* Reads every key of the folder and its subfolders afresh: sizes and times can hide a change. If
 * the system fails it for the moment, the keys stay as they were. */
void authorized_reload(authorized_keys *a);

/* Whether the key, in Z85, was there at the last reload. NULL is allowed. O(log keys). */
bool authorized_has(const authorized_keys *a, const char *key);

/* Reloads, and answers the requests that are waiting. A peer's key becomes the User-Id of its
 * messages. */
void authorized_answer(authorized_keys *a);

#endif
