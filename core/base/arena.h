/* Memory for a search, whose steps make many arrays that end together.
 *
 * Arenas own all of it, so when it runs out the search can leave by a jump and lose nothing. */
#ifndef CORE_BASE_ARENA_H
#define CORE_BASE_ARENA_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct arena_block arena_block;
typedef struct workspace workspace;

/* {.workspace = w} is an empty one. */
typedef struct {
    workspace *workspace;
    arena_block *top;
} arena;

/* What all the steps of one search share. */
struct workspace {
    jmp_buf no_memory;
    uint64_t work; /* done so far, in steps of some ten nanoseconds */
    arena scratch; /* each function leaves it as it found it */
};

/* Memory, or a jump to `no_memory`. */
__attribute__((returns_nonnull, malloc)) void *arena_take_raw(arena *a, size_t size);

/* The same, zeroed. */
__attribute__((returns_nonnull, malloc)) void *arena_take(arena *a, size_t size);

#define ARENA_ARRAY(a, count, type) ((type *)arena_take((a), (size_t)(count) * sizeof(type)))
#define ARENA_RAW(a, count, type) ((type *)arena_take_raw((a), (size_t)(count) * sizeof(type)))

/* Frees all that was taken since `mark` was the top; with NULL, everything. */
void arena_release(arena *a, const arena_block *mark);

static inline arena *arena_scratch(arena *a)
{
    return &a->workspace->scratch;
}

static inline void arena_add_work(arena *a, int64_t steps)
{
    a->workspace->work += (uint64_t)steps;
}

#endif
