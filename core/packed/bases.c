#include "core/packed/bases.h"

/* Negative, zero or positive as the table from `base` is less than, equal to or greater than `to`.
 * While they agree, the coset that it numbers k is seen[k]. */
static inline int compare_base(const uint8_t *to, int letters, int degree, int base)
{
    uint8_t seen[UINT8_MAX + 1];
    seen[0] = (uint8_t)base;
    const uint8_t *ours = to;
    for (int v = 0, count = 1; v < count && v < degree; v++) {
        const uint8_t *theirs = to + seen[v] * letters;
        for (int x = 0; x < letters; x++, ours++) {
            if (*ours < count && seen[*ours] == theirs[x])
                continue;
            int label = 0;
            while (label < count && seen[label] != theirs[x])
                label++;
            if (label != *ours)
                return label - *ours;
            seen[count++] = theirs[x];
        }
    }
    return 0;
}

int bases_count_conjugates(const uint8_t *to, int letters, int degree, bool must_lead)
{
    int symmetries = 1;
    for (int base = 1; base < degree; base++) {
        int order = compare_base(to, letters, degree, base);
        if (order < 0 && must_lead)
            return 0;
        symmetries += order == 0;
    }
    return degree / symmetries;
}

/* Symmetries that take the base to each of its neighbours take it everywhere. */
bool bases_are_alike(const uint8_t *to, int letters, int degree)
{
    for (int x = 0; x < letters; x += 2)
        if (to[x] && compare_base(to, letters, degree, to[x]) != 0)
            return false;
    return true;
}
