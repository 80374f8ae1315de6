#include "daemon/network/complain.h"

#include "schema/program/clock.h"

enum { COMPLAINTS_A_MINUTE = 100 };

void complain(log_level level, const char *what, const char *why)
{
    static double since;
    static int count;
    if (clock_now() - since > 60) {
        since = clock_now();
        count = 0;
    }
    if (++count < COMPLAINTS_A_MINUTE)
        log_line(level, "%s: %s", what, why);
    else if (count == COMPLAINTS_A_MINUTE)
        log_line(level, "%s; no more of these will be logged this minute", what);
}
