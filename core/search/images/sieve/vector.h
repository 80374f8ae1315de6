/* The body of a vector kernel. A `pack` is a register of PACK_BYTES, which holds permutations of
 * one width side by side. The file that includes this defines WIDEST, and these:
 *
 *     pack pack_repeat(const uint8_t *p, size_t width)              p in every place
 *     pack pack_gather(const uint8_t *const *p, size_t offset, size_t width)   each p[i] + offset
 *     void pack_deal(pack *x, pack *y, const uint8_t *p)   of 16 bytes from p on, to each in turn
 *     pack pack_then(pack p, pack q, size_t width)                  the products, place by place
 *     uint64_t pack_differ(pack p, pack q)                          a bit for each 8 bytes that do
 */
#include <string.h>

/* So many packs hide the latency of a shuffle. */
enum { MANY = 8, FEW = 2, MOST_IN_A_PACK = PACK_BYTES / 16 };

/* Calls f with a width that is a constant. */
#define AT_WIDTH(s, f, ...)                                                                        \
    (WIDEST == 16 || (s)->points.width == 16 ? f(__VA_ARGS__, 16)                                  \
     : (s)->points.width == 32               ? f(__VA_ARGS__, WIDEST < 32 ? WIDEST : 32)           \
                                             : f(__VA_ARGS__, WIDEST))

ALWAYS_INLINE void expand_at(uint8_t *out, const permutation_list *list, uint32_t number,
                             size_t width)
{
    factors f = factors_of(list, number, width, true);
    pack x = pack_then(pack_repeat(f.low, width), pack_repeat(f.high, width), width);
    pack y =
        pack_then(pack_repeat(f.high + width, width), pack_repeat(f.low + width, width), width);
    memcpy(out, &x, width);
    memcpy(out + width, &y, width);
}

static void expand(const sieve *s, uint8_t *out, const permutation_list *list, uint32_t number)
{
    AT_WIDTH(s, expand_at, out, list, number);
}

ALWAYS_INLINE void evaluate_at(const sieve *s, const equation *q, size_t width)
{
    for (uint32_t i = q->first_segment; i < q->end_segment; i++) {
        segment g = s->plan->segments[i];
        pack at = pack_repeat(s->letters + g.word[0] * width, width);
        for (size_t k = 1; k < g.length; k++)
            at = pack_then(at, pack_repeat(s->letters + g.word[k] * width, width), width);
        memcpy(s->segments + i * width, &at, width);
    }
}

static void evaluate(const sieve *s, const equation *q)
{
    AT_WIDTH(s, evaluate_at, s, q);
}

/* Sets x[0] to a pack of candidates, and x[MANY] to their inverses. */
ALWAYS_INLINE void load(pack *x, const permutation_list *list, const uint32_t *numbers,
                        bool is_split, size_t width)
{
    const uint8_t *low[MOST_IN_A_PACK];
    const uint8_t *high[MOST_IN_A_PACK];
    size_t each = PACK_BYTES / width;
#pragma GCC unroll 4
    for (size_t i = 0; i < each; i++) {
        factors f = factors_of(list, numbers[i], width, is_split);
        low[i] = f.low;
        high[i] = f.high;
    }
    x[0] = pack_gather(low, 0, width);
    x[MANY] = pack_gather(low, width, width);
    if (is_split) {
        x[0] = pack_then(x[0], pack_gather(high, 0, width), width);
        x[MANY] = pack_then(pack_gather(high, width, width), x[MANY], width);
    }
}

/* A bit for each candidate in so many packs, if it satisfies the equation. With no `numbers`
 * they are the first of the list, and of width 16. */
ALWAYS_INLINE uint32_t try_packs(const sieve *s, const equation *q, const permutation_list *list,
                                 const uint32_t *numbers, size_t packs, size_t width)
{
    size_t each = PACK_BYTES / width;
    pack x[2 * MANY];
    pack at[MANY];
    pack identity = pack_repeat(s->points.identity, width);
    for (size_t i = 0; !numbers && i < packs; i++)
        pack_deal(x + i, x + MANY + i, list->low + 2 * PACK_BYTES * i);
    for (size_t i = 0; numbers && list->high && i < packs; i++)
        load(x + i, list, numbers + i * each, true, width);
    for (size_t i = 0; numbers && !list->high && i < packs; i++)
        load(x + i, list, numbers + i * each, false, width);
#pragma GCC unroll 8
    for (size_t i = 0; i < packs; i++)
        at[i] = identity;
    for (const equation_term *t = q->terms, *end = t + q->count; t < end; t++) {
        const pack *own = x + MANY * t->inverse;
#pragma GCC unroll 8
        for (size_t i = 0; i < packs; i++)
            at[i] = pack_then(at[i], own[i], width);
        if (!t->segment)
            continue;
        pack known = pack_repeat(s->segments + t->segment * width, width);
#pragma GCC unroll 8
        for (size_t i = 0; i < packs; i++)
            at[i] = pack_then(at[i], known, width);
    }
    uint64_t differ = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < packs; i++)
        differ |= pack_differ(at[i], identity) << i * (PACK_BYTES / 8);
    for (size_t shift = 1; shift < width / 8; shift *= 2)
        differ |= differ >> shift;
    uint32_t passed = 0;
    uint64_t firsts = UINT64_MAX / ((1U << width / 8) - 1) >> (64 - packs * (PACK_BYTES / 8));
    for (uint64_t rest = firsts & ~differ; rest; rest &= rest - 1)
        passed |= 1U << (size_t)__builtin_ctzll(rest) / (width / 8);
    return passed;
}

/* Consecutive candidates need no gathering. The last block overlaps the one before. */
ALWAYS_INLINE size_t sift_run(const sieve *s, const equation *q, const permutation_list *list,
                              uint32_t *candidates, size_t count)
{
    size_t block = MANY * MOST_IN_A_PACK;
    size_t first = candidates[0];
    size_t kept = 0;
    for (size_t next = 0; next < count; next += block) {
        size_t start = next + block <= count ? next : count - block;
        permutation_list rest = {list->low + 32 * (first + start)};
        for (uint32_t passed = try_packs(s, q, &rest, NULL, MANY, 16) >> (next - start); passed;
             passed &= passed - 1)
            candidates[kept++] = (uint32_t)(first + next + (size_t)__builtin_ctz(passed));
    }
    return kept;
}

ALWAYS_INLINE size_t sift_at(const sieve *s, const equation *q, const permutation_list *list,
                             uint32_t *candidates, size_t count, size_t width)
{
    size_t each = PACK_BYTES / width;
    size_t kept = 0;
    if (width == 16 && !list->high && count >= MANY * each &&
        candidates[count - 1] - candidates[0] == count - 1)
        return sift_run(s, q, list, candidates, count);
    for (size_t next = 0; next < count; next += MANY * each) {
        uint32_t passed = count - next > FEW * each
                              ? try_packs(s, q, list, candidates + next, MANY, width)
                              : try_packs(s, q, list, candidates + next, FEW, width);
        for (; passed && next + (size_t)__builtin_ctz(passed) < count; passed &= passed - 1)
            candidates[kept++] = candidates[next + (size_t)__builtin_ctz(passed)];
    }
    return kept;
}

static size_t sift(const sieve *s, const equation *q, const permutation_list *list,
                   uint32_t *candidates, size_t count)
{
    return AT_WIDTH(s, sift_at, s, q, list, candidates, count);
}
