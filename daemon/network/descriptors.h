/* Sharing out the limit on open files, so that libzmq, which would abort, never meets it. */
#ifndef DAEMON_NETWORK_DESCRIPTORS_H
#define DAEMON_NETWORK_DESCRIPTORS_H

#include "core/base/error.h"

/* The peer's socket, and both ends of the one to libzmq. */
enum { DESCRIPTORS_A_CONNECTION = 3 };

long descriptors_limit(void);

/* Raises the limit as far as it goes, and sets `reserved` to what the daemon and its local workers
 * need. Where the limit is too low for that many workers it lowers *workers, with a warning; false
 * if it is too low for any. Call before anything is opened. */
bool descriptors_reserve(long *reserved, int *workers, stallings_error *error);

#endif
