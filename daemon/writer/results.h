/* Recording results. A unit is deleted in the transaction that adds its rows, its totals and its
 * successors, so at every commit the stored results and the units left make up the job exactly. */
#ifndef DAEMON_WRITER_RESULTS_H
#define DAEMON_WRITER_RESULTS_H

#include "daemon/writer/state.h"

/* Records the body of a NOTE_RESULT. */
void results_record(writer *w, writer_run *run, span result);

void results_fail_group(writer *w, const writer_run *run, int64_t line, const char *why);

/* Before a commit: finishes the jobs that have no unit left, and updates the others' progress. */
void results_settle(writer *w);

#endif
