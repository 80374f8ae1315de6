#include "core/group/kernel/regular.h"

#include "core/base/key_set.h"
#include "core/base/scratch.h"
#include "core/finite/order/chain.h"

/* Each level of a chain at least doubles the order. */
enum { MOST_LEVELS = 32 };

permutation_group action_permutations(const coset_action *a, buffer *memory)
{
    size_t n = (size_t)a->degree;
    point *images = scratch_array(memory, (size_t)a->ambient_rank * n, sizeof *images);
    for (size_t i = 0; images && i < (size_t)a->ambient_rank; i++)
        for (int32_t v = 0; v < a->degree; v++)
            images[i * n + (size_t)v] = action_step(a, v, 2 * i);
    return (permutation_group){n, (size_t)a->ambient_rank, images};
}

/* Points that only the identity fixes. Returns how many, or 0 when memory runs out. */
static size_t find_base(point *base, const permutation_group *g, int64_t order)
{
    chain_work work;
    chain c = {&work};
    chain_work_start(&work, g->degree, NULL);
    work.most_steps = UINT64_MAX;
    chain_build(&c, g, (uint64_t)order);
    size_t length = work.status ? 0 : c.count ? c.count : 1;
    for (size_t k = 0; k < length; k++)
        base[k] = c.count ? c.levels[k].orbit.points[0] : 0;
    chain_clear(&c);
    chain_work_clear(&work);
    return length;
}

/* An element is known by where it takes the base. Returns how many were met, or 0. */
static size_t walk(int32_t *to, const buffer *letters, const point *base, size_t length)
{
    key_set met = {.key_size = length * sizeof *base};
    bool ok = length && key_set_add(&met, base, met.key_size) != HASH_NONE;
    for (uint32_t v = 0; ok && v < met.table.count; v++) {
        for (size_t x = 0; ok && x < 2 * factors_count(letters); x++) {
            factor g = factors_at(letters, x / 2);
            point next[MOST_LEVELS];
            memcpy(next, met.keys.data + v * met.key_size, met.key_size);
            for (size_t k = 0; k < length; k++)
                next[k] = (x % 2 ? g.inverse : g.image)[next[k]];
            uint32_t u = key_set_add(&met, next, met.key_size);
            ok = u != HASH_NONE;
            *to++ = (int32_t)u;
        }
    }
    size_t count = ok ? met.table.count : 0;
    key_set_clear(&met);
    return count;
}

static bool write_table(int32_t *to, const permutation_group *g, int64_t order)
{
    buffer letters = {0};
    buffer one = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < g->count; i++) {
        buffer_reset(&one);
        factors_add(&one, (factor){(point *)g->images + i * g->degree, NULL});
        ok = factors_multiply(&letters, &one, g->degree);
    }
    point base[MOST_LEVELS] = {0};
    ok = ok && ((g->degree == (size_t)order && walk(to, &letters, base, 1) == g->degree) ||
                walk(to, &letters, base, find_base(base, g, order)));
    buffer_clear(&one);
    factors_free(&letters);
    return ok;
}

bool regular_action(coset_action *regular, buffer *table, const permutation_group *g, int64_t order)
{
    int32_t *to = scratch_array(table, 2 * g->count * (size_t)order, sizeof *to);
    *regular = (coset_action){(int)g->count, (int32_t)order, to};
    return to && write_table(to, g, order);
}

stallings_subgroup *regular_subgroup(const permutation_group *g, int64_t order)
{
    uint32_t letters = 2 * (uint32_t)g->count;
    stallings_subgroup *h = graph_new((int)g->count, (vertex)order, letters * (uint32_t)order);
    if (!h || !write_table(h->target, g, order)) {
        stallings_subgroup_free(h);
        return NULL;
    }
    for (uint32_t v = 0; v <= order; v++)
        h->first[v] = v * letters;
    for (letter *label = h->label; label < h->label + h->arcs; label += letters)
        for (uint32_t x = 0; x < letters; x++)
            label[x] = (letter)x;
    h->normal = true;
    return h;
}
