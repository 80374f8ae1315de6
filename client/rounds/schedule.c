#include "client/rounds/schedule.h"

#include "core/finite/targets/names.h"

#include <inttypes.h>

/* Each band of simple groups costs about as much as all before it. */
static const int64_t band_ends[] = {168,   660,   1092,   2520,   6072,   12180,
                                    33000, 63000, 126000, 250000, 500000, 1000000};

/* Beside the simple groups, by order. */
static const struct {
    int order;
    const char *name;
} other_targets[] = {{24, "S4"},          {24, "SL(2,3)"},    {120, "S5"},
                     {120, "SL(2,5)"},    {336, "PGL(2,7)"},  {336, "SL(2,7)"},
                     {720, "S6"},         {720, "PGL(2,9)"},  {720, "SL(2,9)"},
                     {1320, "PGL(2,11)"}, {1320, "SL(2,11)"}, {2184, "PGL(2,13)"},
                     {2184, "SL(2,13)"}};

void round_put_targets(buffer *out, search_round r)
{
    for (size_t i = 0; i < sizeof other_targets / sizeof *other_targets; i++)
        if (other_targets[i].order >= r.least && other_targets[i].order <= r.most)
            buffer_printf(out, "%s%s", out->size ? "; " : "", other_targets[i].name);
}

static bool has_targets(search_round r)
{
    buffer names = {0};
    target_list simple = {0};
    if (r.kind == ROUND_SIMPLE &&
        target_list_simple(&simple, r.least, r.most, NULL) != STALLINGS_OK)
        return true;
    if (r.kind == ROUND_OTHER_TARGETS)
        round_put_targets(&names, r);
    bool has_any = simple.count || names.size || names.failed;
    target_list_clear(&simple);
    buffer_clear(&names);
    return has_any;
}

size_t rounds_schedule(search_round *list, int64_t max_index, int64_t max_order)
{
    /* With two generators, index n costs as much as the targets of order about n!/8. */
    enum { ORDERS_TO_FACTORIAL = 8 };
    size_t count = 0;
    int64_t index = 1;
    int64_t factorial = 1;
    int64_t least = 1;
    for (size_t band = 0; band < sizeof band_ends / sizeof *band_ends && least <= max_order;
         band++) {
        for (; index <= max_index && factorial <= ORDERS_TO_FACTORIAL * band_ends[band];
             factorial *= ++index)
            list[count++] = (search_round){ROUND_INDEX, index, index};
        for (round_kind kind = ROUND_SIMPLE; kind <= ROUND_OTHER_TARGETS; kind++) {
            list[count] = (search_round){kind, least,
                                         band_ends[band] < max_order ? band_ends[band] : max_order};
            count += has_targets(list[count]);
        }
        least = band_ends[band] + 1;
    }
    for (; index <= max_index; index++)
        list[count++] = (search_round){ROUND_INDEX, index, index};
    return count;
}

void round_describe(buffer *out, search_round r)
{
    if (r.kind == ROUND_INDEX)
        buffer_printf(out, "index %" PRId64, r.most);
    else
        buffer_printf(out, "%s to %" PRId64, r.kind == ROUND_SIMPLE ? "simple" : "others", r.most);
}

void round_put_json(buffer *out, search_round r, int64_t job_id)
{
    if (r.kind == ROUND_INDEX)
        buffer_printf(out, "\"index\":%" PRId64, r.most);
    else
        buffer_printf(out, "\"targets\":\"%s\",\"min_order\":%" PRId64 ",\"max_order\":%" PRId64,
                      r.kind == ROUND_SIMPLE ? "simple" : "others", r.least, r.most);
    buffer_printf(out, ",\"job\":%" PRId64, job_id);
}
