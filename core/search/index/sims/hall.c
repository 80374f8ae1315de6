#include "core/search/index/sims/hall.h"

#include "core/search/index/sims/coset.h"
#include "core/word/words.h"

#include <math.h>

__extension__ typedef __int128 wide;

bool hall_applies(const census_spec *spec)
{
    if (spec->kind != CENSUS_INDEX || spec->normal_only)
        return false;
    if (!spec->relators)
        return true;
    stallings_words *relators = NULL;
    bool trivial = coset_parse_relators(&relators, spec, NULL) == STALLINGS_OK &&
                   words_start(relators, relators->count) == 0;
    stallings_words_free(relators);
    return trivial;
}

void hall_counts(int64_t *counts, int64_t ambient_rank, int64_t max_index)
{
    /* N(n) is a good part of its first term, so this bound leaves out nothing that fits. */
    const wide too_large = (wide)1 << 100;
    wide powers[CENSUS_MAX_INDEX + 1] = {1};
    bool fits = true;
    for (int n = 1; n <= max_index; n++) {
        powers[n] = powers[n - 1];
        for (int i = 1; i < ambient_rank && powers[n] < too_large; i++)
            powers[n] *= n;
        fits = fits && powers[n] < too_large;
        wide count = n * powers[n];
        for (int i = 1; fits && i < n; i++)
            count -= powers[n - i] * counts[i];
        fits = fits && count <= INT64_MAX;
        counts[n] = fits ? (int64_t)count : -1;
    }
}

double hall_total(const census_spec *spec, bool classes)
{
    int64_t counts[CENSUS_MAX_INDEX + 1];
    hall_counts(counts, spec->ambient_rank, spec->max_index);
    double total = 0;
    double factorial = 1;
    for (int n = 1; n <= spec->max_index; n++) {
        factorial *= n;
        double first_term = n * pow(factorial, (double)spec->ambient_rank - 1);
        double count = counts[n] >= 0 ? (double)counts[n] : first_term;
        if (n >= spec->min_index)
            total += classes && spec->ambient_rank > 1 ? count / n : count;
    }
    return total;
}
