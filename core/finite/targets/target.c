#include "core/finite/targets/target.h"

#include "core/base/scratch.h"
#include "core/finite/likeness.h"
#include "core/finite/table.h"
#include "core/finite/targets/definition.h"
#include "core/finite/targets/isomorphism.h"

#include <stdlib.h>

/* Of SL(2,q), whose degree is q + 1 times the power of 2 in q - 1. */
enum { MOST_DEGREE = 4096 };

bool target_can_open(const target_name *name)
{
    int q = name->parameter;
    return name->order <= TARGET_MAX_ORDER &&
           (name->family != TARGET_SL2 || (q + 1) * ((q - 1) & (1 - q)) <= MOST_DEGREE);
}

static bool number_elements(target *t, const definition *d, uint32_t order)
{
    permutation_group g = definition_group(d);
    t->shown = d->shown;
    return !d->inner.failed && !d->outer.failed && numbering_build(&t->elements, &g, order) &&
           (t->generator_count = numbering_generators(t->generators, &t->elements));
}

/* Makes the definition that of the automorphism group. Returns its order, or 0. */
static uint32_t take_in_outer(definition *d)
{
    buffer_add(&d->inner, d->outer.data, d->outer.size);
    permutation_group g = definition_group(d);
    buffer scratch = {0};
    uint64_t order = 0;
    bool ok = !d->inner.failed && !order_up_to(&order, &g, UINT32_MAX, UINT64_MAX, &scratch);
    buffer_clear(&scratch);
    return ok ? (uint32_t)order : 0;
}

/* The target's generators, and the outer ones that it lacks. */
static bool conjugate_by(target *t, const definition *d)
{
    definition whole = {d->degree};
    for (size_t i = 0; i < t->generator_count; i++) {
        point *g = definition_add(d, &whole.inner);
        if (g)
            numbering_permutation(&t->elements, g, t->generators[i]);
    }
    for (size_t at = 0; at < d->outer.size; at += d->degree * sizeof(point))
        if (!numbering_has(&t->elements, (const point *)(d->outer.data + at)))
            buffer_add(&whole.inner, d->outer.data + at, d->degree * sizeof(point));
    t->automorphism_count = take_in_outer(&whole);
    t->automorphisms = definition_group(&whole);
    return t->automorphism_count;
}

static stallings_status hand_over(target **t, stallings_status status, const target_name *name,
                                  stallings_error *error)
{
    if (!status)
        return STALLINGS_OK;
    target_close(*t);
    *t = NULL;
    if (status == STALLINGS_NO_MEMORY)
        return error_no_memory(error);
    return error_set(error, status,
                     target_can_open(name) ? "the target %.80s has too many automorphisms to find"
                                           : "the target %.80s is too large to list",
                     name->text);
}

static stallings_status open_target(target **t, const target_name *name, bool with_automorphisms,
                                    stallings_error *error)
{
    *t = NULL;
    if (!target_can_open(name))
        return hand_over(t, STALLINGS_LIMIT, name, error);
    definition d;
    definition_of(&d, name, false);
    *t = calloc(1, sizeof **t);
    bool ok = *t && number_elements(*t, &d, name->order) &&
              (!with_automorphisms || !d.has_outer || conjugate_by(*t, &d));
    stallings_status status = ok ? STALLINGS_OK : STALLINGS_NO_MEMORY;
    if (ok)
        (*t)->keeps_points = name->family == TARGET_PERMUTATIONS;
    if (ok && with_automorphisms && !d.has_outer)
        status = isomorphism_find_all(*t);
    definition_clear(&d);
    return hand_over(t, status, name, error);
}

stallings_status target_open(target **t, const target_name *name, stallings_error *error)
{
    target_name named;
    for (int place = 0; name->family == TARGET_PERMUTATIONS &&
                        target_name_next_of_order(&named, name->order, &place);) {
        if (named.family == TARGET_SL2)
            continue;
        if (open_target(t, &named, true, NULL) ||
            !likeness_find(&(*t)->likeness, &(*t)->elements, &name->generators))
            return hand_over(t, STALLINGS_NO_MEMORY, name, error);
        if ((*t)->likeness.order) {
            (*t)->shown = name->generators.degree;
            (*t)->keeps_points = true;
            return STALLINGS_OK;
        }
        target_close(*t);
    }
    return open_target(t, name, true, error);
}

stallings_status target_open_elements(target **t, const target_name *name, stallings_error *error)
{
    return open_target(t, name, false, error);
}

