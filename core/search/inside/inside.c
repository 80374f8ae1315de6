#include "core/search/inside/inside.h"

#include <stdlib.h>

static stallings_status present(inside *s, const stallings_words *relators, stallings_error *error)
{
    subgroup_presentation *p = &s->presented;
    if (!relators || !relators->count) {
        p->rank = (size_t)stallings_subgroup_rank(s->h);
        return stallings_subgroup_basis(&p->generators, s->h, error);
    }
    stallings_status status = rewriting_present(p, s->h, relators, error);
    if (status)
        return status;
    if (!(s->labels = malloc(s->h->arcs * sizeof *s->labels)))
        return error_no_memory(error);
    coset_action a = action_of(s->h);
    schreier_label(s->labels, &a);
    return STALLINGS_OK;
}

stallings_status inside_open(inside *s, const stallings_subgroup *h,
                             const stallings_words *relators, stallings_error *error)
{
    *s = (inside){.h = h};
    const subgroup_presentation *p = &s->presented;
    stallings_status status = present(s, relators, error);
    if (!status && p->rank > STALLINGS_MAX_RANK)
        status = error_set(error, STALLINGS_LIMIT,
                           "the subgroup takes %zu generators, over the limit of ambient rank %d",
                           p->rank, STALLINGS_MAX_RANK);
    if (!status && !(s->relators = rewriting_relators(p)))
        status = error_no_memory(error);
    if (status)
        inside_clear(s);
    return status;
}

/* Gives each of Schreier's letters its permutation of k's cosets, as a row of `moves`. */
static void evaluate(vertex *moves, const subgroup_presentation *p, const stallings_subgroup *k)
{
    size_t n = (size_t)k->vertices;
    coset_action a = action_of(k);
    for (size_t x = 0; x < 2 * p->rank; x++)
        for (size_t i = 0; i < n; i++)
            moves[(2 * (size_t)p->kept[x / 2] + x % 2) * n + i] = action_step(&a, (vertex)i, x);
    for (size_t end = p->dropped.size / sizeof(schreier_letter); end;) {
        tietze_definition d = tietze_definition_before(&p->dropped, &end);
        vertex *forth = moves + 2 * d.generator * n;
        for (size_t i = 0; i < n; i++) {
            size_t j = i;
            for (size_t place = 0; place < d.length; place++)
                j = (size_t)moves[(size_t)d.word[place] * n + j];
            forth[i] = (vertex)j;
            forth[n + j] = (vertex)i;
        }
    }
}

/* The graph of the pairs of a coset of h and one of k's n. */
static void induce(stallings_subgroup *g, const inside *s, const vertex *moves, size_t n)
{
    uint32_t letters = 2 * (uint32_t)g->ambient_rank;
    uint32_t arc = 0;
    for (size_t v = 0; v < (size_t)g->vertices; v++) {
        g->first[v] = arc;
        for (uint32_t x = 0; x < letters; x++, arc++) {
            size_t entry = v / n * letters + x;
            schreier_letter y = s->labels[entry];
            vertex i = y == SCHREIER_TREE ? (vertex)(v % n) : moves[(size_t)y * n + v % n];
            g->target[arc] = s->h->target[entry] * (vertex)n + i;
            g->label[arc] = (letter)x;
        }
    }
    g->first[g->vertices] = arc;
    g->normal = false;
}

stallings_status inside_lift(stallings_subgroup **lifted, const inside *s,
                             const stallings_subgroup *k, stallings_error *error)
{
    const subgroup_presentation *p = &s->presented;
    const stallings_subgroup *h = s->h;
    *lifted = NULL;
    if (!p->rank)
        return graph_finish(lifted, graph_rebase(h, 0), error);
    if (!s->labels)
        return stallings_subgroup_image(lifted, k, p->generators, error);
    size_t n = (size_t)k->vertices;
    if (n * h->arcs / 2 > STALLINGS_MAX_LETTERS)
        return graph_too_large(error);
    vertex *moves = calloc(2 * p->numbers * n, sizeof *moves);
    stallings_subgroup *pairs =
        graph_new(h->ambient_rank, h->vertices * k->vertices, h->arcs * (uint32_t)n);
    stallings_subgroup *numbered = NULL;
    if (moves && pairs) {
        evaluate(moves, p, k);
        induce(pairs, s, moves, n);
        numbered = graph_rebase(pairs, 0);
    }
    free(moves);
    stallings_subgroup_free(pairs);
    return graph_finish(lifted, numbered, error);
}

void inside_clear(inside *s)
{
    stallings_words_free(s->relators);
    rewriting_clear(&s->presented);
    free(s->labels);
    *s = (inside){0};
}
