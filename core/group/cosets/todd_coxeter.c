/* Which coset to define next, and when to make room.
 *
 * The enumeration is right because it completes every coset in turn, as Haselgrove, Leech and
 * Trotter's does. That is also the fastest way while it defines few cosets in vain. When the table
 * runs far ahead of the completed cosets, most new ones come instead from Felsch's rule, the first
 * empty entry, and from Havas's, an entry that closes a short relator at once. Each of the three
 * fails on presentations that another finds easy, and each keeps a fixed share. See Holt, Eick and
 * O'Brien, Handbook of Computational Group Theory, 5.2 and 5.3. */
#include "core/group/cosets/todd_coxeter.h"

#include "core/group/cosets/tracing.h"
#include "core/group/cosets/weights.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    FAR_AHEAD = 4,          /* times as many cosets as are completed */
    CHOSEN_TO_A_TRACED = 3, /* cosets, when far ahead */
    GAPS_TO_A_FIRST = 4,    /* among the chosen */
    LEAST_GROWTH = 1 << 10,
    MOST_CRAMPED_ROUNDS = 64,
    COSETS_IN_CRAMPED_ROUNDS = 1 << 24
};

typedef struct {
    enumeration e;
    coset completed; /* the cosets before it have all their entries, and close every relator */
    coset filled;    /* the cosets before it have all their entries */
    int64_t owed;    /* cosets to be chosen before the next is completed */
    int64_t at_gaps, at_first; /* how many have been chosen in each way */
    uint32_t next_lookahead;   /* when there are this many live cosets */
    int64_t cramped_rounds;    /* how often the limit has left almost no room */
} strategy;

static stallings_status refuse_size(const enumeration *e)
{
    return error_set(e->error, STALLINGS_OUT_OF_REACH,
                     "the index is infinite or out of reach: the enumeration passed %" PRId64
                     " cosets, %s",
                     e->reach.most, e->reach.because);
}

/* Gives the table room for `wanted` cosets, or as many as the limit allows. */
static bool grow(strategy *s, int64_t wanted)
{
    enumeration *e = &s->e;
    coset_table *t = &e->d.table;
    int64_t room = reach_allow(&e->reach, wanted);
    int64_t spare = room - coset_table_count(t);
    s->cramped_rounds += room < wanted && spare < room / 32;
    if (spare <= 0 || s->cramped_rounds > MOST_CRAMPED_ROUNDS ||
        (s->cramped_rounds - 1) * room > COSETS_IN_CRAMPED_ROUNDS)
        e->status = refuse_size(e);
    else if (!coset_table_reserve(t, (uint32_t)room))
        e->status =
            error_set(e->error, STALLINGS_NO_MEMORY,
                      "the index is infinite or out of reach: memory ran out at %" PRIu32 " cosets",
                      t->alive);
    return !e->status;
}

/* The short relators have nothing to add, unless some of their deductions were dropped. A
 * lookahead that merges few cosets puts the next one further off. */
static void look_ahead(strategy *s)
{
    deducer *d = &s->e.d;
    size_t first = d->dropped ? 0 : d->relators.short_count;
    uint32_t before = d->table.alive;
    d->dropped = 0;
    if (first < d->relators.count)
        enumeration_look_ahead(&s->e, s->completed, first);
    uint32_t after = d->table.alive;
    s->next_lookahead = after + (before - after > before / 8 ? after / 2 : 2 * after);
}

/* The table grows in small steps, so that it is never much larger than its live cosets need. */
static void make_room(strategy *s)
{
    enumeration *e = &s->e;
    coset_table *t = &e->d.table;
    int64_t room = coset_table_count(t);
    bool at_limit = room >= e->reach.most;
    if (at_limit || t->alive >= s->next_lookahead)
        look_ahead(s);
    if (e->status)
        return;
    if (room - t->alive > (at_limit ? 0 : room / 16)) {
        coset_table_compact(t, (coset *const[]){&s->completed, &s->filled}, 2);
        e->d.gaps_read = e->d.gaps_written;
    }
    int64_t wanted = (int64_t)coset_table_count(t) + t->alive / 4 + LEAST_GROWTH;
    if (grow(s, wanted > room ? wanted : room))
        enumeration_forget(e);
}

static bool find_gap(table_entry *found, enumeration *e)
{
    deducer *d = &e->d;
    if (d->gaps_written - d->gaps_read >= GAPS_KEPT)
        d->gaps_read = d->gaps_written - GAPS_KEPT + 1;
    while (d->gaps_read != d->gaps_written) {
        *found = d->gaps[d->gaps_read++ % GAPS_KEPT];
        if (enumeration_is_live(e, found->from) && !d->table.entries[found->from + found->x])
            return true;
    }
    return false;
}

static bool find_first(table_entry *found, strategy *s)
{
    const coset_table *t = &s->e.d.table;
    for (; s->filled < t->end; s->filled += t->width) {
        for (uint32_t x = 1; x < t->width && enumeration_is_live(&s->e, s->filled); x++) {
            *found = (table_entry){s->filled, x};
            if (!t->entries[s->filled + x])
                return true;
        }
    }
    return false;
}

