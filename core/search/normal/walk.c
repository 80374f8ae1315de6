#include "core/search/normal/walk.h"

#include "core/base/rng.h"

enum { DIGIT_SIZE = 2, WORK_BETWEEN_POLLS = 20000 };

typedef struct {
    lattice_node node;
    bool before_from, before_to; /* its position is a proper prefix of the unit's end */
    bool is_dealt;               /* all below it is this shard's */
    uint64_t hash;               /* of its position, until it is dealt */
    int64_t ways;                /* to choose its step, up to its children */
} frame;

typedef struct {
    lattice_walk *walk;
    census_yield *yield;
    census_unit *unit;
    workspace *workspace;
    int depth; /* frames on the path */
    bool has_advanced;
} walker;

static int digit_count(span position)
{
    return (int)((position.size + 1) / DIGIT_SIZE);
}

/* Half a digit bounds the same positions as it does with a 0 after it. */
static int digit_at(span position, int i)
{
    size_t at = (size_t)i * DIGIT_SIZE;
    return (uint8_t)position.data[at] << 8 |
           (at + 1 < position.size ? (uint8_t)position.data[at + 1] : 0);
}

static frame *frame_at(const walker *w, int depth)
{
    return (frame *)(void *)w->walk->path.data + depth;
}

static void add_table(walker *w, const quotient *q)
{
    lattice_walk *walk = w->walk;
    if (q->order > walk->table_capacity) {
        int most = walk->results->problem->max_index;
        table_clear(&walk->table);
        walk->table_capacity = 2 * q->order < most ? 2 * q->order : most;
        if (!table_init(&walk->table, q->letters / 2, walk->table_capacity)) {
            walk->table_capacity = 0;
            longjmp(w->workspace->no_memory, 1);
        }
    }
    walk->table.vertices = q->order;
    for (int i = 0; i < q->order * q->letters; i++)
        walk->table.to[i] = (uint16_t)q->to[i];
    w->workspace->work += index_results_add(walk->results, w->yield, &walk->table, 1);
}

/* Whether the node is dealt, with all below it. Every shard walks what lies above, which is little;
 * dealing any sooner would make them uneven. This is part of the database format. */
static bool goes_to_one_shard(const frame *f, int max_index)
{
    int index = f->node.index;
    return 4 * index > max_index || (index > 16 && 16 * index > max_index) || f->ways >= 1 << 16;
}

static bool is_owned(const walker *w, const frame *f)
{
    const census_spec *spec = w->walk->results->spec;
    return f->is_dealt || (int64_t)(f->hash % (uint64_t)spec->shards) == spec->shard;
}

static lattice_want want_of(const walker *w, const frame *f)
{
    if (f->before_from || !is_owned(w, f))
        return WANT_NOTHING;
    if (index_results_need_tables(w->walk->results))
        return WANT_TABLE;
    return f->is_dealt && !f->before_to ? WANT_ALL_COUNTS : WANT_COUNT;
}

/* Leaves the node only the children that meet the unit. */
static void narrow(frame *f, const census_unit *unit, int depth)
{
    if (f->before_from && f->node.next < digit_at(unit->from, depth))
        f->node.next = digit_at(unit->from, depth);
    if (!f->before_to)
        return;
    int end = digit_at(unit->to, depth) + (depth + 1 < digit_count(unit->to));
    f->node.end = end < f->node.end ? end : f->node.end;
}

/* Opens the node, takes its results, and puts it on the path if it has children. */
static void enter(walker *w, frame *f)
{
    lattice_walk *walk = w->walk;
    lattice_want want = want_of(w, f);
    lattice_found found = lattice_visit(walk->lattice, &f->node, want);
    w->has_advanced |= !f->before_from;
    if (found.count && want != WANT_NOTHING && found.index >= walk->results->problem->min_index) {
        if (want == WANT_TABLE)
            add_table(w, found.table);
        else
            index_results_count(walk->results, w->yield, found.index, found.count, found.count);
    }
    if (f->node.next == f->node.end)
        return;
    choice_kind kind = f->node.below.kind;
    if (!f->is_dealt)
        f->ways = kind == CHOICE_TARGET || kind == CHOICE_MODULE
                      ? 1
                      : f->ways * (f->node.end - f->node.next);
    narrow(f, w->unit, w->depth);
    walk->path.size = (size_t)w->depth++ * sizeof *f;
    buffer_add(&walk->path, f, sizeof *f);
    if (walk->path.failed)
        longjmp(w->workspace->no_memory, 1);
}

