#include "core/search/normal/nonabelian/images.h"

enum { MAX_SKIPPED_WORK = 20000, BLOCK = 64, MAX_SIEVED_LETTERS = 200 };

image_search images_open(arena *a, const quotient *q, const socle *s, const order_step *order)
{
    image_search search = {a, q, s, order};
    search.choices = ARENA_ARRAY(a, q->letters / 2 + 1, image_choice);
    search.letters = ARENA_ARRAY(a, q->letters, const perm *);
    search.centralizer = ARENA_ARRAY(a, s->count, uint16_t);
    search.queue = ARENA_ARRAY(a, q->order, uint16_t);
    search.labels = ARENA_ARRAY(a, q->order, int);
    search.generated = arena_take_raw(a, sizeof(stabilizers));
    /* Scattered by a prime, so that one which lessens an image is met early. */
    for (int i = 0, stride = 7919 % s->count, at = 0; i < s->count; i++) {
        at += at + stride < s->count ? stride : stride - s->count;
        search.centralizer[i] = (uint16_t)at;
    }
    search.choices[0].centralizing = s->count;
    arena_add_work(a, s->count / 8);
    return search;
}

/* Whether the outer classes so far, and this one, are a map from the subgroup of G/M that their
 * generators generate. M must act by inner automorphisms. */
static bool class_fits(const image_search *s, int step, int class)
{
    memset(s->labels, 0xff, (size_t)s->q->order * sizeof *s->labels);
    s->labels[0] = 0;
    for (int next = 0, count = 1; next < count; next++) {
        int v = s->queue[next];
        for (int i = 0; i <= step; i++) {
            int u = quotient_step(s->q, v, 2 * s->order[i].generator);
            int own = i < step ? s->socle->outer[s->choices[i].image] : class;
            int label = s->socle->outer_product[s->labels[v]][own];
            if (s->labels[u] >= 0 && s->labels[u] != label)
                return false;
            if (s->labels[u] < 0)
                s->queue[count++] = (uint16_t)u;
            s->labels[u] = label;
        }
        arena_add_work(s->arena, 1 + step / 2);
    }
    return true;
}

static inline int follow(const image_search *s, syllable word, int point)
{
    const uint8_t *to = s->letters[word.x]->to;
    int at = to[point];
    for (int done = 1; done < word.times; done++) {
        if (at == point) { /* after a whole cycle */
            for (int rest = word.times % done; rest > 0; rest--)
                at = to[at];
            break;
        }
        at = to[at];
    }
    return at;
}

/* The image that makes the step's defining relator hold. */
static int solve(const image_search *s, const order_step *step)
{
    const factored_relator *r = step->defining;
    perm rest = perm_identity();
    for (int point = 0; point < s->socle->degree; point++) {
        int at = point;
        for (int i = step->place + 1; i < step->place + r->length; i++)
            at = follow(s, r->syllables[i < r->length ? i : i - r->length], at);
        rest.to[point] = (uint8_t)at;
    }
    if (r->syllables[step->place].x % 2 == 0)
        rest = perm_inverse(&rest);
    arena_add_work(s->arena, 10 + (int64_t)r->length * s->socle->degree / 4);
    return socle_find(s->socle, &rest);
}

int images_begin(image_search *s, int step, int *first)
{
    s->choices[step].classes = 0;
    s->choices[step].block = -1;
    for (int class = 0; class < s->socle->outer_count; class ++)
        s->choices[step].classes |= (unsigned)class_fits(s, step, class) << class;
    *first = s->order[step].defining ? solve(s, &s->order[step]) : 0;
    return s->order[step].defining ? *first + 1 : s->socle->count;
}

static inline bool fixes(const image_search *s, const factored_relator *r, int point, int64_t *work)
{
    int at = point;
    for (int done = 1; done <= r->power; done++) {
        for (int i = 0; i < r->length; i++)
            at = follow(s, r->syllables[i], at);
        *work += r->length;
        if (at == point)
            return done == r->power || r->power % done == 0;
    }
    return false;
}

/* Whether the image has a class that fits, and the relators that it completes hold. */
static inline bool satisfies(image_search *s, int step, int image, int64_t *work)
{
    if (!(s->choices[step].classes >> s->socle->outer[image] & 1))
        return false;
    s->letters[2 * s->order[step].generator] = &s->socle->automorphisms[image];
    s->letters[2 * s->order[step].generator + 1] = &s->socle->inverses[image];
    for (const factored_relator *r = s->order[step].completed; r; r = r->next)
        for (int point = 0; point < s->socle->degree; point++)
            if (!fixes(s, r, point, work))
                return false;
    return true;
}

/* Keeps the images with which the relator fixes the last point. They are traced side by side, since
 * one trace alone would wait for each of its loads. Returns how many are left. */
static int sieve(const image_search *s, int generator, const factored_relator *r, int *images,
                 int count)
{
    const socle *t = s->socle;
    uint8_t start = (uint8_t)(t->degree - 1);
    uint8_t at[BLOCK];
    memset(at, start, sizeof at);
    for (int k = 0; k < r->length * r->power; k++) {
        syllable word = r->syllables[k % r->length];
        const perm *own = word.x & 1 ? t->inverses : t->automorphisms;
        const perm *fixed = s->letters[word.x];
        for (int done = 0; done < word.times; done++) {
            if (word.x / 2 == generator)
                for (int i = 0; i < count; i++)
                    at[i] = own[images[i]].to[at[i]];
            else
                for (int i = 0; i < count; i++)
                    at[i] = fixed->to[at[i]];
        }
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
        images[kept] = images[i];
        kept += at[i] == start;
    }
    return kept;
}

