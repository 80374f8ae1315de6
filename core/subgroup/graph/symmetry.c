/* Comparing tables, and keeping the orbits of the symmetries found on the way. A symmetry that
 * joins two orbits at least doubles the group known so far, so few comparisons run to the end. */
#include "core/subgroup/graph/symmetry.h"

#include "core/subgroup/graph/candidates.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEW_VERTICES = 32,   /* up to here, trying every base is the quickest way */
    STEPS_PER_VERTEX = 4 /* beyond this, comparisons are long and thinning out pays */
};

static bool symmetry_init(symmetry *s, const stallings_subgroup *h)
{
    size_t n = (size_t)h->vertices;
    vertex *block = calloc(5 * n, sizeof *block);
    *s = (symmetry){.h = h, .orbits = block};
    if (!block)
        return false;
    s->searches[0] = (numbering){block + n, block + 2 * n};
    s->searches[1] = (numbering){block + 3 * n, block + 4 * n};
    return true;
}

void symmetry_clear(symmetry *s)
{
    free(s->orbits);
    *s = (symmetry){0};
}

/* An entry of the forest is how far below a vertex its parent is, so that zeros are a start. */
vertex symmetry_orbit(symmetry *s, vertex v)
{
    while (s->orbits[v]) {
        s->orbits[v] += s->orbits[v - s->orbits[v]];
        v -= s->orbits[v];
    }
    return v;
}

static void join_orbits(symmetry *s, vertex u, vertex v)
{
    u = symmetry_orbit(s, u);
    v = symmetry_orbit(s, v);
    if (u < v)
        s->orbits[v] = v - u;
    else
        s->orbits[u] = u - v;
}

/* Compares the rows of the vertices in place i of two searches that agree so far. */
static inline int compare_rows(vertex *met, const stallings_subgroup *g, numbering a,
                               const stallings_subgroup *h, numbering b, vertex i)
{
    uint32_t p = g->first[a.order[i]];
    uint32_t q = h->first[b.order[i]];
    uint32_t p_end = g->first[a.order[i] + 1];
    uint32_t q_end = h->first[b.order[i] + 1];
    for (; p < p_end && q < q_end; p++, q++) {
        if (g->label[p] != h->label[q])
            return g->label[p] < h->label[q] ? -1 : 1;
        vertex m = a.number[g->target[p]];
        vertex n = b.number[h->target[q]];
        if (m != n)
            return m && (!n || m < n) ? -1 : 1;
        if (!m) {
            a.order[*met] = g->target[p];
            b.order[*met] = h->target[q];
            a.number[g->target[p]] = b.number[h->target[q]] = ++*met;
        }
    }
    return (q < q_end) - (p < p_end);
}

/* The sign of s's table at u less t's table at v, at the cost of reaching their first difference.
 * If there is none, s's first search and t's second list the vertices in matching order. */
static int compare_tables(symmetry *s, vertex u, symmetry *t, vertex v)
{
    numbering a = s->searches[0];
    numbering b = t->searches[1];
    a.order[0] = u;
    b.order[0] = v;
    a.number[u] = b.number[v] = 1;
    vertex met = 1;
    int sign = 0;
    for (vertex i = 0; i < met && sign == 0; i++)
        sign = compare_rows(&met, s->h, a, t->h, b, i);
    for (vertex i = 0; i < met; i++)
        a.number[a.order[i]] = b.number[b.order[i]] = 0;
    s->steps += (uint64_t)met;
    return sign;
}

/* The sign of v's table less the best one's. A tie is a symmetry. */
static int try_base(symmetry *s, vertex v)
{
    int sign = compare_tables(s, v, s, s->best);
    for (vertex i = 0; sign == 0 && i < s->h->vertices; i++)
        join_orbits(s, s->searches[0].order[i], s->searches[1].order[i]);
    return sign;
}

/* Tries the candidates from *v on, until the comparisons have taken `budget` steps. NULL stands for
 * all the vertices. */
static void try_bases(symmetry *s, vertex *v, const bool *candidate, uint64_t budget)
{
    for (; *v < s->h->vertices && s->steps < budget; ++*v)
        if ((!candidate || candidate[*v]) && symmetry_orbit(s, *v) == *v && try_base(s, *v) < 0)
            s->best = *v;
}

static bool try_candidates(symmetry *s, bool *candidate, base_choice choice)
{
    const stallings_subgroup *h = s->h;
    memset(candidate, true, (size_t)h->vertices);
    if (choice != BASE_LEAST && !candidates_keep_rarest(candidate, h))
        return false;
    s->best = 0;
    s->steps = 0;
    while (!candidate[s->best])
        s->best++;
    vertex v = s->best + 1;
    try_bases(s, &v, candidate, STEPS_PER_VERTEX * (uint64_t)h->vertices);
    if (v < h->vertices && !candidates_thin_strands(candidate, h))
        return false;
    try_bases(s, &v, candidate, UINT64_MAX);
    return true;
}

bool symmetry_find(symmetry *s, const stallings_subgroup *h, base_choice choice)
{
    if (!symmetry_init(s, h))
        return false;
    vertex v = 1;
    if (h->vertices <= FEW_VERTICES)
        try_bases(s, &v, NULL, UINT64_MAX);
    else if (choice == BASE_ANY)
        try_bases(s, &v, NULL, 2 * STEPS_PER_VERTEX * (uint64_t)h->vertices);
    if (v == h->vertices)
        return true;
    bool *candidate = malloc((size_t)h->vertices);
    bool ok = candidate && try_candidates(s, candidate, choice);
    free(candidate);
    return ok;
}

vertex symmetry_match(symmetry *s, symmetry *other)
{
    if (compare_tables(s, s->best, other, other->best) != 0)
        return NO_VERTEX;
    vertex place = 0;
    while (other->searches[1].order[place] != 0)
        place++;
    return symmetry_orbit(s, s->searches[0].order[place]);
}

/* A subgroup of infinite index is normal only if it is trivial. One of finite index is normal if
 * symmetries take the base to each of its neighbours. */
bool symmetry_test_normal(bool *normal, const stallings_subgroup *h)
{
    *normal = h->arcs == 0 || graph_is_cover(h);
    if (!*normal || h->vertices <= 2 || h->ambient_rank == 1)
        return true;
    symmetry s;
    if (!symmetry_init(&s, h))
        return false;
    for (uint32_t arc = 0; *normal && arc < h->first[1]; arc += 2)
        *normal = symmetry_orbit(&s, h->target[arc]) == 0 || try_base(&s, h->target[arc]) == 0;
    symmetry_clear(&s);
    return true;
}
