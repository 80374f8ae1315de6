#include "core/search/images/solution.h"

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

enum { NOT_TRANSITIVE = 2 };

/* Numbers the points from `base` in `label`, from 1, and compares the table with t's, which it
 * replaces if it is less. Returns -1, 0 or 1 for less, equal and greater. */
static int try_base(table *t, uint8_t *label, const permutation *columns, int base, bool is_first)
{
    uint8_t points[PERMUTATION_LANES] = {(uint8_t)base};
    memset(label, 0, PERMUTATION_LANES);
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
    return count < t->vertices ? NOT_TRANSITIVE : -is_less;
}

static bool follows_leaders(const uint8_t *label, const uint16_t *leader, int degree)
{
    for (int v = 1; v <= degree; v++)
        for (uint32_t rest = leader[v]; rest; rest &= rest - 1)
            if (label[__builtin_ctz(rest)] > label[v])
                return false;
    return true;
}

/* The symmetries of the pair permute the numberings that give the least table, for this action and
 * its copies, simply transitively. So exactly one of the copies has the least numbering. */
SHUFFLING uint32_t solution_to_class(table *t, permutation *scratch, const permutation *letters,
                                     const cycle_type *type, const stallings_words *images)
{
    int degree = t->vertices = type->degree;
    evaluate(scratch, letters, images, degree);
    uint8_t label[PERMUTATION_LANES];
    uint16_t leader[PERMUTATION_LANES];
    uint32_t symmetries = 0;
    bool stands = false;
    for (int base = 1; base <= degree; base++) {
        int order = try_base(t, label, scratch, base, base == 1);
        if (order == NOT_TRANSITIVE)
            return 0;
        if (base == 1)
            pair_find_leaders(leader, type, letters[2]);
        if (order > 0)
            continue;
        symmetries = order < 0 ? 1 : symmetries + 1;
        stands = (stands && order == 0) || follows_leaders(label, leader, degree);
    }
    return stands ? (uint32_t)degree / symmetries : 0;
}
