#include "daemon/scheduler/state.h"

void scheduler_fail(scheduler *s, const char *why)
{
    if (!s->has_failed)
        error_format(&s->error, "%s", why);
    s->has_failed = s->is_ending = true;
}

void scheduler_tell(scheduler *s, note_type type, int64_t run_number, buffer *body)
{
    if (!mailbox_post(s->writer->inbox, type, run_number, body))
        scheduler_fail(s, "out of memory");
}