static void sieve_block(image_search *s, int step, int block, int64_t *work)
{
    image_choice *c = &s->choices[step];
    int images[BLOCK] = {0};
    int count = 0;
    for (int i = block * BLOCK; i < (block + 1) * BLOCK && i < s->socle->count; i++) {
        images[count] = i;
        count += (int)(c->classes >> s->socle->outer[i] & 1);
    }
    *work += BLOCK / 4;
    for (const factored_relator *r = s->order[step].completed; r && count > 2; r = r->next) {
        if (r->letters > MAX_SIEVED_LETTERS)
            continue;
        *work += r->letters * (8 + count) / 6;
        count = sieve(s, s->order[step].generator, r, images, count);
    }
    c->block = block;
    for (c->passed = 0; count > 0;)
        c->passed |= (uint64_t)1 << images[--count] % BLOCK;
}

int images_skip(image_search *s, int step, int first, int end)
{
    const image_choice *c = &s->choices[step];
    int64_t work = 0;
    while (first + 1 < end && work < MAX_SKIPPED_WORK) {
        if (c->block != first / BLOCK)
            sieve_block(s, step, first / BLOCK, &work);
        uint64_t later = c->passed >> first % BLOCK;
        first += later ? __builtin_ctzll(later) : BLOCK - first % BLOCK;
        if (later && satisfies(s, step, first, &work))
            break;
        first += later != 0;
    }
    arena_add_work(s->arena, work / 3);
    return first < end ? first : end;
}

/* Compares c^-1 g c with g. */
static int compare_conjugate(const socle *s, const perm *g, int c)
{
    for (int i = 0; i < s->degree; i++) {
        int difference = s->automorphisms[c].to[g->to[s->inverses[c].to[i]]] - g->to[i];
        if (difference)
            return difference;
    }
    return 0;
}

/* Whether no conjugate that keeps the earlier images is less. It moves those that keep this one too
 * to the front. */
static bool is_least(image_search *s, int step, int image, int64_t *work)
{
    const perm *g = &s->socle->automorphisms[image];
    int count = s->choices[step].centralizing;
    int kept = image ? 0 : count;
    for (int i = kept; i < count; i++) {
        uint16_t c = s->centralizer[i];
        int order = compare_conjugate(s->socle, g, c);
        *work += 2;
        if (order < 0)
            return false;
        if (order == 0) {
            s->centralizer[i] = s->centralizer[kept];
            s->centralizer[kept++] = c;
        }
    }
    s->choices[step + 1].centralizing = kept;
    return true;
}

bool images_choose(image_search *s, int step, int image)
{
    int64_t work = 0;
    s->choices[step].image = image;
    bool may_start = satisfies(s, step, image, &work) && is_least(s, step, image, &work);
    arena_add_work(s->arena, work / 3);
    return may_start;
}

static inline int multiply(const void *context, int v, int fibre, int x)
{
    const image_search *s = context;
    (void)v;
    perm product = perm_product(&s->socle->automorphisms[fibre], s->letters[x]);
    return socle_find(s->socle, &product);
}

/* Whether the images are a map from G/M. */
static bool kills_m(const image_search *s)
{
    const quotient *q = s->q;
    s->labels[0] = 0;
    for (int v = 0, reached = 1; v < q->order; v++) {
        for (int x = 0; x < q->letters; x++) {
            int u = quotient_step(q, v, x);
            int label = multiply(s, v, s->labels[v], x);
            arena_add_work(s->arena, 10);
            if (u == reached)
                s->labels[reached++] = label;
            if (s->labels[u] != label)
                return false;
        }
    }
    return true;
}

/* The order of the group that the images generate modulo inner automorphisms. */
static int outer_order(const image_search *s)
{
    unsigned reached = 1;
    for (unsigned before = 0; before != reached;) {
        before = reached;
        for (int i = 0; i < s->q->letters / 2; i++)
            for (unsigned rest = before; rest; rest &= rest - 1)
                reached |= 1U << s->socle->outer_product[__builtin_ctz(rest)]
                                                        [s->socle->outer[s->choices[i].image]];
    }
    return __builtin_popcount(reached);
}

static bool maps_onto_socle(const image_search *s)
{
    const socle_definition *t = s->socle->definition;
    int rank = s->q->letters / 2;
    if (s->choices[rank].centralizing > 1) /* nothing commutes with all of T */
        return false;
    stabilizers_reset(s->generated);
    for (int g = 0; g < rank; g++)
        stabilizers_add(s->generated, s->letters[2 * g]);
    arena_add_work(s->arena, 40 * s->socle->degree + 10 * rank);
    int order = stabilizers_order(s->generated);
    if (order != t->order * outer_order(s))
        return false;
    /* Two factors must be swapped. */
    if (t->factors > 1 && __builtin_popcount(s->generated->of[0].orbit) < s->socle->degree)
        return false;
    return order > s->q->order || !kills_m(s);
}

parent_verdict images_verdict(const image_search *s)
{
    if (!maps_onto_socle(s))
        return PARENT_NO;
    bool has_rival = s->q->minimal_count && s->q->minimal[0].order >= s->socle->definition->order;
    return has_rival ? PARENT_UNKNOWN : PARENT_YES;
}

extension images_extend(arena *a, const image_search *s)
{
    extension e =
        extension_new(a, s->q, (minimal_normal){s->socle->definition->order}, s->socle->count);
    extension_fill(&e, multiply, s);
    arena_add_work(a, 10 * e.whole.order * e.whole.letters);
    return e;
}
