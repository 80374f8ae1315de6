/* Which slot to fill next. This decides the positions, so a change to it is a new method. */
#include "core/search/forcing/search.h"

int forcing_follow_anchor(const forcing *f, int v, trace_edge *empty)
{
    const letter *word = f->traces.letter_at + f->anchor->first;
    int at = v;
    for (int turns = 1;; turns++) {
        for (int i = 0; i < f->anchor->length; i++) {
            *empty = (trace_edge){word[i], (uint8_t)at};
            if (!(at = f->traces.to[word[i]][at]))
                return 0;
        }
        if (at == v || turns == f->anchor_length)
            return at == v ? turns : turns + 1;
    }
}

/* What a path is worth that lacks n edges before it must close. Nearby weights do about as well. */
#define WEIGHT(n) ((1 << 18) / (((n) + 1) * ((n) + 3)))
#define WEIGHTS_4(n) WEIGHT(n), WEIGHT((n) + 1), WEIGHT((n) + 2), WEIGHT((n) + 3)
#define WEIGHTS_16(n) WEIGHTS_4(n), WEIGHTS_4((n) + 4), WEIGHTS_4((n) + 8), WEIGHTS_4((n) + 12)
enum { MOST_LACKING = 63 };
static const int32_t weights[] = {WEIGHTS_16(0), WEIGHTS_16(16), WEIGHTS_16(32), WEIGHTS_16(48)};

/* Where few points move, a short path is likely to close on a fixed one. */
static inline int32_t weigh(const trace_rule *r, int32_t size)
{
    bool is_short = r->is_counted && size <= r->length && r->left[1];
    int32_t lack = (is_short ? r->length : r->limit) - size;
    return weights[lack < MOST_LACKING ? lack : MOST_LACKING];
}

/* The sum over the paths that end or start at an empty slot. */
static inline int32_t urgency(const traces *t, int v, int x)
{
    const trace_end *ends = t->ends + (v << t->shift);
    const trace_step *steps = t->steps;
    int32_t sum = 0;
    for (int i = t->first_step[x]; i < t->first_step[x + 1]; i++)
        sum += weigh(steps[i].rule, ends[steps[i].place].size);
    for (int i = t->first_step[x ^ 1]; i < t->first_step[(x ^ 1) + 1]; i++)
        sum += weigh(steps[i].rule, ends[steps[i].next].size);
    return sum;
}

/* The most urgent slot, and of those the first in the table. */
static void choose_urgent_slot(forcing *f, forcing_node *node)
{
    const traces *t = &f->traces;
    int64_t best = 0;
    uint64_t looked = 0;
    for (int x = 0; x < t->letters; x++) {
        for (int first = 1; first <= t->now.vertices; first += 8) {
            for (uint64_t empty = traces_empty_slots(t, x, first); empty; empty &= empty - 1) {
                int v = first + __builtin_ctzll(empty) / 8;
                int64_t key = (int64_t)urgency(t, v, x) << 32 | (uint32_t) ~(v << 16 | x);
                best = key > best ? key : best;
                looked++;
            }
        }
    }
    node->v = best ? (int)(~(uint32_t)best >> 16) : 0;
    node->x = best ? (int)(~(uint32_t)best & UINT16_MAX) : 0;
    f->tree.work += looked * (uint64_t)(t->places + t->letters) / (uint64_t)t->letters / 2 +
                    (uint64_t)(t->letters * t->now.vertices) / 16;
}

bool forcing_choose_slot(forcing *f, forcing_node *node)
{
    trace_edge slot = {0};
    if (!node->is_anchored) {
        int turns = forcing_follow_anchor(f, 1, &slot);
        node->v = slot.v;
        node->x = slot.x;
        node->is_anchored = turns == f->anchor_length;
        if (!node->is_anchored)
            return turns == 0;
    }
    choose_urgent_slot(f, node);
    return true;
}
