/* The searches without a daemon: one result at a time. */
#include "core/search/iterator/iterator.h"

#include "core/search/iterator/rounds.h"

#include <inttypes.h>
#include <stdlib.h>

/* For the caller's thread, and as much again for all the others. */
enum { KEPT_PAIR_BYTES = 16 << 20 };

struct stallings_search {
    rounds rounds;
    searcher first;
    searcher *searchers[ROUNDS_MAX_THREADS];
    char *passport;   /* the query's */
    census_spec spec; /* of iterator_start */
    int64_t groups;   /* started so far */
    enum { SEARCH_FRESH, SEARCH_UNCHOSEN, SEARCH_RUNNING } stage;
    reader rows; /* those not yet given */

    stallings_status failure;
    stallings_error error;
};

stallings_status stallings_search_new(stallings_search **search, stallings_error *error)
{
    stallings_search *s = *search = calloc(1, sizeof **search);
    if (!s)
        return error_no_memory(error);
    s->searchers[0] = &s->first;
    s->rounds.searchers = s->searchers;
    rounds_enlist(&s->rounds, &s->first);
    s->stage = SEARCH_RUNNING;
    return STALLINGS_OK;
}

static stallings_status check_query(stallings_query *q, stallings_error *error)
{
    if (q->passport && !q->max_index) {
        passport wanted = {0};
        stallings_status status = passport_parse(&wanted, q->passport, error);
        q->max_index = wanted.degree;
        passport_clear(&wanted);
        if (status)
            return status;
    }
    if (q->max_index < 1)
        return error_set(error, STALLINGS_BAD_INPUT, "max_index must be at least 1, not %" PRId64,
                         q->max_index);
    if (q->normal && q->max_index > CENSUS_MAX_NORMAL_INDEX)
        return error_set(error, STALLINGS_LIMIT,
                         "max_index %" PRId64 " is over the limit of %d for normal subgroups",
                         q->max_index, CENSUS_MAX_NORMAL_INDEX);
    if (!q->normal && q->max_index > CENSUS_MAX_INDEX)
        return error_set(error, STALLINGS_LIMIT,
                         "max_index %" PRId64
                         " is over the limit of %d; for normal subgroups the limit is %d",
                         q->max_index, CENSUS_MAX_INDEX, CENSUS_MAX_NORMAL_INDEX);
    if (q->min_index < 0 || q->min_index > q->max_index)
        return error_set(error, STALLINGS_BAD_INPUT,
                         "min_index must be from 1 to max_index, not %" PRId64, q->min_index);
    return STALLINGS_OK;
}

static stallings_status check_orders(const census_spec *spec, stallings_error *error)
{
    int most = spec->onto ? INT32_MAX : spec->simple ? TARGET_MAX_SIMPLE_ORDER : CENSUS_MAX_ORDER;
    if (spec->onto && spec->simple)
        return error_set(error, STALLINGS_BAD_INPUT, "onto and simple do not go together");
    if (spec->max_order < !spec->onto)
        return error_set(error, STALLINGS_BAD_INPUT, "max_order must be at least 1, not %" PRId64,
                         spec->max_order);
    if (spec->max_order > most)
        return error_set(error, STALLINGS_LIMIT, "max_order %" PRId64 " is over the limit of %d%s",
                         spec->max_order, most, spec->simple ? " for simple groups" : "");
    if (spec->min_order < 0 || spec->min_order > (spec->max_order ? spec->max_order : most))
        return error_set(error, STALLINGS_BAD_INPUT,
                         "min_order must be from 1 to max_order, not %" PRId64, spec->min_order);
    return STALLINGS_OK;
}

static stallings_status check_spec(census_spec *spec, stallings_error *error)
{
    if (spec->kind == CENSUS_QUOTIENTS)
        return check_orders(spec, error);
    stallings_query q = {spec->min_index, spec->max_index, .normal = spec->normal_only,
                         .passport = spec->passport};
    stallings_status status = check_query(&q, error);
    spec->max_index = q.max_index;
    return status;
}

static void forget_group(stallings_search *s)
{
    rounds_drop(&s->rounds);
    free(s->passport);
    s->passport = NULL;
    s->rows = (reader){0};
    s->rounds.progress = NULL;
    s->rounds.is_stopped = false;
    for (int i = 0; i < ROUNDS_MAX_THREADS && s->searchers[i]; i++)
        s->searchers[i]->has_group = false;
}

static stallings_status report(const stallings_search *s, stallings_error *error)
{
    if (s->failure && error)
        *error = s->error;
    return s->failure;
}

