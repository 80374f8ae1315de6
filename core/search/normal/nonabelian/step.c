#include "core/search/normal/nonabelian/step.h"

#include "core/search/normal/nonabelian/socle_maps.h"
#include "core/search/normal/nonabelian/table_relators.h"

#include <limits.h>
#include <stdlib.h>

struct nonabelian_step {
    arena *arena;
    const nonabelian *whole;
    const quotient *q;
    const target *automorphisms;
    buffer outer_maps; /* from G/M: the class of each level's generator */
    socle_maps maps;
    element *letters; /* the image of each of G's own */
    int *labels, *queue;
};

struct nonabelian {
    const stallings_words *relators;
    target_list socles;
    target_store *store, own_store;
    bool is_plain;

    image_plan plan;   /* made when it is first needed */
    image_plan learnt; /* the same with more relators, or {0} */
    map_store kept;
    nonabelian_step steps[MAX_STEPS + 1];
};

static void require(const arena *a, bool has_memory)
{
    if (!has_memory)
        longjmp(a->workspace->no_memory, 1);
}

nonabelian *nonabelian_new(const stallings_words *relators, int max_index, target_store *store,
                           bool is_plain)
{
    nonabelian *n = calloc(1, sizeof *n);
    if (!n || target_list_socles(&n->socles, max_index, NULL) != STALLINGS_OK) {
        free(n);
        return NULL;
    }
    n->relators = relators;
    n->store = store ? store : &n->own_store;
    n->is_plain = is_plain;
    return n;
}

void nonabelian_free(nonabelian *n)
{
    if (!n)
        return;
    for (nonabelian_step *s = n->steps; s <= n->steps + MAX_STEPS; s++) {
        socle_maps_clear(&s->maps);
        buffer_clear(&s->outer_maps);
    }
    map_store_clear(&n->kept);
    image_plan_clear(&n->learnt);
    image_plan_clear(&n->plan);
    target_store_clear(&n->own_store);
    target_list_clear(&n->socles);
    free(n);
}

int nonabelian_order(const nonabelian *n, int t)
{
    return (size_t)t < n->socles.count ? (int)n->socles.items[t].order : INT_MAX;
}

static const image_plan *plan_of(const arena *a, nonabelian *n)
{
    image_group largest = {n->socles.items[n->socles.count - 1].order};
    require(a, n->plan.levels || image_plan_make(&n->plan, n->relators, largest));
    return n->learnt.levels ? &n->learnt : &n->plan;
}

void nonabelian_learn(arena *a, nonabelian *n, const stallings_subgroup *trivial)
{
    if (!n->socles.count || n->learnt.levels || plan_of(a, n)->rank <= 2)
        return;
    stallings_words *more = table_relators(a, n->plan.generators.originals, trivial);
    bool ok = more && image_plan_extend(&n->learnt, &n->plan, more);
    stallings_words_free(more);
    require(a, ok);
}

/* ---- Maps to Out(T) ---- */

/* Whether the classes of the first generators are a map from the subgroup of G/M that those
 * generate. M must act by inner automorphisms. */
static bool classes_fit(const nonabelian_step *s, const uint8_t *classes, int count)
{
    memset(s->labels, 0xff, (size_t)s->q->order * sizeof *s->labels);
    s->labels[0] = s->queue[0] = 0;
    for (int next = 0, met = 1; next < met; next++) {
        int v = s->queue[next];
        for (int g = 0; g < count; g++) {
            int u = quotient_step(s->q, v, 2 * g);
            int label = s->automorphisms->outer_product[s->labels[v]][classes[g]];
            if (s->labels[u] >= 0 && s->labels[u] != label)
                return false;
            if (s->labels[u] < 0)
                s->queue[met++] = u;
            s->labels[u] = label;
        }
        arena_add_work(s->arena, 1 + count / 4);
    }
    return true;
}

/* `labels` has the class of each element of G/M. */
static void add_outer_map(nonabelian_step *s)
{
    const stallings_words *originals = s->whole->plan.generators.originals;
    for (size_t g = 0; g < originals->count; g++) {
        int v = 0;
        for (size_t k = words_start(originals, g); k < originals->ends[g]; k++)
            v = quotient_step(s->q, v, originals->letters[k]);
        buffer_add(&s->outer_maps, &(uint8_t){(uint8_t)s->labels[v]}, 1);
    }
}

static void list_outer_maps(nonabelian_step *s, uint8_t *classes, int g)
{
    bool is_last = 2 * (g + 1) == s->q->letters;
    for (int class = 0; class < s->automorphisms->outer_count; class ++) {
        classes[g] = (uint8_t) class;
        if (!classes_fit(s, classes, g + 1))
            continue;
        if (is_last)
            add_outer_map(s);
        else
            list_outer_maps(s, classes, g + 1);
    }
}

/* ---- The places ---- */

