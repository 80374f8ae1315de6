#include "core/search/normal/abelian/central.h"

enum { MAX_LABELS = 1 << 24 };

bool central_applies(const map_space *s, int rivals)
{
    const action *a = &s->action;
    const quotient *q = a->q;
    if (a->dimension > 1 || (int64_t)q->order * q->letters * (s->basis.count / 8) > MAX_LABELS)
        return false;
    for (int y = 0; y < q->essentials; y++)
        if (!action_is_trivial_at(a, q->left[y][0]))
            return false;
    for (int i = 0; i < rivals; i++)
        if (q->minimal[i].order != (int)a->f.p || !quotient_is_central(q, q->minimal[i].least))
            return false;
    return true;
}

/* The form of each edge, and of the least word of each vertex. */
typedef struct {
    const quotient *q;
    field f;
    int maps;
    edge_labels edges;
    lane_vectors paths;
} forms;

/* The form of the step from v by x, in one plane. */
static inline lanes step_form(const forms *t, int plane, int v, int x)
{
    size_t edge = edge_labels_at(&t->edges, t->q, x & 1 ? quotient_step(t->q, v, x) : v, x / 2);
    lanes form = lane_vectors_plane(t->edges.values, plane)[edge];
    return x & 1 ? lanes_subtract(t->paths.f, 0, form) : form;
}

static forms forms_of(arena *scratch, const map_space *s)
{
    const quotient *q = s->action.q;
    forms t = {q, s->action.f, s->basis.count, maps_label_edges(scratch, s, s->basis)};
    t.paths = lane_vectors_new(scratch, t.edges.values.f, (size_t)q->order, t.maps);
    for (int plane = 0; plane < t.paths.planes; plane++) {
        lanes *paths = lane_vectors_plane(t.paths, plane);
        for (int v = 1; v < q->order; v++)
            paths[v] = lanes_add(t.paths.f, paths[q->parent[v]],
                                 step_form(&t, plane, q->parent[v], q->arrival[v]));
    }
    return t;
}

/* The form of the loop that the edge from v by x closes with the least words. */
static inline lanes loop_form(const forms *t, int plane, int v, int x)
{
    const lanes *paths = lane_vectors_plane(t->paths, plane);
    return lanes_subtract(t->paths.f, lanes_add(t->paths.f, paths[v], step_form(t, plane, v, x)),
                          paths[quotient_step(t->q, v, x)]);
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

/* The least word in M and not in N is a least word, one letter, and a least word back, or else a
 * shorter loop in N would lessen it. So go through those in order, as far as they are needed. */
static void list_words(central_test *t, const forms *table, arena *scratch)
{
    const quotient *q = table->q;
    lane_echelon span = lane_echelon_new(scratch, t->f, t->maps);
    lane_vectors form = lane_vectors_new(scratch, table->paths.f, 1, t->maps);
    int passed = 0;
    for (int length = 1, first = 0; span.dimension < t->maps; length++) {
        while (q->depth[first] < length / 2)
            first++;
        for (int v = first; v < q->order && q->depth[v] == length / 2; v++) {
            for (int x = 0; x < q->letters && span.dimension < t->maps; x++) {
                int u = quotient_step(q, v, x);
                if (q->depth[v] + 1 + q->depth[u] != length)
                    continue;
                for (int plane = 0; plane < form.planes; plane++)
                    form.words[plane] = loop_form(table, plane, v, x);
                if (!lane_echelon_add(&span, form, 0))
                    continue;
                lane_vectors_add_to(vectors_at(t->words, span.dimension - 1), t->f, form, 0, 1,
                                    t->maps);
                while (passed < t->rivals &&
                       comes_before(q, q->minimal[passed].least, length, v, x))
                    passed++;
                t->overtaken[span.dimension - 1] = passed;
            }
        }
    }
}

/* Writes the form of a power of a word, which is a loop. */
static void trace_form(residue *out, const forms *t, lane_vectors form, const letter *word,
                       int length, int times)
{
    for (int plane = 0; plane < form.planes; plane++) {
        form.words[plane] = 0;
        for (int k = 0, v = 0; k < times; k++)
            for (int i = 0; i < length; v = quotient_step(t->q, v, word[i++]))
                form.words[plane] =
                    lanes_add(form.f, form.words[plane], step_form(t, plane, v, word[i]));
    }
    lane_vectors_add_to(out, t->f, form, 0, 1, t->maps);
}

/* Writes the forms of b^p, and of y b y^-1 b^-1 for each essential y. */
static void list_obstacles(vectors out, const forms *t, int b, arena *scratch)
{
    const quotient *q = t->q;
    int length = q->depth[b];
    lane_vectors form = lane_vectors_new(scratch, t->paths.f, 1, t->maps);
    const letter *word = quotient_word(scratch, q, b);
    trace_form(out.entries, t, form, word, length, (int)t->f.p);
    letter *commutator = ARENA_RAW(scratch, 2 * length + 2, letter);
    for (int i = 0; i < length; i++) {
        commutator[1 + i] = word[i];
        commutator[2 * length + 1 - i] = letter_inverse(word[i]);
    }
    for (int y = 0; y < q->essentials; y++) {
        commutator[0] = (letter)(2 * q->essential[y]);
        commutator[length + 1] = letter_inverse(commutator[0]);
        trace_form(vectors_at(out, 1 + y), t, form, commutator, 2 * length + 2, 1);
    }
    arena_add_work(scratch, (int64_t)length * ((int)t->f.p + q->essentials));
}

central_test central_prepare(arena *a, const map_space *s, int rivals)
{
    const quotient *q = s->action.q;
    int maps = s->basis.count;
    central_test t = {s->action.f, maps, rivals, q->essentials + 1};
    t.words = vectors_new(a, maps, maps);
    t.overtaken = ARENA_ARRAY(a, maps, int);
    t.obstacles = vectors_new(a, rivals * t.forms_per_rival, maps);
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    forms table = forms_of(scratch, s);
    list_words(&t, &table, scratch);
    for (int i = 0; i < t.overtaken[maps - 1]; i++)
        list_obstacles((vectors){t.forms_per_rival, t.obstacles.width,
                                 vectors_at(t.obstacles, i * t.forms_per_rival)},
                       &table, q->minimal[i].least, scratch);
    arena_release(scratch, mark);
    return t;
}

static bool vanishes(const central_test *t, const residue *form, const residue *coefficients)
{
    uint64_t sum = 0;
    for (int i = 0; i < t->maps; i++)
        sum += (uint64_t)form[i] * coefficients[i];
    return !field_reduce(t->f, sum);
}

bool central_is_parent(const central_test *t, const residue *coefficients, workspace *w)
{
    int word = 0;
    while (vanishes(t, vectors_at(t->words, word), coefficients))
        word++;
    int rival = 0;
    for (; rival < t->overtaken[word]; rival++) {
        int i = 0;
        while (i < t->forms_per_rival &&
               vanishes(t, vectors_at(t->obstacles, rival * t->forms_per_rival + i), coefficients))
            i++;
        if (i == t->forms_per_rival)
            break;
    }
    w->work += (uint64_t)((word + 2 * rival + 1) * (8 + t->maps) / 16);
    return rival == t->overtaken[word];
}
