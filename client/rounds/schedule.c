#include "client/rounds/schedule.h"

#include "core/finite/targets/names.h"

#include <inttypes.h>

/* Each band of orders costs about as much as all before it. Some groups have so many quotients of
 * prime-power order that all quotients are tried only to a far lower one. */
static const struct {
    int64_t end, end_for_all;
} bands[] = {{168},        {660},   {1092},         {2520},         {6072, 100}, {12180},
             {33000, 500}, {63000}, {126000, 2000}, {250000, 4000}, {500000},    {1000000}};

static const char *const kind_names[] = {"index", "simple", "others", "all"};

static void put_target(buffer *out, search_round r, int64_t order, const char *before, int64_t n,
                       const char *after)
{
    if (order >= r.least && order <= r.most)
        buffer_printf(out, "%s%s%" PRId64 "%s", out->size ? "; " : "", before, n, after);
}

static bool is_prime_power(int64_t q)
{
    int64_t p = 2;
    while (q % p)
        p++;
    while (q % p == 0)
        q /= p;
    return q == 1;
}

void round_put_targets(buffer *out, search_round r)
{
    for (int64_t n = 4, order = 24; order <= r.most; order *= ++n)
        put_target(out, r, order, "S", n, "");
    for (int64_t q = 3; q * (q * q - 1) <= r.most; q += 2) {
        if (is_prime_power(q))
            put_target(out, r, q * (q * q - 1), "SL(2,", q, ")");
        if (is_prime_power(q) && q > 5) /* the first two are S4 and S5 */
            put_target(out, r, q * (q * q - 1), "PGL(2,", q, ")");
    }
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
    int64_t least_for_all = 2;
    for (size_t band = 0; band < sizeof bands / sizeof *bands && least <= max_order; band++) {
        for (; index <= max_index && factorial <= ORDERS_TO_FACTORIAL * bands[band].end;
             factorial *= ++index)
            list[count++] = (search_round){ROUND_INDEX, index, index};
        for (round_kind kind = ROUND_SIMPLE; kind <= ROUND_OTHER_TARGETS; kind++) {
            list[count] = (search_round){kind, least,
                                         bands[band].end < max_order ? bands[band].end : max_order};
            count += has_targets(list[count]);
        }
        least = bands[band].end + 1;
        if (bands[band].end_for_all && bands[band].end <= max_order) {
            list[count++] =
                (search_round){ROUND_ALL_QUOTIENTS, least_for_all, bands[band].end_for_all};
            least_for_all = bands[band].end_for_all + 1;
        }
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
        buffer_printf(out, "%s to %" PRId64, kind_names[r.kind], r.most);
}

void round_put_json(buffer *out, search_round r, int64_t job_id)
{
    if (r.kind == ROUND_INDEX)
        buffer_printf(out, "\"index\":%" PRId64, r.most);
    else
        buffer_printf(out, "\"targets\":\"%s\",\"min_order\":%" PRId64 ",\"max_order\":%" PRId64,
                      kind_names[r.kind], r.least, r.most);
    buffer_printf(out, ",\"job\":%" PRId64, job_id);
}
