/* An element of G/N is a vertex of Q and a vector: the sum of the labels along any word for it.
 * Here that vector is d forms, whose first d lanes stand for an unknown vector z, and the rest for
 * the coefficients of the map. */
#include "core/search/normal/abelian/parent_test.h"

enum { MOST_WORDS = 1 << 24 };

bool parent_test_fits(const map_space *s, int rivals)
{
    const quotient *q = s->action.q;
    int64_t maps = s->maps.count;
    int64_t more_planes = maps / lane_field_of(s->action.f.p).count;
    return more_planes * q->order * q->letters * s->action.dimension <= MOST_WORDS &&
           rivals * maps * maps <= MOST_WORDS;
}

typedef struct {
    const action *action;
    const quotient *q;
    int d, columns;
    edge_labels labels;
    lane_echelon span;
    lane_vectors sum;    /* d forms */
    lane_vectors values; /* d forms for each vertex */
    int32_t *members;
    bool *is_member;
} forms;

static inline lanes *value_at(const forms *t, int plane, int v)
{
    return lane_vectors_plane(t->values, plane) + (size_t)v * (size_t)t->d;
}

/* Adds the label of the step from v by x, and returns where it leads. */
static inline int add_step(lanes *sum, const forms *t, int plane, int v, int x)
{
    int u = quotient_step(t->q, v, x);
    const lanes *label = lane_vectors_plane(t->labels.values, plane) +
                         edge_labels_at(&t->labels, t->q, x & 1 ? u : v, x / 2);
    for (int i = 0; i < t->d; i++)
        sum[i] = x & 1 ? lanes_subtract(t->sum.f, sum[i], label[i])
                       : lanes_add(t->sum.f, sum[i], label[i]);
    return u;
}

/* Sets `sum` for the element at v times a word, and returns its vertex. */
static int follow(const forms *t, int v, const letter *word, int length)
{
    int u = v;
    for (int plane = 0; plane < t->sum.planes; plane++) {
        lanes *sum = lane_vectors_plane(t->sum, plane);
        for (int i = 0; i < t->d; i++)
            sum[i] = value_at(t, plane, v)[i];
        u = v;
        for (int i = 0; i < length; i++)
            u = add_step(sum, t, plane, u, word[i]);
    }
    return u;
}

/* The same for its conjugate by an essential generator. The squares give the product on the left.
 */
static int conjugate(const forms *t, int v, int y)
{
    const quotient *q = t->q;
    int u = 0;
    for (int plane = 0; plane < t->sum.planes; plane++) {
        lanes *sum = lane_vectors_plane(t->sum, plane);
        lane_vectors corners = t->labels.corners;
        for (int i = 0; i < t->d; i++)
            sum[i] = corners.planes
                         ? lane_vectors_plane(corners, plane)[squares_offset(q, v, y) * t->d + i]
                         : 0;
        add_step(sum, t, plane, 0, 2 * q->essential[y]);
        corners_add_moved(t->sum.f, sum, module_matrix(t->action->module, y), value_at(t, plane, v),
                          t->d);
        u = add_step(sum, t, plane, q->left[y][v], 2 * q->essential[y] + 1);
    }
    return u;
}

static void store_sum(const forms *t, int v)
{
    for (int plane = 0; plane < t->sum.planes; plane++)
        for (int i = 0; i < t->d; i++)
            value_at(t, plane, v)[i] = lane_vectors_plane(t->sum, plane)[i];
}

/* Takes the forms at v from `sum`. Returns whether anything is left. */
static bool subtract_value(const forms *t, int v)
{
    lanes any = 0;
    for (int plane = 0; plane < t->sum.planes; plane++) {
        lanes *sum = lane_vectors_plane(t->sum, plane);
        for (int i = 0; i < t->d; i++)
            any |= sum[i] = lanes_subtract(t->sum.f, sum[i], value_at(t, plane, v)[i]);
    }
    return any;
}

