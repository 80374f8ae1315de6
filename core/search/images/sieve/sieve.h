/* Trying many images of a generator on the equations of its level.
 *
 * A permutation is written out in `width` bytes: a byte for each point, or past degree 256 two.
 * Where it fits in a vector register, or several do, a product is one shuffle. The plain kernel
 * follows the base points one by one, and defines the outcome. */
#ifndef CORE_SEARCH_IMAGES_SIEVE_SIEVE_H
#define CORE_SEARCH_IMAGES_SIEVE_SIEVE_H

#include "core/search/images/plan.h"

/* A list of candidates has room for so many more. */
enum { SIEVE_SLACK = 32 };

/* Permutations by number, each followed by its inverse. With `high`, number e is low[e % split] and
 * then high[e / split], and is below 2^22. */
typedef struct {
    const uint8_t *low, *high;
    uint32_t split;
    uint64_t reciprocal; /* 2^44 / split + 1 */
} permutation_list;

/* The factors of a numbered permutation. Each is followed by its inverse. */
typedef struct {
    const uint8_t *low, *high;
} factors;

static inline factors factors_of(const permutation_list *list, uint32_t number, size_t width,
                                 bool is_split)
{
    if (!is_split)
        return (factors){list->low + 2 * width * number};
    size_t high = (size_t)(number * list->reciprocal >> 44);
    return (factors){list->low + 2 * width * (number - high * list->split),
                     list->high + 2 * width * high};
}

/* The points that the permutations act on. */
typedef struct {
    size_t degree, width;
    const void *identity;
    const int32_t *base; /* only the identity fixes them all */
    int base_length;
    size_t exponent; /* a power that kills every permutation, or 0 */
} point_set;

typedef struct sieve_kernel sieve_kernel;

/* {0} is ready to be started. */
typedef struct {
    const image_plan *plan;
    point_set points;
    const sieve_kernel *kernel;
    uint8_t *letters;  /* the image of each */
    uint8_t *segments; /* the same, for the equations that are evaluated */
    size_t *evaluated; /* how many of each level's are */
    buffer memory;
} sieve;

/* The bytes for a permutation of this degree, which is below 2^16. */
size_t sieve_width(size_t degree);

/* It borrows the plan and the points' arrays. False when memory runs out. O(rank). */
bool sieve_start(sieve *s, const image_plan *plan, point_set points);
void sieve_clear(sieve *s);

/* Gives a level's generator its image. O(degree). */
void sieve_choose(sieve *s, int level, const permutation_list *list, uint32_t number);

/* Says that the level before this one has a new image in `letters`, as sieve_choose does. */
static inline void sieve_forget(sieve *s, int level)
{
    s->evaluated[level] = 0;
}

/* Keeps the candidates, which increase, that satisfy the level's equations, and returns how many.
 * What it adds to *work does not depend on the kernel. */
size_t sieve_sift(sieve *s, int level, const permutation_list *list, uint32_t *candidates,
                  size_t count, uint64_t *work);

/* Changes to the n-th kernel that this processor has for the width, the plain one being 0, and
 * returns its name; or NULL. sieve_start takes the last. */
const char *sieve_use_kernel(sieve *s, int n);

static inline bool sieve_is_wide(const point_set *points)
{
    return points->degree > 256;
}

static inline size_t sieve_image(const uint8_t *images, size_t v, bool is_wide)
{
    return is_wide ? ((const uint16_t *)(const void *)images)[v] : images[v];
}

static inline void sieve_set_image(uint8_t *images, size_t v, size_t image, bool is_wide)
{
    if (is_wide)
        ((uint16_t *)(void *)images)[v] = (uint16_t)image;
    else
        images[v] = (uint8_t)image;
}

/* Where a word in the generators that have images takes a point. */
static inline size_t sieve_trace(const sieve *s, const letter *word, size_t length, size_t v)
{
    for (size_t k = 0; k < length; k++)
        v = sieve_image(s->letters + word[k] * s->points.width, v, sieve_is_wide(&s->points));
    return v;
}

#endif
