/* The kernel for any degree and any processor. It follows one point for several candidates side by
 * side, since one trace alone would wait for each of its loads. */
#include "core/search/images/sieve/kernel.h"

enum { TOGETHER = 8 };

static bool is_supported(void)
{
    return true;
}

static void expand(const sieve *s, uint8_t *out, const permutation_list *list, uint32_t number)
{
    size_t width = s->points.width;
    bool is_wide = sieve_is_wide(&s->points);
    factors f = factors_of(list, number, width, true);
    for (size_t v = 0; v < s->points.degree; v++) {
        size_t image = sieve_image(f.high, sieve_image(f.low, v, is_wide), is_wide);
        sieve_set_image(out, v, image, is_wide);
        sieve_set_image(out + width, image, v, is_wide);
    }
}

static void evaluate(const sieve *s, const equation *q)
{
    for (uint32_t i = q->first_segment; i < q->end_segment; i++) {
        segment g = s->plan->segments[i];
        for (size_t v = 0; v < s->points.degree; v++)
            sieve_set_image(s->segments + i * s->points.width, v,
                            sieve_trace(s, g.word, g.length, v), sieve_is_wide(&s->points));
    }
}

ALWAYS_INLINE void follow(size_t *at, const sieve *s, const equation *q, const factors *x,
                          bool is_wide, bool is_split)
{
    size_t width = s->points.width;
    for (const equation_term *t = q->terms; t < q->terms + q->count; t++) {
        if (t->inverse) {
#pragma GCC unroll 8
            for (int i = 0; i < TOGETHER; i++) {
                at[i] = is_split ? sieve_image(x[i].high + width, at[i], is_wide) : at[i];
                at[i] = sieve_image(x[i].low + width, at[i], is_wide);
            }
        } else {
#pragma GCC unroll 8
            for (int i = 0; i < TOGETHER; i++) {
                at[i] = sieve_image(x[i].low, at[i], is_wide);
                at[i] = is_split ? sieve_image(x[i].high, at[i], is_wide) : at[i];
            }
        }
        if (t->segment) {
#pragma GCC unroll 8
            for (int i = 0; i < TOGETHER; i++)
                at[i] = sieve_image(s->segments + t->segment * width, at[i], is_wide);
        }
    }
}

ALWAYS_INLINE size_t sift_as(const sieve *s, const equation *q, const permutation_list *list,
                             uint32_t *candidates, size_t count, bool is_wide, bool is_split)
{
    /* The last base point is the likeliest to be moved by the earlier images. */
    for (int k = s->points.base_length - 1; k >= 0; k--) {
        size_t point = (size_t)s->points.base[k];
        size_t kept = 0;
        for (size_t next = 0; next < count; next += TOGETHER) {
            size_t at[TOGETHER];
            factors x[TOGETHER];
#pragma GCC unroll 8
            for (size_t i = 0; i < TOGETHER; i++) {
                at[i] = point;
                x[i] = factors_of(list, candidates[next + i], s->points.width, is_split);
            }
            follow(at, s, q, x, is_wide, is_split);
#pragma GCC unroll 8
            for (size_t i = 0; i < TOGETHER; i++) {
                candidates[kept] = candidates[next + i];
                kept += (at[i] == point) & (next + i < count);
            }
        }
        count = kept;
    }
    return count;
}

static size_t sift(const sieve *s, const equation *q, const permutation_list *list,
                   uint32_t *candidates, size_t count)
{
    if (sieve_is_wide(&s->points))
        return sift_as(s, q, list, candidates, count, true, list->high);
    return list->high ? sift_as(s, q, list, candidates, count, false, true)
                      : sift_as(s, q, list, candidates, count, false, false);
}

const sieve_kernel sieve_plain = {"plain", SIZE_MAX, is_supported, expand, evaluate, sift};
