/* The daemon that `run` starts when no other serves the database. It ends with `run`, however that
 * ends. */
#ifndef CLIENT_JOBS_OWN_DAEMON_H
#define CLIENT_JOBS_OWN_DAEMON_H

#include "schema/database/database.h"

#include <sys/types.h>

typedef struct {
    const char *workers; /* as the user gave it, or NULL */
    pid_t pid;           /* 0 while none is ours */
    int restarts;
} own_daemon;

/* Sees to it that some daemon serves the database. False if ours has failed or been stopped. */
bool own_daemon_keep(own_daemon *e, const database *db, stallings_error *error);

/* Stops ours, if there is one, and waits for it. */
void own_daemon_stop(own_daemon *e);

#endif
