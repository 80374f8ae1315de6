#include "core/search/problem/results.h"

#include "core/search/problem/conditions.h"

void index_results_clear(index_results *r)
{
    invariants_close(r->calculator);
    buffer_clear(&r->action);
    buffer_clear(&r->values);
}

/* With the invariants in `values`, which is empty if none are asked for. */
void index_results_count(index_results *r, census_yield *yield, int index, int64_t count,
                         int64_t weight)
{
    uint32_t schreier_rank = (uint32_t)(1 + index * (r->problem->ambient_rank - 1));
    tally_add(&yield->totals, schreier_rank, (uint32_t)index, count, weight);
    if (census_has_covers(r->spec))
        cover_tally_add(&yield->covers,
                        (cover_cell){count, r->line, (uint32_t)index, span_of(&r->values)});
}

/* In blocks, which the compiler makes vectors of. */
static void widen(int32_t *restrict to, const uint16_t *restrict from, size_t count)
{
    enum { BLOCK = 8 };
    size_t i = 0;
    for (; i + BLOCK <= count; i += BLOCK)
        for (size_t k = 0; k < BLOCK; k++)
            to[i + k] = from[i + k];
    for (; i < count; i++)
        to[i] = from[i];
}

/* Sets `values`, and returns the work. */
static uint64_t find_invariants(index_results *r, const table *t)
{
    const index_problem *p = r->problem;
    buffer_reset(&r->values);
    if (!p->invariants || r->is_sizing || r->status != STALLINGS_OK)
        return 0;
    size_t entries = (size_t)t->vertices * (size_t)t->letters;
    int32_t *to = (void *)buffer_reserve(&r->action, entries * sizeof *to);
    if (!to || (!r->calculator && !(r->calculator = invariants_open()))) {
        r->status = error_no_memory(&r->error);
        return 0;
    }
    widen(to, t->to, entries);
    invariants_set_relators(r->calculator, p->group.relators);
    coset_action action = {.ambient_rank = p->ambient_rank, .degree = t->vertices, .to = to};
    r->status = invariants_append(&r->values, r->calculator, &action, p->invariants, &r->error);
    bool is_costly = p->invariants & INVARIANTS_COSTLY;
    return is_costly ? 16 * entries : entries / 4;
}

static uint64_t keep(index_results *r, census_yield *yield, table *t, uint32_t conjugates)
{
    const census_spec *spec = r->spec;
    bool is_weighed = spec->up_to_conjugacy && spec->kind == CENSUS_INDEX;
    index_results_count(r, yield, t->vertices, 1, is_weighed ? conjugates : 1);
    if (spec->count_only)
        return 0;
    if (spec->packed && !r->is_sizing) {
        packer_add(&yield->packer, &yield->rows, r->line, t->letters / 2, t->vertices, t->to);
        return (uint64_t)(t->vertices * t->letters) / 32;
    }
    if (!table_row_fits(t)) {
        r->status = row_refuse_size(&r->error);
        error_format(&r->error, "at index %d, %s", t->vertices, r->error.message);
        return 0;
    }
    (r->put_row ? r->put_row : table_put_row)(&yield->rows, t,
                                              (row){.line = census_has_covers(spec) ? r->line : 0,
                                                    .conjugates = conjugates,
                                                    .invariants = span_of(&r->values)});
    return (uint64_t)t->vertices * (uint64_t)t->letters;
}

static bool is_wanted(const index_results *r, table *t, bool any_base)
{
    const index_problem *p = r->problem;
    return t->vertices >= p->min_index &&
           (!index_problem_has_conditions(p) || conditions_hold(p, t, any_base));
}

uint64_t index_results_add(index_results *r, census_yield *yield, table *t, uint32_t conjugates)
{
    const census_spec *spec = r->spec;
    if (!is_wanted(r, t, spec->up_to_conjugacy))
        return 0;
    uint64_t work = find_invariants(r, t);
    if (!conjugates && (!spec->count_only || spec->up_to_conjugacy)) {
        conjugates = table_conjugates(t);
        work += table_bases_work(t);
    }
    return work + keep(r, yield, t, conjugates);
}

/* Makes `t` the table from `base`. False if an earlier base gives the same subgroup. `earlier` has
 * room for a label of each vertex. */
static bool rebase_to_new(table *t, const table *rep, int base, uint32_t conjugates,
                          uint16_t *earlier)
{
    memcpy(t->to, rep->to, (size_t)(rep->vertices * rep->letters) * sizeof *t->to);
    table_rebase(t, base);
    if (conjugates == (uint32_t)t->vertices)
        return true;
    memcpy(earlier, t->label, (size_t)base * sizeof *earlier);
    for (int v = 0; v < base; v++)
        if (table_compare_base(t, earlier[v]) == 0)
            return false;
    return true;
}

uint64_t index_results_add_class(index_results *r, census_yield *yield, table *t,
                                 uint32_t conjugates)
{
    if (r->spec->up_to_conjugacy)
        return index_results_add(r, yield, t, conjugates);
    if (!is_wanted(r, t, true))
        return 0;
    uint64_t work = find_invariants(r, t);
    if (r->spec->count_only && !r->problem->containing->count) {
        index_results_count(r, yield, t->vertices, conjugates, conjugates);
        return work;
    }
    table rep = *t;
    size_t bytes = (size_t)(t->vertices * t->letters) * sizeof *t->to;
    if (!(rep.to = (void *)buffer_reserve(&r->action, 2 * bytes))) {
        r->status = error_no_memory(&r->error);
        return work;
    }
    memcpy(rep.to, t->to, bytes);
    for (int base = 0; base < rep.vertices; base++)
        if (conditions_contained_at(r->problem, &rep, base) &&
            rebase_to_new(t, &rep, base, conjugates, rep.to + bytes / sizeof *rep.to))
            work += keep(r, yield, t, conjugates);
    return work;
}
