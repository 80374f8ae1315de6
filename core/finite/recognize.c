/* A backtrack search, in which a few words' orders turn most images away. Images of the first few
 * generators give an isomorphism of subgroups just when both, and the group that acts on both sets
 * of points at once, have one order. */
#include "core/finite/recognize.h"

#include "core/finite/order/elements.h"

#include <stdlib.h>
#include <string.h>

enum {
    WORD_LENGTH = 20,
    PARTNERS = 3, /* the generators just before one, with which it makes those words */
    SCANS_ALLOWED = 200,
    STEPS_TO_A_PROOF = 2000
};

/* The words are the prefixes of this one, in which 1 is the generator and 0 its partner. */
static const int pattern[WORD_LENGTH + 1] = {1, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1,
                                             1, 1, 0, 1, 0, 0, 1, 1, 0, 1};

typedef struct {
    uint64_t subgroup; /* the order of that of the generators so far */
    uint32_t own, words[PARTNERS][WORD_LENGTH];
} known_orders;

typedef struct {
    const permutation_group *g;
    const numbering *n;
    const class_list *classes;
    element *images;
    known_orders *orders;
    point *both;
    buffer scratch;
    int64_t steps_left;
} recognition;

static bool learn_orders(recognition *s, size_t i)
{
    size_t n = s->g->degree;
    known_orders *o = &s->orders[i];
    const point *own = s->g->images + i * n;
    point *word = s->both;
    o->own = (uint32_t)elements_order(word + n, own, n);
    for (size_t j = 0; j < PARTNERS && j < i; j++) {
        memcpy(word, own, n * sizeof *word);
        for (int k = 0; k < WORD_LENGTH; k++) {
            const point *next = pattern[k + 1] ? own : own - (j + 1) * n;
            for (size_t v = 0; v < n; v++)
                word[v] = next[word[v]];
            o->words[j][k] = (uint32_t)elements_order(word + n, word, n);
        }
    }
    o->subgroup = !i ? o->own : i + 1 == s->g->count ? s->n->order : 0;
    return o->subgroup || !order_up_to(&o->subgroup, &(permutation_group){n, i + 1, s->g->images},
                                       s->n->order, UINT64_MAX, &s->scratch);
}

static uint32_t order_of(const recognition *s, element e)
{
    return s->classes->items[s->classes->of[e]].order;
}

static bool has_orders(const recognition *s, size_t i, element e)
{
    if (order_of(s, e) != s->orders[i].own)
        return false;
    for (size_t j = 0; j < PARTNERS && j < i; j++) {
        element word = e;
        for (int k = 0; k < WORD_LENGTH; k++) {
            word = numbering_product(s->n, word, pattern[k + 1] ? e : s->images[i - 1 - j]);
            if (order_of(s, word) != s->orders[i].words[j][k])
                return false;
        }
    }
    return true;
}

static bool is_isomorphism(recognition *s, size_t count)
{
    size_t first = s->n->degree;
    size_t degree = first + s->g->degree;
    uint64_t want = s->orders[count - 1].subgroup;
    uint64_t order = 0;
    s->steps_left -= STEPS_TO_A_PROOF;
    for (size_t i = 0; i < count; i++) {
        numbering_permutation(s->n, s->both + i * degree, s->images[i]);
        for (size_t v = first; v < degree; v++)
            s->both[i * degree + v] = (point)first + s->g->images[i * s->g->degree + v - first];
    }
    return numbering_subgroup_order(s->n, s->images, count, &s->scratch) == want &&
           !order_up_to(&order, &(permutation_group){degree, count, s->both}, want + 1, UINT64_MAX,
                        &s->scratch) &&
           order == want;
}

static bool completes(recognition *s, size_t i)
{
    if (i == s->g->count)
        return true;
    for (uint32_t k = 0; k < (i ? s->n->order : s->classes->count) && s->steps_left-- > 0; k++) {
        s->images[i] = i ? k : s->classes->items[k].least;
        if (has_orders(s, i, s->images[i]) && (!i || is_isomorphism(s, i + 1)) &&
            completes(s, i + 1))
            return true;
    }
    return false;
}

bool recognize(element *images, const permutation_group *g, const numbering *n,
               const class_list *classes)
{
    recognition s = {g,
                     n,
                     classes,
                     images,
                     calloc(g->count, sizeof *s.orders),
                     calloc((g->count + 1) * (g->degree + n->degree), sizeof *s.both),
                     .steps_left =
                         (SCANS_ALLOWED + (int64_t)g->count) * (n->order + STEPS_TO_A_PROOF)};
    bool ok = s.orders && s.both;
    for (size_t i = 0; ok && i < g->count; i++)
        ok = learn_orders(&s, i);
    ok = ok && completes(&s, 0);
    buffer_clear(&s.scratch);
    free(s.orders);
    free(s.both);
    return ok;
}
