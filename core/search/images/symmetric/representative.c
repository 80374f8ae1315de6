#include "core/search/images/symmetric/representative.h"

SHUFFLING static void evaluate(permutation *out, const permutation *letters,
                               const stallings_words *images, int degree)
{
    for (size_t g = 0; g < images->count; g++, out += 2) {
        out[0] = out[1] = identity(degree);
        for (const letter *x = words_at(images, g), *end = x + words_length(images, g); x < end;
             x++) {
            out[0] = then(out[0], letters[*x]);
            out[1] = then(letters[*x ^ 1], out[1]);
        }
    }
}

/* Numbers the points from `base`, and compares the table with t's, which it
 * replaces if it is less. Returns -1, 0 or 1 for less, equal and greater. */
static int try_base(table *t, const permutation *columns, int base, bool is_first)
{
    uint8_t points[PERMUTATION_LANES] = {(uint8_t)base};
    uint8_t label[PERMUTATION_LANES] = {0};
    int count = label[base] = 1;
    bool is_less = is_first;
    uint16_t *entry = t->to;
    for (int v = 0; v < count; v++) {
        for (int x = 0; x < t->letters; x++, entry++) {
            uint8_t u = columns[x][points[v]];
            if (!label[u]) {
                points[count] = u;
                label[u] = (uint8_t)++count;
            }
            uint16_t number = (uint16_t)(label[u] - 1);
            if (!is_less && number > *entry)
                return 1;
            is_less = is_less || number < *entry;
            *entry = number;
        }
    }
    return -is_less;
}

SHUFFLING uint32_t representative_find(table *t, permutation *scratch, const permutation *letters,
                                       int degree, const stallings_words *images)
{
    t->vertices = degree;
    evaluate(scratch, letters, images, degree);
    try_base(t, scratch, 1, true);
    uint32_t symmetries = 1;
    for (int base = 2; base <= degree; base++) {
        int order = try_base(t, scratch, base, false);
        symmetries = order < 0 ? 1 : symmetries + (order == 0);
    }
    return (uint32_t)degree / symmetries;
}
