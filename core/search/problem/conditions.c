#include "core/search/problem/conditions.h"

#include "core/base/divisors.h"
#include "core/word/cyclic.h"

#include <stdlib.h>

static int follow(const table *t, const letter *word, size_t length, int v)
{
    for (const letter *x = word; x < word + length; x++)
        v = t->to[v * t->letters + *x];
    return v;
}

static bool is_loop(const table *t, const stallings_words *words, size_t i, int base)
{
    return follow(t, words_at(words, i), words_length(words, i), base) == base;
}

bool conditions_contained_at(const index_problem *p, const table *t, int base)
{
    for (size_t i = 0; i < p->containing->count; i++)
        if (!is_loop(t, p->containing, i, base))
            return false;
    return true;
}

/* The cycles add up to the degree, so it is enough that no length comes too often. */
static bool has_cycles(table *t, const cycle_condition *type)
{
    if (type->moved > t->vertices || type->every > t->vertices)
        return false;
    uint16_t *is_seen = memset(t->label, 0, (size_t)t->vertices * sizeof *t->label);
    uint16_t *left = memset(t->order, 0, (size_t)t->vertices * sizeof *t->order);
    for (size_t i = 0; i < type->kinds; i++)
        left[type->counts[i].length - 1] = (uint16_t)type->counts[i].count;
    left[type->every ? type->every - 1 : 0] = (uint16_t)(t->vertices - type->moved);
    for (int start = 0; start < t->vertices; start++) {
        int length = 0;
        for (int v = start; !is_seen[v]; v = follow(t, type->word, type->length, v), length++)
            is_seen[v] = true;
        if (length && left[length - 1]-- == 0)
            return false;
    }
    return true;
}

static bool acts_freely(table *t, const finite_subgroup *k)
{
    uint16_t *is_seen = memset(t->label, 0, (size_t)t->vertices * sizeof *t->label);
    uint16_t *orbit = t->order;
    for (int start = 0; start < t->vertices; start++) {
        if (is_seen[start])
            continue;
        int size = 0;
        is_seen[orbit[size++] = (uint16_t)start] = true;
        for (int i = 0; i < size; i++) {
            for (int g = 0; g < k->rank; g++) {
                uint16_t u = t->to[orbit[i] * t->letters + k->generators[g]];
                if (!is_seen[u])
                    is_seen[orbit[size++] = u] = true;
            }
        }
        if (size != k->order)
            return false;
    }
    return true;
}

static bool allows_index(const index_problem *p, int64_t index)
{
    return (!p->passport.degree || index == p->passport.degree) &&
           (!p->torsion.divisor || index % p->torsion.divisor == 0);
}

bool conditions_hold(const index_problem *p, table *t, bool any_base)
{
    if (!allows_index(p, t->vertices))
        return false;
    for (size_t i = 0; i < p->cycles.count; i++)
        if (!has_cycles(t, &p->cycles.at[i]))
            return false;
    for (size_t i = 0; i < torsion_count(&p->torsion); i++)
        if (!acts_freely(t, torsion_subgroup(&p->torsion, i)))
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

stallings_status conditions_hold_in_class(bool *holds, const index_problem *p,
                                          const coset_action *a, stallings_error *error)
{
    size_t entries = (size_t)a->degree * action_letters(a);
    table t = {2 * a->ambient_rank, a->degree,
               calloc(entries + 2 * (size_t)a->degree, sizeof *t.to)};
    if (!t.to)
        return error_no_memory(error);
    t.label = t.to + entries;
    t.order = t.label + a->degree;
    for (size_t i = 0; i < entries; i++)
        t.to[i] = (uint16_t)a->to[i];
    *holds = conditions_hold(p, &t, true);
    free(t.to);
    return STALLINGS_OK;
}

/* `is_seen` has room for the degree. */
static int64_t order_of(const coset_action *a, const letter *word, size_t length, bool *is_seen)
{
    size_t root = word_root(word, length);
    uint64_t order = 1;
    memset(is_seen, 0, (size_t)a->degree);
    for (int32_t start = 0; start < a->degree; start++) {
        uint64_t size = 0;
        for (int32_t v = start; !is_seen[v]; size++) {
            is_seen[v] = true;
            for (size_t i = 0; i < root; i++)
                v = action_step(a, v, word[i]);
        }
        order = size > 1 && size != order ? lcm(order, size) : order;
    }
    return (int64_t)(root ? order / gcd(order, length / root) : 1);
}

/* On a kernel's cosets, every cycle of a word is as long as the word's order. */
static bool kernel_has_cycles(const cycle_condition *type, int64_t length, int64_t order)
{
    if (type->every || !type->kinds)
        return length == (type->every ? type->every : 1);
    return type->kinds == 1 && type->counts->length == length && type->moved == order;
}

stallings_status conditions_hold_in_kernel(bool *holds, const index_problem *p,
                                           const coset_action *a, int64_t order,
                                           stallings_error *error)
{
    bool *is_seen = malloc((size_t)a->degree);
    if (!is_seen)
        return error_no_memory(error);
    bool ok = allows_index(p, order);
    for (size_t i = 0; ok && i < p->cycles.count; i++) {
        const cycle_condition *type = &p->cycles.at[i];
        ok = kernel_has_cycles(type, order_of(a, type->word, type->length, is_seen), order);
    }
    for (size_t i = 0; ok && i < p->containing->count; i++)
        ok = order_of(a, words_at(p->containing, i), words_length(p->containing, i), is_seen) == 1;
    for (size_t i = 0; ok && i < p->excluding->count; i++)
        ok = order_of(a, words_at(p->excluding, i), words_length(p->excluding, i), is_seen) != 1;
    free(is_seen);
    *holds = ok;
    return STALLINGS_OK;
}

bool conditions_lead_class(const index_problem *p, table *t)
{
    for (int v = 1; v < t->vertices; v++)
        if (conditions_contained_at(p, t, v) && table_compare_base(t, v) < 0)
            return false;
    return true;
}
