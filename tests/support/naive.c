#include "tests/support/naive.h"

#include "tests/support/test.h"

#include <stdlib.h>
#include <string.h>

static void *zeros(size_t count, size_t size)
{
    void *block = calloc(count + 1, size);
    REQUIRE(block != NULL);
    return block;
}

static naive *without_edges(int rank, int vertices)
{
    naive *g = zeros(1, sizeof *g + 2 * (size_t)rank * (size_t)vertices * sizeof(int));
    g->rank = rank;
    g->vertices = vertices;
    for (int i = 0; i < 2 * rank * vertices; i++)
        g->target[i] = vertices;
    return g;
}

#define TARGET(g, v, x) ((g)->target[2 * (g)->rank * (v) + (x)])
#define HAS(g, v, x) (TARGET(g, v, x) < (g)->vertices)

static int degree(const naive *g, int v, const bool *gone)
{
    int count = 0;
    for (int x = 0; x < 2 * g->rank; x++)
        count += HAS(g, v, x) && !(gone && gone[TARGET(g, v, x)]);
    return count;
}

/* What `base` reaches, without hanging trees, numbered from there. */
static naive *rebase(const naive *g, int base)
{
    bool *gone = zeros((size_t)g->vertices, sizeof *gone);
    for (bool again = true; again;) {
        again = false;
        for (int v = g->vertices - 1; v >= 0; v--)
            if (v != base && !gone[v] && degree(g, v, gone) <= 1)
                gone[v] = again = true;
    }
    int *order = zeros(2 * (size_t)g->vertices, sizeof *order);
    int *number = order + g->vertices;
    int met = 1;
    order[0] = base;
    for (int i = 0; i < met; i++) {
        for (int x = 0; x < 2 * g->rank; x++) {
            int t = TARGET(g, order[i], x);
            if (t < g->vertices && !gone[t] && t != base && !number[t])
                order[number[t] = met++] = t;
        }
    }
    naive *h = without_edges(g->rank, met);
    for (int i = 0; i < met; i++)
        for (int x = 0; x < 2 * g->rank; x++)
            if (HAS(g, order[i], x) && !gone[TARGET(g, order[i], x)])
                TARGET(h, i, x) = number[TARGET(g, order[i], x)];
    free(order);
    free(gone);
    return h;
}

/* Enters the edges in g. False, with two vertices that must be one, if they are not folded. */
static bool enter(int clash[2], naive *g, const stallings_edge *edges, size_t count)
{
    for (size_t i = 0; i < 2 * count; i++) {
        stallings_edge e = edges[i / 2];
        if (i % 2)
            e = (stallings_edge){e.to, -e.letter, e.from};
        int x = 2 * (abs(e.letter) - 1) + (e.letter < 0);
        clash[0] = TARGET(g, e.from, x);
        clash[1] = TARGET(g, e.from, x) = e.to;
        if (clash[0] < g->vertices && clash[0] != clash[1])
            return false;
    }
    return true;
}

static void rename_vertex(stallings_edge *edges, size_t count, int old, int name)
{
    for (stallings_edge *e = edges; e < edges + count; e++) {
        e->from = e->from == old ? name : e->from;
        e->to = e->to == old ? name : e->to;
    }
}

naive *naive_fold_edges(stallings_edge *edges, size_t count, int base, int rank)
{
    for (int clash[2] = {0};; base = base == clash[0] ? clash[1] : base) {
        naive *g = without_edges(rank, (int)count + 1);
        naive *h = enter(clash, g, edges, count) ? rebase(g, base) : NULL;
        free(g);
        if (h)
            return h;
        rename_vertex(edges, count, clash[0], clash[1]);
    }
}

