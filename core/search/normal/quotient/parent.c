#include "core/search/normal/quotient/parent.h"

#include <stdlib.h>

/* A normal closure in the making, which is given up at two elements with one image. */
typedef struct {
    const extension *e;
    arena *scratch;
    int32_t *members;
    int32_t *over; /* for each element of G/M, the member above it, or 0 */
    int count;

    /* It is the closure of the vector `shift` times this word. */
    const letter *word;
    int length, shift;
} closure;

static bool admit(closure *c, int v)
{
    int below = c->e->below[v];
    if (below == 0 || c->over[below])
        return c->over[below] == v;
    c->over[below] = c->members[c->count++] = v;
    return true;
}

static bool admit_neighbours(closure *c, int v)
{
    const extension *e = c->e;
    const quotient *q = &e->whole;
    for (int i = 0; i < q->essentials; i++)
        if (!admit(c, quotient_step(q, q->left[i][v], 2 * q->essential[i] + 1)))
            return false;
    if (c->shift)
        v = e->vertex[e->below[v] * e->fibres + fibre_sum(e->fibre[v], c->shift, e->kernel.prime)];
    for (int i = 0; i < c->length; i++)
        v = quotient_step(q, v, c->word[i]);
    return admit(c, v);
}

/* The least element of the closure if that is a lift, else 0. */
static int least_of_lift(closure *c)
{
    int done = 0;
    for (c->count = 1; done < c->count && admit_neighbours(c, c->members[done]);)
        done++;
    int least = c->e->whole.order;
    for (int i = 1; i < c->count; i++) {
        least = c->members[i] < least ? c->members[i] : least;
        c->over[c->e->below[c->members[i]]] = 0;
    }
    arena_add_work(c->scratch, (done + 1) * (c->length + 4) / 4);
    return done == c->count ? least : 0;
}

/* Appends the lifts of m to the list. A lift has just one element above m's least, and commutes
 * with the kernel: if that is not abelian, it is the element that acts on it trivially. */
static void add_lifts(quotient *q, closure *c, minimal_normal m)
{
    const extension *e = c->e;
    const quotient *spelling = e->kernel.prime ? e->base : q;
    int start = e->kernel.prime ? m.least : e->vertex[m.least * e->fibres];
    if (start == NO_ELEMENT)
        return;
    arena_block *mark = c->scratch->top;
    c->word = quotient_word(c->scratch, spelling, start);
    c->length = spelling->depth[start];
    for (c->shift = 0; c->shift < (e->kernel.prime ? e->fibres : 1); c->shift++) {
        int least = least_of_lift(c);
        if (least)
            q->minimal[q->minimal_count++] = (minimal_normal){m.order, m.prime, m.type, least};
    }
    arena_release(c->scratch, mark);
}

/* Lists the minimal normal subgroups of at least so many elements, the kernel first. Gives up and
 * returns false at one that comes before the kernel. */
static bool list_minimal(arena *a, extension *e, const bool *centralizes, int least_order)
{
    quotient *q = &e->whole;
    const quotient *base = e->base;
    q->minimal = ARENA_ARRAY(a, 1 + base->minimal_count * e->kernel.order, minimal_normal);
    q->minimal[q->minimal_count++] = e->kernel;
    closure c = {.e = e, .scratch = arena_scratch(a)};
    arena_block *mark = c.scratch->top;
    c.members = ARENA_ARRAY(c.scratch, 2 * base->order, int32_t);
    c.over = c.members + base->order;
    bool leads = true;
    for (int i = 0; leads && i < base->minimal_count; i++) {
        int first = q->minimal_count;
        if (base->minimal[i].order >= least_order && (!centralizes || centralizes[i]))
            add_lifts(q, &c, base->minimal[i]);
        for (int j = first; j < q->minimal_count; j++)
            leads &= minimal_normal_compare(&e->kernel, &q->minimal[j]) < 0;
    }
    arena_release(c.scratch, mark);
    return leads;
}

bool parent_confirm(arena *a, extension *e, const bool *centralizes, bool go_on)
{
    quotient *q = &e->whole;
    for (e->kernel.least = 1; e->below[e->kernel.least];)
        e->kernel.least++;
    quotient_prepare(a, q);
    if (!list_minimal(a, e, centralizes, go_on ? 1 : e->kernel.order))
        return false;
    if (go_on) {
        qsort(q->minimal, (size_t)q->minimal_count, sizeof *q->minimal, minimal_normal_compare);
        q->layer = ARENA_ARRAY(a, q->order, uint8_t);
        for (int v = 0; v < q->order; v++)
            q->layer[v] = e->base->layer[e->below[v]];
        q->layer[0]++;
    }
    return true;
}