typedef struct {
    target *t;
    const numbering *inner;
    element met[TARGET_MAX_OUTER]; /* one of each class */
    point *images;
} outer_classes;

/* Starts a new class if e is in none. */
static uint8_t class_of(outer_classes *o, element e)
{
    const numbering *n = &o->t->elements;
    for (int i = 0; i < o->t->outer_count; i++) {
        numbering_permutation(n, o->images,
                              numbering_product(n, numbering_inverse(n, e), o->met[i]));
        if (numbering_has(o->inner, o->images))
            return (uint8_t)i;
    }
    o->met[o->t->outer_count] = e;
    return (uint8_t)o->t->outer_count++;
}

/* The class of an element follows from those of its digits. */
static bool find_outer_classes(target *t, const numbering *inner)
{
    const numbering *n = &t->elements;
    outer_classes o = {t, inner, .images = malloc(n->degree * sizeof(point))};
    uint8_t *outer = t->outer = o.images ? calloc(n->order, 1) : NULL;
    t->outer_count = 1;
    for (int k = 0; outer && k < n->length; k++)
        for (uint32_t digit = 1; digit < n->levels[k].size; digit++)
            outer[digit * n->levels[k].weight] = class_of(&o, digit * n->levels[k].weight);
    for (int known = 0; outer && known < t->outer_count;) {
        known = t->outer_count;
        for (int i = 0; i < known * known; i++)
            t->outer_product[i / known][i % known] =
                class_of(&o, numbering_product(n, o.met[i / known], o.met[i % known]));
    }
    for (int k = n->length - 1; outer && k >= 0; k--) {
        uint32_t weight = n->levels[k].weight;
        for (element high = weight; high < weight * n->levels[k].size; high += weight)
            for (element low = 1; low < weight; low++)
                outer[high + low] = t->outer_product[outer[low]][outer[high]];
    }
    free(o.images);
    return outer;
}

stallings_status target_open_automorphisms(target **t, const target_name *name,
                                           stallings_error *error)
{
    definition d;
    definition_of(&d, name, true);
    permutation_group g = definition_group(&d);
    numbering inner = {0};
    uint32_t order = 0;
    d.shown = d.degree;
    *t = calloc(1, sizeof **t);
    bool ok = *t && !d.inner.failed && numbering_build(&inner, &g, name->order) &&
              (order = take_in_outer(&d)) && number_elements(*t, &d, order) &&
              conjugate_by(*t, &d) && find_outer_classes(*t, &inner);
    numbering_clear(&inner);
    definition_clear(&d);
    return hand_over(t, ok ? STALLINGS_OK : STALLINGS_NO_MEMORY, name, error);
}

void target_close(target *t)
{
    if (!t)
        return;
    numbering_clear(&t->elements);
    numbering_clear(&t->likeness);
    free((point *)t->automorphisms.images);
    free(t->outer);
    free(t);
}

bool target_is_generated(bool *is_onto, const target *t, const element *generators, size_t count,
                         buffer *scratch)
{
    const numbering *n = &t->elements;
    point *parts = points_in_order(scratch_array(scratch, 2 * n->degree, sizeof *parts), n->degree);
    if (!parts)
        return false;
    for (size_t i = 0; i < count; i++) {
        numbering_permutation(n, parts + n->degree, generators[i]);
        for (point v = 0; (size_t)v < n->degree; v++)
            partition_join(parts, v, parts[n->degree + (size_t)v]);
    }
    *is_onto = false;
    for (point v = 0; n->length && (size_t)v < n->degree; v++)
        if (n->levels[0].place[v] >= 0 && partition_find(parts, v) != n->base[0])
            return true;
    uint32_t order = numbering_subgroup_order(n, generators, count, scratch);
    *is_onto = order == n->order;
    return order;
}

bool target_action(int32_t *to, const target *t, const element *images, size_t count,
                   buffer *scratch)
{
    size_t n = t->shown;
    point *moved = scratch_array(scratch, (count + TABLE_ROOM(count)) * n, sizeof *moved);
    if (!moved)
        return false;
    for (size_t i = 0; i < count; i++) {
        if (t->likeness.order)
            likeness_carry(moved + i * n, n, &t->likeness, images[i]);
        else
            numbering_move(&t->elements, images[i], points_in_order(moved + i * n, n), n);
    }
    permutation_group g = {n, count, moved};
    if (t->keeps_points)
        table_on_own_points(to, &g);
    else
        table_of_permutations(to, &g, moved + count * n);
    return true;
}
