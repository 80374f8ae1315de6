/* Comparing a table's choices with those that it makes from other bases. A rival waits at the first
 * slot that is empty from its base, so most cost one look at each node. */
#include "core/search/forcing/search.h"

/* Gives the block of u, as seen from there, the numbers from `first` on. */
static void number_block(forcing *f, int base, int first, int u)
{
    uint8_t *at = f->vertex_from[base] + first;
    uint8_t *number = f->number_from[base];
    number[at[0] = (uint8_t)u] = (uint8_t)first;
    const trace_edge *e = (const void *)f->block.data;
    for (int next = 1; next < f->block_size; e++) {
        if (e->u == next)
            number[at[e->u] = f->traces.to[e->x][at[e->v]]] = (uint8_t)(first + next++);
    }
    f->tree.work += (uint64_t)f->block_size / 4;
}

/* Negative or positive if the rival's choices are known to be less or greater. */
static inline int follow_choices(forcing *f, rival *r, int depth)
{
    const uint8_t *at = f->vertex_from[r->base];
    const uint8_t *number = f->number_from[r->base];
    for (; r->choices < depth; r->choices++) {
        const forcing_node *node = &f->path[r->choices];
        int u = f->traces.to[node->x][at[node->v]];
        if (!u)
            break;
        int known = node->mark.vertices;
        int choice = number[u] <= known && at[number[u]] == u ? number[u] : known + 1;
        if (choice != node->choice)
            return choice - node->choice;
        if (choice > known)
            number_block(f, r->base, choice, u);
    }
    return 0;
}

static inline bool keep_rival(forcing *f, forcing_node *node, rival r, int depth)
{
    int sign = follow_choices(f, &r, depth);
    *node->rivals_end = r;
    node->rivals_end += sign == 0;
    return sign >= 0;
}

static bool meet_base(forcing *f, forcing_node *node, int base, int depth)
{
    node->met[base / 64] |= (uint64_t)1 << base % 64;
    number_block(f, base, 1, base);
    return keep_rival(f, node, (rival){(uint16_t)base, 0}, depth);
}

/* With an anchor, a base is a rival once its cycle has closed. */
static bool meet_anchored_bases(forcing *f, forcing_node *node, int depth)
{
    if (node->anchors_left == f->anchor->left[f->anchor_length])
        return true;
    node->anchors_left = f->anchor->left[f->anchor_length];
    f->tree.work += (uint64_t)(node->mark.vertices * f->anchor->length) / 4;
    for (int base = 2; base <= node->mark.vertices; base++)
        if (!(node->met[base / 64] >> base % 64 & 1) &&
            forcing_follow_anchor(f, base, &(trace_edge){0}) == f->anchor_length &&
            !meet_base(f, node, base, depth))
            return false;
    return true;
}

bool forcing_compare_bases(forcing *f, int depth)
{
    forcing_node *node = &f->path[depth];
    const forcing_node *parent =
        depth ? node - 1
              : &(forcing_node){.mark.vertices = 1, .rivals = f->rivals, .rivals_end = f->rivals};
    node->rivals = node->rivals_end = parent->rivals_end;
    for (const rival *r = parent->rivals; r < node->rivals; r++)
        if (!keep_rival(f, node, *r, depth))
            return false;
    f->tree.work += 1 + (uint64_t)(node->rivals_end - node->rivals) / 2;
    if (f->anchor)
        return meet_anchored_bases(f, node, depth);
    for (int base = parent->mark.vertices + 1; base <= node->mark.vertices; base++)
        if (!meet_base(f, node, base, depth))
            return false;
    return true;
}
