/* The state of a low-index search, shared by its kernels.
 *
 * A vertex is a coset of the subgroup being built, and vertex 1, the base, is the subgroup itself.
 * The column of a letter x is the partial permutation by which x acts on the cosets; a slot is one
 * entry of it, and an edge v.x = u fills two slots, that of x at v and that of x^-1 at u. Seen from
 * another base v, the same table is that of the conjugate subgroup that fixes v.
 *
 * 0 is an empty slot, which every letter leads back to: a word can be traced with no test at each
 * step. */
#ifndef CORE_SEARCH_TABLES_SEARCH_H
#define CORE_SEARCH_TABLES_SEARCH_H

#include "core/census/table.h"
#include "core/census/tree.h"
#include "core/group/cosets/relator_set.h"
#include "core/search/problem/results.h"

enum { SIMS_COLUMN_SIZE = CENSUS_MAX_INDEX + 1, SIMS_WIDEST_VECTOR = 64 };

/* With more, copying all the columns at each node costs more than vectors save. */
enum { SIMS_MOST_VECTOR_LETTERS = 32 };

/* A longer relator hardly ever closes in a partial table, and is checked on complete ones only. */
enum { SIMS_LONGEST_TRACED = 4096 };

typedef struct {
    table_word word;
    uint64_t generators; /* the generator_bit of each of its letters */
} sims_relator;

static inline uint64_t generator_bit(int x)
{
    return (uint64_t)1 << (x >> 1 & 63);
}

typedef struct {
    letter x;
    uint8_t v, u; /* v.x = u */
} sims_edge;

/* A node of the search. The table of each node on the path extends its parent's. */
typedef struct {
    int vertices;
    int edges;          /* in the trail */
    int listed;         /* edges in the list */
    int list_v, list_x; /* the slot where listing goes on */
    int relators;       /* in force */
    int v, x;           /* the first empty slot; v > vertices when the table is complete */
    int choice;         /* what the slot holds in the child now on the path */
    uint64_t undecided[SIMS_COLUMN_SIZE /
                       64]; /* the other bases whose tables may still equal this one */
} sims_node;

typedef struct {
    tree tree;
    const index_problem *problem;
    index_results *results;
    int letters, min_index, max_index;
    int max_length; /* of basis words, or 0 */
    bool normal, has_conditions;
    bool by_classes;     /* a table that leads its class stands for all its conjugates */
    bool compares;       /* bases, for normality or conjugacy */
    bool counts_blindly; /* only comparing bases can reject a table, and none is stored */
    bool packs_blindly;  /* the same, but they go to the yield's packer */

    uint8_t *columns; /* columns[x * width + v], where width is the kernel's */
    uint8_t *tables;  /* room for them: a vector kernel has a table for each node on the path */
    sims_node *path;
    sims_edge *trail; /* the edges in the order made, for undoing */
    int edges;

    /* The edges before the first empty slot, each from its end that comes first in the table. Their
     * far ends are the position. */
    sims_edge *list;
    uint8_t *digits;

    uint8_t parent[SIMS_COLUMN_SIZE], depth[SIMS_COLUMN_SIZE];
    letter arrival[SIMS_COLUMN_SIZE];

    /* The first `traced` of the set are also in `relators`, where a normal search adds its own. */
    relator_set set;
    int traced;
    sims_relator *relators;
    table_step *learnt;                       /* the words of those that are added */
    uint8_t (*most_cycles)[SIMS_COLUMN_SIZE]; /* of each length, for each cycle type */
    void *traces;                             /* a vector for each prefix of a relator */
    uint8_t *vectors;                         /* the block that holds `tables` and `traces` */
    table table;
} sims;

typedef struct {
    const char *name;
    int width; /* of a column; it holds one vertex fewer */
    bool (*is_supported)(void);
    tree_moves moves;
} sims_kernel;

extern const sims_kernel sims_portable, sims_ssse3, sims_avx2, sims_avx2_half, sims_avx512,
    sims_avx512_half, sims_neon;

/* What the kernels leave to common code. Each is told the width of a column. */

sims_relator sims_relator_of(table_word word);

/* Adds a complete table's result, if it has one. */
void sims_accept(sims *s, const sims_node *node, int width);

/* The bases still undecided in a complete table are its symmetries. */
uint32_t sims_class_size(const sims_node *node);

/* Counts all the completions of a table with few slots left, where no base is compared. */
void sims_count_completions(sims *s, const sims_node *node, int width);
enum { SIMS_FEW_EDGES = 10 };

/* In a normal subgroup, the loop through an edge closes at every vertex: makes it a relator. */
void sims_learn_relator(sims *s, sims_node *node, sims_edge e);

/* Whether the vertices at the greatest depth that an even length bound allows can still get all
 * their edges, which must come from the level above. */
bool sims_deepest_can_close(const sims *s, const sims_node *node, int width);

/* Whether the cycles and open paths of a partial table can still become those that are wanted. */
bool sims_fits_cycles(sims *s, const sims_node *node, int width);

#endif
