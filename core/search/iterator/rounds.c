#include "core/search/iterator/rounds.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

enum {
    ROW_BYTES = 4 << 20,
    FIRST_NANOSECONDS = 400000,
    NANOSECONDS_BETWEEN_QUESTIONS = 20000000,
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
    int busy, helpers_done;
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

static bool goes_on(watch *w, const char *stage, double share)
{
    (void)stage, (void)share;
    const searcher *s = (searcher *)w;
    rounds *r = s->owner;
    if (s == r->searchers[0] && r->progress && !r->is_stopped && !r->progress(r->context))
        r->is_stopped = true;
    return !r->is_stopped;
}

void rounds_enlist(rounds *r, searcher *s)
{
    s->watch.goes_on = goes_on;
    s->owner = r;
}

static void ask_caller(const round_thread *t)
{
    one_round *o = t->round;
    if (goes_on(&t->searcher->watch, NULL, 0))
        return;
    pthread_mutex_lock(&o->lock);
    end_round(o, STALLINGS_STOPPED, &(stallings_error){.message = "the search was stopped"});
    pthread_mutex_unlock(&o->lock);
}

/* With the lock held. The caller's thread keeps asking, since another may be in a long step. */
static void wait_for_change(const round_thread *t)
{
    one_round *o = t->round;
    if (t->searcher != o->rounds->searchers[0] || o->rounds->is_stopped) {
        pthread_cond_wait(&o->changed, &o->lock);
        return;
    }
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    long later = until.tv_nsec + NANOSECONDS_BETWEEN_QUESTIONS;
    until = (struct timespec){until.tv_sec + later / 1000000000, later % 1000000000};
    if (pthread_cond_timedwait(&o->changed, &o->lock, &until) == 0)
        return;
    pthread_mutex_unlock(&o->lock);
    ask_caller(t);
    pthread_mutex_lock(&o->lock);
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
static stacked_unit *take_unit(const round_thread *t)
{
    one_round *o = t->round;
    rounds *r = o->rounds;
    pthread_mutex_lock(&o->lock);
    while (!r->stack && o->busy && !o->is_over) {
        o->idle++;
        wait_for_change(t);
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

/* A search that was stopped within a step is opened again. */
static stallings_status search_unit(round_thread *t, stallings_error *error)
{
    searcher *s = t->searcher;
    census_yield_reset(&s->yield);
    stallings_status status =
        s->is_open ? STALLINGS_OK : index_search_open(&s->search, t->round->rounds->method, error);
    if (!status)
        status = index_search_run(&s->yield, &s->search, &t->unit, error);
    s->is_open = !status;
    return status;
}

/* Takes the unit over. */
static void run_unit(round_thread *t, stacked_unit *u)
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
    stallings_error error;
    stallings_status status = search_unit(t, &error);

    pthread_mutex_lock(&o->lock);
    if (status == STALLINGS_STOPPED) {
        u->next = r->stack;
        r->stack = u;
    } else {
        buffer_add(&r->rows, yield->rows.data, yield->rows.size);
        if (!status &&
            (yield->rows.failed || r->rows.failed || !stack_cuts(r, &yield->cuts, u->to)))
            status = error_no_memory(&error);
        free(u);
    }
    if (status)
        end_round(o, status, &error);
    o->has_rows = r->rows.size > 0;
    if (r->rows.size >= ROW_BYTES)
        o->is_over = true;
    o->busy--;
    pthread_cond_broadcast(&o->changed);
    pthread_mutex_unlock(&o->lock);
}

static void work(round_thread *t)
{
    for (stacked_unit *u; (u = take_unit(t));) {
        run_unit(t, u);
        ask_caller(t);
    }
}

static void *help(void *context)
{
    round_thread *t = context;
    one_round *o = t->round;
    searcher *s = t->searcher;
    /* A thread that cannot begin leaves its share to the others. */
    if (!s->has_group) {
        s->is_open = false;
        searcher_copy(s, o->rounds->searchers[0], o->rounds->passport, NULL);
    }
    if (s->has_group)
        work(t);
    pthread_mutex_lock(&o->lock);
    o->helpers_done++;
    pthread_cond_broadcast(&o->changed);
    pthread_mutex_unlock(&o->lock);
    return NULL;
}

static bool start_thread(round_thread *t, one_round *o, searcher **s)
{
    rounds *r = o->rounds;
    if (!*s && !(*s = calloc(1, sizeof **s)))
        return false;
    rounds_enlist(r, *s);
    if (!(*s)->has_pair_room && r->pair_room) {
        size_t share = r->pair_room / (size_t)(r->threads - 1);
        (*s)->search.pairs.room = share;
        (*s)->has_pair_room = true;
    }
    *t = (round_thread){.round = o, .searcher = *s};
    return pthread_create(&t->id, NULL, help, t) == 0;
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
    pthread_mutex_lock(&o.lock);
    while (o.helpers_done < started - 1)
        wait_for_change(threads);
    pthread_mutex_unlock(&o.lock);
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
    r->method = r->searchers[0]->search.spec.method;
    r->searchers[0]->is_open = true;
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
