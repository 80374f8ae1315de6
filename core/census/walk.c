/* Running one unit of a search tree, and cutting what is left of it. */
#include "core/base/rng.h"
#include "core/census/tree.h"

enum {
    WORK_BETWEEN_POLLS = 20000,
    MAX_SIBLINGS = 4096,  /* considered as cuts, on one level */
    SAMPLING_SHARE = 100, /* one step in so many goes to estimates */
};

static bool shard_owns(const tree *t, size_t size)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i++)
        hash = rng_mix(hash, (uint8_t)t->position.data[i]);
    return (int64_t)(hash % (uint64_t)t->census.spec.shards) == t->census.spec.shard;
}

static bool leads_to(span node, span position)
{
    return node.size < position.size && span_compare(node, (span){position.data, node.size}) == 0;
}

node_place tree_place(const tree *t, span from, span to)
{
    span here = t->position;
    if (to.size && span_compare(here, to) >= 0)
        return NODE_PAST;
    node_place place = leads_to(here, to) ? NODE_BORDER : NODE_INSIDE;
    if (leads_to(here, from))
        place = NODE_PASSAGE;
    else if (span_compare(here, from) < 0)
        return NODE_OUTSIDE;
    if (t->census.spec.shards <= 1)
        return place;
    size_t dealt =
        t->moves->dealt_digits ? t->moves->dealt_digits(t) : (size_t)t->census.spec.shard_depth;
    if (here.size / t->digit_size >= dealt)
        return shard_owns(t, dealt * t->digit_size) ? place : NODE_OUTSIDE;
    return place != NODE_PASSAGE && shard_owns(t, here.size) ? NODE_BORDER : NODE_PASSAGE;
}

uint32_t tree_digit_to_start(const tree *t)
{
    if (!leads_to(t->position, t->from))
        return 0;
    uint32_t digit = 0;
    for (size_t i = t->position.size; i < t->position.size + t->digit_size; i++)
        digit = digit << 8 | (i < t->from.size ? (uint8_t)t->from.data[i] : 0);
    return digit;
}

bool tree_skip_subtree(tree *t)
{
    while (t->depth > 0)
        if (t->moves->across(t))
            return true;
    return false;
}

/* Returns whether it stopped early, at a node of the unit that is not yet visited. */
static bool walk(tree *t, census_unit *unit)
{
    uint64_t start = t->work;
    uint64_t until = start + WORK_BETWEEN_POLLS;
    bool arrived = false;
    for (bool more = t->moves->root(t); more;) {
        node_place place = tree_place(t, unit->from, unit->to);
        if (place == NODE_PAST)
            return false;
        /* A unit goes on for at least as long as the way down to its start took. */
        if (!arrived && (arrived = span_compare(t->position, unit->from) >= 0))
            until = 2 * t->work - start + WORK_BETWEEN_POLLS;
        if (t->work >= until) {
            bool advanced = span_compare(t->position, unit->from) > 0;
            if (advanced &&
                (census_yield_bytes(t->yield) >= unit->row_bytes || unit->time_is_up(unit)))
                return true;
            until = t->work + WORK_BETWEEN_POLLS;
        }
        if (place == NODE_INSIDE) {
            more = !t->moves->sweep(t, until) || tree_skip_subtree(t);
            continue;
        }
        if (place == NODE_BORDER)
            t->moves->visit(t);
        more = (place != NODE_OUTSIDE && t->moves->down(t)) || tree_skip_subtree(t);
    }
    return false;
}

/* Appends the positions of the current node's later siblings in the unit, and goes to the parent.
 * Returns how many. */
static size_t list_siblings(buffer *list, tree *t, const census_unit *unit)
{
    size_t count = 0;
    while (t->moves->across(t)) {
        node_place place = tree_place(t, unit->from, unit->to);
        if (place == NODE_PAST || count == MAX_SIBLINGS) {
            t->moves->up(t);
            break;
        }
        if (place != NODE_OUTSIDE) {
            put_span(list, t->position);
            count++;
        }
    }
    return count;
}

/* Appends up to `wanted` positions, in order, at which to cut the rest of the unit. Subtrees are
 * larger nearer the root, so each level's cuts push out as many of the deeper ones. In a
 * lopsided tree a whole level may turn out empty, so none gets them all. */
static void choose_cuts(buffer *starts, tree *t, const census_unit *unit, size_t wanted)
{
    buffer siblings = {0};
    buffer chosen = {0};
    size_t chosen_count = 0;
    size_t share = t->is_lopsided ? (wanted + 3) / 4 : wanted;
    while (t->depth > 0) {
        buffer_reset(&siblings);
        size_t count = list_siblings(&siblings, t, unit);
        reader in = {span_of(&siblings)};
        for (size_t i = 0; i < count; i++) {
            span position = get_span(&in);
            if (i * share % count < share) {
                put_span(&chosen, position);
                chosen_count++;
            }
        }
        starts->failed |= siblings.failed;
    }
    reader in = {span_of(&chosen)};
    for (; chosen_count > wanted; chosen_count--)
        get_span(&in);
    buffer_add(starts, in.rest.data, in.rest.size);
    starts->failed |= chosen.failed;
    buffer_clear(&siblings);
    buffer_clear(&chosen);
}

/* One estimate from a few probes is noisy, so it is blended with what is left of the last one. */
static double blend(double fresh, double inherited)
{
    return inherited > 0 ? 0.3 * fresh + 0.7 * inherited : fresh;
}

static void cut_rest(census_yield *yield, tree *t, const census_unit *unit, uint64_t work)
{
    buffer starts = {0};
    put_span(&starts, t->position);
    if (unit->successors > 1)
        choose_cuts(&starts, t, unit, unit->successors - 1);
    census_cut cuts[CENSUS_MAX_SUCCESSORS];
    size_t count = 0;
    for (reader in = {span_of(&starts)}; in.rest.size && count < CENSUS_MAX_SUCCESSORS; count++)
        cuts[count].from = get_span(&in);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        span to = i + 1 < count ? cuts[i + 1].from : unit->to;
        cuts[i].effort = 1;
        if (t->is_lopsided) /* a unit that starts nearer the root is likely to be larger */
            cuts[i].effort /= (double)(cuts[i].from.size + 1);
        else if (!unit->skips_estimates)
            cuts[i].effort += tree_estimate(t, cuts[i].from, to, work / SAMPLING_SHARE / count);
        sum += cuts[i].effort;
    }
    for (size_t i = 0; i < count; i++) {
        if (!t->is_lopsided)
            cuts[i].effort *= blend(sum, unit->effort - yield->effort) / sum;
        census_cut_put(&yield->cuts, cuts[i]);
    }
    yield->cuts.failed |= starts.failed;
    buffer_clear(&starts);
}

stallings_status tree_run(census_yield *yield, census *c, census_unit *unit, stallings_error *error)
{
    (void)error;
    tree *t = (tree *)c;
    t->yield = yield;
    t->from = unit->from;
    uint64_t nodes = t->nodes;
    uint64_t work = t->work;
    bool stopped = walk(t, unit);
    t->from = (span){0};
    yield->effort = t->dense         ? (double)yield->totals.total
                    : t->is_lopsided ? (double)(t->work - work)
                                     : (double)(t->nodes - nodes);
    if (stopped)
        cut_rest(yield, t, unit, t->work - work);
    return STALLINGS_OK;
}