static void choose_coset(strategy *s)
{
    table_entry entry;
    bool at_gap = s->at_gaps < GAPS_TO_A_FIRST * s->at_first && find_gap(&entry, &s->e);
    if (enumeration_is_full(&s->e) || !(at_gap || find_first(&entry, s))) {
        s->owed = 0;
        return;
    }
    enumeration_define(&s->e, entry.from, entry.x);
    enumeration_settle(&s->e);
    s->at_gaps += at_gap;
    s->at_first += !at_gap;
    s->owed--;
}

static void complete_coset(strategy *s)
{
    enumeration *e = &s->e;
    const coset_table *t = &e->d.table;
    int64_t before = e->defined;
    if (enumeration_complete(e, s->completed))
        s->completed += t->width;
    else if (!e->status)
        make_room(s);
    if (t->end / FAR_AHEAD > s->completed && e->d.relators.short_count > 0)
        s->owed += CHOSEN_TO_A_TRACED * (e->defined - before);
}

static void run(strategy *s)
{
    enumeration *e = &s->e;
    s->completed = s->filled = e->d.table.width;
    enumeration_forget(e);
    while (s->completed < e->d.table.end && !e->status) {
        if (e->d.dropped > e->d.table.alive / 8)
            look_ahead(s);
        else if (s->owed > 0)
            choose_coset(s);
        else
            complete_coset(s);
    }
}

/* `image` starts as NO_COSET for each vertex. */
static void copy_graph(strategy *s, coset *image, const stallings_subgroup *h)
{
    enumeration *e = &s->e;
    coset_table *t = &e->d.table;
    image[0] = coset_table_add(t);
    for (vertex v = 0; v < h->vertices; v++) {
        for (uint32_t arc = h->first[v]; arc < h->first[v + 1] && enumeration_settle(e); arc++) {
            column x = t->column_of[h->label[arc]];
            coset from = deducer_find(&e->d, image[v]);
            coset *to = &image[h->target[arc]];
            if (*to)
                deducer_join(&e->d, from, (table_step){x, t->inverse[x]}, deducer_find(&e->d, *to),
                             0);
            else if (t->entries[from + x])
                *to = t->entries[from + x];
            else if (!enumeration_is_full(e) || grow(s, 2 * (int64_t)coset_table_count(t)))
                *to = enumeration_define(e, from, x);
        }
    }
    enumeration_settle(e);
}

/* Starts the table with the loop of the power's root, which has the weight 1. */
static void start_weighing(enumeration *e, const table_word *power)
{
    coset_table *t = &e->d.table;
    t->modulus = power->length / power->period;
    if (!(t->weights = malloc(t->room * sizeof *t->weights))) {
        e->status = error_no_memory(e->error);
        return;
    }
    coset at = coset_table_add(t);
    for (uint32_t i = 0; i + 1 < power->period; i++)
        at = enumeration_define(e, at, power->steps[i].forth);
    deducer_join(&e->d, at, power->steps[power->period - 1], t->width, 1);
    enumeration_settle(e);
}

static void finish_weighing(enumeration *e, const table_word *power)
{
    coset_table *t = &e->d.table;
    if (!weights_find_order(t, &e->d.relators, power))
        e->status = error_no_memory(e->error);
    int64_t order = (int64_t)t->alive * t->modulus;
    if (!e->status && reach_allow(&e->reach, order) < order)
        e->status = refuse_size(e);
}

static void enumerate(strategy *s, const stallings_subgroup *h, coset *image)
{
    enumeration *e = &s->e;
    const coset_table *t = &e->d.table;
    const table_word *power = h->arcs ? NULL : weights_choose_power(&e->d.relators);
    if (power && power->period < t->room / t->width)
        start_weighing(e, power);
    else
        copy_graph(s, image, h);
    if (!e->status)
        run(s);
    if (!e->status)
        coset_table_compact(&e->d.table, NULL, 0);
    if (!e->status && t->weights)
        finish_weighing(e, power);
}

stallings_status todd_coxeter(coset_table *table, const stallings_subgroup *h,
                              const stallings_words *relators, const stallings_limits *limits,
                              stallings_error *error)
{
    strategy s = {.e = {.defined = 1, .error = error}};
    enumeration *e = &s.e;
    /* The graph that the table becomes is larger than it, unless it has weights. */
    size_t letters = 2 * (size_t)h->ambient_rank;
    size_t coset_size = letters * (sizeof(vertex) + (h->arcs ? sizeof(letter) : sizeof(uint32_t))) +
                        2 * sizeof(coset);
    e->status = reach_init(&e->reach, limits, h->ambient_rank, coset_size, error);
    coset *image = calloc((size_t)h->vertices, sizeof *image);
    e->open = calloc(relators->count + 1, sizeof *e->open);
    if (!e->status && !(image && e->open && deducer_init(&e->d, relators)))
        e->status = error_no_memory(error);
    if (!e->status && grow(&s, LEAST_GROWTH))
        enumerate(&s, h, image);
    free(image);
    if (!e->status) {
        *table = e->d.table;
        e->d.table = (coset_table){0};
    }
    deducer_clear(&e->d);
    free(e->open);
    free(e->marks);
    return e->status;
}
