/* The list of what is damaged. */
#ifndef CLIENT_VERIFY_FINDINGS_H
#define CLIENT_VERIFY_FINDINGS_H

#include "core/base/buffer.h"

/* What is damaged. The first few of each sort are kept, and all are counted. {0} is none. */
typedef struct {
    int64_t count, of_rows;
    buffer kept; /* of finding */
} findings;

typedef struct {
    int64_t job_id;   /* or 0 */
    const char *noun; /* "subgroup", "quotient" or "line" for one row, else NULL */
    int64_t number;   /* of that row */
    stallings_error what;
} finding;

void findings_add(findings *all, const finding *f);
void findings_note(findings *all, int64_t job_id, const char *format, ...) PRINTF_LIKE(3, 4);

/* Moves the findings of `first` to the front of `all`. */
void findings_put_first(findings *all, findings *first);

/* The i-th that was kept, or NULL. */
const finding *findings_at(const findings *all, size_t i);

/* Appends "job 1, subgroup 17: rank is 4, ...". */
void finding_describe(buffer *out, const finding *f);

#endif
