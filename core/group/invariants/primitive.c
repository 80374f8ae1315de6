/* For each coset v, Atkinson's algorithm (1975) gives the least block that holds 0 and v. Cosets in
 * one orbit of the subgroup give blocks of one size, so some of its elements spare most of them. */
#include "core/group/invariants/primitive.h"

#include "core/base/rng.h"
#include "core/base/scratch.h"
#include "core/finite/order/forest.h"

typedef struct {
    const coset_action *a;
    point *orbits;        /* of the subgroup's elements so far */
    point *parts, *spare; /* working room */
    int32_t *arrivals;    /* for each coset but 0, the entry of the table that first names it */
    rng random;
} search;

/* Whether the least block that holds 0 and v leaves some coset out. The cosets before v are in no
 * such block. A system has at least `fewest` blocks. */
static bool finds_block(const search *s, point v, int32_t fewest)
{
    int32_t count = 0;
    points_in_order(s->parts, (size_t)s->a->degree)[v] = 0;
    s->spare[count++] = v;
    for (int32_t k = 0; k < count; k++) {
        for (size_t x = 0; x < action_letters(s->a); x += 2) {
            point leader = partition_find(s->parts, s->spare[k]);
            point a = partition_find(s->parts, action_step(s->a, s->spare[k], x));
            point b = partition_find(s->parts, action_step(s->a, leader, x));
            if (!partition_join(s->parts, a, b))
                continue;
            s->spare[count++] = a < b ? b : a;
            if (s->a->degree - count < fewest || ((!a || !b) && s->orbits[a + b] < v))
                return false;
        }
    }
    return true;
}

/* Moves the points along the path from v to 0, and returns its length. */
static int64_t climb(point *points, const search *s, int32_t v)
{
    int32_t letters = (int32_t)action_letters(s->a);
    int64_t length = 0;
    for (; v; v = s->arrivals[v] / letters, length++) {
        size_t back = (size_t)(s->arrivals[v] % letters) ^ 1;
        for (int32_t u = 0; u < s->a->degree; u++)
            points[u] = action_step(s->a, points[u], back);
    }
    return length;
}

/* Joins orbits by the loop through a random edge, and returns its length. */
static int64_t add_element(search *s)
{
    size_t n = (size_t)s->a->degree;
    int32_t v = (int32_t)rng_below(&s->random, (uint32_t)n);
    size_t x = rng_below(&s->random, (uint32_t)action_letters(s->a));
    for (int32_t u = 0; u < s->a->degree; u++)
        s->spare[u] = action_step(s->a, u, x);
    int64_t length =
        1 + climb(points_in_order(s->parts, n), s, v) + climb(s->spare, s, action_step(s->a, v, x));
    for (size_t u = 0; u < n; u++)
        partition_join(s->orbits, s->parts[u], s->spare[u]);
    return length;
}

static int32_t least_factor(int32_t n)
{
    for (int32_t p = 2; p <= n / p; p++)
        if (n % p == 0)
            return p;
    return n;
}

stallings_status primitive_test(bool *is_primitive, const coset_action *a, buffer *scratch,
                                watch *w, stallings_error *error)
{
    enum { LETTERS_FOR_EACH_TRY = 8, LEAST_WATCHED_DEGREE = 512 };
    size_t n = (size_t)a->degree;
    int32_t fewest = least_factor(a->degree);
    *is_primitive = n > 1;
    if (fewest == a->degree)
        return STALLINGS_OK;
    point *room = points_in_order(scratch_array(scratch, 4 * n, sizeof *room), n);
    if (!room)
        return error_no_memory(error);
    search s = {a, room, room + n, room + 2 * n, room + 3 * n};
    for (int32_t entry = 0, met = 1; met < a->degree; entry++)
        if (a->to[entry] == met)
            s.arrivals[met++] = entry;
    int64_t credit = 0; /* the elements take no longer than the tries */
    for (point v = 1; *is_primitive && v < a->degree; v++) {
        if (s.orbits[v] != v)
            continue;
        if (n >= LEAST_WATCHED_DEGREE && watch_ask(w, "is_primitive", (double)v / (double)n, error))
            return STALLINGS_STOPPED;
        *is_primitive = !finds_block(&s, v, fewest);
        for (credit += LETTERS_FOR_EACH_TRY; *is_primitive && n > 16 && credit > 0;)
            credit -= add_element(&s);
    }
    return STALLINGS_OK;
}
