#include "core/group/rewriting/explore.h"

#include "core/base/heap.h"
#include "core/base/key_set.h"
#include "core/base/rng.h"
#include "core/group/rewriting/piece.h"

#include <math.h>

enum {
    MOST_STATES = 1 << 14,
    MOST_MULTIPLIED = 8,
    MOST_MULTIPLIED_LETTERS = 300,
    COST_OF_NO_GOAL = 6000000
};

/* A presentation met on the way, and the move from its parent's. */
typedef struct {
    stallings_words *relators;
    uint32_t parent;
    enum { MULTIPLIED, NIELSEN, EXCHANGED } move;
    letter x, y; /* x became x y; or the generator x was exchanged for the piece */
    piece piece;
} state;

typedef struct {
    const search_cost *goal;
    buffer states, open; /* the second is a heap */
    key_set met;
    uint32_t best;
    int64_t best_score;
    bool frees;
    double work, until;
} exploration;

static state *state_at(const exploration *e, uint32_t i)
{
    return (state *)(void *)e->states.data + i;
}

static uint32_t state_count(const exploration *e)
{
    return (uint32_t)(e->states.size / sizeof(state));
}

static stallings_words *nielsen_move(int ambient_rank, letter x, letter y)
{
    letter word[] = {x & 1 ? letter_inverse(y) : x, x & 1 ? letter_inverse(x) : y};
    return substitute_one(ambient_rank, x / 2, word, 2);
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

static bool frees_generator(const stallings_words *relators)
{
    uint32_t twice = 0;
    for (size_t i = 0; i < relators->count; i++)
        if (word_generators(&twice, words_at(relators, i), words_length(relators, i)) != twice)
            return true;
    return false;
}

/* Doubling the cost is as bad as 128 more letters. A library's logarithm may differ by machine. */
static int64_t score_of(double cost, size_t letters)
{
    int exponent = 0;
    double fraction = frexp(fmin(cost, 1e300), &exponent);
    return 128 * (int64_t)exponent + (int64_t)(256 * fraction) + (int64_t)letters;
}

static void appraise(exploration *e, uint32_t i)
{
    const stallings_words *relators = state_at(e, i)->relators;
    size_t letters = letters_in(relators);
    double cost = e->goal ? e->goal->cost(e->goal->context, relators) : COST_OF_NO_GOAL;
    int64_t score = score_of(cost, letters);
    e->frees = frees_generator(relators);
    e->work += (double)letters + (relators->ambient_rank < 8 ? 2 << relators->ambient_rank : 512);
    if (score < e->best_score || e->frees) {
        e->best = i;
        e->best_score = score;
        e->until = fmin(e->work + (e->goal ? fmin(cost, e->goal->known) : cost) / EXPLORE_SHARE,
                        EXPLORE_MOST_WORK);
    }
    /* Short presentations are where the good ones are found, more than near the best so far. */
    heap_push(&e->open, (heap_entry){score + 60 * (int64_t)letters, (float)i, i});
}

static bool goes_on(const exploration *e)
{
    return !e->frees && e->work < e->until && state_count(e) < MOST_STATES && !e->states.failed &&
           !e->open.failed;
}

/* Takes the relators, and keeps them unless they are known. NULL is a failure. */
static void add_state(exploration *e, state s)
{
    uint32_t before = state_count(e);
    e->states.failed |= !s.relators;
    if (s.relators && letters_in(s.relators) <= EXPLORE_MOST_LETTERS) {
        uint64_t hash = cyclic_hash(s.relators);
        e->work += 30 + (double)letters_in(s.relators);
        size_t known = e->met.table.count;
        e->states.failed |= key_set_add(&e->met, &hash, sizeof hash) == HASH_NONE;
        if (e->met.table.count > known)
            buffer_add(&e->states, &s, sizeof s);
    }
    if (state_count(e) > before)
        appraise(e, before);
    else
        stallings_words_free(s.relators);
}

static void try_exchanges(exploration *e, uint32_t parent, uint16_t relator)
{
    const stallings_words *from = state_at(e, parent)->relators;
    size_t length = words_length(from, relator);
    for (piece p = {relator}; length <= PIECE_LONGEST_RELATOR && p.start < length; p.start++) {
        uint32_t freed = 0;
        for (p.length = 2; 2U * p.length < length && piece_is_repeated(&freed, from, p);
             p.length++) {
            for (; freed && goes_on(e); freed &= freed - 1) {
                letter g = (letter)__builtin_ctz(freed);
                add_state(e, (state){piece_exchange(from, p, g, false), parent, EXCHANGED, g,
                                     .piece = p});
            }
        }
        e->work += (double)length;
    }
}

static void expand(exploration *e, uint32_t parent)
{
    const stallings_words *from = state_at(e, parent)->relators;
    for (letter x = 0; x < 2 * from->ambient_rank; x++) {
        for (letter y = 0; y < 2 * from->ambient_rank && goes_on(e); y++) {
            if (x / 2 == y / 2)
                continue;
            stallings_words *values = nielsen_move(from->ambient_rank, x, y);
            add_state(
                e, (state){values ? substitute(from, values, true) : NULL, parent, NIELSEN, x, y});
            stallings_words_free(values);
        }
    }
    if (from->count > MOST_MULTIPLIED || letters_in(from) > MOST_MULTIPLIED_LETTERS)
        return;
    for (size_t i = 0; i < from->count; i++) {
        for (size_t j = 0; j < 2 * from->count && goes_on(e); j++) {
            if (i == j / 2)
                continue;
            add_state(e, (state){piece_multiply(from, i, j / 2, j % 2), parent, MULTIPLIED});
            e->work += (double)(words_length(from, i) * words_length(from, j / 2)) / 4;
        }
    }
    for (uint16_t i = 0; i < from->count && goes_on(e); i++)
        try_exchanges(e, parent, i);
}

/* A copy with the shortest first, or NULL. */
static stallings_words *sorted(const stallings_words *relators)
{
    stallings_words *out = words_new(relators->ambient_rank);
    buffer heap = {0};
    for (uint32_t i = 0; i < relators->count; i++)
        heap_push(&heap, (heap_entry){(int64_t)words_length(relators, i), (float)i, i});
    bool ok = out && !heap.failed;
    while (ok && heap.size) {
        uint32_t i = heap_pop(&heap).id;
        ok = words_add(out, words_at(relators, i), words_length(relators, i));
    }
    buffer_clear(&heap);
    if (!ok)
        stallings_words_free(out);
    return ok ? out : NULL;
}

/* Makes the moves that lead to state i. */
static bool replay(simplified *s, const exploration *e, uint32_t i)
{
    const state *to = state_at(e, i);
    if (i == 0 || !replay(s, e, to->parent))
        return i == 0;
    const stallings_words *from = state_at(e, to->parent)->relators;
    int rank = from->ambient_rank;
    simplified step = {sorted(to->relators)};
    if (to->move == EXCHANGED) {
        letter word[PIECE_LONGEST_RELATOR];
        piece_spell(word, from, to->piece);
        step.images = piece_exchange(from, to->piece, to->x, true);
        step.originals = substitute_one(rank, to->x, word, to->piece.length);
    } else if (to->move == NIELSEN) {
        step.images = nielsen_move(rank, to->x, to->y);
        step.originals = nielsen_move(rank, to->x, letter_inverse(to->y));
    } else {
        step.images = substitute_identity(rank);
        step.originals = substitute_identity(rank);
    }
    bool ok = step.images && step.originals && simplify_follow(s, &step);
    simplify_clear(&step);
    return ok;
}

bool explore(simplified *s, bool *frees, const search_cost *goal)
{
    int rank = s->relators->ambient_rank;
    *frees = false;
    if (rank < 2 || rank > EXPLORE_MOST_RANK || !s->relators->count ||
        letters_in(s->relators) > EXPLORE_MOST_LETTERS)
        return true;
    exploration e = {goal, .met = {.key_size = sizeof(uint64_t)}, .best_score = INT64_MAX};
    add_state(&e, (state){sorted(s->relators)});
    while (goes_on(&e) && e.open.size)
        expand(&e, heap_pop(&e.open).id);
    bool ok = !e.states.failed && !e.open.failed && replay(s, &e, e.best);
    *frees = e.frees;
    for (uint32_t i = 0; i < state_count(&e); i++)
        stallings_words_free(state_at(&e, i)->relators);
    buffer_clear(&e.states);
    buffer_clear(&e.open);
    key_set_clear(&e.met);
    return ok;
}
