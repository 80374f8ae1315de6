/* The lattice as a tree of core/census/tree.h. A position is a node's digits, of four bytes each,
 * big-endian. Moving to a node is quick: its work is done when it is visited or gone below. */
#include "core/search/normal/normal.h"

#include "core/census/tree.h"
#include "core/search/normal/lattice.h"
#include "core/search/normal/sizes.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_EDGE_BYTES = 4, /* in a row of `subgroups`: its far end, and its share of the basis */
    QUOTIENT_BYTES = 40,  /* the least for a row of `quotients` */
    FEW_TABLES = 128,     /* the index to the power of the rank, where the two searches are level */
    WAYS_DEALT = 1 << 16
};

/* A node on the path. */
typedef struct {
    lattice_node node;
    bool is_open;
    int64_t ways;        /* to choose its step, up to its children; until it is dealt */
    size_t dealt_digits; /* of the first node on the path that goes to one shard, or SIZE_MAX */
} frame;

typedef struct {
    tree tree;
    index_results *results;
    target_store *targets; /* or NULL */
    lattice *lattice;
    workspace *workspace;
    bool is_plain;
    buffer path, position;
    table table; /* grown as needed */
    int table_capacity;
} descent;

static frame *frame_at(const descent *d, int depth)
{
    return (frame *)(void *)d->path.data + depth;
}

static uint64_t add_row(descent *d, const coset_action *a)
{
    if (a->degree > d->table_capacity) {
        int most = d->results->problem->max_index;
        table_clear(&d->table);
        d->table_capacity = 2 * a->degree < most ? 2 * a->degree : most;
        if (!table_init(&d->table, a->ambient_rank, d->table_capacity)) {
            d->table_capacity = 0;
            longjmp(d->workspace->no_memory, 1);
        }
    }
    d->table.vertices = a->degree;
    for (size_t i = 0; i < (size_t)a->degree * action_letters(a); i++)
        d->table.to[i] = (uint16_t)a->to[i];
    return index_results_add(d->results, d->tree.yield, &d->table, 1);
}

static void take_results(descent *d, const lattice_found *found, lattice_want want)
{
    census_yield *yield = d->tree.yield;
    if (want != WANT_TABLE)
        index_results_count(d->results, yield, found->index, found->count, found->count);
    else if (d->tree.census.spec.kind == CENSUS_INDEX && found->index <= TABLE_MAX_VERTICES)
        d->workspace->work += add_row(d, &found->regular);
    else
        d->workspace->work +=
            quotient_results_add(d->results, yield, &(kernel){found->regular, found->index}, NULL);
}

static void open_node(descent *d, lattice_want want)
{
    frame *f = frame_at(d, d->tree.depth);
    if (want != WANT_NOTHING && index_results_need_tables(d->results))
        want = WANT_TABLE;
    lattice_found found = lattice_visit(d->lattice, &f->node, want);
    if (found.count)
        take_results(d, &found, want);
    f->is_open = true;
    choice_kind kind = f->node.below.kind;
    if (f->dealt_digits == SIZE_MAX)
        f->ways = kind == CHOICE_TARGET || kind == CHOICE_MODULE
                      ? 1
                      : f->ways * (f->node.end - f->node.next);
    d->tree.work = d->workspace->work;
}

/* Whether the node is dealt, with all below it. Every shard walks what lies above, which is little;
 * dealing any sooner would make them uneven. This is part of the database format. */
static bool goes_to_one_shard(const frame *f, int max_index)
{
    int index = f->node.index;
    return 4 * index > max_index || (index > 16 && 16 * index > max_index) || f->ways >= WAYS_DEALT;
}

static size_t dealt_digits(const tree *t)
{
    return frame_at((const descent *)t, t->depth)->dealt_digits;
}

static void up(tree *t)
{
    t->position.size = (size_t)--t->depth * t->digit_size;
}

/* Goes to the next child of a node that is open. After a failure none has any. */
static bool next_child(descent *d)
{
    tree *t = &d->tree;
    frame *parent = frame_at(d, t->depth);
    frame f = {.ways = parent->ways, .dealt_digits = parent->dealt_digits};
    if (d->results->status != STALLINGS_OK ||
        !lattice_next_child(d->lattice, &f.node, &parent->node))
        return false;
    if (f.dealt_digits == SIZE_MAX && goes_to_one_shard(&f, d->results->problem->max_index))
        f.dealt_digits = (size_t)t->depth + 1;
    uint32_t digit = htobe32((uint32_t)f.node.digit);
    d->position.size = t->position.size;
    d->path.size = (size_t)++t->depth * sizeof f;
    if (!buffer_push(&d->position, &digit, sizeof digit) || !buffer_push(&d->path, &f, sizeof f))
        longjmp(d->workspace->no_memory, 1);
    t->position = span_of(&d->position);
    t->work = d->workspace->work;
    return true;
}

