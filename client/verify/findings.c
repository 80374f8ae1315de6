#include "client/verify/findings.h"
#include "schema/program/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

/* Apart, so that a million damaged rows do not crowd out a wrong total. */
enum { MOST_OF_ROWS = 50, MOST_OF_OTHERS = 50 };

void findings_add(findings *all, const finding *f)
{
    all->count++;
    all->of_rows += f->noun != NULL;
    if (f->noun ? all->of_rows > MOST_OF_ROWS : all->count - all->of_rows > MOST_OF_OTHERS)
        return;
    finding copy = *f;
    make_printable(copy.what.message);
    buffer_add(&all->kept, &copy, sizeof copy);
}

void findings_note(findings *all, int64_t job_id, const char *format, ...)
{
    finding f = {job_id};
    va_list values;
    va_start(values, format);
    vsnprintf(f.what.message, sizeof f.what.message, format, values);
    va_end(values);
    findings_add(all, &f);
}

void findings_put_first(findings *all, findings *first)
{
    buffer_add(&first->kept, all->kept.data, all->kept.size);
    buffer_clear(&all->kept);
    *all = (findings){all->count + first->count, all->of_rows + first->of_rows, first->kept};
    *first = (findings){0};
}

const finding *findings_at(const findings *all, size_t i)
{
    return i < all->kept.size / sizeof(finding) ? (const finding *)(void *)all->kept.data + i
                                                : NULL;
}

void finding_describe(buffer *out, const finding *f)
{
    if (f->job_id)
        buffer_printf(out, "job %" PRId64 "%s", f->job_id, f->noun ? ", " : ": ");
    if (f->noun)
        buffer_printf(out, "%s %" PRId64 ": ", f->noun, f->number);
    buffer_add_text(out, f->what.message);
}
