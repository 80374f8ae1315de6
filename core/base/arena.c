#include "core/base/arena.h"

#include <stdlib.h>
#include <string.h>

struct arena_block {
    arena_block *below;
    max_align_t data[];
};

void *arena_take_raw(arena *a, size_t size)
{
    arena_block *block = malloc(sizeof *block + size);
    if (!block)
        longjmp(a->workspace->no_memory, 1);
    block->below = a->top;
    a->top = block;
    a->workspace->work += 3;
    return block->data;
}

void *arena_take(arena *a, size_t size)
{
    a->workspace->work += size / 256;
    return memset(arena_take_raw(a, size), 0, size);
}

void arena_release(arena *a, const arena_block *mark)
{
    while (a->top != mark) {
        arena_block *block = a->top;
        a->top = block->below;
        free(block);
    }
}
