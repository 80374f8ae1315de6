#include "core/search/index/pairs/generators.h"

#include "core/base/rng.h"

#include <stdlib.h>
#include <string.h>

/* No substitution may take the words past so many letters, unless they had more. */
enum { MOST_LETTERS = 2000, MOST_RANK_FOR_PAIRS = 16, MOST_STATES = 1024 };

/* Generator g becomes `word`; with `drops`, the last generator then takes its number. */
typedef struct {
    int g;
    const letter *word;
    size_t length;
    bool drops;
} substitution;

static size_t letters_in(const stallings_words *words)
{
    return words_start(words, words->count);
}

static void push(buffer *word, unsigned x)
{
    letter *end = (letter *)(void *)buffer_reserve(word, sizeof *end);
    if (end && word->size && end[-1] == letter_inverse(x)) {
        word->size -= sizeof *end;
    } else if (end) {
        *end = (letter)x;
        word->size += sizeof *end;
    }
}

/* Relators are `cyclic`: they are cyclically reduced, and dropped when trivial. NULL for no memory.
 */
static stallings_words *substitute(const stallings_words *words, substitution s, bool cyclic)
{
    int last = words->ambient_rank - 1;
    stallings_words *out = words_new(words->ambient_rank - s.drops);
    buffer made = {0};
    bool ok = out;
    for (size_t i = 0; ok && i < words->count; i++) {
        buffer_reset(&made);
        for (const letter *x = words_at(words, i), *end = x + words_length(words, i); x < end;
             x++) {
            for (size_t k = 0; k < (*x / 2 == s.g ? s.length : 1); k++) {
                unsigned y = *x / 2 != s.g ? *x
                             : *x & 1      ? s.word[s.length - 1 - k] ^ 1U
                                           : s.word[k];
                push(&made, s.drops && (int)y / 2 == last ? 2 * (unsigned)s.g + (y & 1) : y);
            }
        }
        const letter *word = (const void *)made.data;
        size_t length = made.size / sizeof *word;
        for (; cyclic && length > 1 && word[0] == letter_inverse(word[length - 1]); length -= 2)
            word++;
        ok = !made.failed && ((cyclic && !length) || words_add(out, word, length));
    }
    buffer_clear(&made);
    if (!ok)
        stallings_words_free(out);
    return ok ? out : NULL;
}

static bool apply(generator_change *g, substitution s)
{
    generator_change next = {substitute(g->relators, s, true), substitute(g->images, s, false)};
    generators_clear(g);
    *g = next;
    return next.relators && next.images;
}

static size_t occurrences(const letter *word, size_t length, int g)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += word[i] / 2 == g;
    return count;
}

/* ---- Tietze ---- */

/* The place in g->relators->letters of a generator that its relator has once, and that is the
 * cheapest to replace; or -1. Sets *which to that relator. */
static ptrdiff_t find_redundant(size_t *which, const generator_change *g)
{
    const stallings_words *r = g->relators;
    size_t uses[STALLINGS_MAX_RANK];
    size_t here[STALLINGS_MAX_RANK];
    memset(uses, 0, (size_t)r->ambient_rank * sizeof *uses);
    for (size_t i = 0; i < letters_in(r); i++)
        uses[r->letters[i] / 2]++;
    for (size_t i = 0; i < letters_in(g->images); i++)
        uses[g->images->letters[i] / 2]++;
    size_t letters = letters_in(r) + letters_in(g->images);
    size_t least = letters < MOST_LETTERS ? MOST_LETTERS - letters : 0;
    ptrdiff_t best = -1;
    for (size_t i = 0; i < r->count; i++) {
        size_t length = words_length(r, i);
        memset(here, 0, (size_t)r->ambient_rank * sizeof *here);
        for (size_t k = words_start(r, i); k < r->ends[i]; k++)
            here[r->letters[k] / 2]++;
        for (size_t k = words_start(r, i); k < r->ends[i]; k++) {
            size_t growth = length > 2 ? uses[r->letters[k] / 2] * (length - 2) : 0;
            if (here[r->letters[k] / 2] == 1 && growth <= least - (best >= 0) &&
                (best < 0 || least)) {
                least = growth;
                best = (ptrdiff_t)k;
                *which = i;
            }
        }
    }
    return best;
}

