#include "core/group/invariants/tree.h"

#include "core/finite/order/forest.h"
#include "core/linear/sparse/triangle.h"

#include <stdlib.h>

static void label_edge(schreier_letter *label, const coset_action *a, size_t e, schreier_letter y)
{
    size_t letters = action_letters(a);
    label[2 * e] = y;
    label[(size_t)a->to[2 * e] * letters + 2 * e % letters + 1] = y == SCHREIER_TREE ? y : y + 1;
}

void tree_label_edges(schreier_letter *label, const coset_action *a)
{
    for (size_t e = 0; e < tree_edges(a); e++)
        label_edge(label, a, e, (schreier_letter)(2 * e));
}

/* Puts edge e in the tree if it joins two of its parts. */
static void offer_edge(schreier_letter *label, const coset_action *a, point *parts, size_t e)
{
    if (partition_join(parts, (point)(e / (size_t)a->ambient_rank), a->to[2 * e]))
        label_edge(label, a, e, SCHREIER_TREE);
}

/* The tree is taken from the edges that a triangle leaves for its remainder. But first it takes
 * what it can of a loop that goes round much of the cover, whose long row would spoil a band. */
bool tree_choose(schreier_letter *label, const coset_action *a, const sparse_matrix *loops,
                 computation *c)
{
    size_t n = (size_t)a->degree;
    size_t long_loop = n / 8 + 256;
    sparse_rows rows = {0};
    sparse_rows transposed = {0};
    triangle order = {0};
    point *parts = points_in_order(computation_array(c, n, sizeof *parts), n);
    bool ok = parts && sparse_copy(&rows, loops, true, c) &&
              (!rows.starts || (rows_transpose(&transposed, &rows, c) &&
                                triangle_find(&order, &rows, &transposed, TRIANGLE_ANY, c)));
    for (size_t i = 0; ok && rows.starts && i < rows.count; i++)
        for (size_t k = 0; rows_length(&rows, i) > long_loop && k < rows_length(&rows, i); k++)
            offer_edge(label, a, parts, rows_first(&rows, i)[k].column);
    for (size_t j = tree_edges(a); ok && j-- > 0;)
        offer_edge(label, a, parts, order.columns ? order.columns[j] : j);
    for (size_t e = 0, next = 0; ok && e < tree_edges(a); e++)
        if (label[2 * e] != SCHREIER_TREE)
            label_edge(label, a, e, (schreier_letter)(2 * next++));
    free(parts);
    triangle_clear(&order);
    rows_clear(&transposed);
    rows_clear(&rows);
    return ok;
}
