#include "core/search/problem/verdict.h"

#include "core/base/utf8.h"
#include "core/search/problem/conditions.h"
#include "core/word/stream.h"

#include <inttypes.h>

enum { FILTER_WORK = 40 };

static int64_t index_of(const found_subgroup *h)
{
    return h->k.order ? h->k.order : h->k.action.degree;
}

void verdict_put_action(buffer *out, const coset_action *a)
{
    enum { LONGEST_ENTRY = sizeof "2147483647," };
    for (int g = 0; g < a->ambient_rank; g++) {
        buffer_add_text(out, g ? "],[" : "[[");
        char *end = buffer_reserve(out, (size_t)a->degree * LONGEST_ENTRY + 16);
        if (!end)
            return;
        for (int32_t v = 0; v < a->degree; v++) {
            end = decimal_spell(end, (uint32_t)action_step(a, v, 2 * (size_t)g));
            *end++ = ',';
        }
        out->size = (size_t)(end - 1 - out->data);
    }
    buffer_add_text(out, "]]");
}

static stallings_status append_invariants(buffer *out, index_results *r, const found_subgroup *h,
                                          invariant_set set, stallings_error *error)
{
    const stallings_words *relators = r->problem->group.relators;
    uint64_t entries = (uint64_t)h->k.action.degree * action_letters(&h->k.action);
    r->work += set & INVARIANTS_COSTLY ? 16 * entries + (uint64_t)h->k.order : entries / 4;
    if (h->k.order && !r->kernels && !(r->kernels = kernel_open()))
        return error_no_memory(error);
    if (h->k.order)
        return kernel_append(out, r->kernels, &h->k, relators, set, r->spec->watch, error);
    if (!r->calculator && !(r->calculator = invariants_open()))
        return error_no_memory(error);
    invariants_set_relators(r->calculator, relators);
    invariants_set_watch(r->calculator, r->spec->watch);
    return invariants_append(out, r->calculator, &h->k.action, set, error);
}

static stallings_status append_graph(buffer *out, index_results *r, const found_subgroup *h,
                                     stallings_error *error)
{
    coset_action action = h->k.action;
    if (h->k.order > CENSUS_MAX_ORDER)
        return error_set(error, STALLINGS_LIMIT,
                         "--where names graph, which a kernel has only up to order %d",
                         CENSUS_MAX_ORDER);
    if (h->k.order && !r->kernels && !(r->kernels = kernel_open()))
        return error_no_memory(error);
    stallings_status status =
        h->k.order ? kernel_regular_action(&action, r->kernels, &h->k, error) : STALLINGS_OK;
    if (status == STALLINGS_OK)
        verdict_put_action(out, &action);
    r->work += out->size;
    return status;
}

static void append_target(buffer *out, const char *target)
{
    size_t start = out->size;
    buffer_add_text(out, target ? target : "");
    if (out->size > start)
        out->size = start + utf8_make_printable(out->data + start, out->size - start);
}

typedef struct {
    filtered_result result;
    index_results *r;
    const found_subgroup *h;
    uint32_t known; /* a bit for each of r->asked */
} on_trial;

static stallings_status give_value(span *text, filtered_result *result, int which,
                                   stallings_error *error)
{
    on_trial *c = (on_trial *)result;
    buffer *out = &c->r->asked[which];
    stallings_status status = STALLINGS_OK;
    if (!(c->known >> which & 1)) {
        buffer_reset(out);
        if (which < INVARIANT_COUNT)
            status = append_invariants(out, c->r, c->h, 1U << which, error);
        else if (which == FILTER_GRAPH)
            status = append_graph(out, c->r, c->h, error);
        else if (which == FILTER_IS_NORMAL)
            buffer_add_text(out, c->h->k.order || table_conjugates(c->h->t) == 1 ? "1" : "0");
        else if (which == COLUMN_QUOTIENT)
            append_target(out, c->h->target);
    }
    c->known |= 1U << which;
    *text = span_of(out);
    if (status == STALLINGS_OK && out->failed)
        return error_no_memory(error);
    return status;
}

static stallings_status filter(bool *is_kept, index_results *r, const found_subgroup *h,
                               stallings_error *error)
{
    result_filter *f = r->spec->filter;
    *is_kept = true;
    if (!r->spec->condition)
        return STALLINGS_OK;
    if (!f)
        return error_set(error, STALLINGS_BAD_INPUT, "a condition in SQL cannot be tested here");
    r->work += FILTER_WORK;
    return f->keeps(is_kept, f, &(on_trial){{index_of(h), give_value}, r, h}.result, error);
}

bool verdict_passes_filter(index_results *r, const found_subgroup *h)
{
    bool is_kept = true;
    if (r->status == STALLINGS_OK && !r->is_sizing)
        r->status = filter(&is_kept, r, h, &r->error);
    return is_kept && r->status == STALLINGS_OK;
}

typedef struct {
    index_results *r;
    found_subgroup first;
} walker;

/* Automorphisms keep a subgroup's index, quotient and normality. */
static stallings_status admits(bool *admitted, void *context, const coset_action *a,
                               stallings_error *error)
{
    const walker *w = context;
    const index_problem *p = w->r->problem;
    found_subgroup member = w->first;
    member.k.action = *a;
    stallings_status status = STALLINGS_OK;
    *admitted = true;
    if (index_problem_has_conditions(p))
        status = member.k.order ? conditions_hold_in_kernel(admitted, p, a, member.k.order, error)
                                : conditions_hold_in_class(admitted, p, a, error);
    return status == STALLINGS_OK && *admitted ? filter(admitted, w->r, &member, error) : status;
}

static bool leads_orbit(index_results *r, const found_subgroup *h)
{
    const index_problem *p = r->problem;
    walker w = {r, *h};
    if (p->is_normal)
        w.first.k.order = index_of(h);
    r->orbit.admits = index_problem_has_conditions(p) || r->spec->condition ? admits : NULL;
    r->orbit.context = &w;
    r->orbit.watch = r->spec->watch;
    r->orbit.work = 0;
    bool leads = false;
    r->status =
        orbit_lead(&leads, &r->orbit, p->automorphisms, &h->k.action, w.first.k.order, &r->error);
    r->orbit.context = NULL;
    r->work += r->orbit.work;
    return leads && r->status == STALLINGS_OK;
}

bool verdict_find_values(index_results *r, const found_subgroup *h)
{
    const index_problem *p = r->problem;
    buffer *out = &r->values;
    buffer_reset(out);
    if (p->invariants && !r->is_sizing && r->status == STALLINGS_OK)
        r->status = append_invariants(out, r, h, p->invariants, &r->error);
    if (p->automorphisms && !r->is_sizing)
        buffer_printf(out, "%s%" PRId64 "\t%s", out->size ? "\t" : "", r->orbit.size,
                      buffer_text(&r->orbit.fixed_by));
    else if (census_option_varies(r->spec, "up_to"))
        buffer_printf(out, "%s1\t[]", out->size ? "\t" : "");
    if (h->target) {
        buffer_add(out, "\t", out->size > 0);
        append_target(out, h->target);
    }
    if (out->failed && r->status == STALLINGS_OK)
        r->status = error_no_memory(&r->error);
    return r->status == STALLINGS_OK;
}

bool verdict_keeps(index_results *r, const found_subgroup *h)
{
    return verdict_passes_filter(r, h) &&
           (!r->problem->automorphisms || r->is_sizing || leads_orbit(r, h)) &&
           verdict_find_values(r, h);
}
