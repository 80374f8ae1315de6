#include "core/search/normal/nonabelian/generator_order.h"

#include <stdlib.h>
#include <string.h>

/* The length of the shortest word that this is a power of. */
static size_t root_length(const letter *word, size_t length)
{
    size_t root = length;
    for (size_t prime = 2, rest = length; rest > 1; prime++) {
        prime = prime * prime > rest ? rest : prime;
        for (; rest % prime == 0; rest /= prime)
            if (!memcmp(word, word + root / prime, (root - root / prime) * sizeof *word))
                root /= prime;
    }
    return root;
}

static factored_relator factor(arena *a, const letter *word, size_t length)
{
    for (; length > 1 && word[0] == letter_inverse(word[length - 1]); length -= 2)
        word++;
    size_t root = root_length(word, length);
    size_t count = 0;
    for (size_t i = 0; i < root; i++)
        count += i == 0 || word[i] != word[i - 1];
    factored_relator r = {ARENA_ARRAY(a, count, syllable), 0, root ? (int)(length / root) : 1,
                          (int)length};
    for (size_t i = 0; i < root; i++) {
        if (i == 0 || word[i] != word[i - 1])
            r.syllables[r.length++].x = word[i];
        r.syllables[r.length - 1].times++;
    }
    return r;
}

/* A relator while the order is being chosen. */
typedef struct {
    factored_relator *relator;
    uint64_t *lacks; /* the generators with no image yet, as bits */
    int lacking;
    int place; /* if it lacks one, which it has just once: the syllable; else -1 */
} pending;

static int first_lacking(const pending *p)
{
    int word = 0;
    while (!p->lacks[word])
        word++;
    return 64 * word + __builtin_ctzll(p->lacks[word]);
}

static void find_place(pending *p)
{
    p->place = -1;
    if (p->lacking != 1 || p->relator->power > 1)
        return;
    int generator = first_lacking(p);
    int times = 0;
    for (int i = 0; i < p->relator->length; i++) {
        if (p->relator->syllables[i].x / 2 == generator) {
            times += p->relator->syllables[i].times;
            p->place = i;
        }
    }
    p->place = times == 1 ? p->place : -1;
}

static pending pending_of(arena *scratch, factored_relator *r, int ambient_rank)
{
    pending p = {r, ARENA_ARRAY(scratch, ambient_rank / 64 + 1, uint64_t)};
    for (int i = 0; i < r->length; i++) {
        int g = r->syllables[i].x / 2;
        p.lacking += !(p.lacks[g / 64] >> g % 64 & 1);
        p.lacks[g / 64] |= (uint64_t)1 << g % 64;
    }
    find_place(&p);
    return p;
}

static int urgency(const pending *p)
{
    return p->place >= 0 ? 0 : p->lacking;
}

static order_step choose(const pending *list, size_t count, const bool *has_image)
{
    const pending *best = NULL;
    for (size_t i = 0; i < count; i++)
        if (list[i].lacking && (!best || urgency(&list[i]) < urgency(best)))
            best = &list[i];
    if (best)
        return (order_step){first_lacking(best), NULL, best->place >= 0 ? best->relator : NULL,
                            best->place};
    order_step step = {0};
    while (has_image[step.generator])
        step.generator++;
    return step;
}

static int compare_lengths(const void *a, const void *b)
{
    const factored_relator *r = *(factored_relator *const *)a;
    const factored_relator *s = *(factored_relator *const *)b;
    return r->length != s->length ? r->length - s->length : (r > s) - (r < s);
}

/* Gives the step's generator an image. `done` has room for all the relators. */
static void complete(order_step *step, pending *list, size_t count, factored_relator **done)
{
    size_t done_count = 0;
    int word = step->generator / 64;
    uint64_t bit = (uint64_t)1 << step->generator % 64;
    for (pending *p = list; p < list + count; p++) {
        if (!(p->lacks[word] & bit))
            continue;
        p->lacks[word] ^= bit;
        if (--p->lacking == 0)
            done[done_count++] = p->relator;
        find_place(p);
    }
    qsort(done, done_count, sizeof(factored_relator *), compare_lengths);
    while (done_count--) {
        done[done_count]->next = step->completed;
        step->completed = done[done_count];
    }
}

order_step *order_generators(arena *a, const stallings_words *relators, int ambient_rank)
{
    size_t count = relators->count;
    arena *scratch = arena_scratch(a);
    arena_block *mark = scratch->top;
    factored_relator *factored = ARENA_ARRAY(a, count, factored_relator);
    pending *list = ARENA_ARRAY(scratch, count, pending);
    for (size_t i = 0; i < count; i++) {
        factored[i] = factor(a, words_at(relators, i), words_length(relators, i));
        list[i] = pending_of(scratch, &factored[i], ambient_rank);
    }
    factored_relator **done = ARENA_ARRAY(scratch, count, factored_relator *);
    bool *has_image = ARENA_ARRAY(scratch, ambient_rank, bool);
    order_step *steps = ARENA_ARRAY(a, ambient_rank, order_step);
    for (int i = 0; i < ambient_rank; i++) {
        steps[i] = choose(list, count, has_image);
        has_image[steps[i].generator] = true;
        complete(&steps[i], list, count, done);
    }
    arena_release(scratch, mark);
    return steps;
}

void order_add_relator(arena *a, order_step *step, const letter *word, size_t length)
{
    factored_relator *r = ARENA_ARRAY(a, 1, factored_relator);
    *r = factor(a, word, length);
    r->next = step->completed;
    step->completed = r;
}
