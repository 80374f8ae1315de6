#include "core/search/normal/quotient/quotient.h"

#include <string.h>

quotient quotient_new(arena *a, int order, int letters)
{
    int32_t *words = ARENA_ARRAY(a, 2 * order, int32_t);
    return (quotient){.order = order,
                      .letters = letters,
                      .to = ARENA_ARRAY(a, order * letters, int32_t),
                      .parent = words,
                      .depth = words + order,
                      .arrival = ARENA_ARRAY(a, order, letter)};
}

quotient quotient_trivial(arena *a, int letters)
{
    quotient q = quotient_new(a, 1, letters);
    quotient_prepare(a, &q);
    q.layer = ARENA_ARRAY(a, 1, uint8_t);
    return q;
}

void quotient_left_multiply(int32_t *times, const quotient *q, int g)
{
    times[0] = g;
    for (int v = 1; v < q->order; v++)
        times[v] = quotient_step(q, times[q->parent[v]], q->arrival[v]);
}

/* Lists the subgroup that the essential generators so far generate. Returns its order. */
static int spell_by_essentials(quotient *q)
{
    memset(q->tail, 0xff, (size_t)q->order * sizeof *q->tail);
    q->tail[0] = 0;
    int reached = 1;
    for (int next = 0; next < reached && reached < q->order; next++) {
        int32_t v = q->by_length[next];
        for (int i = 0; i < q->essentials; i++) {
            int32_t u = q->left[i][v];
            if (q->tail[u] != NO_ELEMENT)
                continue;
            q->head[u] = (uint8_t)i;
            q->tail[u] = v;
            q->by_length[reached++] = u;
        }
    }
    return reached;
}

void quotient_prepare(arena *a, quotient *q)
{
    q->head = ARENA_ARRAY(a, q->order, uint8_t);
    q->tail = ARENA_ARRAY(a, 2 * q->order, int32_t);
    q->by_length = q->tail + q->order;
    for (int g = 0, reached = spell_by_essentials(q); reached < q->order; g++) {
        int image = quotient_step(q, 0, 2 * g);
        if (q->tail[image] != NO_ELEMENT)
            continue;
        q->essential[q->essentials] = g;
        q->left[q->essentials] = ARENA_ARRAY(a, q->order, int32_t);
        quotient_left_multiply(q->left[q->essentials++], q, image);
        reached = spell_by_essentials(q);
    }
    arena_add_work(a, q->order * q->essentials / 2);
}

letter *quotient_word(arena *a, const quotient *q, int v)
{
    letter *word = ARENA_ARRAY(a, q->depth[v], letter);
    for (; v; v = q->parent[v])
        word[q->depth[v] - 1] = q->arrival[v];
    return word;
}

int minimal_normal_compare(const void *a, const void *b)
{
    const minimal_normal *m = a;
    const minimal_normal *n = b;
    int sign = minimal_normal_rank(m, n);
    return sign ? sign : m->least - n->least;
}
