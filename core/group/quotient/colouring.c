/* A loop is followed from both ends, as far as its edges are coloured. Each end then waits on the
 * arc that stopped it, so every letter of every loop is passed once. */
#include "core/group/quotient/colouring.h"

#include "core/word/cyclic.h"

#include <stdlib.h>
#include <string.h>

/* A coloured arc holds its target. Any other holds the first of a list of the ends that wait on it,
 * as a link: the complement of the end's number, from 2. Ends 2i and 2i + 1 are one loop's. */
enum { NO_END = -1, FIRST_END = 2 };

/* Loops far out seldom help to colour an edge, so relators are laid at so many times the vertices
 * that come before it, and at a few more. */
enum { MARGIN = 4, FEW_VERTICES = 1000 };

typedef struct {
    uint32_t start, length, root; /* in `words` */
    int32_t next;                 /* the first vertex at which it has not been laid */
    int64_t allowed;              /* letters */
    bool *is_met;                 /* for each vertex, if it is a power */
} relator;

typedef struct {
    int32_t vertex;
    uint32_t place; /* in `words`: of the first letter left, or after the last */
    int32_t next;   /* link */
} loop_end;

static size_t arc_of(const colouring *c, int32_t v, unsigned x)
{
    return (size_t)v * action_letters(&c->regular) + x;
}

static relator *relator_at(const colouring *c, size_t i)
{
    return i < c->relators.size / sizeof(relator) ? (relator *)(void *)c->relators.data + i : NULL;
}

static loop_end *ends_of(const colouring *c)
{
    return (loop_end *)(void *)c->loops.data;
}

static void colour_arc(colouring *c, size_t arc)
{
    for (int32_t link = c->arcs[arc], next; link != NO_END; link = next) {
        next = ends_of(c)[~link].next;
        ends_of(c)[~link].next = c->woken;
        c->woken = link;
    }
    c->arcs[arc] = c->regular.to[arc];
}

static void colour_edge(colouring *c, int32_t v, unsigned x)
{
    colour_arc(c, arc_of(c, v, x));
    colour_arc(c, arc_of(c, action_step(&c->regular, v, x), letter_inverse(x)));
    c->left--;
}

bool colouring_init(colouring *c, const coset_action *regular)
{
    size_t order = (size_t)regular->degree;
    size_t arcs = order * action_letters(regular);
    *c = (colouring){*regular, (int64_t)arcs / 2, .woken = NO_END, .length = 1};
    c->arcs = malloc(arcs * sizeof *c->arcs);
    c->depth = calloc(2 * order, sizeof *c->depth);
    c->arrival = calloc(order, sizeof *c->arrival);
    buffer_add(&c->loops, (loop_end[FIRST_END]){0}, FIRST_END * sizeof(loop_end));
    if (!c->arcs || !c->depth || !c->arrival || c->loops.failed)
        return false;
    c->parent = c->depth + order;
    memset(c->arcs, 0xff, arcs * sizeof *c->arcs);
    for (int32_t v = 0, reached = 1; reached < regular->degree; v++) {
        for (size_t x = 0; x < action_letters(regular); x++) {
            if (action_step(regular, v, x) != reached)
                continue;
            c->depth[reached] = c->depth[v] + 1;
            c->parent[reached] = v;
            c->arrival[reached++] = (letter)x;
            colour_edge(c, v, (unsigned)x);
        }
    }
    return true;
}

void colouring_clear(colouring *c)
{
    for (size_t i = 0; relator_at(c, i); i++)
        free(relator_at(c, i)->is_met);
    buffer_clear(&c->relators);
    free(c->arcs);
    free(c->depth);
    free(c->arrival);
    buffer_clear(&c->words);
    buffer_clear(&c->loops);
}

/* The letter that an end meets next. */
static unsigned letter_at(const colouring *c, uint32_t place, bool is_back)
{
    const letter *words = (const letter *)(void *)c->words.data;
    return is_back ? letter_inverse(words[place - 1]) : words[place];
}

/* Moves one end of a loop towards the other. Returns whether two edges or more are left. */
static inline bool advance(colouring *c, loop_end *end, uint32_t other, bool is_back)
{
    int32_t v = end->vertex;
    uint32_t place = end->place;
    for (int32_t u; place != other; place += is_back ? -1U : 1U, v = u)
        if ((u = c->arcs[arc_of(c, v, letter_at(c, place, is_back))]) < 0)
            break;
    end->vertex = v;
    end->place = place;
    uint32_t gap = is_back ? place - other : other - place;
    if (gap == 1)
        colour_edge(c, v, letter_at(c, place, is_back));
    return gap > 1;
}

static void wait_on_arc(colouring *c, int32_t number)
{
    loop_end *end = &ends_of(c)[number];
    int32_t *list = &c->arcs[arc_of(c, end->vertex, letter_at(c, end->place, number & 1))];
    end->next = *list;
    *list = ~number;
}

