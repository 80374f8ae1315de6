#include "core/search/iterator/rounds.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum {
    ROW_BYTES = 4 << 20,
    FIRST_NANOSECONDS = 400000,
    MOST_DOUBLINGS = 11,
    /* A unit runs for so small a part of the round before it is cut for an idle thread. */
    LEAST_SHARE = 32,
    CUTS_FOR_EACH_THREAD = 4
};

struct stacked_unit {
    stacked_unit *next;
    span from, to;
    char positions[];
};

typedef struct {
    rounds *rounds;
    int threads;
    int64_t length, deadline; /* in nanoseconds */
    atomic_bool is_over, has_rows;
    atomic_int idle;

    pthread_mutex_t lock; /* guards the rest, and the stack and the rows */
    pthread_cond_t changed;
    int busy;
    stallings_status status;
    stallings_error error;
} one_round;

typedef struct {
    census_unit unit;
    one_round *round;
    searcher *searcher;
    int64_t uncut_until;
    pthread_t id;
} round_thread;

static int64_t nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static stacked_unit *unit_new(span from, span to)
{
    stacked_unit *u = malloc(sizeof *u + from.size + to.size);
    if (!u)
        return NULL;
    *u = (stacked_unit){NULL, {u->positions, from.size}, {u->positions + from.size, to.size}};
    if (from.size)
        memcpy(u->positions, from.data, from.size);
    if (to.size)
        memcpy(u->positions + from.size, to.data, to.size);
    return u;
}

/* The first ends up on top, so one thread goes through the census in order. */
static bool stack_cuts(rounds *r, const buffer *cuts, span to)
{
    stacked_unit **link = &r->stack;
    for (reader in = {span_of(cuts)}; in.rest.size;) {
        span from = census_cut_get(&in).from;
        stacked_unit *u = unit_new(from, census_cut_end(in, to));
        if (!u)
            return false;
        u->next = *link;
        *link = u;
        link = &u->next;
    }
    return !cuts->failed;
}

/* With the lock held. A failure outweighs a stop. */
static void end_round(one_round *o, stallings_status status, const stallings_error *error)
{
    if (o->status == STALLINGS_OK || o->status == STALLINGS_STOPPED) {
        o->status = status;
        o->error = *error;
    }
    o->is_over = true;
    pthread_cond_broadcast(&o->changed);
}

static void ask_caller(const round_thread *t)
{
    one_round *o = t->round;
    const rounds *r = o->rounds;
    if (t->searcher != r->searchers[0] || !r->progress || o->is_over || r->progress(r->context))
        return;
    pthread_mutex_lock(&o->lock);
    end_round(o, STALLINGS_STOPPED, &(stallings_error){.message = "the search was stopped"});
    pthread_mutex_unlock(&o->lock);
}

static bool time_is_up(census_unit *unit)
{
    const round_thread *t = (round_thread *)unit;
    one_round *o = t->round;
    ask_caller(t);
    int64_t now = nanoseconds();
    bool has_rows = o->has_rows || t->searcher->yield.rows.size;
    if (now >= o->deadline && (has_rows || o->threads < o->rounds->threads))
        o->is_over = true;
    return o->is_over || (o->idle && now >= t->uncut_until);
}

/* NULL when the round is over. */
static stacked_unit *take_unit(one_round *o)
{
    rounds *r = o->rounds;
    pthread_mutex_lock(&o->lock);
    while (!r->stack && o->busy && !o->is_over) {
        o->idle++;
        pthread_cond_wait(&o->changed, &o->lock);
        o->idle--;
    }
    stacked_unit *u = o->is_over ? NULL : r->stack;
    if (u) {
        r->stack = u->next;
        o->busy++;
    }
    pthread_mutex_unlock(&o->lock);
    return u;
}

static void run_unit(round_thread *t, const stacked_unit *u)
{
    one_round *o = t->round;
    rounds *r = o->rounds;
    census_yield *yield = &t->searcher->yield;
    uint32_t cuts = r->threads > 1 ? CUTS_FOR_EACH_THREAD * (uint32_t)o->threads : 1;
    t->unit =
        (census_unit){.from = u->from,
                      .to = u->to,
                      .row_bytes = ROW_BYTES,
                      .successors = cuts < CENSUS_MAX_SUCCESSORS ? cuts : CENSUS_MAX_SUCCESSORS,
                      .skips_estimates = true,
                      .time_is_up = time_is_up};
    t->uncut_until = nanoseconds() + o->length / LEAST_SHARE;
    census_yield_reset(yield);
    stallings_error error;
    stallings_status status = index_search_run(yield, &t->searcher->search, &t->unit, &error);

    pthread_mutex_lock(&o->lock);
    buffer_add(&r->rows, yield->rows.data, yield->rows.size);
    if (!status && (yield->rows.failed || r->rows.failed || !stack_cuts(r, &yield->cuts, u->to)))
        status = error_no_memory(&error);
    if (status)
        end_round(o, status, &error);
    o->has_rows = r->rows.size > 0;
    if (r->rows.size >= ROW_BYTES)
        o->is_over = true;
    o->busy--;
    pthread_cond_broadcast(&o->changed);
    pthread_mutex_unlock(&o->lock);
}

static void *work(void *context)
{
    round_thread *t = context;
    const rounds *r = t->round->rounds;
    searcher *s = t->searcher;
    /* A thread that cannot begin leaves its share to the others. */
    if (!s->has_group && searcher_copy(s, r->searchers[0], r->passport, NULL)) {
        s->has_group = false;
        return NULL;
    }
    for (stacked_unit *u; (u = take_unit(t->round));) {
        run_unit(t, u);
        free(u);
        ask_caller(t);
    }
    return NULL;
}

static bool start_thread(round_thread *t, one_round *o, searcher **s)
{
    rounds *r = o->rounds;
    if (!*s && !(*s = calloc(1, sizeof **s)))
        return false;
    if (!(*s)->has_pair_room && r->pair_room) {
        size_t share = r->pair_room / (size_t)(r->threads - 1);
        (*s)->search.pairs.room = share;
        (*s)->has_pair_room = true;
    }
    *t = (round_thread){.round = o, .searcher = *s};
    return pthread_create(&t->id, NULL, work, t) == 0;
}

stallings_status rounds_run(rounds *r, stallings_error *error)
{
    int64_t scale = (int64_t)1 << (r->count < MOST_DOUBLINGS ? r->count++ : MOST_DOUBLINGS);
    one_round o = {.rounds = r,
                   .threads = scale < r->threads ? (int)scale : r->threads,
                   .length = scale * FIRST_NANOSECONDS,
                   .deadline = nanoseconds() + scale * FIRST_NANOSECONDS,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .changed = PTHREAD_COND_INITIALIZER};
    buffer_reset(&r->rows);
    round_thread threads[ROUNDS_MAX_THREADS];
    threads[0] = (round_thread){.round = &o, .searcher = r->searchers[0]};
    ask_caller(threads);
    int started = 1;
    while (started < o.threads && start_thread(&threads[started], &o, &r->searchers[started]))
        started++;
    work(threads);
    while (--started > 0)
        pthread_join(threads[started].id, NULL);
    pthread_cond_destroy(&o.changed);
    pthread_mutex_destroy(&o.lock);
    if (o.status && error)
        *error = o.error;
    return o.status;
}

bool rounds_begin(rounds *r)
{
    r->count = 0;
    r->stack = unit_new((span){"", 0}, (span){"", 0});
    return r->stack;
}

void rounds_drop(rounds *r)
{
    while (r->stack) {
        stacked_unit *u = r->stack;
        r->stack = u->next;
        free(u);
    }
}
