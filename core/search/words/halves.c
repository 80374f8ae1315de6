#include "core/search/words/halves.h"

#include <stdlib.h>

int64_t halves_count(int ambient_rank, int64_t longest)
{
    int64_t count = 0;
    int64_t level = 2 * (int64_t)ambient_rank;
    for (int64_t length = 1; length <= longest && count <= HALVES_LIMIT; length++) {
        count += level;
        level *= 2 * ambient_rank - 1;
    }
    return count;
}

static letter last_letter(const halves *h, half w)
{
    if (w.length == 1)
        return (letter)w.number;
    uint32_t digit = w.number % (h->letters - 1);
    return (letter)(digit + (digit >= letter_inverse(half_last(h, half_prefix(h, w)))));
}

/* `next` is scratch, one to a letter. */
static void fill_level(halves *h, int length, uint32_t *next)
{
    uint32_t first = h->first[length];
    uint32_t count = halves_of_length(h, length);
    for (uint32_t x = 0; x < h->letters; x++)
        next[x] = first + x * (count / h->letters);
    for (uint32_t number = 0; number < count; number++) {
        letter x = h->last[first + number] = last_letter(h, (half){length, number});
        h->slot[first + number] = next[x];
        h->number[next[x]++] = number;
    }
}

bool halves_init(halves *h, int ambient_rank, int longest)
{
    size_t count = (size_t)halves_count(ambient_rank, longest) + 1;
    *h = (halves){.letters = 2 * (uint32_t)ambient_rank, .longest = longest};
    h->first = calloc((size_t)longest + 2, sizeof *h->first);
    h->slot = calloc(count, sizeof *h->slot);
    h->last = calloc(count, sizeof *h->last);
    h->number = calloc(count, sizeof *h->number);
    h->blockers = calloc(count, sizeof *h->blockers);
    uint32_t *next = calloc(h->letters, sizeof *next);
    bool ok = h->first && h->slot && h->last && h->number && h->blockers && next;
    uint32_t level = h->letters;
    for (int length = 1; ok && length <= longest; length++) {
        h->first[length + 1] = h->first[length] + level;
        fill_level(h, length, next);
        level *= h->letters - 1;
    }
    free(next);
    return ok;
}

void halves_clear(halves *h)
{
    free(h->first);
    free(h->slot);
    free(h->last);
    free(h->number);
    free(h->blockers);
}

static void block(halves *h, int length, uint32_t first, uint32_t count, int change)
{
    const uint32_t *slot = h->slot + h->first[length] + first;
    for (uint32_t i = 0; i < count; i++)
        h->blockers[slot[i]] = (uint16_t)(h->blockers[slot[i]] + change);
}

uint32_t halves_take(halves *h, half w, int change)
{
    uint32_t steps = (uint32_t)w.length;
    for (half p = half_prefix(h, w); p.length > 0; p = half_prefix(h, p))
        block(h, p.length, p.number, 1, change);
    uint32_t extensions = 1;
    for (int length = w.length; length <= h->longest; length++) {
        block(h, length, w.number * extensions, extensions, change);
        steps += extensions;
        extensions *= h->letters - 1;
    }
    return steps;
}
