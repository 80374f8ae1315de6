#include "core/search/normal/abelian/central.h"

enum { MAX_LABELS = 1 << 24 };

bool central_applies(const map_space *s, int rivals)
{
    const action *a = &s->action;
    const quotient *q = a->q;
    if (a->dimension > 1 || (int64_t)q->order * q->letters * s->basis.count > MAX_LABELS)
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
    vectors edges, paths;
} forms;

/* Adds `sign` times the form of the step from v by x, and returns where it leads. */
static int add_step(residue *sum, const forms *t, int v, int x, int sign)
{
    int u = quotient_step(t->q, v, x);
    const residue *edge = vectors_at(t->edges, (x & 1 ? u : v) * (t->q->letters / 2) + x / 2);
    vector_add_multiple(t->f, sum, edge, (x & 1) == (sign < 0) ? 1 : t->f.p - 1, t->edges.width);
    return u;
}

static forms forms_of(arena *scratch, const map_space *s)
{
    const quotient *q = s->action.q;
    int edges = q->order * q->letters / 2;
    forms t = {q, s->action.f, vectors_new(scratch, edges, s->basis.count),
               vectors_new(scratch, q->order, s->basis.count)};
    residue *labels = ARENA_ARRAY(scratch, edges, residue);
    for (int k = 0; k < s->basis.count; k++) {
        maps_label_edges(labels, s, vectors_at(s->basis, k), scratch);
        for (int e = 0; e < edges; e++)
            vectors_at(t.edges, e)[k] = labels[e];
    }
    for (int v = 1; v < q->order; v++) {
        vector_copy(vectors_at(t.paths, v), vectors_at(t.paths, q->parent[v]), t.paths.width);
        add_step(vectors_at(t.paths, v), &t, q->parent[v], q->arrival[v], 1);
    }
    return t;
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
    echelon span = echelon_new(scratch, t->f, t->maps);
    int passed = 0;
    for (int length = 1, first = 0; span.dimension < t->maps; length++) {
        while (q->depth[first] < length / 2)
            first++;
        for (int v = first; v < q->order && q->depth[v] == length / 2; v++) {
            for (int x = 0; x < q->letters && span.dimension < t->maps; x++) {
                int u = quotient_step(q, v, x);
                if (q->depth[v] + 1 + q->depth[u] != length)
                    continue;
                residue *form = vectors_at(t->words, span.dimension);
                vector_copy(form, vectors_at(table->paths, v), span.width);
                add_step(form, table, v, x, 1);
                vector_add_multiple(t->f, form, vectors_at(table->paths, u), t->f.p - 1,
                                    span.width);
                if (!echelon_add(&span, form))
                    continue;
                while (passed < t->rivals &&
                       comes_before(q, q->minimal[passed].least, length, v, x))
                    passed++;
                t->overtaken[span.dimension - 1] = passed;
            }
        }
    }
}

/* Writes the forms of b^p, and of y b less b y for each essential y. */
static void list_obstacles(residue *out, const forms *t, int b, arena *scratch)
{
    const quotient *q = t->q;
    const letter *word = quotient_word(scratch, q, b);
    for (int k = 0, v = 0; k < (int)t->f.p; k++)
        for (int i = 0; i < q->depth[b]; i++)
            v = add_step(out, t, v, word[i], 1);
    for (int y = 0; y < q->essentials; y++) {
        out += t->edges.width;
        int v = add_step(out, t, 0, 2 * q->essential[y], 1);
        for (int i = 0; i < q->depth[b]; i++)
            v = add_step(out, t, v, word[i], 1);
        vector_add_multiple(t->f, out, vectors_at(t->paths, b), t->f.p - 1, t->edges.width);
        add_step(out, t, b, 2 * q->essential[y], -1);
    }
    arena_add_work(scratch, q->depth[b] * ((int)t->f.p + q->essentials));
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
        list_obstacles(vectors_at(t.obstacles, i * t.forms_per_rival), &table, q->minimal[i].least,
                       scratch);
    arena_release(scratch, mark);
    return t;
}

static bool vanishes(const central_test *t, const residue *form, const residue *coefficients)
{
    unsigned sum = 0;
    for (int i = 0; i < t->maps; i++)
        sum += (unsigned)form[i] * coefficients[i];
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
