#include "core/search/images/sieve/sieve.h"

#include "core/base/scratch.h"
#include "core/search/images/sieve/kernel.h"

enum { CACHE_LINE = 64 };

/* From the least to the most preferred. */
static const sieve_kernel *const kernels[] = {
    &sieve_plain,
#if defined(__x86_64__)
    &sieve_avx2,
    &sieve_avx512,
#elif defined(__aarch64__)
    &sieve_neon,
#endif
};

size_t sieve_width(size_t degree)
{
    if (degree <= 64)
        return degree <= 16 ? 16 : degree <= 32 ? 32 : 64;
    return (degree <= 256 ? degree + 7 : 2 * degree + 7) / 8 * 8;
}

const char *sieve_use_kernel(sieve *s, int n)
{
    for (size_t i = 0; i < sizeof kernels / sizeof(const sieve_kernel *); i++) {
        if (s->points.width > kernels[i]->widest || !kernels[i]->is_supported())
            continue;
        s->kernel = kernels[i];
        if (n-- == 0)
            return s->kernel->name;
    }
    return NULL;
}

bool sieve_start(sieve *s, const image_plan *plan, point_set points)
{
    size_t rank = (size_t)plan->rank;
    size_t bytes = (2 * rank + plan->segment_count) * points.width;
    uint8_t *memory =
        scratch_array(&s->memory, CACHE_LINE + bytes + (rank + 1) * sizeof(size_t), 1);
    if (!memory)
        return false;
    s->plan = plan;
    s->points = points;
    s->letters = memory + -(uintptr_t)memory % CACHE_LINE;
    s->segments = s->letters + 2 * rank * points.width;
    s->evaluated = memset(s->letters + bytes, 0, (rank + 1) * sizeof(size_t));
    sieve_use_kernel(s, -1);
    return true;
}

void sieve_clear(sieve *s)
{
    buffer_clear(&s->memory);
}

void sieve_choose(sieve *s, int level, const permutation_list *list, uint32_t number)
{
    size_t width = s->points.width;
    uint8_t *out = s->letters + 2 * (size_t)level * width;
    if (list->high)
        s->kernel->expand(s, out, list, number);
    else
        memcpy(out, list->low + 2 * width * number, 2 * width);
    sieve_forget(s, level + 1);
}

/* Whether the relator fixes the first base point. It needs no segment's image. */
static bool may_hold(const sieve *s, const equation *q, const permutation_list *list,
                     uint32_t number)
{
    size_t width = s->points.width;
    bool is_wide = sieve_is_wide(&s->points);
    factors f = factors_of(list, number, width, list->high);
    const uint8_t *after = f.high ? f.high : s->points.identity;
    const uint8_t *before = f.high ? f.high + width : s->points.identity;
    size_t at = (size_t)s->points.base[0];
    for (const letter *x = q->word; x < q->word + q->length; x++) {
        if (*x / 2 != q->level)
            at = sieve_image(s->letters + *x * width, at, is_wide);
        else if (*x & 1)
            at = sieve_image(f.low + width, sieve_image(before, at, is_wide), is_wide);
        else
            at = sieve_image(after, sieve_image(f.low, at, is_wide), is_wide);
    }
    return at == (size_t)s->points.base[0];
}

/* Evaluating segments at every point may be dearer than tracing one point for a few
 * candidates. The last equation is the least likely to be one that they were found from. */
static size_t thin_out(const sieve *s, const plan_level *l, const permutation_list *list,
                       uint32_t *candidates, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (may_hold(s, &l->equations[l->count - 1], list, candidates[i]))
            candidates[kept++] = candidates[i];
    return kept;
}

size_t sieve_sift(sieve *s, int level, const permutation_list *list, uint32_t *candidates,
                  size_t count, uint64_t *work)
{
    const plan_level *l = &s->plan->levels[level];
    size_t weight = s->points.width < 128 ? s->points.width : 128;
    if (s->points.width > 16 && 8 * count <= s->points.degree && l->count && s->points.base_length)
        count = thin_out(s, l, list, candidates, count);
    memset(candidates + count, 0, SIEVE_SLACK * sizeof *candidates);
    for (size_t i = 0; i < l->count && count; i++) {
        equation own = l->equations[i];
        const equation *q = &own;
        if (own.count == own.length)
            own.count = own.length = common_divisor(own.count, s->points.exponent);
        *work += 2 + q->length / 16 + count * (q->count + 2) * weight / 1024;
        if (s->evaluated[level] == i) {
            s->kernel->evaluate(s, q);
            s->evaluated[level]++;
        }
        count = s->kernel->sift(s, q, list, candidates, count);
    }
    return count;
}
