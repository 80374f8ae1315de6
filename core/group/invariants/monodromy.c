#include "core/group/invariants/monodromy.h"

#include "core/base/scratch.h"
#include "core/finite/order/forest.h"

/* Whether a symmetry of the coset graph takes coset 0 to w. If so, `image` is that symmetry. */
static bool find_symmetry(int32_t *image, const coset_action *a, int32_t w)
{
    int32_t met = 1;
    image[0] = w;
    for (int32_t v = 0; v < a->degree; v++) {
        for (size_t x = 0; x < action_letters(a); x++) {
            int32_t next = action_step(a, v, x);
            if (next == met)
                image[met++] = action_step(a, image[v], x);
            else if (image[next] != action_step(a, image[v], x))
                return false;
        }
    }
    return true;
}

/* Whether symmetries take coset 0 to each of its neighbours. Each one that is needed at least
 * doubles the group of them. `room` holds twice the degree. */
static bool is_regular(point *room, const coset_action *a)
{
    point *orbits = points_in_order(room + a->degree, (size_t)a->degree);
    for (size_t x = 0; x < action_letters(a); x += 2) {
        if (partition_find(orbits, a->to[x]) == 0)
            continue;
        if (!find_symmetry(room, a, a->to[x]))
            return false;
        for (point v = 0; x + 2 < action_letters(a) && v < a->degree; v++)
            partition_join(orbits, v, room[v]);
    }
    return true;
}

/* A regular group is cyclic when its generators commute and the lcm of their orders is its own. */
static bool is_cyclic(const coset_action *a)
{
    int32_t exponent = 1;
    for (size_t x = 0; x < action_letters(a); x += 2) {
        for (size_t y = 0; y < x; y += 2)
            if (action_step(a, a->to[x], y) != action_step(a, a->to[y], x))
                return false;
        int32_t order = 1;
        for (int32_t v = a->to[x]; v; v = action_step(a, v, x))
            order++;
        for (int32_t step = exponent; exponent % order;)
            exponent += step;
    }
    return exponent == a->degree;
}

stallings_status monodromy_append_type(buffer *out, monodromy_memory *m, const coset_action *a)
{
    int32_t *room = scratch_array(&m->points, 2 * (size_t)a->degree, sizeof *room);
    if (!room)
        return STALLINGS_NO_MEMORY;
    buffer_add_text(out, !is_regular(room, a) ? "irregular" : is_cyclic(a) ? "cyclic" : "regular");
    return STALLINGS_OK;
}

stallings_status monodromy_append_order(buffer *out, monodromy_memory *m, const coset_action *a,
                                        watch *w)
{
    size_t n = (size_t)a->degree;
    point *images = scratch_array(&m->points, ((size_t)a->ambient_rank + 1) * n, sizeof *images);
    if (!images)
        return STALLINGS_NO_MEMORY;
    if (!m->has_order)
        mpz_init(m->order);
    m->has_order = true;
    stallings_status status = STALLINGS_OK;
    if (is_regular(images, a)) {
        mpz_set_ui(m->order, n);
    } else {
        permutation_group g = {n, (size_t)a->ambient_rank, images};
        for (size_t x = 0; x < action_letters(a); x += 2)
            for (int32_t v = 0; v < a->degree; v++)
                *images++ = action_step(a, v, x);
        status = order_of_transitive(m->order, &g, &m->scratch, w);
    }
    if (!status)
        abelian_spell_order(out, m->order);
    return status;
}

void monodromy_clear(monodromy_memory *m)
{
    buffer_clear(&m->points);
    buffer_clear(&m->scratch);
    if (m->has_order)
        mpz_clear(m->order);
    m->has_order = false;
}
