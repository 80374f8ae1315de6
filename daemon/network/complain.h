/* Log lines about peers, of which a broken peer must not be able to fill the journal. */
#ifndef DAEMON_NETWORK_COMPLAIN_H
#define DAEMON_NETWORK_COMPLAIN_H

#include "schema/program/log.h"

/* Logs "what: why", unless there have been too many this minute. For the main thread only. */
void complain(log_level level, const char *what, const char *why);

#endif
