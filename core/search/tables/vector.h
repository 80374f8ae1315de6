/* The kernel for tables whose columns fit in a vector, compiled once for each instruction set.
 *
 * A lane stands for a vertex, so one shuffle by a column moves every vertex along a letter: all the
 * bases are compared at once, and a relator is traced from every vertex at once. The including file
 * defines WIDTH, the type `vec` of that many bytes, and
 *
 *   lookup(column, at)   column[at[i]] in lane i
 *   least(a, b)          the lesser in each lane
 *   zero_lanes(a)        a bit for each lane that is 0 */
#include "core/search/tables/descent.h"

#define ALL_LANES (~(uint64_t)0 >> (64 - WIDTH))

enum { LETTERS_BETWEEN_LOOKS = 32 };

static inline vec *column(const sims *s, int x)
{
    return (vec *)(void *)s->columns + x;
}

static inline vec lane_numbers(void)
{
    static const _Alignas(64) uint8_t numbers[64] = {
        0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
        22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43,
        44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63};
    return *(const vec *)(const void *)numbers;
}

/* Each vertex in its own lane. */
static inline vec every_vertex(int vertices)
{
    return lane_numbers() & (vec)(lane_numbers() <= (uint8_t)vertices);
}

static inline vec in_lane(int lane, int value)
{
    return (vec)(lane_numbers() == (uint8_t)lane) & (uint8_t)value;
}

/* Writes the whole column: reading a vector just after one of its bytes was written stalls. */
HOT void put(sims *s, int x, int v, int u)
{
    *column(s, x) |= in_lane(v, u);
}

/* Each node on the path has a table of its own. */
HOT void branch_table(sims *s, int letters)
{
    vec *parent = column(s, 0);
#pragma GCC unroll 4
    for (int x = 0; x < letters; x++)
        parent[letters + x] = parent[x];
    s->columns = (uint8_t *)(parent + letters);
}

HOT void restore_table(sims *s, int depth, int letters)
{
    s->columns = s->tables + depth * letters * WIDTH;
    s->edges = s->path[depth].edges;
}

/* The lanes beyond the last vertex are all open; so is one imagined beyond the last lane. */
HOT int next_open(const sims *s, int x, int after, int last)
{
    (void)last;
    return after + 1 +
           __builtin_ctzll((zero_lanes(*column(s, x)) >> 1 | (uint64_t)1 << (WIDTH - 1)) >> after);
}

/* With no branch, since none could be predicted: if there is no such edge, it writes zeros. */
HOT void close_last_gap(sims *s, int x, int last)
{
    uint64_t open = zero_lanes(*column(s, x)) & (~(uint64_t)0 >> (63 - last)) & ~(uint64_t)1;
    int is_last = (open != 0) & ((open & (open - 1)) == 0);
    int v = next_open(s, x, 0, last) & -is_last;
    int u = next_open(s, x + 1, 0, last) & -is_last;
    add_edge(s, v, x, u);
    s->edges -= 1 - is_last;
}

HOT void find_empty_slot(const sims *s, sims_node *node, int letters)
{
    int first = INT32_MAX;
#pragma GCC unroll 4
    for (int x = 0; x < letters; x++) {
        int slot = next_open(s, x, 0, node->vertices) << 8 | x;
        first = slot < first ? slot : first;
    }
    node->v = first >> 8;
    node->x = first & 0xff;
}

/* Makes v.x = u for the vertices in each of the lanes. */
static bool force_lanes(sims *s, uint64_t lanes, vec from, int x, vec to)
{
    for (; lanes; lanes &= lanes - 1)
        if (!force_edge(s, from[__builtin_ctzll(lanes)], x, to[__builtin_ctzll(lanes)]))
            return false;
    return true;
}

/* Goes on with a backward trace from letter i, given the forward one. */
HOT bool close_gaps(sims *s, const table_step *word, ptrdiff_t i, vec behind)
{
    const vec *ahead = s->traces;
    const vec *columns = column(s, 0);
#pragma GCC unroll 4
    for (; i >= 0; i--) {
        uint64_t gaps =
            zero_lanes(least(least(ahead[i], behind), ahead[i + 1] ^ behind)) ^ ALL_LANES;
        if (__builtin_expect(gaps != 0, 0) &&
            !force_lanes(s, gaps, ahead[i], word[i].forth, behind))
            return false;
        behind = lookup(columns[word[i].back], behind);
    }
    return true;
}

/* Traces w forwards and backwards from every vertex. Wherever the two are one letter apart, that
 * letter must join them; a loop that closes wrongly shows up the same way. */
