/* A search that runs in rounds. In each, threads take units from one stack and gather the rows. A
 * thread cuts its unit when another has none, and all do when the round ends, so that between
 * rounds no thread is running, and the rows and the stack make up what is left of the search. */
#ifndef CORE_SEARCH_ITERATOR_ROUNDS_H
#define CORE_SEARCH_ITERATOR_ROUNDS_H

#include "core/search/iterator/searcher.h"

#include <stdatomic.h>

enum { ROUNDS_MAX_THREADS = 256 };

typedef struct stacked_unit stacked_unit;

/* The caller sets the fields above `rows`. */
typedef struct {
    searcher **searchers; /* the first has its method open; the rest are made when first needed */
    int threads;          /* how many there is room for */
    size_t pair_room;     /* bytes for the rest to share, or 0 */
    const char *passport;
    bool (*progress)(void *context);
    void *context;

    buffer rows;
    atomic_bool is_stopped; /* `progress` said so; the caller clears it to go on */
    int64_t method;
    stacked_unit *stack; /* NULL when the search is complete */
    int count;           /* of the rounds so far */
} rounds;

/* Gives a searcher its watch, which in the first asks `progress`. */
void rounds_enlist(rounds *r, searcher *s);

/* Stacks the whole search, for the first searcher's method. False when memory runs out. */
bool rounds_begin(rounds *r);

/* Replaces `rows`. A round ends when they take some megabytes, or have waited for a time that grows
 * from round to round, as does the number of threads. STALLINGS_STOPPED loses nothing. */
stallings_status rounds_run(rounds *r, stallings_error *error);

/* Empties the stack. */
void rounds_drop(rounds *r);

#endif
