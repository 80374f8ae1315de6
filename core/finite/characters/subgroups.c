#include "core/finite/characters/subgroups.h"

#include "core/base/rng.h"

#include <stdlib.h>
#include <string.h>

enum { TRIES = 500, MOST_OF_AN_ORDER = 4, WORD_LENGTH = 12, NANOSECONDS_TO_A_TRY = 50000 };

typedef struct {
    const numbering *n;
    const class_list *classes;
    buffer *found;
    rng random;
} sampler;

static size_t count_of(const sampler *s)
{
    return s->found->size / sizeof(sampled_subgroup);
}

static const sampled_subgroup *subgroup_at(const sampler *s, size_t i)
{
    return (const sampled_subgroup *)(const void *)s->found->data + i;
}

/* Elements of small order are the likelier to generate a proper subgroup. */
static element of_prime_order(sampler *s, element e)
{
    uint32_t order = s->classes->items[s->classes->of[e]].order;
    uint32_t p = 2;
    while (p < order && order % p)
        p++;
    return numbering_power(s->n, e, order / p);
}

static element random_member(sampler *s, const sampled_subgroup *h)
{
    element e = 0;
    for (int i = 0; i < WORD_LENGTH; i++)
        e = numbering_product(s->n, e, h->generators[rng_below(&s->random, SAMPLED_GENERATORS)]);
    return e;
}

/* Within the whole group, within a point's stabilizer, which holds the first numbers, within a
 * subgroup that is known, or beyond one. */
static sampled_subgroup draw(sampler *s, int kind)
{
    const sampled_subgroup *known = subgroup_at(s, rng_below(&s->random, (uint32_t)count_of(s)));
    sampled_subgroup h = {0};
    for (int i = 0; i < SAMPLED_GENERATORS; i++) {
        element e = rng_below(&s->random, kind == 1 ? s->n->levels[0].weight : s->n->order);
        if (i < 2 && kind >= 2)
            e = random_member(s, known);
        h.generators[i] = kind == 0 || (i == 2 && kind == 3) ? of_prime_order(s, e) : e;
    }
    if (kind == 0 || kind == 2)
        h.generators[2] = 0;
    return h;
}

bool subgroups_sample(buffer *subgroups, const numbering *n, const class_list *classes,
                      computation *c)
{
    sampler s = {n, classes, subgroups};
    buffer scratch = {0};
    buffer_add(subgroups, &(sampled_subgroup){n->order}, sizeof(sampled_subgroup));
    for (const conjugacy_class *k = classes->items; k < classes->items + classes->count; k++)
        buffer_add(subgroups, &(sampled_subgroup){k->order, {k->least}}, sizeof(sampled_subgroup));
    size_t cyclic = count_of(&s);
    for (int i = 0; i < TRIES && !subgroups->failed && computation_goes_on(c, NANOSECONDS_TO_A_TRY);
         i++) {
        sampled_subgroup h = draw(&s, i % 2 ? i / 2 % 4 : 0);
        h.order = numbering_subgroup_order(n, h.generators, h.generators[2] ? 3 : 2, &scratch);
        int alike = 0;
        for (size_t j = cyclic; j < count_of(&s); j++)
            alike += subgroup_at(&s, j)->order == h.order;
        if (computation_check(c, h.order) && h.order < n->order && alike < MOST_OF_AN_ORDER)
            buffer_add(subgroups, &h, sizeof h);
    }
    buffer_clear(&scratch);
    return computation_check(c, !subgroups->failed);
}

/* An array to free, or NULL. h is not the whole group. */
static element *list_members(const sampled_subgroup *h, const numbering *n, computation *c)
{
    element *members = computation_array(c, h->order, sizeof *members);
    uint8_t *is_met = computation_array(c, n->order / 8 + 1, 1);
    if (members && is_met) {
        is_met[0] = 1;
        for (uint32_t k = 0, count = 1; count < h->order; k++) {
            for (int i = 0; i < SAMPLED_GENERATORS; i++) {
                element e =
                    h->generators[i] ? numbering_product(n, members[k], h->generators[i]) : 0;
                if (!(is_met[e / 8] >> e % 8 & 1))
                    members[count++] = e;
                is_met[e / 8] |= (uint8_t)(1 << e % 8);
            }
        }
    }
    free(is_met);
    if (is_met && computation_goes_on(c, 100.0 * h->order))
        return members;
    free(members);
    return NULL;
}

bool subgroup_count_classes(int64_t *counts, const sampled_subgroup *h, const numbering *n,
                            const class_list *classes, computation *c)
{
    for (size_t j = 0; h->order == n->order && j < classes->count; j++)
        counts[j] += classes->items[j].size;
    element *members = h->order < n->order ? list_members(h, n, c) : NULL;
    for (uint32_t k = 0; members && k < h->order; k++)
        counts[classes->of[members[k]]]++;
    free(members);
    return !c->status;
}

bool coset_space_init(coset_space *s, const sampled_subgroup *h, const numbering *n, computation *c)
{
    uint32_t index = n->order / h->order;
    size_t length = (size_t)n->length;
    *s = (coset_space){index, computation_array(c, index, sizeof(element)),
                       computation_array(c, index * length, sizeof(point)),
                       computation_array(c, n->order, sizeof(uint32_t))};
    element *members = s->least && s->of && index > 1 ? list_members(h, n, c) : NULL;
    for (element e = 0; members && e < n->order; e++)
        s->of[e] = UINT32_MAX;
    for (uint32_t e = 0, coset = 0; members && coset < s->index; e++) {
        if (s->of[e] != UINT32_MAX)
            continue;
        if (!computation_goes_on(c, 30.0 * h->order))
            break;
        for (uint32_t k = 0; k < h->order; k++)
            s->of[numbering_product(n, members[k], e)] = coset;
        s->least[coset++] = e;
    }
    for (uint32_t i = 0; s->least && s->bases && i < index; i++)
        numbering_move(n, s->least[i],
                       memcpy(s->bases + i * length, n->base, length * sizeof(point)), length);
    free(members);
    return !c->status;
}

void coset_space_permute(point *images, const coset_space *s, const numbering *n, element e,
                         point *spare)
{
    const point *own = s->bases;
    numbering_permutation(n, spare, e);
    for (uint32_t i = 0; i < s->index; i++) {
        point base[NUMBERING_MAX_LEVELS] = {0};
        for (int k = 0; k < n->length; k++)
            base[k] = spare[*own++];
        images[i] = (point)s->of[numbering_of_base(n, base)];
    }
}

void coset_space_clear(coset_space *s)
{
    free(s->least);
    free(s->bases);
    free(s->of);
    *s = (coset_space){0};
}
