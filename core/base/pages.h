/* Large arrays on large pages. Filling a graph of a million vertices otherwise spends more time in
 * page faults than in folding, and walking one misses the TLB at every step. */
#ifndef CORE_BASE_PAGES_H
#define CORE_BASE_PAGES_H

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGES_WORTH_ASKING = 1 << 22 };

/* Takes what malloc, calloc or realloc just gave, which may be NULL, and returns it. It is only a
 * hint, and covers whole pages so that realloc can still move the block without copying it. */
static inline void *pages_large(void *block, size_t size)
{
    if (block && size >= PAGES_WORTH_ASKING) {
        size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)block - before, before + size, MADV_HUGEPAGE);
    }
    return block;
}

#endif
