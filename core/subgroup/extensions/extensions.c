/* Algebraic extensions: the subgroups K in which H lies in no proper free factor.
 *
 * Each is a quotient of H's graph. One that an identification gave a greater rank is the free
 * product of the quotient before it and Z, and is out. For the others, H is written in K's basis
 * and minimized. Automorphisms carry extensions to extensions, so all this is done on a least image
 * of H, whose graph has far fewer quotients. */
#include "core/stallings.h"
#include "core/subgroup/automorphism/minimize.h"
#include "core/subgroup/automorphism/whitehead.h"
#include "core/subgroup/extensions/quotients.h"
#include "core/subgroup/fold/folding.h"

#include <inttypes.h>
#include <stdlib.h>

enum { TESTS_BETWEEN_REPORTS = 1024, IN_TREE = -1 };

typedef struct {
    const stallings_extension_search *search;
    const stallings_words *way_back; /* the inverse of the minimizing automorphism */
    int64_t done, total;             /* quotients that need a test */
    int32_t *basis_letter; /* for each entry of the table: a letter of K's basis, or IN_TREE */
    vertex *component;     /* a forest on K's vertices, while its spanning tree grows */
    stallings_status status;
    stallings_error *error;
} sieve;

static vertex component_of(const sieve *s, vertex v)
{
    while (s->component[v] != v)
        v = s->component[v] = s->component[s->component[v]];
    return v;
}

/* Grows a spanning tree of the quotient, and gives each other edge a letter. */
static void choose_basis(sieve *s, const quotients *q)
{
    for (vertex v = 0; v < q->h->vertices; v++)
        s->component[v] = v;
    for (vertex v = 0, next_letter = 0; v < q->h->vertices; v++) {
        size_t start = (size_t)v * q->letters;
        for (size_t i = start; q->parent[v] == NO_VERTEX && i < start + q->letters; i += 2) {
            if (q->table[i] == NO_VERTEX)
                continue;
            vertex from = component_of(s, v);
            vertex to = component_of(s, quotients_root(q, q->table[i]));
            s->component[to] = from;
            s->basis_letter[i] = from == to ? next_letter : IN_TREE;
            next_letter += from == to ? 2 : 0;
        }
    }
}

/* H as a subgroup of the free group on the quotient's basis. */
static stallings_status rewrite(stallings_subgroup **inside, sieve *s, const quotients *q)
{
    const stallings_subgroup *h = q->h;
    choose_basis(s, q);
    folding f;
    folding_init(&f, (int)q->arcs / 2 - q->vertices + 1, (size_t)h->vertices);
    for (vertex v = 0; v < h->vertices; v++) {
        const int32_t *letters = s->basis_letter + (size_t)quotients_root(q, v) * q->letters;
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1]; arc++) {
            if (h->label[arc] % 2)
                continue;
            int32_t x = letters[q->column[h->label[arc]]];
            if (x == IN_TREE)
                folding_identify(&f, v, h->target[arc]);
            else
                folding_add_edge(&f, v, (letter)x, h->target[arc]);
        }
    }
    return folding_finish(inside, &f, 0, s->error);
}

/* Gives the user the extension that a quotient stands for. */
static stallings_status hand_over(const sieve *s, const quotients *q)
{
    folding f;
    folding_init(&f, q->h->ambient_rank, 1);
    folding_add_graph(&f, q->h);
    for (vertex v = 1; v < q->h->vertices; v++)
        folding_identify(&f, v, quotients_root(q, v));
    stallings_subgroup *quotient = NULL;
    stallings_subgroup *k = NULL;
    stallings_status status = folding_finish(&quotient, &f, 0, s->error);
    if (!status)
        status = stallings_subgroup_image(&k, quotient, s->way_back, s->error);
    if (!status && !s->search->found(s->search->context, k))
        status = error_set(s->error, STALLINGS_IO, "an extension was refused");
    stallings_subgroup_free(quotient);
    stallings_subgroup_free(k);
    return status;
}

static bool count_quotient(void *context, quotients *q, bool rank_rose)
{
    (void)q;
    ((sieve *)context)->total += !rank_rose;
    return true;
}

static bool test_quotient(void *context, quotients *q, bool rank_rose)
{
    sieve *s = context;
    if (rank_rose)
        return true;
    if (s->done++ % TESTS_BETWEEN_REPORTS == 0 && s->search->progress)
        s->search->progress(s->search->context, s->done - 1, s->total);
    bool algebraic = q->vertices == q->h->vertices;
    stallings_subgroup *inside = NULL;
    if (!algebraic && !(s->status = rewrite(&inside, s, q)))
        s->status = minimize_fills(&algebraic, inside, s->error);
    stallings_subgroup_free(inside);
    if (algebraic)
        s->status = hand_over(s, q);
    return !s->status;
}

/* The quotients are counted first, so that too many are refused before any is tested. */
static stallings_status sift(sieve *s, const stallings_subgroup *least)
{
    int64_t max_steps = s->search->max_steps ? s->search->max_steps : STALLINGS_EXTENSION_STEPS;
    quotients q;
    if (quotients_init(&q, least)) {
        s->basis_letter = calloc((size_t)least->vertices * q.letters + 1, sizeof *s->basis_letter);
        s->component = calloc((size_t)least->vertices, sizeof *s->component);
    }
    if (!s->basis_letter || !s->component)
        s->status = error_no_memory(s->error);
    else if (!quotients_search(&q, max_steps, count_quotient, s))
        s->status = error_set(s->error, STALLINGS_LIMIT,
                              "the graph has %d vertices once minimized, and listing its quotients "
                              "is over the limit of %" PRId64 " steps",
                              least->vertices, max_steps);
    else
        quotients_search(&q, INT64_MAX, test_quotient, s);
    free(s->basis_letter);
    free(s->component);
    quotients_clear(&q);
    return s->status;
}

stallings_status stallings_subgroup_extensions(const stallings_extension_search *search,
                                               const stallings_subgroup *h, stallings_error *error)
{
    stallings_subgroup *least = NULL;
    stallings_words *way_back = NULL;
    buffer run = {0};
    stallings_status status = minimize(&least, &run, h, error);
    if (!status && stallings_subgroup_edges(least) > STALLINGS_EXTENSION_EDGES)
        status = error_set(error, STALLINGS_LIMIT,
                           "the graph has %" PRId64 " edges once minimized, over the limit of %d "
                           "for extensions",
                           stallings_subgroup_edges(least), STALLINGS_EXTENSION_EDGES);
    if (!status)
        status = moves_compose(&way_back, &run, h->ambient_rank, true, error);
    if (!status)
        status = sift(&(sieve){search, way_back, .error = error}, least);
    buffer_clear(&run);
    stallings_words_free(way_back);
    stallings_subgroup_free(least);
    return status;
}
