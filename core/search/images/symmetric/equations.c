#include "core/search/images/symmetric/equations.h"

#include "core/base/scratch.h"

bool equations_start(equations *e, const image_plan *plan, const permutation *letters, int degree)
{
    size_t longest = 0;
    for (size_t i = 0; i < plan->generators.relators->count; i++)
        longest = plan->equations[i].count > longest ? plan->equations[i].count : longest;
    size_t permutations = 2 * (size_t)plan->segment_count + longest;
    size_t bytes = permutations * sizeof(permutation) + ((size_t)plan->rank + 1) * sizeof(size_t);
    if (!(e->segments = scratch_array(&e->memory, bytes, 1)))
        return false;
    e->plan = plan;
    e->letters = letters;
    e->ahead = (permutation *)(e->segments + plan->segment_count);
    e->evaluated = (size_t *)(e->ahead + longest);
    e->start = e->segments->b[0] = e->segments->b[1] = identity(degree);
    return true;
}

void equations_clear(equations *e)
{
    buffer_clear(&e->memory);
}

SHUFFLING static inline void evaluate(equations *e, const equation *q)
{
    for (uint32_t i = q->first_segment; i < q->end_segment; i++) {
        segment s = e->plan->segments[i];
        permutation after = e->letters[s.word[0]];
        permutation undo = e->letters[s.word[0] ^ 1];
        for (size_t k = 1; k < s.length; k++) {
            after = then(after, e->letters[s.word[k]]);
            undo = then(e->letters[s.word[k] ^ 1], undo);
        }
        e->segments[i] = (invertible){{after, undo}};
    }
    e->evaluated[q->level]++;
    e->work += 1 + q->length / 16;
}

/* Whether the first few powers of the two fix as many points, which conjugates do. */
SHUFFLING static bool may_be_conjugate(permutation p, permutation q, permutation start)
{
    permutation differences = {0};
    permutation p_power = p;
    permutation q_power = q;
    uint64_t sums[2];
    for (int k = 0; k < 5; k++, p_power = then(p_power, p), q_power = then(q_power, q)) {
        /* Each lane is 0, 1 or 2, and they add up to the number of lanes if the counts agree. */
        differences = (permutation)(p_power == start) - (permutation)(q_power == start) + 1;
        __builtin_memcpy(sums, &differences, sizeof sums);
        if ((sums[0] + sums[1]) * 0x0101010101010101U >> 56 != PERMUTATION_LANES)
            return false;
    }
    return true;
}

/* A square has an even number of cycles of length 2, and of length 4. */
SHUFFLING static bool may_be_square(permutation p, permutation start)
{
    permutation square = then(p, p);
    int fixed = __builtin_popcount(agreeing(p, start));
    int within_2 = __builtin_popcount(agreeing(square, start));
    return (within_2 - fixed) % 4 == 0 &&
           (__builtin_popcount(agreeing(then(square, square), start)) - within_2) % 8 == 0;
}

SHUFFLING bool equations_open(equations *e, int level)
{
    const plan_level *l = &e->plan->levels[level];
    e->evaluated[level] = 0;
    /* x F x^-1 G = 1 makes F conjugate to G^-1, and x F x G = 1 makes (x F)^2 = G^-1 F. */
    for (size_t i = 0; i < l->count && l->equations[i].count <= 2; i++) {
        const equation_term *t = l->equations[i].terms;
        evaluate(e, &l->equations[i]);
        if (l->equations[i].count < 2)
            continue;
        permutation f = e->segments[t[0].segment].b[0];
        permutation g_inverse = e->segments[t[1].segment].b[1];
        if (t[0].inverse == t[1].inverse ? !may_be_square(then(g_inverse, f), e->start)
                                         : !may_be_conjugate(f, g_inverse, e->start))
            return false;
    }
    return true;
}

/* Leaves in ahead[i] where each point is just before term i. */
SHUFFLING static inline void trace_forwards(equations *e, const equation *q, const invertible *x)
{
    permutation at = e->ahead[0] = e->start;
    for (size_t i = 0; i + 1 < q->count; i++)
        e->ahead[i + 1] = at =
            then(at, then(x->b[q->terms[i].inverse], e->segments[q->terms[i].segment].b[0]));
}

typedef enum { TRACE_STABLE, TRACE_FORCED, TRACE_FAILED } trace_outcome;

/* Within one term no two lanes have the same `from`, or the same `to`. */
SHUFFLING static inline trace_outcome trace(equations *e, const equation *q, invertible *x)
{
    trace_forwards(e, q, x);
    e->work += 2 + q->count / 4;
    trace_outcome outcome = TRACE_STABLE;
    permutation behind = e->start;
    for (size_t i = q->count; i-- > 0;) {
        bool inverse = q->terms[i].inverse;
        permutation from = e->ahead[i];
        permutation to = then(behind, e->segments[q->terms[i].segment].b[1]);
        permutation image = then(from, x->b[inverse]);
        behind = then(to, x->b[!inverse]);
        uint32_t gaps =
            EVERY_LANE ^
            (uint32_t)(unknown_lanes((permutation)((from != 0) & (to != 0) & (image != to))));
        if (!gaps)
            continue;
        if (gaps & ~unknown_lanes(image | behind))
            return TRACE_FAILED;
        for (; gaps; gaps &= gaps - 1)
            invertible_link(x, inverse, from[__builtin_ctz(gaps)], to[__builtin_ctz(gaps)]);
        outcome = TRACE_FORCED;
    }
    return outcome;
}

SHUFFLING bool equations_deduce(equations *e, int level, invertible *x)
{
    const plan_level *l = &e->plan->levels[level];
    for (size_t i = 0; i < l->count;) {
        if (i == e->evaluated[level])
            evaluate(e, &l->equations[i]);
        trace_outcome outcome = trace(e, &l->equations[i], x);
        if (outcome == TRACE_FAILED)
            return false;
        i = outcome == TRACE_FORCED ? 0 : i + 1;
    }
    return true;
}

SHUFFLING int equations_next_entry(equations *e, int level, const invertible *x)
{
    uint32_t open = unknown_lanes(x->b[0]) & ~unknown_lanes(e->start);
    if (!open || !e->plan->levels[level].count)
        return open ? __builtin_ctz(open) : 0;
    const equation *q = e->plan->levels[level].equations;
    trace_forwards(e, q, x);
    for (size_t i = q->count - 1;; i--) {
        bool inverse = q->terms[i].inverse;
        uint32_t blocked =
            unknown_lanes(then(e->ahead[i], x->b[inverse])) & ~unknown_lanes(e->ahead[i]);
        if (blocked)
            return PERMUTATION_LANES * inverse + e->ahead[i][__builtin_ctz(blocked)];
    }
}
