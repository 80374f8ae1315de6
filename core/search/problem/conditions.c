#include "core/search/problem/conditions.h"

static bool is_loop(const table *t, const stallings_words *words, size_t i, int base)
{
    int v = base;
    for (const letter *x = words_at(words, i), *end = x + words_length(words, i); x < end; x++)
        v = t->to[v * t->letters + *x];
    return v == base;
}

bool conditions_contained_at(const index_problem *p, const table *t, int base)
{
    for (size_t i = 0; i < p->containing->count; i++)
        if (!is_loop(t, p->containing, i, base))
            return false;
    return true;
}

/* Under one generator, or under the product of all. */
static int image(const table *t, int type, int v)
{
    if (2 * type < t->letters)
        return t->to[v * t->letters + 2 * type];
    for (int x = 0; x < t->letters; x += 2)
        v = t->to[v * t->letters + x];
    return v;
}

/* The cycles add up to the degree, so it is enough that no length comes too often. */
static bool has_cycles(table *t, int type, const int *cycles)
{
    uint16_t *is_seen = memset(t->label, 0, (size_t)t->vertices * sizeof *t->label);
    uint16_t *met = memset(t->order, 0, (size_t)t->vertices * sizeof *t->order);
    for (int start = 0; start < t->vertices; start++) {
        int length = 0;
        for (int v = start; !is_seen[v]; v = image(t, type, v), length++)
            is_seen[v] = true;
        if (length && ++met[length - 1] > cycles[length])
            return false;
    }
    return true;
}

bool conditions_hold(const index_problem *p, table *t, bool any_base)
{
    if (p->passport.degree && t->vertices != p->passport.degree)
        return false;
    for (int type = 0; type < p->passport.types; type++)
        if (p->passport.is_given[type] && !has_cycles(t, type, passport_cycles(&p->passport, type)))
            return false;
    for (size_t i = 0; i < p->excluding->count; i++)
        for (int v = 0; v < (p->is_normal ? 1 : t->vertices); v++)
            if (is_loop(t, p->excluding, i, v))
                return false;
    for (int v = 0; v < (any_base ? t->vertices : 1); v++)
        if (conditions_contained_at(p, t, v))
            return true;
    return false;
}

bool conditions_lead_class(const index_problem *p, table *t)
{
    for (int v = 1; v < t->vertices; v++)
        if (conditions_contained_at(p, t, v) && table_compare_base(t, v) < 0)
            return false;
    return true;
}
