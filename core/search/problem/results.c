#include "core/search/problem/results.h"

#include "core/group/quotient/relators.h"
#include "core/search/problem/conditions.h"
#include "core/search/problem/verdict.h"

void index_results_clear(index_results *r)
{
    invariants_close(r->calculator);
    kernel_close(r->kernels);
    orbit_walk_clear(&r->orbit);
    buffer_clear(&r->action);
    buffer_clear(&r->rep);
    buffer_clear(&r->values);
    buffer_clear(&r->text);
    for (int i = 0; i < FILTER_VALUES; i++)
        buffer_clear(&r->asked[i]);
}

static int64_t schreier_rank(const index_results *r, int64_t index)
{
    return 1 + index * (r->problem->ambient_rank - 1);
}

/* With the invariants in `values`, which is empty if none are asked for. */
void index_results_count(index_results *r, census_yield *yield, int index, int64_t count,
                         int64_t weight)
{
    int64_t rank = schreier_rank(r, index);
    if (rank > UINT32_MAX)
        r->status =
            error_set(&r->error, STALLINGS_LIMIT,
                      "a subgroup of index %d would have a rank over the limit of 2^32", index);
    tally_add(&yield->totals, (uint32_t)rank, (uint32_t)index, count, weight);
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

static bool is_plain(const index_results *r)
{
    return !r->problem->invariants && !r->spec->condition && !r->spec->up_to && !r->spec->per_group;
}

/* Holds the table to one of verdict.h's tests. */
static bool passes(index_results *r, table *t,
                   bool (*test)(index_results *, const found_subgroup *))
{
    size_t entries = (size_t)t->vertices * (size_t)t->letters;
    int32_t *to = (void *)buffer_reserve(&r->action, entries * sizeof *to);
    if (!to) {
        r->status = error_no_memory(&r->error);
        return false;
    }
    widen(to, t->to, entries);
    return test(r, &(found_subgroup){{{r->problem->ambient_rank, t->vertices, to}}, .t = t});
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
    r->work = 0;
    if (!is_plain(r) && !passes(r, t, verdict_keeps))
        return r->work;
    uint64_t work = r->work;
    if (!conjugates &&
        (spec->up_to_conjugacy || !(spec->count_only || (spec->packed && !r->is_sizing)))) {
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
    bool members_differ = r->spec->filter && r->spec->filter->reads_graph;
    r->work = 0;
    if (!is_plain(r) && !passes(r, t, members_differ ? verdict_find_values : verdict_keeps))
        return r->work;
    if (r->spec->count_only && !r->problem->containing->count && !members_differ) {
        index_results_count(r, yield, t->vertices, conjugates, conjugates);
        return r->work;
    }
    table rep = *t;
    size_t bytes = (size_t)(t->vertices * t->letters) * sizeof *t->to;
    if (!(rep.to = (void *)buffer_reserve(&r->rep, 2 * bytes))) {
        r->status = error_no_memory(&r->error);
        return r->work;
    }
    memcpy(rep.to, t->to, bytes);
    for (int base = 0; base < rep.vertices; base++)
        if (conditions_contained_at(r->problem, &rep, base) &&
            rebase_to_new(t, &rep, base, conjugates, rep.to + bytes / sizeof *rep.to) &&
            (!members_differ || passes(r, t, verdict_passes_filter)))
            r->work += keep(r, yield, t, conjugates);
    return r->work;
}

static void put_quotient(index_results *r, census_yield *yield, const kernel *k, bool has_target)
{
    buffer_reset(&r->text);
    if (has_target) {
        verdict_put_action(&r->text, &k->action);
    } else if (!r->is_sizing) {
        enum { WORK_FOR_RELATORS = 30 };
        r->status = quotient_relators_find(&r->text, &k->action, r->problem->group.relators,
                                           r->spec->watch, &r->error);
        r->work += WORK_FOR_RELATORS * (uint64_t)k->order;
    }
    row made = {.line = r->line,
                .rank = (uint32_t)schreier_rank(r, k->order),
                .vertices = (uint32_t)k->order,
                .conjugates = 1,
                .invariants = span_of(&r->values)};
    *(has_target ? &made.graph : &made.canonical) = span_of(&r->text);
    row_put(&yield->rows, &made);
    yield->rows.failed |= r->text.failed;
}

uint64_t quotient_results_add(index_results *r, census_yield *yield, const kernel *k,
                              const char *target)
{
    const index_problem *p = r->problem;
    bool holds = r->status == STALLINGS_OK && k->order >= p->min_index &&
                 (!p->max_index || k->order <= p->max_index);
    r->work = (uint64_t)k->action.degree;
    if (holds && index_problem_has_conditions(p))
        r->status = conditions_hold_in_kernel(&holds, p, &k->action, k->order, &r->error);
    if (!holds || !verdict_keeps(r, &(found_subgroup){*k, target}))
        return r->work;
    index_results_count(r, yield, (int)k->order, 1, 1);
    if (!r->spec->count_only)
        put_quotient(r, yield, k, target != NULL);
    return r->work;
}