static void wake_ends(colouring *c)
{
    while (c->woken != NO_END && c->left) {
        int32_t number = ~c->woken;
        loop_end *end = &ends_of(c)[number];
        uint32_t other = ends_of(c)[number ^ 1].place;
        c->woken = end->next;
        if (number & 1 ? advance(c, end, other, true) : advance(c, end, other, false))
            wait_on_arc(c, number);
    }
}

static void lay_loop(colouring *c, int32_t v, uint32_t start, uint32_t stop)
{
    loop_end ends[2] = {{v, start}, {v, stop}};
    if (advance(c, &ends[0], stop, false) && advance(c, &ends[1], ends[0].place, true)) {
        int32_t number = (int32_t)(c->loops.size / sizeof(loop_end));
        c->loops.failed |= number > INT32_MAX - 2;
        buffer_add(&c->loops, ends, sizeof ends);
        if (c->loops.failed)
            return;
        wait_on_arc(c, number);
        wait_on_arc(c, number + 1);
    }
    wake_ends(c);
}

/* A power has the same loop at each vertex that its root leads to. Returns how many they are. */
static int32_t meet_cycle(const colouring *c, const relator *r, int32_t v)
{
    int32_t count = 0;
    for (; !r->is_met[v]; count++) {
        r->is_met[v] = true;
        for (uint32_t i = 0; i < r->root; i++)
            v = action_step(&c->regular, v, letter_at(c, r->start + i, false));
    }
    return count;
}

/* At the vertices before `end`, and at later ones while it has more than `spared` letters left. */
static void lay_relator(colouring *c, relator *r, int64_t end, int64_t spared)
{
    int32_t order = c->regular.degree;
    for (; r->next < order && r->allowed > (r->next < end ? 0 : spared) && c->left &&
           !c->loops.failed;
         r->next++) {
        if (r->is_met && r->is_met[r->next])
            continue;
        int32_t cycle = r->is_met ? meet_cycle(c, r, r->next) : 1;
        c->laid += r->next ? 0 : order / cycle;
        lay_loop(c, r->next, r->start, r->start + r->length);
        r->allowed -= r->length;
    }
}

bool colouring_add(colouring *c, const letter *word, size_t length, int first, int most)
{
    if (length == 0)
        return true;
    int64_t order = c->regular.degree;
    relator added = {(uint32_t)(c->words.size / sizeof *word), (uint32_t)length,
                     (uint32_t)word_root(word, length), .allowed = most * order};
    buffer_add(&c->words, word, length * sizeof *word);
    if (c->words.failed || !buffer_push(&c->relators, &added, sizeof added))
        return false;
    relator *r = relator_at(c, c->relators.size / sizeof added - 1);
    if (r->root < length && !(r->is_met = calloc((size_t)order, sizeof *r->is_met)))
        return false;
    lay_relator(c, r, FEW_VERTICES, (most - first) * order);
    return !c->loops.failed;
}

/* Moves `next` to the start of the shortest loop that is not coloured, and returns its letter. An
 * edge of a loop of some length starts at half that depth. */
static letter seek_edge(colouring *c)
{
    for (;; c->length++, c->next = c->first) {
        while (c->depth[c->first] < c->length / 2)
            c->next = ++c->first;
        for (; c->next < c->regular.degree && c->depth[c->next] == c->length / 2; c->next++)
            for (unsigned x = 0; x < action_letters(&c->regular); x++)
                if (c->arcs[arc_of(c, c->next, x)] < 0 &&
                    c->depth[action_step(&c->regular, c->next, x)] == (c->length - 1) / 2)
                    return (letter)x;
    }
}

bool colouring_settle(colouring *c)
{
    for (int64_t end = 0; c->left && !c->loops.failed;) {
        seek_edge(c);
        if (2 * end >= MARGIN * (int64_t)c->next)
            break;
        end = MARGIN * (int64_t)c->next;
        for (size_t i = 0; relator_at(c, i); i++)
            lay_relator(c, relator_at(c, i), end, INT64_MAX);
    }
    return !c->loops.failed;
}

size_t colouring_loop(const colouring *c, letter *word, int32_t v, letter x)
{
    int32_t u = action_step(&c->regular, v, x);
    if ((u && c->parent[u] == v && c->arrival[u] == x) ||
        (v && c->parent[v] == u && c->arrival[v] == letter_inverse(x)))
        return 0;
    int32_t fork = v;
    for (int32_t other = u; fork != other;)
        *(fork > other ? &fork : &other) = c->parent[fork > other ? fork : other];
    size_t length = (size_t)(c->depth[v] - c->depth[fork]);
    for (size_t i = length; i > 0; v = c->parent[v])
        word[--i] = c->arrival[v];
    word[length++] = x;
    for (; u != fork; u = c->parent[u])
        word[length++] = letter_inverse(c->arrival[u]);
    return length;
}

size_t colouring_next_loop(colouring *c, letter *word)
{
    letter x = seek_edge(c);
    return colouring_loop(c, word, c->next, x);
}