nonabelian_step *nonabelian_open(arena *a, nonabelian *n, int depth, const quotient *q, int t)
{
    const target_name *socle = &n->socles.items[t];
    const image_plan *plan = plan_of(a, n);
    if (plan->rank == 1 || (socle->family == TARGET_SQUARE && q->order % 2))
        return NULL;
    nonabelian_step *s = &n->steps[depth];
    require(a, !target_store_list(&s->maps.automorphisms, n->store, socle, true, NULL));
    s->arena = a;
    s->whole = n;
    s->q = q;
    s->automorphisms = s->maps.automorphisms->target;
    s->letters = ARENA_ARRAY(a, q->letters, element);
    s->labels = arena_take_raw(a, 2 * (size_t)q->order * sizeof(int));
    s->queue = s->labels + q->order;
    s->maps.workspace = a->workspace;
    s->maps.store = n->is_plain ? NULL : &n->kept;
    s->maps.plan = plan;
    s->maps.socle = socle;
    s->maps.levels = ARENA_ARRAY(a, plan->rank + 1, map_level);
    buffer_reset(&s->outer_maps);
    list_outer_maps(s, ARENA_ARRAY(a, q->letters / 2, uint8_t), 0);
    require(a, !s->outer_maps.failed);
    return s;
}

int nonabelian_places(const nonabelian_step *s)
{
    return 1 + s->maps.plan->rank;
}

int nonabelian_begin(nonabelian_step *s, int place, int *first)
{
    *first = 0;
    return place ? (int)s->automorphisms->elements.order
                 : (int)(s->outer_maps.size / (size_t)s->maps.plan->rank);
}

int nonabelian_skip(nonabelian_step *s, int place, int first, int end)
{
    return place && first < end
               ? (int)socle_maps_skip(&s->maps, place - 1, (element)first, (element)end)
               : first;
}

bool nonabelian_choose(nonabelian_step *s, int place, int digit)
{
    const uint8_t *all = (const uint8_t *)s->outer_maps.data;
    return place ? socle_maps_choose(&s->maps, place - 1, (element)digit)
                 : socle_maps_start(&s->maps, all + (size_t)digit * (size_t)s->maps.plan->rank);
}

/* ---- The child ---- */

/* Whether the images are a map from G/M. */
static bool kills_m(const nonabelian_step *s)
{
    const quotient *q = s->q;
    s->labels[0] = 0;
    for (int v = 0, reached = 1; v < q->order; v++) {
        for (int x = 0; x < q->letters; x++) {
            int u = quotient_step(q, v, x);
            int label = (int)numbering_product(&s->automorphisms->elements, (element)s->labels[v],
                                               s->letters[x]);
            arena_add_work(s->arena, 3);
            if (u == reached)
                s->labels[reached++] = label;
            if (s->labels[u] != label)
                return false;
        }
    }
    return true;
}

parent_verdict nonabelian_verdict(nonabelian_step *s)
{
    const stallings_words *images = s->whole->plan.generators.images;
    for (size_t g = 0; g < images->count; g++) {
        s->letters[2 * g] =
            target_source_evaluate(&s->maps.source, words_at(images, g), words_length(images, g));
        s->letters[2 * g + 1] = numbering_inverse(&s->automorphisms->elements, s->letters[2 * g]);
    }
    if ((uint32_t)s->q->order % s->maps.image_order == 0 && kills_m(s))
        return PARENT_NO;
    bool has_rival = s->q->minimal_count && s->q->minimal[0].order >= (int)s->maps.socle->order;
    return has_rival ? PARENT_UNKNOWN : PARENT_YES;
}

/* The regular action of the image, whose elements are the fibres. */
typedef struct {
    const int *to;
    int letters;
} image_table;

static image_table list_image(arena *a, const nonabelian_step *s)
{
    const numbering *n = &s->automorphisms->elements;
    int letters = s->q->letters;
    int *to = arena_take_raw(a, s->maps.image_order * (size_t)letters * sizeof *to);
    element *met = arena_take_raw(a, s->maps.image_order * sizeof *met);
    int *label = ARENA_ARRAY(a, n->order, int); /* from 1 */
    met[0] = 0;
    label[0] = 1;
    for (int v = 0, count = 1; v < count; v++) {
        for (int x = 0; x < letters; x += 2) {
            element e = numbering_product(n, met[v], s->letters[x]);
            if (!label[e]) {
                met[count++] = e;
                label[e] = count;
            }
            to[v * letters + x] = label[e] - 1;
            to[(label[e] - 1) * letters + x + 1] = v;
        }
    }
    arena_add_work(a, (int64_t)s->maps.image_order * letters);
    return (image_table){to, letters};
}

static inline int multiply(const void *context, int v, int fibre, int x)
{
    const image_table *t = context;
    (void)v;
    return t->to[fibre * t->letters + x];
}

extension nonabelian_extend(arena *a, const nonabelian_step *s)
{
    extension e = extension_new(a, s->q, (minimal_normal){(int)s->maps.socle->order},
                                (int)s->maps.image_order);
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    image_table image = list_image(scratch, s);
    extension_fill(&e, multiply, &image);
    arena_release(scratch, mark);
    arena_add_work(a, (int64_t)e.whole.order * e.whole.letters);
    return e;
}
