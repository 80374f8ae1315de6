/* Progress on stderr: a bar on a terminal, and otherwise a plain line now and then. */
#ifndef CLIENT_JOBS_METER_H
#define CLIENT_JOBS_METER_H

#include "schema/job/job.h"

typedef struct {
    bool is_terminal, is_drawn;
    double next, interval;
} meter;

meter meter_start(void);

/* Shows where the job stands, if it is time to. */
void meter_show(meter *m, database *db, const job *j, bool is_served);

/* Wipes the bar, so that something else can be printed. */
void meter_wipe(meter *m);

/* Appends "42.0%, 1.2 million subgroups so far, 600,000 a second, 3 s left", or what it waits for.
 */
void describe_standing(buffer *out, database *db, const job *j, bool is_served);

#endif