/* `sum` at u is in the normal closure, which is a lift if it has one element above each vertex. */
static void admit(forms *t, int *count, int u)
{
    if (!t->is_member[u]) {
        t->is_member[u] = true;
        t->members[(*count)++] = u;
        store_sum(t, u);
    } else if (subtract_value(t, u)) {
        for (int i = 0; i < t->d; i++)
            lane_echelon_add(&t->span, t->sum, (size_t)i);
    }
}

/* Leaves in `span` the equations for the normal closure of z times b's least word to be a lift. */
static void close_normally(forms *t, int b, arena *scratch)
{
    const quotient *q = t->q;
    const letter *word = quotient_word(scratch, q, b);
    lane_field f = t->sum.f;
    lane_echelon_reset(&t->span);
    int count = 1;
    for (int next = 0; next < count && t->span.dimension < t->columns; next++) {
        int v = t->members[next];
        for (int y = 0; v && y < q->essentials; y++)
            admit(t, &count, conjugate(t, v, y));
        int u = follow(t, v, word, q->depth[b]);
        for (int i = 0; i < t->d; i++) /* a small module's d lanes fit in one word */
            t->sum.words[i] = lanes_add(f, t->sum.words[i], (lanes)1 << i * f.bits);
        admit(t, &count, u);
    }
    for (int i = 1; i < count; i++)
        t->is_member[t->members[i]] = false;
    arena_add_work(scratch, (int64_t)count * t->sum.planes * t->d * (q->depth[b] + 8) / 4);
}

/* Writes the form without z. */
static void write_form(residue *out, const forms *t, lane_vectors list, int i, residue *spare)
{
    vector_zero(spare, t->columns);
    lane_vectors_add_to(spare, t->action->f, list, (size_t)i, 1, t->columns);
    vector_copy(out, spare + t->d, t->columns - t->d);
}

/* Appends the rival, unless no map lifts it. Equations that start in z can be met by its choice. */
static void add_rival(arena *a, parent_test *test, forms *t, minimal_normal m, bool is_tied)
{
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    close_normally(t, m.least, scratch);
    int on_z = 0;
    for (int i = 0; i < t->d; i++)
        on_z += lane_echelon_has_pivot(&t->span, i);
    if (t->span.dimension - on_z < test->maps) {
        rival r = {vectors_new(a, t->span.dimension - on_z, test->maps),
                   is_tied && on_z ? PARENT_UNKNOWN : PARENT_NO};
        residue *spare = ARENA_RAW(scratch, t->columns, residue);
        for (int i = t->d, k = 0; k < r.obstacles.count; i++)
            if (lane_echelon_has_pivot(&t->span, i))
                write_form(vectors_at(r.obstacles, k++), t, t->span.pivots, i, spare);
        test->rivals[test->rival_count++] = r;
    }
    arena_release(scratch, mark);
}

/* Whether b's least word comes before the word of this length whose first half is v's, then x. */
static bool comes_before(const quotient *q, int b, int length, int v, int x)
{
    if (q->depth[b] != length)
        return q->depth[b] < length;
    while (q->depth[b] > length / 2 + 1)
        b = q->parent[b];
    return q->parent[b] != v ? q->parent[b] < v : q->arrival[b] < x;
}

/* The rivals that tie with V, and how many of them have a lesser word than the latest. */
typedef struct {
    const minimal_normal *rivals;
    int count, passed;
    residue *spare;
} ties;

static void add_word(parent_test *test, forms *t, ties *tied, int length, int v, letter x)
{
    if (!subtract_value(t, follow(t, v, &x, 1)))
        return;
    for (int i = 0; i < t->d; i++) {
        if (!lane_echelon_add(&t->span, t->sum, (size_t)i))
            continue;
        while (tied->passed < tied->count &&
               comes_before(t->q, tied->rivals[tied->passed].least, length, v, x))
            tied->passed++;
        test->overtaken[test->words.count] = tied->passed;
        write_form(vectors_at(test->words, test->words.count++), t, t->sum, i, tied->spare);
    }
}

