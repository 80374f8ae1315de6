#include "core/search/normal/range.h"

#include "core/base/divisors.h"
#include "core/group/rewriting/substitute.h"

#include <stdlib.h>

bool index_range_init(index_range *r, const index_problem *p, const stallings_words *images,
                      bool is_plain)
{
    *r = (index_range){p->min_index, p->max_index, 1};
    if (is_plain)
        return true;
    if (p->torsion.divisor)
        r->divisor = p->torsion.divisor > r->most ? r->most + 1 : p->torsion.divisor;
    if (!p->cycles.count)
        return true;
    stallings_words *words = words_new(p->ambient_rank);
    r->orders = calloc(p->cycles.count, sizeof *r->orders);
    bool has_memory = words && r->orders;
    for (size_t i = 0; has_memory && i < p->cycles.count; i++) {
        const cycle_condition *type = &p->cycles.at[i];
        int order = (int)cycle_condition_order(type, r->most);
        r->orders[i] = order ? order : 1;
        has_memory = words_add(words, type->word, type->length);
    }
    r->words = has_memory ? substitute(words, images, false) : NULL;
    stallings_words_free(words);
    return r->words;
}

void index_range_clear(index_range *r)
{
    stallings_words_free(r->words);
    free(r->orders);
}

int index_range_shortfall(const index_range *r, const quotient *q)
{
    uint64_t shortfall = 1;
    for (size_t i = 0; r->words && i < r->words->count; i++) {
        int order = 0;
        for (int v = 0; v || !order; order++)
            for (size_t k = 0; k < words_length(r->words, i); k++)
                v = quotient_step(q, v, words_at(r->words, i)[k]);
        shortfall = lcm(shortfall, (uint64_t)shortfall_after(r->orders[i], order));
        if (shortfall > (uint64_t)r->most)
            return r->most + 1;
    }
    return (int)shortfall;
}

int shortfall_after(int shortfall, int exponent)
{
    return shortfall == 1 ? 1 : shortfall / (int)gcd((uint64_t)shortfall, (uint64_t)exponent);
}

bool index_range_holds(const index_range *r, int index, int shortfall)
{
    return shortfall == 1 && index >= r->least && index % r->divisor == 0;
}

int index_range_greatest(const index_range *r, int index, int shortfall)
{
    int64_t step = (int64_t)index * shortfall;
    if (r->divisor > 1)
        step = (int64_t)lcm((uint64_t)step, (uint64_t)r->divisor);
    if (step < 1 || step > r->most || r->group_order % (int)step)
        return 0;
    int greatest = r->most / (int)step * (int)step;
    return greatest < r->least ? 0 : greatest;
}
