/* Packing the tables among the last few levels of the free group's search. It is classes.h with the
 * slots filled in their order, which is the order that a block needs, and it makes storing twice as
 * fast. Part of the vector kernel: vector.h includes it. */

/* A packer takes a table row by row. Four short columns are interleaved as vectors; with any other
 * shape, a copy in that form is kept up to date. */
HOT bool interleaves(int letters)
{
    return letters == 4 && 4 * WIDTH <= PACKER_SLACK;
}

HOT uint8_t *rows_copy(const sims *s)
{
    return (uint8_t *)s->table.spare;
}

HOT void copy_edge(sims *s, int v, int x, int u, int letters)
{
    if (interleaves(letters))
        return;
    uint8_t *rows = rows_copy(s);
    rows[(v - 1) * letters + x] = (uint8_t)(u - 1);
    rows[(u - 1) * letters + (x ^ 1)] = (uint8_t)(v - 1);
}

HOT void write_rows(uint8_t *restrict to, const sims *s, int letters)
{
    if (!interleaves(letters)) {
        memcpy(to, rows_copy(s), (size_t)letters * (size_t)s->max_index);
        return;
    }
    vec columns[4];
#pragma GCC unroll 4
    for (int x = 0; x < 4; x++)
        columns[x] = lookup(*column(s, x), lane_numbers() + 1) - 1;
    for (int v = 0; v < WIDTH; v++)
#pragma GCC unroll 4
        for (int x = 0; x < 4; x++)
            to[4 * v + x] = ((const uint8_t *)columns)[x * WIDTH + v];
}

HOT void pack_table(sims *s, const sims_node *node, tally_cell *sum, int letters)
{
    census_yield *yield = s->tree.yield;
    uint8_t *to =
        packer_place(&yield->packer, &yield->rows, s->results->line, letters / 2, s->max_index);
    if (to)
        write_rows(to, s, letters);
    sum->count++;
    sum->weight += !s->compares         ? 1
                   : node->undecided[0] ? sims_class_size(node)
                                        : (uint32_t)s->max_index;
}

static void list_of_rank_2(sims *s, sims_node *node, int missing, tally_cell *sum);
static void list_of_any_rank(sims *s, sims_node *node, int missing, tally_cell *sum);

/* The table has all its vertices, and no generator lacks just one of the `missing` edges. The
 * recursion is no deeper than SIMS_FEW_EDGES. */
HOT void list_completions(sims *s, sims_node *node, int missing, tally_cell *sum, int letters)
{
    find_empty_slot(s, node, letters);
    int v = node->v;
    int x = node->x;
    const vec ahead = *column(s, x);
    const vec back = *column(s, x ^ 1);
    uint64_t vertices = (~(uint64_t)0 >> (64 - s->max_index)) << 1;
    uint64_t others = zero_lanes(ahead) & vertices & ~((uint64_t)1 << v);
    uint64_t targets = zero_lanes(back) & vertices;
    bool ends_generator = (others & (others - 1)) == 0;
    missing -= 1 + ends_generator;
    for (uint64_t rest = targets; rest; rest &= rest - 1) {
        int u = __builtin_ctzll(rest);
        vec new_ahead = ahead | in_lane(v, u);
        vec new_back = back | in_lane(u, v);
        copy_edge(s, v, x, u, letters);
        if (ends_generator) {
            int unused = __builtin_ctzll(targets ^ (rest & -rest));
            new_ahead |= in_lane(__builtin_ctzll(others), unused);
            new_back |= in_lane(unused, __builtin_ctzll(others));
            copy_edge(s, __builtin_ctzll(others), x, unused, letters);
        }
        *column(s, x) = new_ahead;
        *column(s, x ^ 1) = new_back;
        sims_node child;
        inherit(&child, node);
        if (s->compares && !bases_allow(s, &child))
            continue;
        if (missing)
            (letters == 4 ? list_of_rank_2 : list_of_any_rank)(s, &child, missing, sum);
        else
            pack_table(s, &child, sum, letters);
    }
    *column(s, x) = ahead;
    *column(s, x ^ 1) = back;
}

static void list_of_rank_2(sims *s, sims_node *node, int missing, tally_cell *sum)
{
    list_completions(s, node, missing, sum, 4);
}

static void list_of_any_rank(sims *s, sims_node *node, int missing, tally_cell *sum)
{
    list_completions(s, node, missing, sum, s->letters);
}

HOT bool pack_completions(sims *s, const sims_node *node)
{
    int missing = s->letters / 2 * s->max_index - node->edges;
    if (!missing)
        return false;
    for (int i = 0; i < node->edges && !interleaves(s->letters); i++)
        copy_edge(s, s->trail[i].v, s->trail[i].x, s->trail[i].u, s->letters);
    sims_node top = *node;
    tally_cell sum = {0};
    (s->letters == 4 ? list_of_rank_2 : list_of_any_rank)(s, &top, missing, &sum);
    s->tree.work += 5 * (uint64_t)sum.count;
    index_results_count(s->results, s->tree.yield, s->max_index, sum.count, sum.weight);
    return true;
}