/* The least word in M and not in N is a least word, one letter, and a least word back, or else a
 * shorter loop in N would lessen it. So go through those in order, as far as they are needed. */
static void list_words(parent_test *test, forms *t, ties *tied)
{
    const quotient *q = t->q;
    int traced = 1;
    for (int length = 1, first = 0; t->span.dimension < test->maps && tied->passed < tied->count;
         length++) {
        while (q->depth[first] < length / 2)
            first++;
        for (; traced < q->order && q->depth[traced] <= length / 2; traced++)
            store_sum(t, follow(t, q->parent[traced], &q->arrival[traced], 1));
        for (int v = first; v < traced && t->span.dimension < test->maps; v++)
            for (int x = 0; x < q->letters; x++)
                if (q->depth[quotient_step(q, v, x)] == (length - 1) / 2)
                    add_word(test, t, tied, length, v, (letter)x);
    }
}

static forms forms_of(arena *scratch, const map_space *s)
{
    const quotient *q = s->action.q;
    int d = s->action.dimension;
    forms t = {&s->action, q, d, d + s->maps.count};
    vectors maps = vectors_new(scratch, t.columns, s->maps.width);
    vector_copy(vectors_at(maps, d), s->maps.entries, s->maps.count * s->maps.width);
    t.labels = maps_label_edges(scratch, s, maps);
    t.span = lane_echelon_new(scratch, s->action.f, t.columns);
    t.sum = lane_vectors_new(scratch, t.labels.values.f, (size_t)d, t.columns);
    t.values = lane_vectors_new(scratch, t.sum.f, (size_t)q->order * (size_t)d, t.columns);
    t.members = ARENA_RAW(scratch, q->order, int32_t);
    t.is_member = ARENA_ARRAY(scratch, q->order, bool);
    t.members[0] = 0;
    t.is_member[0] = true;
    return t;
}

parent_test parent_test_prepare(arena *a, const map_space *s, minimal_normal kernel,
                                const minimal_normal *rivals, int count)
{
    int maps = s->maps.count;
    parent_test test = {s->action.f, maps, .rivals = ARENA_RAW(a, count, rival),
                        .words = vectors_new(a, maps, maps),
                        .overtaken = ARENA_RAW(a, maps + 1, int)};
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    forms t = forms_of(scratch, s);
    int greater = 0;
    while (greater < count && minimal_normal_rank(&rivals[greater], &kernel) < 0)
        greater++;
    ties tied = {rivals + greater, count - greater, 0, ARENA_RAW(scratch, t.columns, residue)};
    test.words.count = 0;
    list_words(&test, &t, &tied);
    test.overtaken[test.words.count] = tied.passed;
    for (int k = 0, i = 0; k <= test.words.count; k++) {
        for (; i < greater + test.overtaken[k]; i++)
            add_rival(a, &test, &t, rivals[i], i >= greater);
        test.overtaken[k] = test.rival_count;
    }
    arena_release(scratch, mark);
    return test;
}

/* How many of the forms vanish before one does not. */
static inline int count_vanishing(const parent_test *t, vectors list, const residue *coefficients,
                                  workspace *w)
{
    int k = 0;
    for (; k < list.count; k++) {
        uint64_t sum = 0;
        for (int i = 0; i < t->maps; i++)
            sum += (uint64_t)vectors_at(list, k)[i] * coefficients[i];
        if (field_reduce(t->f, sum))
            break;
    }
    w->work += (uint64_t)((k + 1) * (8 + t->maps) / 16);
    return k;
}

parent_verdict parent_test_apply(const parent_test *t, const residue *coefficients, workspace *w)
{
    parent_verdict verdict = PARENT_YES;
    const rival *end = t->rivals + t->overtaken[count_vanishing(t, t->words, coefficients, w)];
    for (const rival *r = t->rivals; r < end && verdict != PARENT_NO; r++)
        if (count_vanishing(t, r->obstacles, coefficients, w) == r->obstacles.count)
            verdict = r->if_lifted;
    return verdict;
}
