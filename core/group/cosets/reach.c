/* The default limit on cosets. */
#include "core/group/cosets/reach.h"

#include "core/base/machine.h"
#include "core/group/cosets/table.h"

enum { BYTES_TAKEN_FOR_GRANTED = 1 << 24 };

static void lower(reach *r, int64_t most, const char *because)
{
    if (most < r->most) {
        r->most = most;
        r->because = because;
    }
}

stallings_status reach_init(reach *r, const stallings_limits *limits, int ambient_rank,
                            size_t coset_size, stallings_error *error)
{
    *r = (reach){.most = coset_table_most(ambient_rank), .because = "the most that a graph holds"};
    if (limits)
        r->limits = *limits;
    if (r->limits.max_cosets < 0)
        return error_set(error, STALLINGS_BAD_INPUT, "the limit on cosets is negative");
    if (r->limits.max_cosets) {
        lower(r, r->limits.max_cosets, "the limit given");
    } else {
        lower(r, STALLINGS_DEFAULT_MAX_COSETS, "the default limit");
        r->coset_size = coset_size;
    }
    return STALLINGS_OK;
}

int64_t reach_allow(reach *r, int64_t wanted)
{
    if (r->coset_size && wanted > (int64_t)(BYTES_TAKEN_FOR_GRANTED / r->coset_size)) {
        uint64_t bytes = machine_memory() / 4 * 3;
        bytes = bytes < BYTES_TAKEN_FOR_GRANTED ? BYTES_TAKEN_FOR_GRANTED : bytes;
        lower(r, (int64_t)(bytes / r->coset_size), "what fits in memory");
        r->coset_size = 0;
    }
    return wanted < r->most ? wanted : r->most;
}

stallings_status reach_report(const reach *r, int64_t cosets, int64_t defined,
                              stallings_error *error)
{
    if (!r->limits.progress || r->limits.progress(r->limits.context, cosets, defined))
        return STALLINGS_OK;
    return error_set(error, STALLINGS_STOPPED, "stopped before the index was known");
}