static bool root(tree *t)
{
    descent *d = (descent *)t;
    buffer_reset(&d->path);
    buffer_reset(&d->position);
    buffer_add(&d->path, &(frame){lattice_root(), .dealt_digits = SIZE_MAX}, sizeof(frame));
    if (d->path.failed)
        longjmp(d->workspace->no_memory, 1);
    t->depth = 0;
    t->position = (span){"", 0};
    return true;
}

/* It goes straight to the unit's start, however many children come before. */
static bool down(tree *t)
{
    descent *d = (descent *)t;
    frame *f = frame_at(d, t->depth);
    if (!f->is_open)
        open_node(d, WANT_NOTHING);
    uint32_t digit = tree_digit_to_start(t);
    if (digit > (uint32_t)f->node.next)
        f->node.next = digit < (uint32_t)f->node.end ? (int)digit : f->node.end;
    return next_child(d);
}

static bool across(tree *t)
{
    up(t);
    return next_child((descent *)t);
}

static void visit(tree *t)
{
    open_node((descent *)t, WANT_COUNT);
}

static void visit_all(tree *t)
{
    open_node((descent *)t, WANT_ALL_COUNTS);
}

static bool first_child(tree *t)
{
    return next_child((descent *)t);
}

static bool no_shortcut(tree *t)
{
    (void)t;
    return false;
}

static bool sweep(tree *t, uint64_t until)
{
    return tree_sweep(t, until, first_child, across, visit_all, no_shortcut);
}

/* False if memory ran out, and then the lattice is spoilt. */
static bool run_lattice(census_yield *yield, descent *d, census_unit *unit)
{
    d->workspace = lattice_begin(d->lattice, d->tree.census.spec.watch);
    d->tree.work = d->workspace->work;
    if (setjmp(d->workspace->no_memory))
        return false;
    return tree_run(yield, &d->tree.census, unit, NULL) == STALLINGS_OK;
}

static stallings_status run_normal(census_yield *yield, census *c, census_unit *unit,
                                   stallings_error *error)
{
    descent *d = (descent *)c;
    if (!d->lattice)
        d->lattice = lattice_new(d->results->problem, d->targets, d->is_plain);
    if (d->lattice && run_lattice(yield, d, unit))
        return STALLINGS_OK;
    lattice_free(d->lattice);
    d->lattice = NULL;
    return error_no_memory(error);
}

/* Subtrees differ too much for a sample to speak for the rest. A lower bound is still enough to
 * refuse a hopeless job. */
static stallings_status plan_normal(census_plan *plan, census *c, stallings_error *error)
{
    const index_problem *p = ((descent *)c)->results->problem;
    size_bound bound = {0};
    if (!p->excluding->count && !p->cycles.count && p->torsion.divisor <= 1 && !c->spec.condition &&
        !c->spec.up_to && !sizes_lower_bound(&bound, p->relators, p->min_index, p->max_index))
        return error_no_memory(error);
    double shards = c->spec.shards > 1 ? (double)c->spec.shards : 1;
    double bytes = c->spec.kind == CENSUS_INDEX
                       ? bound.vertices * p->ambient_rank * LEAST_EDGE_BYTES
                       : bound.subgroups * QUOTIENT_BYTES;
    *plan = (census_plan){.size = bound.subgroups / shards,
                          .bytes = c->spec.count_only ? 0 : bytes / shards,
                          .effort = 1,
                          .shard_depth = 1,
                          .is_unknown = true,
                          .at_least = true};
    return STALLINGS_OK;
}

static void close_normal(census *c)
{
    descent *d = (descent *)c;
    lattice_free(d->lattice);
    buffer_clear(&d->path);
    buffer_clear(&d->position);
    table_clear(&d->table);
    free(d);
}

stallings_status normal_open(census **opened, const census_spec *spec, index_results *results,
                             stallings_error *error)
{
    static const tree_moves moves = {root, down, across, up, visit, sweep, dealt_digits};
    descent *d = malloc(sizeof *d);
    if (!d)
        return error_no_memory(error);
    *d = (descent){.tree = {.census = {*spec, plan_normal, run_normal, close_normal},
                            .moves = &moves,
                            .digit_size = sizeof(uint32_t),
                            .is_lopsided = true},
                   .results = results};
    results->spec = &d->tree.census.spec;
    *opened = &d->tree.census;
    return STALLINGS_OK;
}

void normal_use_targets(census *c, target_store *targets)
{
    ((descent *)c)->targets = targets;
}

void normal_use_plain(census *c)
{
    ((descent *)c)->is_plain = true;
}

bool normal_lattice_pays(const index_problem *p)
{
    return pow(p->max_index, p->ambient_rank > 2 ? p->ambient_rank : 2) > FEW_TABLES;
}
