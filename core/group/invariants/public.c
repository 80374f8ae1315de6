/* The public header's function on invariants. */
#include "core/group/invariants/invariants.h"

stallings_status stallings_subgroup_write_invariant(stallings_sink sink, void *context,
                                                    const stallings_subgroup *h,
                                                    const stallings_words *relators,
                                                    const char *name, stallings_error *error)
{
    invariant_set set = 0;
    stallings_status status = invariants_parse(&set, name, error);
    if (status)
        return status;
    if (set & (set - 1))
        return error_set(error, STALLINGS_BAD_INPUT, "name one invariant at a time");
    buffer value = {0};
    status = invariants_of_subgroup(&value, h, relators, set, error);
    if (!status && !sink(context, value.data, value.size))
        status = error_set(error, STALLINGS_IO, "cannot write the output");
    buffer_clear(&value);
    return status;
}