naive *naive_fold(const stallings_words *words)
{
    size_t count = words_start(words, words->count);
    stallings_edge *edges = zeros(count, sizeof *edges);
    for (size_t i = 0; i < words->count; i++) {
        for (size_t j = words_start(words, i); j < words->ends[i]; j++) {
            int x = words->letters[j];
            edges[j] = (stallings_edge){j == words_start(words, i) ? 0 : (int)j,
                                        x % 2 ? -x / 2 - 1 : x / 2 + 1,
                                        j + 1 == words->ends[i] ? 0 : (int)j + 1};
        }
    }
    naive *g = naive_fold_edges(edges, count, 0, words->ambient_rank);
    free(edges);
    return g;
}

/* A word is its length and then its letters, so that shortlex is the order of the arrays. */
static int compare_words(const void *left, const void *right)
{
    const int *u = left;
    const int *v = right;
    for (int i = 0; i <= u[0]; i++)
        if (u[i] != v[i])
            return u[i] - v[i];
    return 0;
}

static size_t word_room(const naive *g)
{
    return 2 * (size_t)g->vertices + 1;
}

static int *list_transversal(const naive *g)
{
    size_t room = word_room(g);
    int *words = zeros((size_t)g->vertices * room, sizeof *words);
    for (int v = 0; v < g->vertices; v++) {
        for (int x = 0; x < 2 * g->rank; x++) {
            int *word = words + (size_t)TARGET(g, v, x) * room;
            if (HAS(g, v, x) && word != words && word[0] == 0) {
                memcpy(word, words + (size_t)v * room, room * sizeof *word);
                word[++word[0]] = x;
            }
        }
    }
    return words;
}

static const char *kept(buffer *out)
{
    const char *result = text("%s", buffer_text(out));
    buffer_clear(out);
    return result;
}

/* Frees the words. */
static const char *spell(int *words, size_t count, const naive *g)
{
    buffer out = {0};
    for (size_t i = 0; i < count || i == 0; i++) {
        const int *word = words + i * word_room(g);
        buffer_printf(&out, "%s%s", i ? "," : "", count && word[0] ? "" : "1");
        for (int j = 1; count && j <= word[0]; j++) {
            char name[LETTER_MAX_TEXT];
            buffer_add(&out, name, (size_t)(letter_spell(name, (unsigned)word[j], g->rank) - name));
        }
    }
    free(words);
    return kept(&out);
}

const char *naive_transversal(const naive *g)
{
    return spell(list_transversal(g), (size_t)g->vertices, g);
}

/* The reduced word u x v^-1. */
static void close_loop(int *word, const int *u, int x, const int *v)
{
    memcpy(word, u, ((size_t)u[0] + 1) * sizeof *word);
    for (int i = v[0] + 1; i > 0; i--) {
        int y = i > v[0] ? x : v[i] ^ 1;
        if (word[0] && word[word[0]] == (y ^ 1))
            word[0]--;
        else
            word[++word[0]] = y;
    }
}

const char *naive_canonical(const naive *g)
{
    size_t room = word_room(g);
    size_t count = 2;
    for (int v = 0; v < g->vertices; v++)
        count += (size_t)degree(g, v, NULL);
    int *paths = list_transversal(g);
    int *words = zeros(count * room, sizeof *words);
    count = 0;
    for (int v = 0; v < g->vertices; v++) {
        for (int x = 0; x < 2 * g->rank; x++) {
            if (!HAS(g, v, x))
                continue;
            int *word = words + count * room;
            const int *from = paths + (size_t)v * room;
            const int *to = paths + (size_t)TARGET(g, v, x) * room;
            close_loop(word, from, x, to);
            close_loop(word + room, to, x ^ 1, from);
            count += compare_words(word, word + room) < 0;
        }
    }
    free(paths);
    qsort(words, count, room * sizeof *words, compare_words);
    return spell(words, count, g);
}

const char *naive_json(const naive *g)
{
    buffer out = {0};
    for (int x = 0; x < 2 * g->rank; x += 2) {
        for (int v = 0; v < g->vertices; v++) {
            buffer_add_text(&out, v ? "," : x ? "],[" : "[[");
            if (HAS(g, v, x))
                buffer_printf(&out, "%d", TARGET(g, v, x));
            else
                buffer_add_text(&out, "null");
        }
    }
    buffer_add_text(&out, "]]");
    return kept(&out);
}

