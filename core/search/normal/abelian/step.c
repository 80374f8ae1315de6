#include "core/search/normal/abelian/step.h"

/* Whether some minimal normal subgroup comes before V in every extension: one that is larger, acts
 * trivially and has order prime to p always lifts (Schur and Zassenhaus). */
static bool is_outranked(abelian_step *s, int *rivals)
{
    const action *a = &s->maps.action;
    const quotient *q = a->q;
    s->centralizes = ARENA_ARRAY(s->arena, q->minimal_count, bool);
    for (int i = 0; i < q->minimal_count; i++) {
        minimal_normal m = q->minimal[i];
        s->centralizes[i] = action_is_trivial_at(a, m.least);
        if (m.order < s->kernel.order || !s->centralizes[i])
            continue;
        if (m.order % s->kernel.prime && !s->base->is_plain)
            return true;
        *rivals = i + 1;
    }
    return false;
}

abelian_step abelian_open(arena *a, abelian_base *base, const module *m)
{
    const quotient *q = base->q;
    abelian_step s = {a, base, {action_on(a, q, m)}, {module_order(m), (int)m->f.p}};
    int rivals = 0;
    if (is_outranked(&s, &rivals))
        return s;
    if (!base->loops)
        base->loops = loops_trace(base->arena, q, base->relators);
    if (!maps_all_split(&s.maps.action)) {
        if (!base->squares.deductions)
            base->squares = squares_plan(base->arena, q);
        s.maps.squares = &base->squares;
    }
    maps_solve(a, base->temporary, &s.maps, m, base->loops, base->relators->count);
    s.coefficients = ARENA_ARRAY(a, s.maps.multiples.count, residue);
    s.has_rivals = rivals || base->is_plain;
    if (rivals && !base->is_plain && s.maps.basis.count && central_applies(&s.maps, rivals))
        s.central = central_prepare(a, &s.maps, rivals);
    return s;
}

int abelian_set_lead(abelian_step *s, int lead)
{
    s->lead = lead;
    vector_zero(s->coefficients, s->maps.multiples.count);
    return (lead + 1) * s->maps.degree;
}

parent_verdict abelian_verdict(const abelian_step *s)
{
    if (!s->has_rivals)
        return PARENT_YES;
    if (!s->central.maps)
        return PARENT_UNKNOWN;
    /* In dimension 1 the multiples are the basis. */
    s->coefficients[s->lead] = 1;
    bool is_parent = central_is_parent(&s->central, s->coefficients, s->arena->workspace);
    s->coefficients[s->lead] = 0;
    return is_parent ? PARENT_YES : PARENT_NO;
}

typedef struct {
    int32_t *shifts; /* for each entry of the table */
    int letters, p;
} translation;

static inline int translate(const void *context, int v, int fibre, int x)
{
    const translation *t = context;
    return fibre_sum(fibre, t->shifts[v * t->letters + x], t->p);
}

static translation translation_of(arena *scratch, const abelian_step *s)
{
    const action *a = &s->maps.action;
    const quotient *q = a->q;
    int d = a->dimension;
    residue *map = ARENA_ARRAY(scratch, s->maps.basis.width, residue);
    vector_copy(map, vectors_at(s->maps.basis, s->lead), s->maps.basis.width);
    vectors_combine(a->f, map, s->coefficients, s->maps.multiples);
    edge_labels labels =
        maps_label_edges(scratch, &s->maps, (vectors){1, s->maps.basis.width, map});
    translation t = {ARENA_RAW(scratch, q->order * q->letters, int32_t), q->letters,
                     s->kernel.prime};
    for (int v = 0; v < q->order; v++) {
        for (int x = 0; x < q->letters; x += 2) {
            const lanes *label = labels.values.words + edge_labels_at(&labels, q, v, x / 2);
            int there = 0;
            int back = 0;
            for (int i = 0; i < d; i++) {
                there = there * t.p + (int)label[i];
                back = back * t.p + (int)field_negate(a->f, (residue)label[i]);
            }
            t.shifts[v * q->letters + x] = there;
            t.shifts[quotient_step(q, v, x) * q->letters + x + 1] = back;
        }
    }
    return t;
}

extension abelian_extend(arena *a, const abelian_step *s)
{
    extension e = extension_new(a, s->base->q, s->kernel, s->kernel.order);
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    translation t = translation_of(scratch, s);
    extension_fill(&e, translate, &t);
    arena_release(scratch, mark);
    return e;
}
