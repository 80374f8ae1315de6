/* Questions about conjugates. A conjugate of a subgroup has the same cyclic core with another base,
 * so each comes down to the symmetries of that core. */
#include "core/subgroup/fold/folding.h"
#include "core/subgroup/graph/basis.h"
#include "core/subgroup/graph/symmetry.h"

typedef struct {
    vertex tail;              /* vertex v of the core is vertex tail + v of the subgroup's graph */
    stallings_subgroup *copy; /* NULL when there is no tail to cut off */
    symmetry symmetry;
} cyclic_core;

static bool core_init(cyclic_core *core, const stallings_subgroup *h, base_choice choice)
{
    *core = (cyclic_core){.tail = graph_tail(h)};
    if (core->tail)
        h = core->copy = graph_rebase(h, core->tail);
    return h && symmetry_find(&core->symmetry, h, choice);
}

static void core_clear(cyclic_core *core)
{
    symmetry_clear(&core->symmetry);
    stallings_subgroup_free(core->copy);
}

stallings_status stallings_subgroup_conjugates(int64_t *count, const stallings_subgroup *h,
                                               stallings_error *error)
{
    *count = h->normal ? 1 : STALLINGS_INFINITE;
    if (h->normal || !graph_is_cover(h))
        return STALLINGS_OK;
    symmetry s;
    bool ok = symmetry_find(&s, h, BASE_ANY);
    for (vertex v = 0; ok && v < h->vertices; v++)
        *count += symmetry_orbit(&s, v) == v;
    symmetry_clear(&s);
    return ok ? STALLINGS_OK : error_no_memory(error);
}

stallings_status stallings_subgroup_class_rep(stallings_subgroup **rep, const stallings_subgroup *h,
                                              stallings_error *error)
{
    cyclic_core core;
    bool ok = core_init(&core, h, BASE_LEAST);
    *rep = ok ? graph_rebase(core.symmetry.h, core.symmetry.best) : NULL;
    core_clear(&core);
    return *rep ? STALLINGS_OK : error_no_memory(error);
}

/* The normalizer's graph is h's with the cyclic core divided by its symmetries. */
stallings_status stallings_subgroup_normalizer(stallings_subgroup **normalizer,
                                               const stallings_subgroup *h, stallings_error *error)
{
    folding f;
    folding_init(&f, h->ambient_rank, 1);
    if (h->normal) {
        for (int g = 0; g < h->ambient_rank; g++)
            folding_add_edge(&f, 0, (letter)(2 * g), 0);
        return folding_finish(normalizer, &f, 0, error);
    }
    cyclic_core core;
    if (core_init(&core, h, BASE_ANY)) {
        folding_add_graph(&f, h);
        for (vertex v = 1; v < h->vertices - core.tail; v++)
            if (symmetry_orbit(&core.symmetry, v) == 0)
                folding_identify(&f, core.tail, core.tail + v);
    } else {
        f.status = STALLINGS_NO_MEMORY;
    }
    core_clear(&core);
    return folding_finish(normalizer, &f, 0, error);
}

/* If the end of k's tail matches the vertex u of h, the loops there are t(u)^-1 h t(u), and they
 * are also t(tail)^-1 k t(tail). */
stallings_status stallings_subgroup_conjugate(bool *conjugate, stallings_words **conjugator,
                                              const stallings_subgroup *h,
                                              const stallings_subgroup *k, stallings_error *error)
{
    *conjugate = false;
    *conjugator = NULL;
    stallings_status status = graph_check_ranks(h->ambient_rank, k->ambient_rank, error);
    if (status || stallings_subgroup_rank(h) != stallings_subgroup_rank(k) ||
        h->vertices - graph_tail(h) != k->vertices - graph_tail(k))
        return status;
    cyclic_core of_h;
    cyclic_core of_k = {0};
    if (core_init(&of_h, h, BASE_INVARIANT) && core_init(&of_k, k, BASE_INVARIANT)) {
        vertex u = symmetry_match(&of_h.symmetry, &of_k.symmetry);
        if (u != NO_VERTEX)
            status = basis_path_quotient(conjugator, h, of_h.tail + u, k, of_k.tail, error);
    } else {
        status = error_no_memory(error);
    }
    core_clear(&of_h);
    core_clear(&of_k);
    *conjugate = *conjugator != NULL;
    return status;
}
