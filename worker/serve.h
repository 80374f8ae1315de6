/* The worker's loop: report, wait for a unit, compute it. */
#ifndef WORKER_SERVE_H
#define WORKER_SERVE_H

#include "worker/link.h"

/* Runs until the worker is told to stop. False if it is refused, or can make no socket. */
bool serve(daemon_link *link, stallings_error *error);

#endif