/* What is left of starting, once the first searcher has its group. */
static stallings_status begin(stallings_search *s, const stallings_query *q, stallings_error *error)
{
    if (!s->failure && q->threads < 0)
        s->failure = error_set(&s->error, STALLINGS_BAD_INPUT, "the number of threads is negative");
    rounds *r = &s->rounds;
    r->threads = q->threads < 1                    ? 1
                 : q->threads < ROUNDS_MAX_THREADS ? q->threads
                                                   : ROUNDS_MAX_THREADS;
    r->passport = s->passport;
    r->progress = q->progress;
    r->context = q->context;
    if (++s->groups == 2) {
        s->first.search.pairs.room = r->pair_room = KEPT_PAIR_BYTES;
        s->first.has_pair_room = true;
    }
    s->stage = SEARCH_FRESH;
    return report(s, error);
}

stallings_status stallings_search_start(stallings_search *search, const stallings_words *relators,
                                        const stallings_query *query, stallings_error *error)
{
    stallings_search *s = search;
    forget_group(s);
    stallings_query q = *query;
    s->failure = check_query(&q, &s->error);
    if (!s->failure && q.passport && !(s->passport = strdup(q.passport)))
        s->failure = error_no_memory(&s->error);
    if (!s->failure)
        s->failure = searcher_start(&s->first, relators, &q, &s->error);
    return begin(s, &q, error);
}

stallings_status iterator_start(stallings_search *search, const census_spec *spec,
                                const stallings_query *query, buffer *notes, stallings_error *error)
{
    stallings_search *s = search;
    forget_group(s);
    s->spec = *spec;
    s->spec.up_to_conjugacy |= spec->up_to && spec->kind == CENSUS_INDEX;
    s->failure = check_spec(&s->spec, &s->error);
    if (!s->failure)
        s->failure = searcher_read(&s->first, &s->spec, notes, &s->error);
    return begin(s, query, error);
}

/* Takes the search one stage or one round further. */
static stallings_status advance(stallings_search *s)
{
    rounds *r = &s->rounds;
    if (s->stage == SEARCH_FRESH) {
        bool is_done = searcher_finish_if_small(&s->first);
        s->rows = (reader){is_done ? span_of(&s->first.yield.rows) : (span){0}};
        s->stage = is_done ? SEARCH_RUNNING : SEARCH_UNCHOSEN;
        return STALLINGS_OK;
    }
    if (s->stage == SEARCH_UNCHOSEN) {
        stallings_status status = watch_ask(&s->first.watch, "the search", 0, &s->error);
        if (!status)
            status = searcher_choose(&s->first, &s->error);
        if (status)
            return status;
        s->stage = SEARCH_RUNNING;
        return rounds_begin(r) ? STALLINGS_OK : error_no_memory(&s->error);
    }
    stallings_status status = rounds_run(r, &s->error);
    s->rows = (reader){span_of(&r->rows)};
    return status;
}

/* Whether there is a row to give, once the search has gone on as far as that takes. */
static bool has_row(stallings_search *s)
{
    if (s->failure == STALLINGS_STOPPED) {
        s->failure = STALLINGS_OK;
        s->rounds.is_stopped = false;
    }
    while (!s->failure && !s->rows.rest.size && (s->stage != SEARCH_RUNNING || s->rounds.stack)) {
        s->failure = advance(s);
        /* A step may have ended just as it was told to stop, or may have no status to give. */
        if (!s->failure && s->rounds.is_stopped)
            s->failure = error_set(&s->error, STALLINGS_STOPPED, "the search was stopped");
    }
    return !s->failure && s->rows.rest.size;
}

stallings_status stallings_search_next(stallings_subgroup **h, stallings_search *search,
                                       stallings_error *error)
{
    stallings_search *s = search;
    *h = NULL;
    if (has_row(s) && !(*h = searcher_take_row(&s->rows, s->first.search.problem.ambient_rank)))
        s->failure = error_no_memory(&s->error);
    return report(s, error);
}

stallings_status iterator_next_quotient(row *r, stallings_search *search, stallings_error *error)
{
    *r = has_row(search) ? row_get(&search->rows) : (row){0};
    return report(search, error);
}

void stallings_search_free(stallings_search *search)
{
    if (!search)
        return;
    forget_group(search);
    searcher_clear(&search->first);
    for (int i = 1; i < ROUNDS_MAX_THREADS && search->searchers[i]; i++) {
        searcher_clear(search->searchers[i]);
        free(search->searchers[i]);
    }
    buffer_clear(&search->rounds.rows);
    free(search);
}
