#include "core/group/invariants/monodromy.h"

#include "core/group/invariants/scratch.h"

#include <stdlib.h>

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

static bool is_regular(int32_t *room, const coset_action *a)
{
    for (size_t x = 0; x < action_letters(a); x += 2)
        if (!find_symmetry(room, a, a->to[x]))
            return false;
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

/* Knuth, "Efficient representation of perm groups" (1991). */
typedef struct {
    size_t n;
    int32_t **inverse; /* [k * n + j] fixes the points before k and takes j to k */
    buffer *generators;
} table;

static void close_up(table *t, size_t k, const int32_t *g);

static void extend(table *t, size_t k, const int32_t *g)
{
    size_t n = t->n;
    int32_t *h = malloc(n * sizeof *h);
    memcpy(h, g, n * sizeof *h);
    size_t i = k;
    for (; i < n && (h[i] == (int32_t)i || t->inverse[i * n + (size_t)h[i]]); i++) {
        const int32_t *u = h[i] == (int32_t)i ? NULL : t->inverse[i * n + (size_t)h[i]];
        for (size_t v = 0; u && v < n; v++)
            h[v] = u[h[v]];
    }
    if (i < n) {
        buffer_add(&t->generators[k], g, n * sizeof *g);
        close_up(t, k, g);
        for (size_t j = k + 1; j < n; j++) {
            for (size_t v = 0; t->inverse[k * n + j] && v < n; v++)
                h[t->inverse[k * n + j][v]] = g[v];
            if (t->inverse[k * n + j])
                close_up(t, k, h);
        }
    }
    free(h);
}

static void close_up(table *t, size_t k, const int32_t *g)
{
    size_t n = t->n;
    int32_t *h = malloc(n * sizeof *h);
    int32_t **u = &t->inverse[k * n + (size_t)g[k]];
    if (*u || g[k] == (int32_t)k) {
        for (size_t v = 0; v < n; v++)
            h[v] = *u ? (*u)[g[v]] : g[v];
        extend(t, k + 1, h);
    } else {
        *u = malloc(n * sizeof *h);
        for (size_t v = 0; v < n; v++)
            (*u)[g[v]] = (int32_t)v;
        for (size_t s = 0; s < t->generators[k].size / sizeof *h; s += n) {
            for (size_t v = 0; v < n; v++)
                h[v] = ((int32_t *)t->generators[k].data)[s + (size_t)g[v]];
            close_up(t, k, h);
        }
    }
    free(h);
}

stallings_status monodromy_append_order(buffer *out, monodromy_memory *m, const coset_action *a)
{
    size_t n = (size_t)a->degree;
    int32_t *room = scratch_array(&m->points, 2 * n, sizeof *room);
    if (!room)
        return STALLINGS_NO_MEMORY;
    if (is_regular(room, a)) {
        buffer_printf(out, "%d", a->degree);
        return STALLINGS_OK;
    }
    if (n > 1000)
        return STALLINGS_LIMIT;
    table t = {n, calloc(n * n, sizeof *t.inverse), calloc(n, sizeof(buffer))};
    for (size_t x = 0; x < action_letters(a); x += 2) {
        for (int32_t v = 0; v < a->degree; v++)
            room[v] = action_step(a, v, x);
        extend(&t, 0, room);
    }
    mpz_t order;
    mpz_init_set_ui(order, 1);
    for (size_t k = 0; k < n; k++) {
        size_t orbit = 1;
        for (size_t j = 0; j < n; j++) {
            orbit += t.inverse[k * n + j] != NULL;
            free(t.inverse[k * n + j]);
        }
        mpz_mul_ui(order, order, orbit);
        buffer_clear(&t.generators[k]);
    }
    free(t.inverse);
    free(t.generators);
    abelian_spell_order(out, order);
    mpz_clear(order);
    return STALLINGS_OK;
}

void monodromy_clear(monodromy_memory *m)
{
    buffer_clear(&m->points);
    buffer_clear(&m->chain);
}
