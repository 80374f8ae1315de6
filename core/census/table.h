/* A small folded graph as a dense table, for what the searches do with each subgroup they meet:
 * compare base vertices and write the stored row. Nothing is allocated per subgroup. */
#ifndef CORE_CENSUS_TABLE_H
#define CORE_CENSUS_TABLE_H

#include "core/census/row.h"
#include "core/word/letter.h"

enum { TABLE_NONE = 0xffff, TABLE_MAX_VERTICES = 60000 };

typedef struct {
    uint16_t v, u;
    letter x; /* v.x = u */
} table_edge;

typedef struct {
    int letters; /* twice the ambient rank */
    int vertices;
    uint16_t *to; /* to[v * letters + x], or TABLE_NONE */

    /* Scratch. */
    uint16_t *spare, *label, *order, *depth, *parent;
    letter *arrival, *word;
    table_edge *edges;
    buffer text;
} table;

bool table_init(table *t, int ambient_rank, int max_vertices);
void table_clear(table *t);

/* Adds a vertex with no edges and returns it. O(rank). */
int table_add_vertex(table *t);

static inline void table_link(table *t, int v, int x, int u)
{
    t->to[v * t->letters + x] = (uint16_t)u;
    t->to[u * t->letters + (x ^ 1)] = (uint16_t)v;
}

/* Renumbers the vertices canonically from `base`. O(size). */
void table_rebase(table *t, int base);

/* The rest want a canonically numbered table. */

/* Negative, zero or positive as the table from `base` is less than, equal to or greater than t. */
int table_compare_base(table *t, int base);

/* Whether this is the table that stands for its conjugacy class among the subgroups whose basis
 * words have at most max_length letters: its base is on the cyclic core, and no base with a lesser
 * table also meets the bound. O(V size) at worst. */
bool table_leads_class(table *t, int max_length);

/* Turns a table whose base is on the cyclic core into its class's representative. */
void table_make_representative(table *t);

/* The number of conjugates of a subgroup of finite index. */
uint32_t table_conjugates(table *t);

/* Appends the stored row, given its conjugates, line and invariants in `r`. Linear in the table and
 * the text. */
void table_put_row(buffer *rows, table *t, row r);

/* Whether the row's texts are within ROW_MAX_TEXT. O(1) for a small table, else O(size). */
bool table_row_fits(table *t);

/* What comparing all the bases may take, in a search's steps. */
static inline uint64_t table_bases_work(const table *t)
{
    return (uint64_t)t->vertices * (uint64_t)t->vertices * (uint64_t)t->letters / 16;
}

#endif
