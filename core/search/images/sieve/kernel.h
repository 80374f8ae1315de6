/* What a kernel of the sieve does. All give the same. */
#ifndef CORE_SEARCH_IMAGES_SIEVE_KERNEL_H
#define CORE_SEARCH_IMAGES_SIEVE_KERNEL_H

#include "core/search/images/sieve/sieve.h"

#define ALWAYS_INLINE __attribute__((always_inline)) static inline

struct sieve_kernel {
    const char *name;
    size_t widest;
    bool (*is_supported)(void);

    /* Writes a numbered permutation of a list with `high`, and its inverse. */
    void (*expand)(const sieve *s, uint8_t *out, const permutation_list *list, uint32_t number);

    /* Writes the images of an equation's segments. */
    void (*evaluate)(const sieve *s, const equation *q);

    /* As sieve_sift, for one equation that is evaluated. The slack holds valid numbers. */
    size_t (*sift)(const sieve *s, const equation *q, const permutation_list *list,
                   uint32_t *candidates, size_t count);
};

extern const sieve_kernel sieve_plain, sieve_avx2, sieve_avx512, sieve_neon;

#endif
