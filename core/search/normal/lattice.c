#include "core/search/normal/lattice.h"

#include "core/group/rewriting/simplify.h"
#include "core/search/normal/abelian/step.h"
#include "core/search/normal/exclusions.h"
#include "core/search/normal/modules/characters.h"
#include "core/search/normal/modules/induction.h"
#include "core/search/normal/nonabelian/step.h"
#include "core/search/normal/original.h"
#include "core/search/normal/quotient/parent.h"
#include "core/search/normal/range.h"

#include <stdlib.h>

/* Counted at one node. So few that no run lives to overflow a total. */
enum { MAX_COUNTED = 1 << 16 };

/* A subgroup on the path, and the step that is being taken from it. */
typedef struct {
    arena of_subgroup, of_target, of_module;

    quotient q;
    int shortfall, room; /* the greatest index in it of a result */
    bool has_modules;
    module_list modules; /* of dimension 2 or more */
    abelianization abelianization;
    abelian_base base;

    module_list targets; /* over the prime */
    abelian_step abelian;
    nonabelian_step *images;
    int socle_order;
} level;

struct lattice {
    workspace workspace;
    simplified group;
    int ambient_rank;
    index_range range;
    bool is_plain;

    exclusions exclusions;

    arena lasting, temporary;
    int *primes; /* up to max_index, and then a greater number */
    nonabelian *nonabelian;
    level *levels[MAX_STEPS + 1];
};

lattice *lattice_new(const index_problem *p, target_store *targets, bool is_plain)
{
    lattice *l = calloc(1, sizeof *l);
    if (!l)
        return NULL;
    if (!simplify(&l->group, p->relators) ||
        !index_range_init(&l->range, p, l->group.images, is_plain) ||
        !(l->nonabelian = nonabelian_new(l->group.relators, p->max_index, targets, is_plain))) {
        lattice_free(l);
        return NULL;
    }
    l->ambient_rank = l->group.relators->ambient_rank;
    l->exclusions = (exclusions){l->group.relators, &l->lasting, &l->range, l->nonabelian};
    l->is_plain = is_plain;
    l->workspace.scratch = l->lasting = l->temporary = (arena){&l->workspace};
    return l;
}

void lattice_free(lattice *l)
{
    if (!l)
        return;
    for (int i = 0; i <= MAX_STEPS && l->levels[i]; i++) {
        arena_release(&l->levels[i]->of_subgroup, NULL);
        arena_release(&l->levels[i]->of_target, NULL);
        arena_release(&l->levels[i]->of_module, NULL);
    }
    arena_release(&l->workspace.scratch, NULL);
    arena_release(&l->temporary, NULL);
    arena_release(&l->lasting, NULL);
    exclusions_clear(&l->exclusions);
    nonabelian_free(l->nonabelian);
    index_range_clear(&l->range);
    simplify_clear(&l->group);
    free(l);
}

workspace *lattice_begin(lattice *l, watch *w)
{
    l->exclusions.watch = w;
    return &l->workspace;
}

static int *sieve(arena *a, int bound)
{
    int *primes = ARENA_ARRAY(a, bound / 2 + 2, int);
    bool *is_composite = ARENA_ARRAY(a, bound + 1, bool);
    int count = 0;
    for (int n = 2; n <= bound; n++) {
        if (is_composite[n])
            continue;
        primes[count++] = n;
        for (int64_t multiple = (int64_t)n * n; multiple <= bound; multiple += n)
            is_composite[multiple] = true;
    }
    primes[count] = bound + 1;
    return primes;
}

/* Whether a step whose kernel has a multiple of this order can lead to a result. */
static bool can_reach(const lattice *l, const level *v, int order, int exponent)
{
    return index_range_greatest(&l->range, v->q.order * order,
                                shortfall_after(v->shortfall, exponent));
}

/* Forgets the subgroup at that level, to make way for another. */
static level *clear_level(lattice *l, int depth)
{
    level *v = l->levels[depth];
    if (!v) {
        v = l->levels[depth] = ARENA_ARRAY(&l->lasting, 1, level);
        v->of_subgroup = v->of_target = v->of_module = (arena){&l->workspace};
    }
    arena_release(&v->of_subgroup, NULL);
    return v;
}

