/* The stored row of a small table.
 *
 * The basis comes out sorted with no sorting. A word of length 2d leaves a vertex at depth d for
 * one at depth d - 1, and a word of length 2d + 1 joins two at depth d, starting from the lesser.
 * Words of one length are ordered by that vertex and letter, which is the order of the table. */
#include "core/census/table.h"

enum { SHORT_VERTICES = 256, MOST_GUESSED_BYTES = 1 << 20 };

static void find_tree(table *t)
{
    int next = 1;
    t->depth[0] = 0;
    for (int v = 0; next < t->vertices; v++) {
        for (int x = 0; x < t->letters && next < t->vertices; x++) {
            t->parent[next] = (uint16_t)v;
            t->arrival[next] = (letter)x;
            t->depth[next] = (uint16_t)(t->depth[v] + 1);
            next += t->to[v * t->letters + x] == next;
        }
    }
}

/* Writes t(v) x t(u)^-1 and a comma. */
static char *spell_edge(char *out, const table *t, table_edge e)
{
    letter *word = t->word;
    int length = t->depth[e.v];
    for (int i = length, v = e.v; i > 0; v = t->parent[v])
        word[--i] = t->arrival[v];
    word[length++] = e.x;
    for (int u = e.u; u; u = t->parent[u])
        word[length++] = letter_inverse(t->arrival[u]);
    int rank = t->letters / 2;
    for (int i = 0; i < length; i++)
        out = letter_spell(out, word[i], rank);
    *out = ',';
    return out + 1;
}

/* The same for all the edges, when each vertex's word, and its inverse, fits in one integer. */
static char *spell_short_edges(char *out, const table *t, uint32_t count)
{
    uint64_t there[SHORT_VERTICES];
    uint64_t back[SHORT_VERTICES];
    there[0] = 0;
    back[0] = ',';
    for (int v = 1; v < t->vertices; v++) {
        char spelt[1];
        letter_spell(spelt, t->arrival[v], LETTER_ALPHABET);
        there[v] = there[t->parent[v]] | (uint64_t)*spelt << 8 * t->depth[t->parent[v]];
        back[v] = back[t->parent[v]] << 8 | (uint64_t)(*spelt ^ ('a' ^ 'A'));
    }
    for (uint32_t i = 0; i < count; i++) {
        table_edge e = t->edges[i];
        size_t before = t->depth[e.v];
        size_t after = t->depth[e.u];
        memcpy(out, &(uint64_t){htole64(there[e.v])}, sizeof(uint64_t));
        out = letter_spell(out + before, e.x, LETTER_ALPHABET);
        memcpy(out, &(uint64_t){htole64(back[e.u])}, sizeof(uint64_t));
        out += after + 1;
    }
    return out;
}

/* Appends the edges of the words that start at the vertices first .. end - 1, which are all those
 * of one depth. Each slot is written and then kept or not, since no branch could be predicted. */
static table_edge *list_level(table_edge *out, const table *t, int first, int end)
{
    int letters = t->letters;
    for (int v = first; v > 0 && v < end; v++) {
        int way_back = letter_inverse(t->arrival[v]);
        for (int x = 0; x < letters; x++) {
            int u = t->to[v * letters + x];
            *out = (table_edge){(uint16_t)v, (uint16_t)u, (letter)x};
            out += (u < first) & (x != way_back);
        }
    }
    for (int v = first; v < end; v++) {
        for (int x = 0; x < letters; x++) {
            int u = t->to[v * letters + x];
            *out = (table_edge){(uint16_t)v, (uint16_t)u, (letter)x};
            out += (u < end) & (u >= v + (x & 1));
        }
    }
    return out;
}

/* Returns the rank. */
static uint32_t list_basis(const table *t)
{
    table_edge *out = t->edges;
    for (int first = 0, end = 0; first < t->vertices; first = end) {
        while (end < t->vertices && t->depth[end] == t->depth[first])
            end++;
        out = list_level(out, t, first, end);
    }
    return (uint32_t)(out - t->edges);
}

