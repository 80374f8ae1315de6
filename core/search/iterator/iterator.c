/* The searches by index as the public header gives them: one subgroup at a time. */
#include "core/search/iterator/rounds.h"

#include <inttypes.h>
#include <stdlib.h>

/* For the caller's thread, and as much again for all the others. */
enum { KEPT_PAIR_BYTES = 16 << 20 };

struct stallings_search {
    rounds rounds;
    searcher first;
    searcher *searchers[ROUNDS_MAX_THREADS];
    char *passport;
    int64_t groups; /* started so far */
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
    if (q->threads < 0)
        return error_set(error, STALLINGS_BAD_INPUT, "the number of threads is negative");
    return STALLINGS_OK;
}

static void forget_group(stallings_search *s)
{
    rounds_drop(&s->rounds);
    free(s->passport);
    s->passport = NULL;
    s->rows = (reader){0};
    for (int i = 0; i < ROUNDS_MAX_THREADS && s->searchers[i]; i++)
        s->searchers[i]->has_group = false;
}

static stallings_status report(const stallings_search *s, stallings_error *error)
{
    if (s->failure && error)
        *error = s->error;
    return s->failure;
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
    rounds *r = &s->rounds;
    r->threads = q.threads < 1                    ? 1
                 : q.threads < ROUNDS_MAX_THREADS ? q.threads
                                                  : ROUNDS_MAX_THREADS;
    r->passport = s->passport;
    r->progress = q.progress;
    r->context = q.context;
    if (++s->groups == 2) {
        s->first.search.pairs.room = r->pair_room = KEPT_PAIR_BYTES;
        s->first.has_pair_room = true;
    }
    s->stage = SEARCH_FRESH;
    return report(s, error);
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
        if (r->progress && !r->progress(r->context))
            return error_set(&s->error, STALLINGS_STOPPED, "the search was stopped");
        s->stage = SEARCH_RUNNING;
        stallings_status status = searcher_choose(&s->first, &s->error);
        if (!status && !rounds_begin(r))
            return error_no_memory(&s->error);
        return status;
    }
    stallings_status status = rounds_run(r, &s->error);
    s->rows = (reader){span_of(&r->rows)};
    return status;
}

stallings_status stallings_search_next(stallings_subgroup **h, stallings_search *search,
                                       stallings_error *error)
{
    stallings_search *s = search;
    *h = NULL;
    if (s->failure == STALLINGS_STOPPED)
        s->failure = STALLINGS_OK;
    while (!s->failure && !s->rows.rest.size && (s->stage != SEARCH_RUNNING || s->rounds.stack))
        s->failure = advance(s);
    if (!s->failure && s->rows.rest.size &&
        !(*h = searcher_take_row(&s->rows, s->first.search.problem.ambient_rank)))
        s->failure = error_no_memory(&s->error);
    return report(s, error);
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
