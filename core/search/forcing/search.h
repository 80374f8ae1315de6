/* The state of the search by forcing. */
#ifndef CORE_SEARCH_FORCING_SEARCH_H
#define CORE_SEARCH_FORCING_SEARCH_H

#include "core/census/tree.h"
#include "core/search/forcing/tracing.h"
#include "core/search/problem/results.h"

/* Another base, from which the table has so far made the same choices. */
typedef struct {
    uint16_t base, choices;
} rival;

typedef struct {
    trace_mark mark;
    int v, x;   /* the slot to fill; v is 0 when the table is complete */
    int choice; /* what it holds in the child now on the path */
    bool is_anchored;
    int32_t anchors_left;
    uint64_t met[TRACES_COLUMN / 64]; /* the bases that are or were rivals */
    rival *rivals, *rivals_end;
} forcing_node;

typedef struct {
    tree tree;
    index_results *results;
    const stallings_words *images; /* the user's generators in the search's, or NULL */
    traces traces;
    forcing_node *path;
    uint8_t *digits;

    /* The base lies on a cycle of this rule with this length; or NULL. */
    const trace_rule *anchor;
    int anchor_length;

    /* The edges of the vertices that come at once, counted from 0. The first that reaches a vertex
     * starts from an earlier one. */
    int block_size;
    buffer block;

    /* From each base: the vertex that has each number, and each vertex's number. A number that is
     * not the other's inverse is left over from another branch. */
    uint8_t (*vertex_from)[TRACES_COLUMN], (*number_from)[TRACES_COLUMN];
    rival *rivals;

    table table;
} forcing;

extern const tree_moves forcing_moves;

/* Brings the rivals of the node at `depth` up to date from its parent's. False if one is less. */
bool forcing_compare_bases(forcing *f, int depth);

/* Sets the node's slot. False if the base cannot be on the anchor. */
bool forcing_choose_slot(forcing *f, forcing_node *node);

/* Where the anchor's word leads from v, over and over, until it returns to v or has been read
 * anchor_length times. Returns how often it was read, or 0 and the empty slot that it met. */
int forcing_follow_anchor(const forcing *f, int v, trace_edge *empty);

#endif