/* Goes to the next child of the last node on the path, or else up from that node. */
static void advance(walker *w)
{
    frame *parent = frame_at(w, w->depth - 1);
    frame f = {.is_dealt = parent->is_dealt, .ways = parent->ways};
    if (!lattice_next_child(w->walk->lattice, &f.node, &parent->node)) {
        w->depth--;
        return;
    }
    const census_unit *unit = w->unit;
    f.before_from = parent->before_from && w->depth < digit_count(unit->from) &&
                    f.node.digit == digit_at(unit->from, w->depth - 1);
    f.before_to = parent->before_to && f.node.digit == digit_at(unit->to, w->depth - 1);
    if (!f.is_dealt) {
        f.hash = rng_mix(parent->hash, (uint64_t)f.node.digit);
        bool is_deep = goes_to_one_shard(&f, w->walk->results->problem->max_index);
        if (is_deep && !is_owned(w, &f)) {
            w->workspace->work++;
            return;
        }
        f.is_dealt = is_deep;
    }
    enter(w, &f);
}

/* Appends a cut at a child of the node at that depth. */
static void cut_at(const walker *w, int depth, int digit)
{
    buffer position = {0};
    for (int i = 1; i <= depth + 1; i++) {
        uint16_t bytes = htobe16((uint16_t)(i <= depth ? frame_at(w, i)->node.digit : digit));
        buffer_add(&position, &bytes, DIGIT_SIZE);
    }
    /* No estimate is made, but a unit that starts nearer the root is likely to be larger. */
    census_cut_put(&w->yield->cuts, (census_cut){span_of(&position), 1.0 / (depth + 1)});
    w->yield->cuts.failed |= position.failed;
    buffer_clear(&position);
}

/* The first cut is at the next node. Subtrees are larger nearer the root, so from there each depth
 * takes half of the cuts that remain, and spreads them over the children that it has left. */
static void cut_rest(const walker *w)
{
    struct {
        int depth, digit;
    } cuts[CENSUS_MAX_SUCCESSORS];
    int count = 0;
    int wanted = w->unit->successors < CENSUS_MAX_SUCCESSORS ? (int)w->unit->successors - 1
                                                             : CENSUS_MAX_SUCCESSORS - 1;
    for (int depth = 0; depth < w->depth && count < wanted; depth++) {
        const lattice_node *node = &frame_at(w, depth)->node;
        bool is_last = depth == w->depth - 1;
        int first = node->next + is_last;
        int left = node->end - first;
        int share = is_last ? wanted - count : (wanted - count + 1) / 2;
        share = share < left ? share : left;
        for (int i = share; i > 0; i--) {
            cuts[count].depth = depth;
            cuts[count++].digit = first + left * i / (share + 1);
        }
    }
    cut_at(w, w->depth - 1, frame_at(w, w->depth - 1)->node.next);
    while (count--)
        cut_at(w, cuts[count].depth, cuts[count].digit);
}

static void walk_unit(walker *w)
{
    census_unit *unit = w->unit;
    uint64_t start = w->workspace->work;
    enter(w, &(frame){.node = lattice_root(),
                      .before_from = unit->from.size > 0,
                      .before_to = unit->to.size > 0,
                      .is_dealt = w->walk->results->spec->shards <= 1});
    while (w->depth > 0 && !w->has_advanced)
        advance(w);
    /* Every unit pays for the way down to its start, so it goes on for at least as long. */
    uint64_t next_poll = 2 * w->workspace->work - start + WORK_BETWEEN_POLLS;
    for (; w->depth > 0 && w->walk->results->status == STALLINGS_OK; advance(w)) {
        const lattice_node *node = &frame_at(w, w->depth - 1)->node;
        bool is_full = census_yield_bytes(w->yield) >= unit->row_bytes;
        if ((w->workspace->work < next_poll && !is_full) || node->next >= node->end)
            continue;
        next_poll = w->workspace->work + WORK_BETWEEN_POLLS;
        if (is_full || unit->time_is_up(unit)) {
            cut_rest(w);
            break;
        }
    }
    w->yield->effort = (double)(w->workspace->work - start);
}

bool lattice_walk_run(census_yield *yield, lattice_walk *w, census_unit *unit)
{
    if (setjmp(lattice_workspace(w->lattice)->no_memory))
        return false;
    buffer_reset(&w->path);
    walk_unit(&(walker){w, yield, unit, lattice_workspace(w->lattice)});
    return true;
}

void lattice_walk_clear(lattice_walk *w)
{
    buffer_clear(&w->path);
    table_clear(&w->table);
}