/* Makes the node's children the steps from the quotient at that level. */
static void offer_targets(lattice *l, lattice_node *node, int depth)
{
    level *v = l->levels[depth];
    v->has_modules = depth == 0;
    v->abelianization = (abelianization){0};
    v->base = (abelian_base){&v->of_subgroup, &l->temporary, &v->q, l->group.relators, l->is_plain};
    node->below = (choice){CHOICE_TARGET, depth};
    node->end = SOCLE_COUNT;
    v->room = index_range_greatest(&l->range, v->q.order, v->shortfall) / v->q.order;
    while (l->primes[node->end - SOCLE_COUNT] <= v->room)
        node->end++;
}

static lattice_found found_at(const lattice *l, level *v, lattice_want want)
{
    if (want == WANT_NOTHING || !index_range_holds(&l->range, v->q.order, v->shortfall))
        return (lattice_found){0};
    lattice_found found = {v->q.order, 1};
    if (want == WANT_TABLE)
        found.regular = original_action(&v->of_subgroup, &v->q, l->group.images);
    return found;
}

static lattice_found open_root(lattice *l, lattice_node *node, lattice_want want)
{
    if (!l->primes)
        l->primes = sieve(&l->lasting, l->range.most);
    level *v = clear_level(l, 0);
    v->q = quotient_trivial(&v->of_subgroup, 2 * l->ambient_rank);
    v->shortfall = index_range_shortfall(&l->range, &v->q);
    offer_targets(l, node, 0);
    return found_at(l, v, want);
}

/* A minimal normal subgroup of prime order above the room that is left acts trivially on any next
 * step, and so lifts and comes before it. */
static bool may_have_children(const lattice *l, int index, int shortfall, int prime)
{
    int room = index_range_greatest(&l->range, index, shortfall) / index;
    return room >= 2 && (prime <= room || l->is_plain);
}

/* The node ends a step, whose kernel is abelian unless `step` is NULL. */
static lattice_found end_step(lattice *l, lattice_node *node, const abelian_step *step,
                              lattice_want want)
{
    const level *from = l->levels[node->made.level];
    int prime = step ? step->greatest_prime : 0;
    int shortfall =
        shortfall_after(from->shortfall, step ? step->kernel.prime : node->index / from->q.order);
    bool go_on = may_have_children(l, node->index, shortfall, prime);
    if (!index_range_holds(&l->range, node->index, shortfall))
        want = WANT_NOTHING;
    if (want == WANT_NOTHING && !go_on)
        return (lattice_found){0};
    parent_verdict verdict = step ? abelian_verdict(step) : nonabelian_verdict(from->images);
    if (verdict == PARENT_NO)
        return (lattice_found){0};
    if (verdict == PARENT_YES && want != WANT_TABLE && !go_on)
        return (lattice_found){node->index, 1};
    level *to = clear_level(l, node->made.level + 1);
    extension e = step ? abelian_extend(&to->of_subgroup, step)
                       : nonabelian_extend(&to->of_subgroup, from->images);
    to->shortfall = index_range_shortfall(&l->range, &e.whole);
    go_on = may_have_children(l, node->index, to->shortfall, prime);
    if ((verdict == PARENT_UNKNOWN || go_on) &&
        !parent_confirm(&to->of_subgroup, &e, step ? step->centralizes : NULL, go_on))
        return (lattice_found){0};
    to->q = e.whole;
    if (go_on)
        offer_targets(l, node, node->made.level + 1);
    return found_at(l, to, want);
}

static void offer_images(level *v, lattice_node *node, int step)
{
    node->below = (choice){CHOICE_IMAGE, node->made.level, step};
    node->end = nonabelian_begin(v->images, step, &node->next);
}

static void open_socle(lattice *l, level *v, lattice_node *node)
{
    v->socle_order = nonabelian_order(l->nonabelian, node->digit);
    if (!can_reach(l, v, v->socle_order, v->socle_order) ||
        !(l->is_plain || exclusions_allow_socle(&l->exclusions, node->digit, v->socle_order)))
        return;
    v->images = nonabelian_open(&v->of_target, l->nonabelian, node->made.level, &v->q, node->digit);
    if (v->images)
        offer_images(v, node, 0);
}

/* The recursion goes up the path. */
static const module_list *modules_at(lattice *l, int depth)
{
    level *v = l->levels[depth];
    if (!v->has_modules)
        v->modules = induction_modules(&v->of_subgroup, &l->temporary, &v->q,
                                       &l->levels[depth - 1]->q, modules_at(l, depth - 1), v->room);
    v->has_modules = true;
    return &v->modules;
}

