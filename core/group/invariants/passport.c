/* Dessins are counted by passport in their millions, so small ones have a way of their own, in
 * which few branches depend on the permutations. */
#include "core/group/invariants/passport.h"

#include "core/base/scratch.h"

enum {
    SMALL_DEGREE = 63,
    SPARE_TEXT = 16 /* that spell_small may write past its end */
};

/* Goes through a permutation's cycles one after another. */
typedef struct {
    uint64_t unseen; /* the top bit always is */
    uint64_t ends;   /* a bit for each step, the last lowest: whether it closed a cycle */
    uint64_t at;
} cycle_walk;

static inline void walk_on(cycle_walk *w, uint64_t next)
{
    w->unseen &= ~(UINT64_C(1) << w->at);
    uint64_t closed = ~w->unseen >> next & 1;
    w->ends = 2 * w->ends + closed;
    w->at = next ^ ((next ^ (uint64_t)__builtin_ctzll(w->unseen)) & -closed);
}

/* The builtin is a call, unless the build asks for more than every x86-64 has. */
static inline uint8_t count_bits(uint64_t bits)
{
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return (uint8_t)(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

/* Writes the cycle type of a finished walk as a list and a comma, and adds to the total. */
static char *spell_small(char *end, int64_t *total, uint64_t ends, int32_t degree)
{
    uint8_t count[SMALL_DEGREE + 1] = {0};
    uint64_t sizes = 0;
    ends = ends >> 1 | UINT64_C(1) << (degree - 1);
    uint64_t starts = 2 * ends + 1;
    /* Most cycles are short, and those are counted all at once. */
#pragma GCC unroll 3
    for (int size = 1; size <= 3; size++) {
        uint64_t these = ends & starts << (size - 1);
        ends ^= these;
        count[size] = count_bits(these);
        sizes |= (uint64_t)(these != 0) << size;
    }
    for (; ends; ends &= ends - 1) {
        int size = __builtin_clzll(starts << (63 - __builtin_ctzll(ends))) + 1;
        sizes |= UINT64_C(1) << size;
        count[size]++;
    }
    *end++ = '[';
    while (sizes) {
        int size = 63 - __builtin_clzll(sizes);
        sizes ^= UINT64_C(1) << size;
        *total += count[size];
        for (int k = 0; size >= 10 && k < count[size]; k++, end += 3)
            memcpy(end, (char[]){(char)('0' + size / 10), (char)('0' + size % 10), ','}, 3);
        if (size >= 10)
            continue;
        uint64_t run[2];
        uint16_t one = 0;
        memcpy(&one, (char[]){(char)('0' + size), ','}, 2);
        run[0] = run[1] = one * UINT64_C(0x0001000100010001);
        for (int k = 0; k < count[size]; k += SPARE_TEXT / 2)
            memcpy(end + 2 * k, run, SPARE_TEXT);
        end += 2 * count[size];
    }
    end[-1] = ']';
    *end++ = ',';
    return end;
}

/* The three walks go side by side, so that their loads overlap. */
static int64_t small_dessin(char **end, const coset_action *a)
{
    uint8_t product[SMALL_DEGREE + 1] = {0};
    const int32_t *to = a->to;
    for (int32_t v = 0; v < a->degree; v++)
        product[v] = (uint8_t)to[4 * to[4 * v] + 2];
    cycle_walk x = {UINT64_MAX};
    cycle_walk y = x;
    cycle_walk z = x;
    for (int32_t step = 0; step < a->degree; step++) {
        walk_on(&x, (uint32_t)to[4 * x.at]);
        walk_on(&y, (uint32_t)to[4 * y.at + 2]);
        walk_on(&z, product[z.at]);
    }
    if (!*end)
        return __builtin_popcountll(x.ends) + __builtin_popcountll(y.ends) +
               __builtin_popcountll(z.ends);
    int64_t total = 0;
    *end = spell_small(*end, &total, x.ends, a->degree);
    *end = spell_small(*end, &total, y.ends, a->degree);
    *end = spell_small(*end, &total, z.ends, a->degree);
    return total;
}

/* Counts the cycles of `image` by length, using it up. Returns the greatest length. */
static int32_t count_lengths(int32_t *count, int64_t *total, int32_t *image, int32_t degree)
{
    int32_t longest = 0;
    for (int32_t start = 0, left = degree; left; start++) {
        int32_t size = 0;
        for (int32_t v = start, next = 0; (next = image[v]) >= 0; v = next, size++)
            image[v] = -1;
        count[size]++;
        *total += size > 0;
        left -= size;
        longest = size > longest ? size : longest;
    }
    return longest;
}

/* Writes the counted lengths as a list and a comma, unless `end` is NULL, and zeroes the counts. */
static char *spell_lengths(char *end, int32_t *count, int32_t longest)
{
    if (!end) {
        memset(count, 0, ((size_t)longest + 1) * sizeof *count);
        return NULL;
    }
    *end++ = '[';
    for (int32_t size = longest; size > 0; size--) {
        for (; count[size]; count[size]--) {
            end = decimal_spell(end, (uint32_t)size);
            *end++ = ',';
        }
    }
    count[0] = 0;
    end[-1] = ']';
    *end++ = ',';
    return end;
}

static int64_t any_passport(char **end, buffer *scratch, const coset_action *a)
{
    size_t n = (size_t)a->degree;
    int32_t *count = scratch_zeros(scratch, 3 * n + 1, sizeof *count);
    if (!count)
        return 0;
    int32_t *image = count + n + 1;
    int32_t *product = image + n;
    int64_t total = 0;
    for (size_t x = 0; x < action_letters(a); x += 2) {
        for (int32_t v = 0; v < a->degree; v++) {
            image[v] = action_step(a, v, x);
            product[v] = action_step(a, x ? product[v] : v, x);
        }
        *end = spell_lengths(*end, count, count_lengths(count, &total, image, a->degree));
    }
    *end = spell_lengths(*end, count, count_lengths(count, &total, product, a->degree));
    return total;
}

int64_t passport_append(buffer *out, buffer *scratch, const coset_action *a)
{
    size_t longest = ((size_t)a->ambient_rank + 1) * (2 * (size_t)a->degree + 2) + 1;
    char *end = out ? buffer_reserve(out, longest + SPARE_TEXT) : NULL;
    if (out && !end)
        return 0;
    if (end)
        *end++ = '[';
    int64_t total = a->ambient_rank == 2 && a->degree <= SMALL_DEGREE
                        ? small_dessin(&end, a)
                        : any_passport(&end, scratch, a);
    if (out && end) {
        end[-1] = ']';
        out->size = (size_t)(end - out->data);
    }
    return total;
}