static char *spell_basis(char *out, const table *t, uint32_t rank)
{
    if (rank == 0)
        return mempcpy(out, "1", 1);
    if (t->letters <= 2 * LETTER_ALPHABET && t->vertices <= SHORT_VERTICES &&
        t->depth[t->vertices - 1] < sizeof(uint64_t))
        return spell_short_edges(out, t, rank) - 1;
    for (uint32_t i = 0; i < rank; i++)
        out = spell_edge(out, t, t->edges[i]);
    return out - 1;
}

static char *spell_graph(char *out, const table *t)
{
    const table copy = *t; /* which the compiler knows that `out` cannot change */
    *out++ = '[';
    for (int x = 0; x < copy.letters; x += 2) {
        *out++ = '[';
        for (int v = 0; v < copy.vertices; v++) {
            uint32_t u = copy.to[v * copy.letters + x];
            if (u < 10)
                *out++ = (char)('0' + u);
            else
                out = u == TABLE_NONE ? mempcpy(out, "null", 4) : decimal_spell(out, u);
            *out++ = ',';
        }
        out[-1] = ']';
        *out++ = ',';
    }
    out[-1] = ']';
    return out;
}

static size_t spelt_size(const table *t, letter x)
{
    char spelt[LETTER_MAX_TEXT];
    return (size_t)(letter_spell(spelt, x, t->letters / 2) - spelt);
}

/* The bytes of both texts, given the tree and the basis. 0 if memory runs out. */
static size_t measure_texts(table *t, uint32_t rank)
{
    uint32_t *word_size = (void *)buffer_reserve(&t->text, (size_t)t->vertices * sizeof(uint32_t));
    if (!word_size)
        return 0;
    word_size[0] = 0;
    for (int v = 1; v < t->vertices; v++)
        word_size[v] = word_size[t->parent[v]] + (uint32_t)spelt_size(t, t->arrival[v]);
    size_t size = (size_t)t->letters + (rank ? 0 : 2);
    for (const table_edge *e = t->edges; e < t->edges + rank; e++)
        size += word_size[e->v] + spelt_size(t, e->x) + word_size[e->u] + 1;
    for (int i = 0; i < t->vertices * t->letters; i += 2) {
        char digits[sizeof "60000"];
        size += t->to[i] == TABLE_NONE ? sizeof "null"
                                       : (size_t)(decimal_spell(digits, t->to[i]) - digits) + 1;
    }
    return size;
}

/* No less than the bytes of both texts, if no vertex is deeper. O(1). */
static size_t bound_texts(const table *t, size_t depth)
{
    size_t most_edges = (size_t)t->vertices * (size_t)t->letters / 2;
    size_t letter_size = t->letters > 2 * LETTER_ALPHABET ? LETTER_MAX_TEXT : 1;
    size_t longest = (2 * depth + 1) * letter_size + 1;
    return most_edges * (longest + sizeof "60000") + 2 * (size_t)t->letters;
}

bool table_row_fits(table *t)
{
    if (bound_texts(t, (size_t)t->vertices) <= ROW_MAX_TEXT)
        return true;
    find_tree(t);
    return measure_texts(t, list_basis(t)) <= ROW_MAX_TEXT;
}

void table_put_row(buffer *rows, table *t, row r)
{
    find_tree(t);
    r.rank = list_basis(t);
    r.vertices = (uint32_t)t->vertices;
    size_t size = bound_texts(t, t->depth[t->vertices - 1]);
    size = size <= MOST_GUESSED_BYTES ? size : measure_texts(t, r.rank);
    char *start = buffer_reserve(&t->text, size + sizeof(uint64_t));
    if (!start) {
        rows->failed = true;
        return;
    }
    char *middle = spell_basis(start, t, r.rank);
    r.canonical = (span){start, (size_t)(middle - start)};
    r.graph = (span){middle, (size_t)(spell_graph(middle, t) - middle)};
    row_put(rows, &r);
    if (buffer_is_huge(&t->text))
        buffer_clear(&t->text);
}
