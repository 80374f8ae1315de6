#include "core/search/forcing/tracing.h"

/* Two fields are saved at once, since a path's end has two. */
static inline void save(traces *t, int32_t *at)
{
    trace_change *change = &t->log[t->now.changes++];
    change->at = at;
    memcpy(change->old, at, sizeof change->old);
}

static inline bool add_edge(traces *t, int v, int x, int u)
{
    if (t->to[x][v] | t->to[x ^ 1][u])
        return t->to[x][v] == u;
    t->to[x][v] = (uint8_t)u;
    t->to[x ^ 1][u] = (uint8_t)v;
    t->trail[t->now.edges++] = (trace_edge){(letter)x, (uint8_t)v, (uint8_t)u};
    return true;
}

bool traces_add_edge(traces *t, int v, int x, int u)
{
    return add_edge(t, v, x, u);
}

/* Closes a path that can grow no more. */
static inline bool check_path(traces *t, const trace_rule *r, int32_t head, int32_t tail,
                              int32_t size)
{
    if (size < r->limit && (size != r->length || r->spare >= size))
        return true;
    return size <= r->limit &&
           add_edge(t, tail >> t->shift, t->letter_at[tail & ((1 << t->shift) - 1)],
                    head >> t->shift);
}

/* After a rule has grown stricter. The edges still to be joined will check their own paths. */
static bool check_paths(traces *t, const trace_rule *r)
{
    t->work += (uint64_t)(t->now.vertices * r->length) / 2;
    for (int place = r->first; place < r->first + r->length; place++) {
        for (int v = 1; v <= t->now.vertices; v++) {
            int32_t tail = v << t->shift | place;
            if (!t->to[t->letter_at[place]][v] &&
                !check_path(t, r, t->ends[tail].mate, tail, t->ends[tail].size))
                return false;
        }
    }
    return true;
}

static bool use_cycle(traces *t, trace_rule *r, int length)
{
    save(t, &r->left[length - 1]);
    if (--r->left[length] > 0 || length * r->length < r->limit)
        return true;
    save(t, &r->limit);
    while (length > 0 && !r->left[length])
        length--;
    r->limit = length * r->length;
    return check_paths(t, r);
}

/* A path with more corners than the word has letters is on no fixed point. */
static bool use_corners(traces *t, trace_rule *r, int32_t before, int32_t after)
{
    int32_t used = (before <= r->length ? before : 0) + (after <= r->length ? after : 0);
    save(t, &r->limit);
    r->spare -= used;
    return r->spare >= 0 &&
           (r->spare >= r->length || r->spare + used < r->length || check_paths(t, r));
}

static inline bool join(traces *t, const trace_step *step, int v, int u)
{
    trace_rule *r = step->rule;
    int32_t next = u << t->shift | (int32_t)step->next;
    trace_end before = t->ends[v << t->shift | (int32_t)step->place];
    trace_end after = t->ends[next];
    if (before.mate == next) {
        int length = before.size == r->length ? 1 : before.size / r->length;
        return r->left[length] && (!r->is_counted || use_cycle(t, r, length));
    }
    int32_t size = before.size + after.size;
    save(t, &t->ends[before.mate].mate);
    save(t, &t->ends[after.mate].mate);
    t->ends[before.mate] = (trace_end){after.mate, size};
    t->ends[after.mate] = (trace_end){before.mate, size};
    if (r->is_counted && size > r->length && !use_corners(t, r, before.size, after.size))
        return false;
    return check_path(t, r, before.mate, after.mate, size);
}

static inline bool join_all(traces *t, int v, int x, int u)
{
    const trace_step *end = t->steps + t->first_step[x + 1];
    for (const trace_step *step = t->steps + t->first_step[x]; step < end; step++)
        if (!join(t, step, v, u))
            return false;
    return true;
}

bool traces_settle(traces *t)
{
    while (t->joined < t->now.edges) {
        trace_edge e = t->trail[t->joined++];
        t->work += 1 + (uint64_t)(t->first_step[(e.x | 1) + 1] - t->first_step[e.x & ~1]);
        if (!join_all(t, e.v, e.x, e.u) || !join_all(t, e.u, e.x ^ 1, e.v))
            return false;
    }
    return true;
}

bool traces_add_vertex(traces *t)
{
    int32_t first = ++t->now.vertices << t->shift;
    for (int32_t corner = first; corner < first + t->places; corner++)
        t->ends[corner] = (trace_end){corner, 1};
    for (const trace_rule *r = t->rules; r < t->rules + t->rule_count; r++)
        if (!check_path(t, r, first + r->first, first + r->first, 1))
            return false;
    return true;
}

void traces_take_back(traces *t, trace_mark mark)
{
    for (const trace_change *c = t->log + t->now.changes; c-- > t->log + mark.changes;)
        memcpy(c->at, c->old, sizeof c->old);
    for (const trace_edge *e = t->trail + mark.edges; e < t->trail + t->now.edges; e++)
        t->to[e->x][e->v] = t->to[e->x ^ 1][e->u] = 0;
    t->now = mark;
    t->joined = mark.edges;
}