static void open_prime(lattice *l, level *v, lattice_node *node)
{
    int p = l->primes[node->digit - SOCLE_COUNT];
    if (!can_reach(l, v, p, p))
        return;
    v->targets = (module_list){0};
    characters_list(&v->of_target, &v->targets, &v->q, &v->abelianization, field_of(p));
    if (p <= v->room / p) {
        const module_list *larger = modules_at(l, node->made.level);
        for (int i = 0; i < larger->count; i++)
            if (larger->items[i].f.p == (unsigned)p)
                module_list_add(&v->of_target, &v->targets, larger->items[i]);
    }
    module_list_sort(&v->targets);
    node->below = (choice){CHOICE_MODULE, node->made.level};
    node->end = v->targets.count;
}

static void open_module(const lattice *l, level *v, lattice_node *node)
{
    const module *m = &v->targets.items[node->digit];
    if (!can_reach(l, v, module_order(m), (int)m->f.p))
        return;
    arena_release(&v->of_module, NULL);
    v->abelian = abelian_open(&v->of_module, &v->base, m);
    node->below = (choice){CHOICE_LEAD, node->made.level};
    const map_space *s = &v->abelian.space;
    node->end = s->maps.count ? s->maps.count / s->degree : 0;
}

/* Goes on to the coefficient at `place`. */
static lattice_found open_map(lattice *l, lattice_node *node, int place, lattice_want want)
{
    const level *v = l->levels[node->made.level];
    const abelian_step *s = &v->abelian;
    if (node->index)
        return end_step(l, node, s, want);
    int index = v->q.order * s->kernel.order;
    int shortfall = shortfall_after(v->shortfall, s->kernel.prime);
    bool is_last = !may_have_children(l, index, shortfall, s->greatest_prime);
    if (is_last && !index_range_holds(&l->range, index, shortfall))
        return (lattice_found){0};
    if (want == WANT_ALL_COUNTS && is_last && !s->has_rivals) {
        int64_t count = 1;
        for (int i = place; i < s->space.maps.count && count <= MAX_COUNTED; i++)
            count *= s->kernel.prime;
        if (count <= MAX_COUNTED)
            return (lattice_found){index, (int)count};
    }
    node->below = (choice){CHOICE_COEFFICIENT, node->made.level, place};
    node->end = s->kernel.prime;
    return (lattice_found){0};
}

bool lattice_next_child(lattice *l, lattice_node *child, lattice_node *parent)
{
    choice c = parent->below;
    level *v = l->levels[c.level];
    if (c.kind == CHOICE_IMAGE)
        parent->next = nonabelian_skip(v->images, c.place, parent->next, parent->end);
    if (c.kind == CHOICE_TARGET && parent->next < SOCLE_COUNT &&
        nonabelian_order(l->nonabelian, parent->next) > v->room)
        parent->next = SOCLE_COUNT;
    if (parent->next >= parent->end)
        return false;
    *child = (lattice_node){c, parent->next++};
    const map_space *s = &v->abelian.space;
    if (c.kind == CHOICE_IMAGE && c.place == nonabelian_places(v->images) - 1)
        child->index = v->q.order * v->socle_order;
    else if ((c.kind == CHOICE_LEAD && (child->digit + 1) * s->degree == s->maps.count) ||
             (c.kind == CHOICE_COEFFICIENT && c.place == s->maps.count - 1))
        child->index = v->q.order * v->abelian.kernel.order;
    return true;
}

lattice_found lattice_visit(lattice *l, lattice_node *node, lattice_want want)
{
    level *v = l->levels[node->made.level];
    l->workspace.work += 2;
    if (!l->is_plain)
        exclusions_update(&l->exclusions);
    switch (node->made.kind) {
    case CHOICE_NONE:
        return open_root(l, node, want);
    case CHOICE_TARGET:
        arena_release(&v->of_target, NULL);
        (node->digit < SOCLE_COUNT ? open_socle : open_prime)(l, v, node);
        break;
    case CHOICE_IMAGE:
        if (!nonabelian_choose(v->images, node->made.place, node->digit))
            break;
        if (node->index)
            return end_step(l, node, NULL, want);
        offer_images(v, node, node->made.place + 1);
        break;
    case CHOICE_MODULE:
        open_module(l, v, node);
        break;
    case CHOICE_LEAD:
        return open_map(l, node, abelian_set_lead(&v->abelian, node->digit), want);
    case CHOICE_COEFFICIENT:
        v->abelian.coefficients[node->made.place] = (residue)node->digit;
        return open_map(l, node, node->made.place + 1, want);
    }
    return (lattice_found){0};
}