HOT bool trace(sims *s, const table_word *w, vec start)
{
    vec *ahead = s->traces;
    const vec *columns = column(s, 0);
    const table_step *word = w->steps;
    int length = (int)w->length;
    int reach = 0;
    /* In a long relator, every trace may have met an empty slot well before the end. */
    for (vec at = ahead[0] = start; reach < length && zero_lanes(at) != ALL_LANES;) {
        int stop = reach + LETTERS_BETWEEN_LOOKS < length ? reach + LETTERS_BETWEEN_LOOKS : length;
#pragma GCC unroll 4
        for (ptrdiff_t i = reach; i < stop; i++)
            ahead[i + 1] = at = lookup(columns[word[i].forth], at);
        reach = stop;
    }
    s->tree.work += (uint64_t)reach / 8;
    vec behind = start;
    int i = length - 1;
    for (; i >= reach; i--) {
        behind = lookup(columns[word[i].back], behind);
        if (i % 16 == 0 && zero_lanes(behind) == ALL_LANES)
            return true;
    }
    return close_gaps(s, word, i, behind);
}

/* The same for a power u^k. Its loops are traced from every vertex, so a gap in any copy of u is
 * also one in the first, and the others can be crossed as one permutation. */
HOT bool trace_power(sims *s, const table_word *w, vec start)
{
    vec *ahead = s->traces;
    const vec *columns = column(s, 0);
    const table_step *word = w->steps;
    vec undo = ahead[0] = start;
    for (size_t i = 0; i < w->period; i++) {
        ahead[i + 1] = lookup(columns[word[i].forth], ahead[i]);
        undo = lookup(undo, columns[word[i].back]);
    }
    s->tree.work += (uint64_t)w->period / 4;
    vec behind = undo;
    for (uint32_t crossed = 2 * w->period; crossed < w->length; crossed += w->period)
        behind = lookup(undo, behind);
    return close_gaps(s, word, w->period - 1, behind);
}

HOT bool deduce(sims *s, const sims_node *node, int since)
{
    vec start = every_vertex(node->vertices);
    /* A relator of one letter acts on a new vertex, whichever edge made it. */
    uint64_t changed = node->relators && s->relators->word.length == 1 ? ~(uint64_t)0 : 0;
    for (;; changed = 0) {
        for (; since < s->edges; since++)
            changed |= generator_bit(s->trail[since].x);
        if (!changed)
            return true;
        for (const sims_relator *r = s->relators; r < s->relators + node->relators; r++)
            if ((r->generators & changed) &&
                !(r->word.period < r->word.length ? trace_power(s, &r->word, start)
                                                  : trace(s, &r->word, start)))
                return false;
    }
}

HOT bool closes_anywhere(const sims *s, const letter *word, size_t length, int vertices)
{
    vec start = every_vertex(vertices);
    vec at = start;
    for (size_t i = 0; i < length; i++)
        at = lookup(*column(s, word[i]), at);
    return zero_lanes(at ^ start) & ~zero_lanes(start);
}

/* Lane v follows the conjugate at v: it renumbers the cosets from there, taking our table's edges
 * in their order. While its table agrees with ours, the vertex that it numbers k is seen[k]. Where
 * ours has the entry e.u, its own entry is less if that vertex is among those numbered before e.u,
 * equal if it is seen[e.u], and otherwise greater; if the slot is empty, nothing is decided yet. */
HOT bool bases_allow(sims *s, sims_node *node)
{
    vec seen[WIDTH];
    int labelled = 1;
    uint64_t agreeing = node->undecided[0];
    uint64_t greater = 0;
    seen[1] = lane_numbers();
    for (int i = 0; agreeing && has_edge(s, node, i); i++) {
        sims_edge e = s->list[i];
        vec u = lookup(*column(s, e.x), e.v <= labelled ? seen[e.v] : (vec){0});
        if (e.u > labelled)
            seen[++labelled] = u;
        vec earlier = seen[1] ^ u;
        for (int k = 2; k < e.u && k <= labelled; k++)
            earlier = least(earlier, seen[k] ^ u);
        agreeing &= ~zero_lanes(u);
        if (e.u > 1 && (agreeing & zero_lanes(earlier)))
            return false;
        uint64_t same = zero_lanes(seen[e.u <= labelled ? e.u : 1] ^ u);
        greater |= agreeing & ~same;
        agreeing &= same;
    }
    node->undecided[0] &= ~greater;
    return !(greater && s->normal);
}

#include "core/search/tables/classes.h"
#include "core/search/tables/listing.h"
