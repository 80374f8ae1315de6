/* Subgroups by their definitions, slowly, to hold the library to. None of core/subgroup is used. */
#ifndef TESTS_SUPPORT_NAIVE_H
#define TESTS_SUPPORT_NAIVE_H

#include "core/word/words.h"

/* A canonically numbered graph, in one block that the caller frees. */
typedef struct {
    int rank, vertices;
    int target[]; /* a row to each vertex, an entry to each letter; `vertices` for no edge */
} naive;

/* Folds one pair of edges at a time. The edges are used up. */
naive *naive_fold_edges(stallings_edge *edges, size_t count, int base, int rank);
naive *naive_fold(const stallings_words *words);

/* These live until the test ends. */
const char *naive_canonical(const naive *g);
const char *naive_transversal(const naive *g);
const char *naive_json(const naive *g);

/* By numbering the graph from every vertex. */
naive *naive_class_rep(const naive *g);
naive *naive_normalizer(const naive *g);
int naive_conjugates(const naive *g);

/* By building the whole product graph. */
naive *naive_intersect(const naive *g, const naive *h);
bool naive_is_malnormal(const naive *g);

#endif
