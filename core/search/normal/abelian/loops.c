#include "core/search/normal/abelian/loops.h"

/* `times` has a 0 for each edge, before and after. */
static loop trace(arena *a, const quotient *q, int *times, const letter *word, size_t length)
{
    int rank = q->letters / 2;
    int count = 0;
    int v = 0;
    for (size_t i = 0; i < length; i++) {
        int u = quotient_step(q, v, word[i]);
        int *edge = &times[(word[i] & 1 ? u : v) * rank + word[i] / 2];
        count -= *edge != 0;
        *edge += word[i] & 1 ? -1 : 1;
        count += *edge != 0;
        v = u;
    }
    loop l = {ARENA_ARRAY(a, count, loop_edge)};
    for (size_t i = 0; l.count < count; i++) {
        int u = quotient_step(q, v, word[i]);
        int from = word[i] & 1 ? u : v;
        int *edge = &times[from * rank + word[i] / 2];
        if (*edge)
            l.edges[l.count++] = (loop_edge){from, word[i] / 2, *edge};
        *edge = 0;
        v = u;
    }
    arena_add_work(a, (int64_t)length / 2);
    return l;
}

loop *loops_trace(arena *a, const quotient *q, const stallings_words *relators)
{
    loop *loops = ARENA_ARRAY(a, relators->count, loop);
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    int *times = ARENA_ARRAY(scratch, relators->count ? q->order * q->letters / 2 : 0, int);
    for (size_t i = 0; i < relators->count; i++)
        loops[i] = trace(a, q, times, words_at(relators, i), words_length(relators, i));
    arena_release(scratch, mark);
    return loops;
}
