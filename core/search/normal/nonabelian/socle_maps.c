#include "core/search/normal/nonabelian/socle_maps.h"

#include <string.h>

enum {
    MOST_SKIPPED_WORK = 20000,
    FIRST_ATTEMPT = 20000, /* the steps of an attempt to list all the maps */
    LAST_ATTEMPT = 1 << 25,
    MOST_KEPT_BYTES = 64 << 20,
    ORDER_WORK = 300
};

typedef struct {
    uint64_t spent, attempted; /* steps: by those who walked it, and in the last attempt */
    bool is_complete;
    buffer maps; /* an element for each level, in lexicographic order */
} outcome;

static outcome *outcome_at(const map_store *store, size_t i)
{
    return (outcome *)(void *)store->outcomes.data + i;
}

void map_store_clear(map_store *store)
{
    for (size_t i = 0; i < store->outcomes.size / sizeof(outcome); i++)
        buffer_clear(&outcome_at(store, i)->maps);
    buffer_clear(&store->outcomes);
    key_set_clear(&store->searches);
}

static void require(const socle_maps *m, bool has_memory)
{
    if (!has_memory)
        longjmp(m->workspace->no_memory, 1);
}

static void take_work(socle_maps *m)
{
    require(m, !m->source.source.failed);
    m->workspace->work += m->source.source.work;
    if (m->store)
        outcome_at(m->store, m->search)->spent += m->source.source.work;
    m->source.source.work = 0;
}

/* ---- Searching ---- */

static void sift_batch(socle_maps *m, int level, uint32_t batch)
{
    image_source *source = &m->source.source;
    map_level *l = &m->levels[level];
    if (l->batch != batch)
        l->members.count = source->moves->sift(source, level, batch, &l->members.items);
    l->batch = batch;
    take_work(m);
}

static element search_on(socle_maps *m, int level, element first, element end)
{
    image_source *source = &m->source.source;
    const map_level *l = &m->levels[level];
    uint64_t until = m->workspace->work + MOST_SKIPPED_WORK;
    for (uint32_t batch = first / TARGET_BATCH; source->moves->seek(source, level, &batch);
         batch++) {
        if (m->workspace->work > until)
            return batch * TARGET_BATCH;
        sift_batch(m, level, batch);
        size_t next = element_list_seek(l->members, first);
        if (next < l->members.count)
            return l->members.items[next];
    }
    return end;
}

static bool is_wanted(socle_maps *m)
{
    const numbering *n = &m->automorphisms->target->elements;
    size_t rank = (size_t)m->plan->rank;
    /* The points of a square's second factor follow those of its first, and the two must be
     * swapped.
     */
    bool swaps = m->socle->family != TARGET_SQUARE;
    for (letter x = 0; !swaps && x < 2 * rank; x += 2)
        swaps = sieve_trace(&m->source.sieve, &x, 1, 0) >= n->degree / 2;
    if (!swaps)
        return false;
    uint32_t order = numbering_subgroup_order(n, m->source.images, rank, &m->scratch);
    m->source.source.work += ORDER_WORK;
    require(m, order);
    return order == m->image_order;
}

static bool search_with(socle_maps *m, int level, element image)
{
    image_source *source = &m->source.source;
    const map_level *l = &m->levels[level];
    sift_batch(m, level, image / TARGET_BATCH);
    size_t at = element_list_seek(l->members, image);
    m->levels[level + 1].batch = -1;
    bool lives = at < l->members.count && l->members.items[at] == image &&
                 source->moves->choose(source, level, image) &&
                 (level + 1 < m->plan->rank || is_wanted(m));
    take_work(m);
    return lives;
}

/* ---- Keeping ---- */

/* Appends the maps that have the earlier images. False if it gives up. */
static bool list_maps(buffer *maps, socle_maps *m, int level, uint64_t until)
{
    element end = m->automorphisms->target->elements.order;
    if (level == m->plan->rank) {
        buffer_add(maps, m->source.images, (size_t)level * sizeof(element));
        require(m, !maps->failed);
        return m->store->bytes + maps->size < MOST_KEPT_BYTES;
    }
    for (element e = 0; e < end && (e = search_on(m, level, e, end)) < end; e++)
        if (m->workspace->work > until ||
            (search_with(m, level, e) && !list_maps(maps, m, level + 1, until)))
            return false;
    return true;
}