static bool drop_redundant(generator_change *g)
{
    size_t i = 0;
    for (ptrdiff_t at; g->relators->ambient_rank > 2 && (at = find_redundant(&i, g)) >= 0;) {
        /* The relator is x w, so x is w^-1, and x^-1 is w. */
        const letter *relator = words_at(g->relators, i);
        size_t length = words_length(g->relators, i);
        size_t place = (size_t)at - words_start(g->relators, i);
        letter x = relator[place];
        letter *word = malloc(length * sizeof *word);
        for (size_t k = 1; word && k < length; k++)
            word[k - 1] = x & 1 ? relator[(place + k) % length]
                                : letter_inverse(relator[(place + length - k) % length]);
        bool ok = word && apply(g, (substitution){x / 2, word, length - 1, true});
        free(word);
        if (!ok)
            return false;
    }
    return true;
}

/* ---- Which two generators are the pair ---- */

typedef struct {
    size_t cost;
    int a, b;
} pairing;

/* A relator with k other letters starts to force edges once k - 1 are chosen, so the two relators
 * with the fewest count most. */
static pairing best_pairing(const stallings_words *relators)
{
    enum { RANKS = MOST_RANK_FOR_PAIRS, NO_RELATOR = 1000 };
    int ambient_rank = relators->ambient_rank < RANKS ? relators->ambient_rank : RANKS;
    size_t fewest[RANKS][RANKS][2];
    for (int a = 0; a < ambient_rank; a++)
        for (int b = 0; b < ambient_rank; b++)
            fewest[a][b][0] = fewest[a][b][1] = NO_RELATOR;
    for (size_t i = 0; i < relators->count; i++) {
        size_t length = words_length(relators, i);
        size_t count[RANKS];
        for (int a = 0; a < ambient_rank; a++) {
            count[a] = occurrences(words_at(relators, i), length, a);
            for (int b = 0; b < a; b++) {
                size_t others = length - count[a] - count[b];
                size_t *two = fewest[b][a];
                two[1] = others < two[0] ? two[0] : others < two[1] ? others : two[1];
                two[0] = others < two[0] ? others : two[0];
            }
        }
    }
    pairing best = {SIZE_MAX};
    for (int a = 0; a < ambient_rank; a++) {
        for (int b = a + 1; b < ambient_rank; b++) {
            size_t cost = 200 * fewest[a][b][0] + 20 * fewest[a][b][1] + letters_in(relators);
            best = cost < best.cost ? (pairing){cost, a, b} : best;
        }
    }
    return best;
}

static void swap_generators(stallings_words *words, int g, int h)
{
    for (letter *x = words->letters, *end = x + letters_in(words); x && x < end; x++)
        *x = (letter)(*x / 2 == g ? 2 * h + *x % 2 : *x / 2 == h ? 2 * g + *x % 2 : *x);
}

typedef struct {
    size_t others, length, number;
} relator_place;

static int compare_places(const void *left, const void *right)
{
    const relator_place *a = left;
    const relator_place *b = right;
    if (a->others != b->others)
        return a->others < b->others ? -1 : 1;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->number < b->number ? -1 : 1;
}

static bool put_pair_first(generator_change *g)
{
    pairing best = best_pairing(g->relators);
    for (int i = 0; i < 2; i++) {
        swap_generators(g->relators, i, i ? best.b : best.a);
        swap_generators(g->images, i, i ? best.b : best.a);
    }
    stallings_words *old = g->relators;
    relator_place *places = malloc((old->count + 1) * sizeof *places);
    g->relators = words_new(old->ambient_rank);
    bool ok = places && g->relators;
    for (size_t i = 0; ok && i < old->count; i++) {
        size_t length = words_length(old, i);
        places[i] = (relator_place){length - occurrences(words_at(old, i), length, 0) -
                                        occurrences(words_at(old, i), length, 1),
                                    length, i};
    }
    if (ok)
        qsort(places, old->count, sizeof *places, compare_places);
    for (size_t i = 0; ok && i < old->count; i++)
        ok = words_add(g->relators, words_at(old, places[i].number), places[i].length);
    free(places);
    stallings_words_free(old);
    return ok;
}

/* ---- Nielsen moves ---- */

/* A presentation met on the way: its parent's, with the letter x replaced by x y. */
typedef struct {
    stallings_words *relators;
    int parent;
    letter x, y;
    uint64_t hash;
    size_t cost;
    bool is_expanded;
} state;

