#include "core/search/words/basis_search.h"

#include "core/census/table.h"
#include "core/census/tree.h"
#include "core/search/words/halves.h"

#include <stdlib.h>

/* A basis of this many words has more subsets, each a subgroup, than could ever be counted. */
enum { MAX_WORDS = 4096, MAX_LENGTH = 4096 };

typedef struct {
    int length;
    half head;
    uint32_t tail_slot, end_slot;

    /* The longest halves that extend those of this word and the earlier ones. When that is all of
     * them, every vertex is full and the index is finite. */
    uint32_t covered;
} pick;

typedef struct {
    tree tree;
    halves halves;
    table table;
    int max_length, max_words;
    bool counts_blindly; /* no result needs its graph */
    pick *picks;         /* from 1; picks[0] stands for the empty basis */
    uint32_t *digits;    /* big-endian */
    uint32_t *heads;     /* by word length: how many heads the shorter words have */
    uint32_t *shadow;    /* by half length: how many of the longest halves extend one */
} basis_search;

static half tail_of(const basis_search *b, const pick *p)
{
    return (half){(p->length + 1) / 2, b->halves.number[p->tail_slot]};
}

static void set_depth(basis_search *b, int depth)
{
    b->tree.depth = depth;
    b->tree.position.size = (size_t)depth * sizeof *b->digits;
}

/* Nothing comes after the last word, so it need block nothing. */
static void take_word(basis_search *b, int word, int change)
{
    const pick *p = &b->picks[word];
    if (word < b->max_words)
        b->tree.work += (halves_take(&b->halves, p->head, change) +
                         halves_take(&b->halves, tail_of(b, p), change)) /
                        8;
}

/* The tails that go with a head end in its last letter's inverse, and make the word the lesser of
 * itself and its inverse. */
static void find_tails(const basis_search *b, pick *p)
{
    const halves *h = &b->halves;
    int length = (p->length + 1) / 2;
    uint32_t bound = p->length & 1 ? p->head.number : half_prefix(h, p->head).number;
    uint32_t count = b->shadow[h->longest + 1 - length];
    uint32_t slot = h->first[length] + letter_inverse(half_last(h, p->head)) * count;
    p->end_slot = slot + count;
    for (; count > 1; count -= count / 2)
        slot += h->number[slot + count / 2] <= bound ? count / 2 : 0;
    p->tail_slot = slot + (h->number[slot] <= bound);
    p->covered = p[-1].covered + b->shadow[p->head.length] + b->shadow[length];
}

/* Moves the word's head on to the first free one, its present one included. */
static bool settle_head(basis_search *b, int word)
{
    pick *p = &b->picks[word];
    for (; p->length <= b->max_length; p->length++, p->head.number = 0) {
        p->head.length = p->length / 2 + 1;
        for (; p->head.number < halves_of_length(&b->halves, p->head.length); p->head.number++) {
            b->tree.work++;
            if (half_is_blocked(&b->halves, p->head))
                continue;
            b->digits[2 * word - 2] = htobe32(b->heads[p->length] + p->head.number);
            set_depth(b, 2 * word - 1);
            return true;
        }
    }
    set_depth(b, 2 * word - 2);
    return false;
}

static bool settle_tail(basis_search *b, int word)
{
    pick *p = &b->picks[word];
    while (p->tail_slot < p->end_slot && b->halves.blockers[p->tail_slot])
        p->tail_slot++;
    bool found = p->tail_slot < p->end_slot;
    if (found) {
        b->digits[2 * word - 1] = htobe32(b->halves.number[p->tail_slot]);
        take_word(b, word, 1);
    }
    b->tree.work++;
    set_depth(b, 2 * word - !found);
    return found;
}

static bool down(tree *t)
{
    basis_search *b = (basis_search *)t;
    int word = t->depth / 2 + 1;
    if (word > b->max_words)
        return false;
    pick *p = &b->picks[word];
    if (t->depth & 1) {
        find_tails(b, p);
        return settle_tail(b, word);
    }
    *p = p[-1];
    return settle_head(b, word);
}

static void up(tree *t)
{
    if (t->depth % 2 == 0)
        take_word((basis_search *)t, t->depth / 2, -1);
    set_depth((basis_search *)t, t->depth - 1);
}

static bool across(tree *t)
{
    basis_search *b = (basis_search *)t;
    int word = (t->depth + 1) / 2;
    if (t->depth & 1) {
        b->picks[word].head.number++;
        return settle_head(b, word);
    }
    take_word(b, word, -1);
    b->picks[word].tail_slot++;
    return settle_tail(b, word);
}

static bool root(tree *t)
{
    while (t->depth > 0)
        up(t);
    return true;
}

/* By Schreier's formula; in ambient rank 1 the one word's length. */
static uint32_t index_of(const basis_search *b, int word)
{
    const pick *p = &b->picks[word];
    if (p->covered < halves_of_length(&b->halves, b->halves.longest))
        return STALLINGS_INFINITE;
    int64_t ambient_rank = b->tree.census.spec.ambient_rank;
    return (uint32_t)(ambient_rank > 1 ? (word - 1) / (ambient_rank - 1) : p->length);
}

/* The vertex at the end of w, adding the tree's edges on the way there. */
static int reach(basis_search *b, half w)
{
    table *graph = &b->table;
    int length = w.length;
    for (; w.length > 0; w = half_prefix(&b->halves, w))
        graph->word[w.length - 1] = half_last(&b->halves, w);
    int v = 0;
    for (int i = 0; i < length; i++) {
        if (graph->to[v * graph->letters + graph->word[i]] == TABLE_NONE)
            table_link(graph, v, graph->word[i], table_add_vertex(graph));
        v = graph->to[v * graph->letters + graph->word[i]];
    }
    return v;
}

