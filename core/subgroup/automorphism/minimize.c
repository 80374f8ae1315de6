/* Choosing the moves. A round finds the best move for each generator in turn, and the last round
 * finds none that saves a vertex. */
#include "core/subgroup/automorphism/minimize.h"

#include "core/stallings.h"
#include "core/subgroup/automorphism/network.h"
#include "core/subgroup/automorphism/sliding.h"

#include <stdlib.h>

/* A move is made only if it saves this share of the most that one lately could: poor moves cost as
 * much as good ones, and lengthen the automorphism. Its set is then used again with no new cut,
 * which takes the letters off a word such as c u(a, b) in constant time each. */
enum { FIRST_SHARE = 8, REPEAT_SHARE = 2, BASE_MOVES_ALONE = 8 };

typedef struct {
    sliding graph;
    network network;
    bool network_is_current;
    int base_moves; /* how many cuts in a row have moved the base */
    buffer *run;
    letter *sides; /* room for every letter, twice */
} descent;

static size_t arcs_moved(const sliding *s, const move *m)
{
    size_t count = 0;
    for (uint32_t i = 0; i < m->size; i++)
        count += s->generators[m->set[i] / 2].count;
    return count;
}

/* Either side of the cut just found saves as much. Gives the one with fewer arcs to slide. */
static move cheaper_side(descent *d, letter x)
{
    move sides[2] = {{x, 0, d->sides}, {letter_inverse(x), 0, d->sides + d->network.letters}};
    for (int i = 0; i < 2; i++)
        sides[i].size = network_side(sides[i].set, &d->network, x, i);
    return sides[arcs_moved(&d->graph, &sides[1]) < arcs_moved(&d->graph, &sides[0])];
}

/* Moving the base lengthens every image, so it is repeated only once nothing else turns up. */
static bool make_moves(descent *d, move m, uint32_t most_saved)
{
    d->base_moves = m.set[m.size - 1] == 2 * d->graph.ambient_rank ? d->base_moves + 1 : 0;
    bool repeat = d->base_moves == 0 || d->base_moves > BASE_MOVES_ALONE;
    d->network_is_current = false;
    do {
        if (d->run)
            moves_add(d->run, &m);
        if (!sliding_move(&d->graph, &m))
            return false;
    } while (repeat && sliding_best_multiplier(&m, &d->graph) > (most_saved - 1) / REPEAT_SHARE);
    return true;
}

/* *most_saved comes from the round before, and becomes this one's. */
static bool make_round(descent *d, uint32_t *most_saved)
{
    sliding *s = &d->graph;
    uint32_t lately = *most_saved;
    *most_saved = 0;
    for (int g = 0; g < s->ambient_rank && s->vertices > 1; g++) {
        uint32_t edges = s->generators[g].count;
        if (edges == 0)
            continue;
        if (!d->network_is_current &&
            !network_build(&d->network, &s->hypergraph, 2 * (uint32_t)s->ambient_rank + 1))
            return false;
        d->network_is_current = true;
        uint32_t saved = edges - network_cut(&d->network, (letter)(2 * g), edges);
        *most_saved = saved > *most_saved ? saved : *most_saved;
        lately = saved > lately ? saved : lately;
        if (saved > (lately - 1) / FIRST_SHARE &&
            !make_moves(d, cheaper_side(d, (letter)(2 * g)), lately))
            return false;
    }
    return true;
}

/* Leaves a least image of h in *least, which the caller clears even on failure. */
static stallings_status descend(sliding *least, buffer *run, const stallings_subgroup *h,
                                stallings_error *error)
{
    descent d = {.run = run, .sides = calloc(4 * (size_t)h->ambient_rank + 2, sizeof *d.sides)};
    bool ok = sliding_init(&d.graph, h) && d.sides;
    for (uint32_t most_saved = (uint32_t)h->vertices; ok && most_saved > 0;)
        ok = make_round(&d, &most_saved);
    *least = d.graph;
    network_clear(&d.network);
    free(d.sides);
    return ok ? STALLINGS_OK : error_no_memory(error);
}

stallings_status minimize(stallings_subgroup **image, buffer *run, const stallings_subgroup *h,
                          stallings_error *error)
{
    *image = NULL;
    sliding least;
    stallings_status status = descend(&least, run, h, error);
    if (!status)
        status = sliding_subgroup(image, &least, error);
    sliding_clear(&least);
    return status;
}

stallings_status minimize_fills(bool *fills, const stallings_subgroup *h, stallings_error *error)
{
    sliding least;
    stallings_status status = descend(&least, NULL, h, error);
    *fills = !status;
    for (int g = 0; *fills && g < h->ambient_rank; g++)
        *fills = least.generators[g].count > 0;
    sliding_clear(&least);
    return status;
}

stallings_status stallings_subgroup_minimize(stallings_subgroup **image,
                                             stallings_words **automorphism,
                                             const stallings_subgroup *h, stallings_error *error)
{
    if (!automorphism)
        return minimize(image, NULL, h, error);
    *automorphism = NULL;
    buffer run = {0};
    stallings_status status = minimize(image, &run, h, error);
    if (!status)
        status = moves_compose(automorphism, &run, h->ambient_rank, false, error);
    buffer_clear(&run);
    if (status) {
        stallings_subgroup_free(*image);
        *image = NULL;
    }
    return status;
}

stallings_status stallings_subgroup_free_factor(bool *free_factor, const stallings_subgroup *h,
                                                stallings_error *error)
{
    *free_factor = h->vertices == 1;
    if (*free_factor || stallings_subgroup_rank(h) >= h->ambient_rank)
        return STALLINGS_OK;
    sliding least;
    stallings_status status = descend(&least, NULL, h, error);
    *free_factor = !status && least.vertices == 1;
    sliding_clear(&least);
    return status;
}
