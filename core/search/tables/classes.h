/* Counting the conjugacy classes among the last few levels of the free group's search, where nearly
 * all its nodes are. With no relator, new vertex or position to mind, a node costs little more than
 * the comparison of bases. Part of the vector kernel: vector.h includes it. */

/* The first generator from the letter x on that lacks edges, with the vertices that lack them and
 * that lack their inverses. *open is 0 if there is none. */
HOT int find_open_generator(const sims *s, int x, uint64_t *open, uint64_t *targets)
{
    uint64_t vertices = (~(uint64_t)0 >> (64 - s->max_index)) << 1;
    for (*open = 0; x < s->letters && (*open = zero_lanes(*column(s, x)) & vertices) == 0;)
        x += 2;
    if (*open)
        *targets = zero_lanes(*column(s, x + 1)) & vertices;
    return x;
}

/* Completes the table one generator after another, from the one with the letter x, which lacks the
 * edges from `open` to `targets`. The recursion is no deeper than SIMS_FEW_EDGES. */
static void complete_classes(sims *s, const sims_node *node, int x, uint64_t open, uint64_t targets,
                             tally_cell *sum)
{
    int v = __builtin_ctzll(open);
    uint64_t others = open & (open - 1);
    bool ends_generator = (others & (others - 1)) == 0;
    int next_x = x;
    uint64_t next_open = others;
    uint64_t next_targets = 0;
    if (ends_generator)
        next_x = find_open_generator(s, x + 2, &next_open, &next_targets);
    const vec ahead = *column(s, x);
    const vec back = *column(s, x + 1);
    for (uint64_t rest = targets; rest; rest &= rest - 1) {
        int u = __builtin_ctzll(rest);
        uint64_t unused = targets ^ (rest & -rest);
        vec new_ahead = ahead | in_lane(v, u);
        vec new_back = back | in_lane(u, v);
        if (ends_generator) {
            new_ahead |= in_lane(__builtin_ctzll(others), __builtin_ctzll(unused));
            new_back |= in_lane(__builtin_ctzll(unused), __builtin_ctzll(others));
        }
        *column(s, x) = new_ahead;
        *column(s, x + 1) = new_back;
        sims_node child;
        inherit(&child, node);
        if (!bases_allow(s, &child))
            continue;
        if (next_open) {
            complete_classes(s, &child, next_x, next_open, ends_generator ? next_targets : unused,
                             sum);
            continue;
        }
        sum->count++;
        sum->weight += child.undecided[0] ? sims_class_size(&child) : (uint32_t)s->max_index;
    }
    *column(s, x) = ahead;
    *column(s, x + 1) = back;
}

/* With all its vertices made, a table is canonical in whatever order it is completed. */
HOT bool count_classes(sims *s, const sims_node *node)
{
    uint64_t open = 0;
    uint64_t targets = 0;
    int x = find_open_generator(s, 0, &open, &targets);
    if (!open)
        return false;
    tally_cell sum = {0};
    complete_classes(s, node, x, open, targets, &sum);
    s->tree.work += 3 * (uint64_t)sum.count;
    index_results_count(s->results, s->tree.yield, s->max_index, sum.count, sum.weight);
    return true;
}
