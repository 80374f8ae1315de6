#include "core/search/normal/original.h"

#include <string.h>

static bool is_identity(const stallings_words *images)
{
    for (size_t g = 0; g < images->count; g++)
        if (words_length(images, g) != 1 || *words_at(images, g) != 2 * g)
            return false;
    return images->count == (size_t)images->ambient_rank;
}

/* Multiplying on the right commutes with the essential generators on the left. */
static void fill_columns(int32_t *to, int32_t *times, const quotient *q,
                         const stallings_words *images, size_t g)
{
    size_t letters = 2 * images->count;
    times[0] = 0;
    for (size_t i = 0; i < words_length(images, g); i++)
        times[0] = quotient_step(q, times[0], words_at(images, g)[i]);
    for (int k = 1; k < q->order; k++) {
        int v = q->by_length[k];
        times[v] = q->left[q->head[v]][times[q->tail[v]]];
    }
    for (int v = 0; v < q->order; v++) {
        to[(size_t)v * letters + 2 * g] = times[v];
        to[(size_t)times[v] * letters + 2 * g + 1] = v;
    }
}

coset_action original_action(arena *a, quotient *q, const stallings_words *images)
{
    if (is_identity(images))
        return (coset_action){q->letters / 2, q->order, q->to};
    if (!q->head)
        quotient_prepare(a, q);
    size_t letters = 2 * images->count;
    size_t entries = (size_t)q->order * letters;
    int32_t *canonical = ARENA_RAW(a, entries, int32_t);
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    int32_t *to = ARENA_RAW(scratch, entries, int32_t);
    int32_t *reached = ARENA_RAW(scratch, 2 * q->order, int32_t);
    int32_t *number = reached + q->order;
    for (size_t g = 0; g < images->count; g++)
        fill_columns(to, number, q, images, g);
    memset(number, 0xff, (size_t)q->order * sizeof *number);
    reached[0] = number[0] = 0;
    for (int v = 0, count = 1; v < count; v++) {
        for (size_t x = 0; x < letters; x++) {
            int32_t u = to[(size_t)reached[v] * letters + x];
            if (number[u] == NO_ELEMENT)
                reached[number[u] = count++] = u;
            canonical[(size_t)v * letters + x] = number[u];
        }
    }
    arena_add_work(a, (int64_t)entries / 2);
    arena_release(scratch, mark);
    return (coset_action){(int)images->count, q->order, canonical};
}
