#include "core/search/images/generators.h"

#include "core/search/images/moves.h"
#include "core/search/images/pairing.h"

#include <stdlib.h>
#include <string.h>

static bool apply(generator_change *g, substitution s)
{
    generator_change next = {moves_substitute(g->relators, s, true),
                             moves_substitute(g->images, s, false)};
    generators_clear(g);
    *g = next;
    return next.relators && next.images;
}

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
    size_t least = letters < MOVES_MOST_LETTERS ? MOVES_MOST_LETTERS - letters : 0;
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
        size_t length = words_length(g->relators, i);
        size_t place = (size_t)at - words_start(g->relators, i);
        letter *word = malloc(length * sizeof *word);
        bool ok = word && apply(g, moves_solve(word, words_at(g->relators, i), length, place));
        free(word);
        if (!ok)
            return false;
    }
    return true;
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
    pairing best = pairing_best(g->relators);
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

bool generators_choose(generator_change *g, const stallings_words *relators, size_t moves)
{
    *g = (generator_change){moves_substitute(relators, (substitution){.g = -1}, true),
                            words_new(relators->ambient_rank)};
    bool ok = g->relators && g->images;
    for (letter x = 0; ok && x < 2 * relators->ambient_rank; x += 2)
        ok = words_add(g->images, &x, 1);
    ok = ok && drop_redundant(g);
    /* Again whenever that has made a generator redundant. */
    for (int before = INT32_MAX; ok && moves && g->relators->ambient_rank < before;) {
        before = g->relators->ambient_rank;
        if (before > 2 && before <= PAIRING_MOST_RANK &&
            letters_in(g->relators) <= MOVES_MOST_LETTERS)
            ok = pairing_improve(&g->relators, &g->images, moves) && drop_redundant(g);
    }
    return ok && put_pair_first(g);
}

void generators_clear(generator_change *g)
{
    stallings_words_free(g->relators);
    stallings_words_free(g->images);
    *g = (generator_change){0};
}
