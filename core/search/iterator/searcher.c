#include "core/search/iterator/searcher.h"

#include "core/census/tree.h"
#include "core/search/index/method_choice.h"

/* The second is the greatest degree whose pairs of permutations a search has room to keep. */
enum { SMALL_WORK = 4000, MOST_KEPT_DEGREE = 9 };

/* A row is this, and then the table. */
typedef struct {
    uint16_t vertices, is_normal;
} row_head;

static void put_table(buffer *rows, table *t, row r)
{
    row_head head = {(uint16_t)t->vertices, r.conjugates == 1};
    size_t size = (size_t)t->vertices * (size_t)t->letters * sizeof *t->to;
    char *end = buffer_reserve(rows, sizeof head + size);
    if (!end)
        return;
    memcpy(mempcpy(end, &head, sizeof head), t->to, size);
    rows->size += sizeof head + size;
}

stallings_subgroup *searcher_take_row(reader *rows, int ambient_rank)
{
    const row_head *head = (const void *)rows->rest.data;
    const uint16_t *to = (const void *)(head + 1);
    uint32_t letters = 2 * (uint32_t)ambient_rank;
    uint32_t arcs = head->vertices * letters;
    stallings_subgroup *h = graph_new(ambient_rank, head->vertices, arcs);
    if (!h)
        return NULL;
    h->normal = head->is_normal;
    for (uint32_t v = 0; v <= head->vertices; v++)
        h->first[v] = v * letters;
    for (uint32_t arc = 0, x = 0; arc < arcs; arc++) {
        h->target[arc] = to[arc];
        h->label[arc] = (letter)x;
        x = x + 1 < letters ? x + 1 : 0;
    }
    get_bytes(rows, sizeof *head + arcs * sizeof *to);
    return h;
}

/* Into the list that *copy is, if any. NULL is copied as an empty list. */
static stallings_status copy_words(stallings_words **copy, const stallings_words *words,
                                   int ambient_rank, stallings_error *error)
{
    if (words && graph_check_ranks(ambient_rank, words->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    bool ok = *copy || (*copy = words_new(ambient_rank));
    if (ok) {
        (*copy)->ambient_rank = ambient_rank;
        (*copy)->count = 0;
    }
    for (size_t i = 0; ok && words && i < words->count; i++)
        ok = words_add(*copy, words_at(words, i), words_length(words, i));
    return ok ? STALLINGS_OK : error_no_memory(error);
}

stallings_status searcher_start(searcher *s, const stallings_words *relators,
                                const stallings_query *query, stallings_error *error)
{
    int rank = relators->ambient_rank;
    census_spec spec = {.kind = CENSUS_INDEX,
                        .ambient_rank = rank,
                        .min_index = query->min_index,
                        .max_index = query->max_index,
                        .normal_only = query->normal,
                        .up_to_conjugacy = query->up_to_conjugacy,
                        .watch = &s->watch};
    /* The last group's lists are used again: allocating is half the time of a small search. */
    index_problem *p = &s->search.problem;
    index_problem next = {.ambient_rank = rank,
                          .min_index = query->min_index ? (int)query->min_index : 1,
                          .max_index = (int)query->max_index,
                          .group.relators = p->group.relators,
                          .containing = p->containing,
                          .excluding = p->excluding};
    p->group.relators = p->containing = p->excluding = NULL;
    index_search_begin(&s->search, &spec, 1);
    *p = next;
    s->source = NULL;
    s->search.results.put_row = put_table;
    s->search.results.status = STALLINGS_OK;
    stallings_status status = copy_words(&p->group.relators, relators, rank, error);
    if (!status)
        status = copy_words(&p->containing, query->containing, rank, error);
    if (!status)
        status = copy_words(&p->excluding, query->excluding, rank, error);
    if (!status && query->passport)
        status = passport_parse(&p->passport, query->passport, error);
    if (!status)
        status = index_problem_complete(p, &spec, error);
    s->has_group = !status;
    return status;
}

stallings_status searcher_read(searcher *s, const census_spec *spec, buffer *notes,
                               stallings_error *error)
{
    index_search *search = &s->search;
    index_search_begin(search, spec, 1);
    s->source = spec;
    search->spec.watch = &s->watch;
    search->results.put_row = put_table;
    search->results.status = STALLINGS_OK;
    stallings_status status = index_problem_read(&search->problem, spec, notes, NULL, error);
    search->spec.ambient_rank = search->problem.ambient_rank;
    s->has_group = !status;
    return status;
}

stallings_status searcher_copy(searcher *s, const searcher *other, const char *passport_text,
                               stallings_error *error)
{
    if (other->source)
        return searcher_read(s, other->source, NULL, error);
    const index_search *from = &other->search;
    stallings_query query = {.min_index = from->spec.min_index,
                             .max_index = from->spec.max_index,
                             .up_to_conjugacy = from->spec.up_to_conjugacy,
                             .normal = from->spec.normal_only,
                             .containing = from->problem.containing,
                             .excluding = from->problem.excluding,
                             .passport = passport_text};
    return searcher_start(s, from->problem.group.relators, &query, error);
}

bool searcher_finish_if_small(searcher *s)
{
    if (s->search.problem.is_normal || s->search.spec.up_to ||
        index_search_open(&s->search, METHOD_SIMS, NULL))
        return false;
    tree *t = (tree *)s->search.search;
    census_yield_reset(&s->yield);
    t->yield = &s->yield;
    return (!t->moves->root(t) || t->moves->sweep(t, SMALL_WORK)) && !s->yield.rows.failed &&
           s->search.results.status == STALLINGS_OK;
}

stallings_status searcher_choose(searcher *s, stallings_error *error)
{
    index_search *search = &s->search;
    /* Pairs that are kept cost nothing to list, as in a job of many groups. */
    search->spec.has_groups = s->has_pair_room && search->problem.max_index <= MOST_KEPT_DEGREE;
    index_method method = index_search_choose(search);
    search->spec.has_groups = false;
    return index_search_open(search, method, error);
}

void searcher_clear(searcher *s)
{
    index_search_clear(&s->search);
    census_yield_clear(&s->yield);
}
