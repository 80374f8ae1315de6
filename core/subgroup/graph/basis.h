/* The breadth-first spanning tree of a subgroup's graph, which spells the Schreier transversal, and
 * the edges outside it, which spell the Nielsen basis. See docs/canonical-form.md. */
#ifndef CORE_SUBGROUP_GRAPH_BASIS_H
#define CORE_SUBGROUP_GRAPH_BASIS_H

#include "core/subgroup/graph/graph.h"

typedef struct {
    const stallings_subgroup *h;
    vertex *parent; /* NO_VERTEX for the base */
    int32_t *depth;
    letter *entry; /* the letter from the parent */
    size_t count;  /* the subgroup's rank */
    uint32_t *arc; /* of each basis word, in canonical order and direction */
    vertex *from;  /* where that arc starts */
    letter *word;  /* the word last spelled */
} basis;

/* False when memory runs out; clearing is then still allowed. O(E). */
bool basis_init(basis *b, const stallings_subgroup *h);
void basis_clear(basis *b);

/* Whether the arc, which leaves v, is an edge of the tree in either direction. O(1). */
static inline bool basis_in_tree(const basis *b, vertex v, uint32_t arc)
{
    vertex t = b->h->target[arc];
    letter x = b->h->label[arc];
    return (b->parent[t] == v && b->entry[t] == x) ||
           (b->parent[v] == t && b->entry[v] == letter_inverse(x));
}

/* Spell a word into b->word and return its length, in as many steps: the shortlex-least word from
 * the base to v, and basis word i. */
size_t basis_spell_path(basis *b, vertex v);
size_t basis_spell_word(basis *b, size_t i);

/* A list of the one word t(u) t(v)^-1, where t(u) leads to u in g and t(v) to v in h. O(E). */
stallings_status basis_path_quotient(stallings_words **word, const stallings_subgroup *g, vertex u,
                                     const stallings_subgroup *h, vertex v, stallings_error *error);

/* As stallings_subgroup_write_transversal, but as a JSON array of strings. */
stallings_status basis_write_transversal_json(stallings_sink sink, void *context,
                                              const stallings_subgroup *h, stallings_error *error);

#endif
