/* A partial coset table that knows how far each word can be traced in it.
 *
 * A rule is a word and the lengths that its cycles may have: a relator w^m allows w the divisors of
 * m. A corner is a vertex with a place in a rule's word, and an edge with that place's letter leads
 * on to another corner. So the corners fall into traces, which are paths until they close. The two
 * ends of a path know each other and its size, so an edge costs O(1) for each occurrence of its
 * letter in the rules, and shows at once whether a path must now close or never can.
 *
 * Vertices count from 1, and 0 is an empty slot. */
#ifndef CORE_SEARCH_FORCING_TRACING_H
#define CORE_SEARCH_FORCING_TRACING_H

#include "core/search/problem/problem.h"

enum { TRACES_MAX_PLACES = 2048, TRACES_COLUMN = CENSUS_MAX_INDEX + 1 };

/* The fields that change are all int32_t, for the log. */
typedef struct {
    int32_t first, length;       /* its places */
    bool is_counted;             /* cycles are used up as they close, and few points may move */
    int32_t limit;               /* the corners in the longest cycle that is left */
    int32_t spare;               /* the corners that may still join traces longer than the word */
    int32_t left[TRACES_COLUMN]; /* the cycles of each length that may still close */
} trace_rule;

typedef struct {
    uint32_t place, next; /* and the one after it, around the word */
    trace_rule *rule;
} trace_step;

typedef struct {
    int32_t mate, size; /* the path's other end and its corners, if this corner is an end */
} trace_end;

typedef struct {
    letter x;
    uint8_t v, u; /* v.x = u */
} trace_edge;

typedef struct {
    int32_t *at;
    int32_t old[2]; /* of at[0] and at[1] */
} trace_change;

/* A state to come back to. */
typedef struct {
    int vertices, edges;
    size_t changes;
} trace_mark;

typedef struct {
    int letters, max_index;
    int rule_count, places, shift; /* a corner is vertex << shift | place */
    trace_rule *rules;
    letter *letter_at; /* each place */
    trace_step *steps; /* those with the letter x are from first_step[x] to first_step[x + 1] */
    int *first_step;

    trace_mark now;
    int joined;                   /* the edges before this one have joined their corners */
    uint8_t (*to)[TRACES_COLUMN]; /* to[x][v] */
    trace_end *ends;
    trace_edge *trail;
    trace_change *log;
    uint64_t work; /* joins so far */
} traces;

/* Whether the problem's relators are short enough to be rules. */
bool traces_fit(const index_problem *p);

/* An empty table, with rules for the relators, and for as many of the cycle types and excluded
 * words as there is room for. False when memory runs out; clearing is then still allowed. */
bool traces_init(traces *t, const index_problem *p);
void traces_clear(traces *t);

/* The rule of a word, or NULL. */
const trace_rule *traces_find_rule(const traces *t, const letter *word, size_t length);

/* Bit 8i + 7 for each i below 8 such that first + i is a vertex with no x-edge. `first` is one. */
static inline uint64_t traces_empty_slots(const traces *t, int x, int first)
{
    const uint64_t low_bits = UINT64_MAX / UINT8_MAX * INT8_MAX;
    uint64_t slots;
    memcpy(&slots, (const uint8_t *)t->to + x * TRACES_COLUMN + first, sizeof slots);
    slots = le64toh(slots);
    int beyond = first + 7 - t->now.vertices;
    return ~(((slots & low_bits) + low_bits) | slots | low_bits) &
           UINT64_MAX >> 8 * (beyond > 0 ? beyond : 0);
}

/* These return false on a contradiction, after which the table is only fit to be taken back. */

/* There is room for it. */
bool traces_add_vertex(traces *t);

/* Makes v.x = u, unless the table says otherwise. */
bool traces_add_edge(traces *t, int v, int x, int u);

/* Adds all that the rules force. */
bool traces_settle(traces *t);

/* The mark is that of a settled table. */
void traces_take_back(traces *t, trace_mark mark);

#endif
