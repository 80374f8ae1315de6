#include "core/finite/order/elements.h"

#include "core/base/scratch.h"

enum { FEWEST_SLOTS = 5 };

bool elements_start(element_source *s, const permutation_group *g, buffer *memory)
{
    size_t n = g->degree;
    size_t count = g->count < FEWEST_SLOTS ? FEWEST_SLOTS : g->count;
    point *slots = scratch_array(memory, (count + 2) * n, sizeof *slots);
    if (!slots)
        return false;
    *s = (element_source){n, count, slots, slots + count * n, slots + (count + 1) * n};
    memcpy(slots, g->images, g->count * n * sizeof *slots);
    for (size_t i = g->count * n; i < (count + 1) * n; i++)
        slots[i] = slots[i - g->count * n];
    /* Every generator has a part in the first element, however many there are. */
    for (size_t i = 1; i < g->count; i++)
        for (size_t v = 0; v < n; v++)
            s->product[v] = slots[i * n + (size_t)s->product[v]];
    return true;
}

const point *elements_next(element_source *s)
{
    size_t i = rng_below(&s->random, (uint32_t)s->count);
    size_t j = rng_below(&s->random, (uint32_t)s->count - 1);
    point *restrict changed = s->slots + i * s->degree;
    const point *restrict other = s->slots + (j + (j >= i)) * s->degree;
    point *restrict product = s->product;
    for (size_t v = 0; v < s->degree; v++)
        changed[v] = other[changed[v]];
    for (size_t v = 0; v < s->degree; v++)
        product[v] = changed[product[v]];
    return product;
}

size_t elements_cycles(point *length, const point *g, size_t degree)
{
    size_t cycles = 0;
    memset(length, 0, degree * sizeof *length);
    for (point start = 0; (size_t)start < degree; start++) {
        if (length[start])
            continue;
        point size = 1;
        for (point v = g[start]; v != start; v = g[v])
            size++;
        for (point v = start; !length[v]; v = g[v])
            length[v] = size;
        cycles++;
    }
    return cycles;
}

uint64_t elements_order(point *spare, const point *g, size_t degree)
{
    uint64_t order = 1;
    elements_cycles(spare, g, degree);
    for (size_t v = 0; v < degree; v++)
        if (!v || spare[v] != spare[v - 1])
            order = least_common_multiple(order, (uint64_t)spare[v]);
    return order;
}

bool elements_show_primitive(size_t length, size_t degree)
{
    if (2 * length <= degree)
        return false;
    for (uint32_t d = 2; d * d <= length; d++)
        if ((uint32_t)length % d == 0)
            return false;
    return true;
}

/* Only the first point is tried: a cycle through over half the points most often holds it. */
static bool has_giant_cycle(const point *g, size_t degree)
{
    size_t length = 1;
    for (point v = g[0]; v; v = g[v])
        length++;
    return elements_show_giant(length, degree);
}

bool order_of_giant(mpz_t order, const permutation_group *g, size_t tries, buffer *scratch)
{
    mpz_set_ui(order, 0);
    element_source source;
    if (g->degree < 8)
        return true;
    if (!elements_start(&source, g, scratch))
        return false;
    for (tries += 4 * g->count; tries && !has_giant_cycle(elements_next(&source), g->degree);)
        tries--;
    if (!tries)
        return true;
    bool odd = false;
    for (size_t i = 0; !odd && i < g->count; i++)
        odd = elements_is_odd(source.spare, g->images + i * g->degree, g->degree);
    mpz_fac_ui(order, g->degree);
    mpz_tdiv_q_2exp(order, order, !odd);
    return true;
}