static void draw_graph(basis_search *b, int words)
{
    b->table.vertices = 0;
    table_add_vertex(&b->table);
    for (const pick *p = b->picks + 1; p <= b->picks + words; p++) {
        int v = reach(b, half_prefix(&b->halves, p->head));
        int u = reach(b, half_prefix(&b->halves, tail_of(b, p)));
        table_link(&b->table, v, half_last(&b->halves, p->head), u);
    }
    table_rebase(&b->table, 0);
    b->tree.work += (uint64_t)(b->table.vertices * b->table.letters);
}

static void visit(tree *t)
{
    basis_search *b = (basis_search *)t;
    const census_spec *spec = &t->census.spec;
    if (t->depth & 1)
        return;
    int words = t->depth / 2;
    uint32_t index = index_of(b, words);
    if (spec->finite_index_only && index == STALLINGS_INFINITE)
        return;
    if (spec->up_to_conjugacy || !spec->count_only)
        draw_graph(b, words);
    if (spec->up_to_conjugacy || (index && !spec->count_only))
        t->work += table_bases_work(&b->table);
    if (spec->up_to_conjugacy && !table_leads_class(&b->table, b->max_length))
        return;
    tally_add(&t->yield->totals, (uint32_t)words, index, 1, 1);
    if (spec->count_only)
        return;
    if (spec->up_to_conjugacy)
        table_make_representative(&b->table);
    uint32_t conjugates = words == 0 ? 1 : STALLINGS_INFINITE;
    table_put_row(&t->yield->rows, &b->table,
                  (row){.conjugates = index ? table_conjugates(&b->table) : conjugates});
}

/* Under the last word's head, each free tail is one subgroup. */
static bool count_last_tails(tree *t)
{
    basis_search *b = (basis_search *)t;
    if (!b->counts_blindly || t->depth != 2 * b->max_words - 1)
        return false;
    pick *p = &b->picks[b->max_words];
    find_tails(b, p);
    int64_t count = 0;
    for (uint32_t slot = p->tail_slot; slot < p->end_slot; slot++)
        count += b->halves.blockers[slot] == 0;
    t->work += (p->end_slot - p->tail_slot) / 16;
    tally_add(&t->yield->totals, (uint32_t)b->max_words, index_of(b, b->max_words), count, count);
    return true;
}

static bool sweep(tree *t, uint64_t until)
{
    return tree_sweep(t, until, down, across, visit, count_last_tails);
}

static const tree_moves moves = {root, down, across, up, visit, sweep};

static void close_search(census *c)
{
    basis_search *b = (basis_search *)c;
    halves_clear(&b->halves);
    table_clear(&b->table);
    free(b->picks);
    free(b->digits);
    free(b->heads);
    free(b->shadow);
    free(b);
}

static bool allocate(basis_search *b, int ambient_rank)
{
    int longest = b->max_length / 2 + 1;
    int64_t vertices = 1 + halves_count(ambient_rank, longest - 1);
    if (vertices > 1 + b->max_words * b->max_length)
        vertices = 1 + b->max_words * b->max_length;
    b->picks = calloc((size_t)b->max_words + 1, sizeof *b->picks);
    b->digits = calloc(2 * (size_t)b->max_words + 1, sizeof *b->digits);
    b->heads = calloc((size_t)b->max_length + 2, sizeof *b->heads);
    b->shadow = calloc((size_t)longest + 1, sizeof *b->shadow);
    if (!b->picks || !b->digits || !b->heads || !b->shadow ||
        !halves_init(&b->halves, ambient_rank, longest) ||
        !table_init(&b->table, ambient_rank, (int)vertices))
        return false;
    for (int length = 1; length <= b->max_length; length++)
        b->heads[length + 1] = b->heads[length] + halves_of_length(&b->halves, length / 2 + 1);
    for (int length = 1; length <= longest; length++)
        b->shadow[length] =
            halves_of_length(&b->halves, longest) / halves_of_length(&b->halves, length);
    b->picks[0].length = 1;
    b->tree.position.data = (const char *)b->digits;
    return true;
}

stallings_status basis_search_open(census **c, const census_spec *spec, stallings_error *error)
{
    int ambient_rank = (int)spec->ambient_rank;
    int64_t half_count = halves_count(ambient_rank, spec->max_length / 2 + 1);
    int64_t words = ambient_rank == 1 ? 1 : half_count / 2;
    if (spec->max_generators && spec->max_generators < words)
        words = spec->max_generators;
    if (ambient_rank == 1 && spec->max_length > MAX_LENGTH)
        return error_set(error, STALLINGS_LIMIT, "--length is over the limit of %d", MAX_LENGTH);
    if (half_count > HALVES_LIMIT || words > MAX_WORDS ||
        words * spec->max_length >= TABLE_MAX_VERTICES)
        return error_set(error, STALLINGS_LIMIT,
                         "this census is astronomically large, beyond the limit of the search in "
                         "rank %d; lower --length%s",
                         ambient_rank, half_count > HALVES_LIMIT ? "" : ", or bound --generators");
    basis_search *b = malloc(sizeof *b);
    if (!b)
        return error_no_memory(error);
    *b = (basis_search){.tree = {.census = {*spec, tree_plan, tree_run, close_search},
                                 .moves = &moves,
                                 .digit_size = sizeof *b->digits,
                                 .dense = !spec->finite_index_only},
                        .max_length = (int)spec->max_length,
                        .max_words = (int)words,
                        .counts_blindly =
                            spec->count_only && !spec->up_to_conjugacy && !spec->finite_index_only};
    *c = &b->tree.census;
    return allocate(b, ambient_rank) ? STALLINGS_OK : error_no_memory(error);
}
