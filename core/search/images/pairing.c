#include "core/search/images/pairing.h"

#include "core/base/rng.h"
#include "core/search/images/moves.h"

#include <stdlib.h>

enum { MOST_STATES = 1 << 14, MOST_MULTIPLIED = 8, MOST_MULTIPLIED_LETTERS = 300 };

/* A relator with k other letters starts to force edges once k - 1 are chosen, so the two relators
 * with the fewest count most. */
pairing pairing_best(const stallings_words *relators)
{
    enum { RANKS = PAIRING_MOST_RANK, NO_RELATOR = 1000 };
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
            best = cost < best.cost ? (pairing){cost, a, b, fewest[a][b][0]} : best;
        }
    }
    return best;
}

/* A presentation met on the way, and the move from its parent's. */
typedef struct {
    stallings_words *relators;
    int parent;
    enum { MULTIPLIED, NIELSEN, EXCHANGED } move;
    letter x, y; /* x became x y; or the generator x was exchanged for the piece */
    piece piece;
    uint32_t promise; /* the least is expanded first; UINT32_MAX once it has been */
} state;

typedef struct {
    state *states;
    int count, room;
    uint64_t *hashes; /* of the states, in a table with twice the room */
    int best;
    pairing best_pairing;
    size_t moves;
} exploration;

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

static bool is_new(exploration *e, uint64_t hash)
{
    size_t slot = hash % (2 * (size_t)e->room);
    while (e->hashes[slot] && e->hashes[slot] != hash)
        slot = (slot + 1) % (2 * (size_t)e->room);
    bool was_empty = !e->hashes[slot];
    e->hashes[slot] = hash;
    return was_empty;
}

/* Takes the relators, and keeps them unless they are known. False if they are NULL. */
static bool add_state(exploration *e, state s)
{
    if (!s.relators)
        return false;
    e->moves++;
    if (e->count == e->room || letters_in(s.relators) > MOVES_MOST_LETTERS ||
        !is_new(e, cyclic_hash(s.relators))) {
        stallings_words_free(s.relators);
        return true;
    }
    pairing p = pairing_best(s.relators);
    if (p.cost < e->best_pairing.cost) {
        e->best_pairing = p;
        e->best = e->count;
    }
    /* Short presentations are where the good ones are found, more than near the best so far. */
    s.promise = (uint32_t)(p.cost + 60 * letters_in(s.relators));
    e->states[e->count++] = s;
    return true;
}

static bool try_exchanges(exploration *e, int parent, uint16_t relator)
{
    const stallings_words *from = e->states[parent].relators;
    size_t length = words_length(from, relator);
    bool ok = true;
    for (piece p = {relator}; length <= MOVES_MOST_EXCHANGED && p.start < length; p.start++) {
        uint32_t freed = 0;
        for (p.length = 2; 2U * p.length < length && moves_is_repeated(&freed, from, p);
             p.length++) {
            for (; ok && freed; freed &= freed - 1) {
                letter g = (letter)__builtin_ctz(freed);
                ok = add_state(
                    e, (state){moves_exchange(from, p, g, NULL), parent, EXCHANGED, g, .piece = p});
            }
        }
    }
    return ok;
}

static bool expand(exploration *e, int parent)
{
    const stallings_words *from = e->states[parent].relators;
    e->states[parent].promise = UINT32_MAX;
    bool ok = true;
    letter word[2];
    for (letter x = 0; x < 2 * from->ambient_rank; x++)
        for (letter y = 0; ok && y < 2 * from->ambient_rank; y++)
            if (x / 2 != y / 2)
                ok = add_state(e, (state){moves_substitute(from, nielsen_move(word, x, y), true),
                                          parent, NIELSEN, x, y});
    if (from->count > MOST_MULTIPLIED || letters_in(from) > MOST_MULTIPLIED_LETTERS)
        return ok;
    for (size_t i = 0; i < from->count; i++)
        for (size_t j = 0; ok && j < 2 * from->count; j++)
            if (i != j / 2)
                ok = add_state(e,
                               (state){moves_multiply(from, i, j / 2, j % 2), parent, MULTIPLIED});
    for (uint16_t i = 0; ok && e->best_pairing.fewest_others > 2 && i < from->count; i++)
        ok = try_exchanges(e, parent, i);
    return ok;
}

/* Or -1. */
static int next_to_expand(const exploration *e)
{
    int next = 0;
    for (int i = 1; i < e->count; i++)
        next = e->states[i].promise < e->states[next].promise ? i : next;
    return e->count && e->states[next].promise < UINT32_MAX ? next : -1;
}

/* Each letter beyond two multiplies the time of the search by pairs. */
static size_t patience(size_t fewest_others)
{
    return fewest_others <= 2 ? 1 : fewest_others == 3 ? 3 : 32;
}

static bool replay(stallings_words **images, const state *states, int i)
{
    if (i == 0 || !replay(images, states, states[i].parent))
        return i == 0;
    const state *s = &states[i];
    if (s->move == MULTIPLIED)
        return true;
    letter word[2];
    stallings_words *next =
        s->move == NIELSEN ? moves_substitute(*images, nielsen_move(word, s->x, s->y), false)
                           : moves_exchange(states[s->parent].relators, s->piece, s->x, *images);
    stallings_words_free(*images);
    return (*images = next) != NULL;
}

bool pairing_improve(stallings_words **relators, stallings_words **images, size_t moves)
{
    size_t room = moves * patience(pairing_best(*relators).fewest_others) + 1;
    exploration e = {.room = room < MOST_STATES ? (int)room : MOST_STATES,
                     .best_pairing.cost = SIZE_MAX};
    e.states = malloc((size_t)e.room * sizeof *e.states);
    e.hashes = calloc(2 * (size_t)e.room, sizeof *e.hashes);
    bool ok = e.states && e.hashes &&
              add_state(&e, (state){moves_substitute(*relators, (substitution){.g = -1}, true)});
    for (int next; ok && e.count < e.room &&
                   e.moves < moves * patience(e.best_pairing.fewest_others) &&
                   (next = next_to_expand(&e)) >= 0;)
        ok = expand(&e, next);
    if (ok && e.count) {
        stallings_words_free(*relators);
        *relators = e.states[e.best].relators;
        e.states[e.best].relators = NULL;
        ok = replay(images, e.states, e.best);
    }
    for (int i = 0; i < e.count; i++)
        stallings_words_free(e.states[i].relators);
    free(e.states);
    free(e.hashes);
    return ok;
}