static substitution nielsen_move(letter word[2], letter x, letter y)
{
    word[0] = x & 1 ? letter_inverse(y) : x;
    word[1] = x & 1 ? letter_inverse(x) : y;
    return (substitution){x / 2, word, 2};
}

/* The same for all rotations and orders of the relators. */
static uint64_t cyclic_hash(const stallings_words *relators)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < relators->count; i++) {
        const letter *word = words_at(relators, i);
        size_t length = words_length(relators, i);
        uint64_t sum = 0;
        for (size_t k = 0, before = length - 1; k < length; before = k++)
            sum += rng_mix(word[before], (uint64_t)word[k] << 16);
        hash += rng_mix(sum, 0);
    }
    return hash;
}

/* Adds the state unless it is known. False when memory runs out. */
static bool add_state(state *states, int *count, int parent, letter x, letter y)
{
    letter word[2];
    stallings_words *relators = substitute(states[parent].relators, nielsen_move(word, x, y), true);
    if (!relators)
        return false;
    state fresh = {relators, parent, x, y, cyclic_hash(relators)};
    bool is_new = letters_in(relators) <= MOST_LETTERS;
    for (int i = 0; is_new && i < *count; i++)
        is_new = states[i].hash != fresh.hash;
    if (is_new) {
        fresh.cost = best_pairing(relators).cost;
        states[(*count)++] = fresh;
    } else {
        stallings_words_free(relators);
    }
    return true;
}

/* Short presentations are where the good ones are found, more than near the best so far. */
static int next_to_expand(const state *states, int count)
{
    int best = -1;
    size_t least = SIZE_MAX;
    for (int i = 0; i < count; i++) {
        size_t promise = states[i].cost + 60 * letters_in(states[i].relators);
        if (!states[i].is_expanded && promise < least) {
            least = promise;
            best = i;
        }
    }
    return best;
}

static bool replay(generator_change *g, const state *states, int i)
{
    letter word[2];
    return i == 0 || (replay(g, states, states[i].parent) &&
                      apply(g, nielsen_move(word, states[i].x, states[i].y)));
}

static bool improve(generator_change *g, size_t moves)
{
    state *states = malloc(MOST_STATES * sizeof *states);
    if (!states)
        return false;
    states[0] = (state){g->relators, .hash = cyclic_hash(g->relators),
                        .cost = best_pairing(g->relators).cost};
    int count = 1;
    int letters = 2 * g->relators->ambient_rank;
    bool ok = true;
    for (int parent;
         ok && moves && count < MOST_STATES && (parent = next_to_expand(states, count)) >= 0;) {
        states[parent].is_expanded = true;
        for (int move = 0; ok && moves && count < MOST_STATES && move < letters * letters; move++) {
            letter x = (letter)(move / letters);
            letter y = (letter)(move % letters);
            moves -= x / 2 != y / 2;
            ok = x / 2 == y / 2 || add_state(states, &count, parent, x, y);
        }
    }
    int best = 0;
    for (int i = 1; i < count; i++) {
        best = states[i].cost < states[best].cost ? i : best;
        stallings_words_free(states[i].relators);
    }
    ok = ok && replay(g, states, best);
    free(states);
    return ok;
}

bool generators_choose(generator_change *g, const stallings_words *relators, size_t moves)
{
    *g = (generator_change){substitute(relators, (substitution){.g = -1}, true),
                            words_new(relators->ambient_rank)};
    bool ok = g->relators && g->images;
    for (letter x = 0; ok && x < 2 * relators->ambient_rank; x += 2)
        ok = words_add(g->images, &x, 1);
    ok = ok && drop_redundant(g);
    /* Again whenever that has made a generator redundant. */
    for (int before = INT32_MAX; ok && moves && g->relators->ambient_rank < before;) {
        before = g->relators->ambient_rank;
        if (before > 2 && before <= MOST_RANK_FOR_PAIRS && letters_in(g->relators) <= MOST_LETTERS)
            ok = improve(g, moves) && drop_redundant(g);
    }
    return ok && put_pair_first(g);
}

void generators_clear(generator_change *g)
{
    stallings_words_free(g->relators);
    stallings_words_free(g->images);
    *g = (generator_change){0};
}