static void find_outcome(socle_maps *m, const uint8_t *classes)
{
    uint32_t socle[] = {m->socle->family, m->socle->order};
    uint8_t key[sizeof socle + STALLINGS_MAX_RANK];
    memcpy(key, socle, sizeof socle);
    memcpy(key + sizeof socle, classes, (size_t)m->plan->rank);
    require(m, buffer_reserve(&m->store->outcomes, sizeof(outcome)));
    m->search = key_set_add(&m->store->searches, key, sizeof socle + (size_t)m->plan->rank);
    require(m, m->search != HASH_NONE);
    if (m->search == m->store->outcomes.size / sizeof(outcome))
        buffer_add(&m->store->outcomes, &(outcome){0}, sizeof(outcome));
}

/* The attempts take no longer than the walks have, but for the first. */
static void try_to_keep(socle_maps *m)
{
    outcome *o = outcome_at(m->store, m->search);
    uint64_t spent = o->spent;
    uint64_t steps = FIRST_ATTEMPT + spent + spent / 4;
    if (steps < 2 * o->attempted || o->attempted > LAST_ATTEMPT)
        return;
    o->attempted = steps;
    o->is_complete = list_maps(&o->maps, m, 0,
                               m->workspace->work + (steps < LAST_ATTEMPT ? steps : LAST_ATTEMPT));
    o->spent = spent;
    if (!o->is_complete)
        buffer_clear(&o->maps);
    m->store->bytes += o->maps.size;
}

static uint32_t outer_order(const target *t, const uint8_t *classes, int count)
{
    uint32_t reached = 1;
    for (uint32_t before = 0; before != reached;) {
        before = reached;
        for (int i = 0; i < count; i++)
            for (uint32_t rest = before; rest; rest &= rest - 1)
                reached |= 1U << t->outer_product[__builtin_ctz(rest)][classes[i]];
    }
    return (uint32_t)__builtin_popcount(reached);
}

static const element *kept_maps(const socle_maps *m)
{
    return elements_in(&outcome_at(m->store, m->search)->maps).items;
}

bool socle_maps_start(socle_maps *m, const uint8_t *classes)
{
    int rank = m->plan->rank;
    require(m, target_source_start(&m->source, m->plan, m->automorphisms));
    for (int level = 0; level < rank; level++)
        m->source.outer_classes[level] = 1U << classes[level];
    m->image_order = m->socle->order * outer_order(m->automorphisms->target, classes, rank);
    m->levels->batch = -1;
    m->is_kept = false;
    if (!m->store)
        return true;
    find_outcome(m, classes);
    const outcome *o = outcome_at(m->store, m->search);
    if (!o->is_complete)
        try_to_keep(m);
    m->is_kept = o->is_complete;
    m->levels->first = 0;
    m->levels->end = elements_in(&o->maps).count / (size_t)rank;
    return !m->is_kept || m->levels->end;
}

void socle_maps_clear(socle_maps *m)
{
    target_source_clear(&m->source);
    buffer_clear(&m->scratch);
}

/* The first kept map, of those with the earlier images, whose image at this level is at least e. */
static size_t seek_kept(const socle_maps *m, int level, element e)
{
    const element *images = kept_maps(m) + level;
    size_t first = m->levels[level].first;
    for (size_t end = m->levels[level].end; first < end;) {
        size_t middle = (first + end) / 2;
        if (images[middle * (size_t)m->plan->rank] < e)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

element socle_maps_skip(socle_maps *m, int level, element first, element end)
{
    if (!m->is_kept)
        return search_on(m, level, first, end);
    size_t next = seek_kept(m, level, first);
    return next < m->levels[level].end ? kept_maps(m)[next * (size_t)m->plan->rank + (size_t)level]
                                       : end;
}

bool socle_maps_choose(socle_maps *m, int level, element image)
{
    if (!m->is_kept)
        return search_with(m, level, image);
    map_level *next = &m->levels[level + 1];
    next->first = seek_kept(m, level, image);
    next->end = seek_kept(m, level, image + 1);
    target_source_set(&m->source, level, image);
    return next->first < next->end;
}
