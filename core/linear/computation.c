#include "core/linear/computation.h"

#include "core/base/machine.h"
#include "core/base/pages.h"

#include <math.h>
#include <stdlib.h>

enum { BYTES_TAKEN_FOR_GRANTED = 1 << 25 };

bool computation_ask(computation *c)
{
    c->done += c->work;
    c->work = 0;
    double share = c->expected > 0 ? fmin(c->done / c->expected, 0.99) : -1;
    if (!c->status)
        c->status = watch_ask(c->watch, c->stage, share, c->error);
    return !c->status;
}

bool computation_has_room(computation *c, double bytes)
{
    if (c->status || bytes < BYTES_TAKEN_FOR_GRANTED)
        return !c->status;
    double room = 0.9 * (double)machine_memory();
    if (bytes > room || bytes > (double)SIZE_MAX)
        c->status = error_set(c->error, STALLINGS_LIMIT,
                              "the matrix needs %.0f MB more, and there are %.0f MB to spare",
                              bytes / 1e6, room / 1e6);
    return !c->status;
}

void *computation_array(computation *c, size_t count, size_t size)
{
    if (!computation_has_room(c, (double)count * (double)size))
        return NULL;
    void *array = pages_large(calloc(count + 1, size ? size : 1), count * size);
    computation_check(c, array != NULL);
    return array;
}
