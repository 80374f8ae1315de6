#include "core/search/images/targets/trace_source.h"

#include "core/base/scratch.h"
#include "core/finite/table.h"

static bool seek(image_source *source, int level, uint32_t *batch)
{
    (void)level;
    return *batch < traces_parts(((trace_source *)source)->traces);
}

static size_t sift(image_source *source, int level, uint32_t batch, const uint32_t **members)
{
    trace_source *s = (trace_source *)source;
    size_t count = 0;
    (void)level;
    s->part = batch;
    source->failed |= !traces_solve(s->traces, batch, members, &count, &source->work);
    return source->failed ? 0 : count;
}

static bool choose(image_source *source, int level, uint32_t member)
{
    (void)level;
    ((trace_source *)source)->place = member;
    return true;
}

image_source *trace_source_start(trace_source *s, trace_search *traces,
                                 const stallings_words *relators)
{
    static const source_moves moves = {seek, sift, choose};
    *s = (trace_source){{&moves, 1}, traces};
    return traces && traces_set_relators(traces, relators) ? &s->source : NULL;
}

coset_action trace_source_action(const trace_source *s, const stallings_words *images,
                                 bool keeps_points, buffer *memory)
{
    coset_action a = traces_action(s->traces, s->part, s->place);
    size_t n = (size_t)a.degree;
    size_t rank = images->count;
    point *own =
        a.to ? scratch_array(memory, (3 * rank + TABLE_ROOM(rank)) * n, sizeof *own) : NULL;
    if (!own)
        return (coset_action){0};
    for (size_t g = 0; g < rank; g++) {
        for (size_t v = 0; v < n; v++)
            own[g * n + v] = (point)v;
        for (size_t k = words_start(images, g); k < images->ends[g]; k++)
            for (point *v = own + g * n; v < own + (g + 1) * n; v++)
                *v = action_step(&a, *v, images->letters[k]);
    }
    int32_t *to = own + rank * n;
    if (keeps_points)
        table_on_own_points(to, &(permutation_group){n, rank, own});
    else
        table_of_permutations(to, &(permutation_group){n, rank, own}, to + 2 * rank * n);
    return (coset_action){(int)rank, a.degree, to};
}