/* A graph with fewer vertices comes first, and the cyclic core has the fewest of all conjugates. */
static int compare_graphs(const naive *g, const naive *h)
{
    for (int i = 0; g->vertices == h->vertices && i < 2 * g->rank * g->vertices; i++)
        if (g->target[i] != h->target[i])
            return g->target[i] - h->target[i];
    return g->vertices - h->vertices;
}

naive *naive_class_rep(const naive *g)
{
    naive *best = rebase(g, 0);
    for (int v = 1; v < g->vertices; v++) {
        naive *other = rebase(g, v);
        bool better = compare_graphs(other, best) < 0;
        free(better ? best : other);
        best = better ? other : best;
    }
    return best;
}

static bool has_loops_of(const naive *g, int v, const naive *h)
{
    naive *other = rebase(g, v);
    bool same = compare_graphs(other, h) == 0;
    free(other);
    return same;
}

static size_t list_edges(stallings_edge *edges, const naive *g)
{
    size_t count = 0;
    for (int v = 0; v < g->vertices; v++)
        for (int x = 0; x < 2 * g->rank; x += 2)
            if (HAS(g, v, x))
                edges[count++] = (stallings_edge){v, x / 2 + 1, TARGET(g, v, x)};
    return count;
}

/* All the vertices whose loops are the class's representative become one. */
naive *naive_normalizer(const naive *g)
{
    stallings_edge *edges = zeros((size_t)g->rank * (size_t)g->vertices, sizeof *edges);
    size_t count = list_edges(edges, g);
    for (bool trivial = count == 0; trivial && count < (size_t)g->rank; count++)
        edges[count].letter = (int)count + 1;
    naive *rep = naive_class_rep(g);
    for (int v = 0, first = -1; v < g->vertices; v++) {
        if (has_loops_of(g, v, rep)) {
            first = first < 0 ? v : first;
            rename_vertex(edges, count, v, first);
        }
    }
    naive *h = naive_fold_edges(edges, count, 0, g->rank);
    free(rep);
    free(edges);
    return h;
}

int naive_conjugates(const naive *g)
{
    naive *h = naive_normalizer(g);
    int index = h->vertices;
    for (int v = 0; v < h->vertices; v++)
        if (degree(h, v, NULL) < 2 * h->rank)
            index = STALLINGS_INFINITE;
    free(h);
    return index;
}

static naive *product(const naive *g, const naive *h)
{
    naive *p = without_edges(g->rank, g->vertices * h->vertices);
    for (int u = 0; u < g->vertices; u++)
        for (int x = 0; x < 2 * g->rank; x++)
            for (int v = 0; HAS(g, u, x) && v < h->vertices; v++)
                if (HAS(h, v, x))
                    TARGET(p, u * h->vertices + v, x) =
                        TARGET(g, u, x) * h->vertices + TARGET(h, v, x);
    return p;
}

naive *naive_intersect(const naive *g, const naive *h)
{
    naive *p = product(g, h);
    naive *meet = rebase(p, 0);
    free(p);
    return meet;
}

/* Off the diagonal the product must be a forest: no edge may join a tree to itself. */
bool naive_is_malnormal(const naive *g)
{
    naive *p = product(g, g);
    int *above = zeros((size_t)p->vertices, sizeof *above); /* 0, on the diagonal, marks a root */
    bool forest = true;
    for (int v = 0; forest && v < p->vertices; v++) {
        for (int x = 0; forest && v % (g->vertices + 1) && x < 2 * p->rank; x += 2) {
            int ends[2] = {v, TARGET(p, v, x)};
            if (!HAS(p, v, x))
                continue;
            for (int i = 0; i < 2; i++)
                while (above[ends[i]])
                    ends[i] = above[ends[i]];
            forest = ends[0] != ends[1];
            above[ends[0]] = ends[1];
        }
    }
    free(above);
    free(p);
    return forest;
}
